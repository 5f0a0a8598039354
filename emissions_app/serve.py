"""`zdg serve`: the web application and a Celery worker on this machine, started and stopped together."""

import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import OperationalError, connections

from emissions_app import embedded_queue
from inventory._process_group import process_group

HOST = "127.0.0.1"
LONGEST_START_S = 120
LONGEST_STOP_S = 10


class CannotServe(Exception):
    pass


def serve(port: int, demo: bool) -> int:
    if not hasattr(signal, "SIGHUP"):
        print("zdg: The server does not run on Windows itself. Use WSL: see docs/operations.md.", file=sys.stderr)
        return 2
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "emissions_app.settings")
    os.environ.setdefault("ZDG_ADDRESS", f"http://{HOST}:{port}")
    for stop in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
        signal.signal(stop, signal.default_int_handler)
    try:
        _run(port, demo)
    except (CannotServe, ImproperlyConfigured, OperationalError, OSError) as problem:
        print(f"zdg: {problem}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        pass
    return 0


def _run(port: int, demo: bool) -> None:
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(port))
        notes = _prepare(demo, stack)
        ready_file = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "ready"
        os.environ["ZDG_WORKER_READY_FILE"] = str(ready_file)
        os.environ.setdefault("PYTHONWARNINGS", "ignore:You're running the worker with superuser")
        worker = "celery --quiet -A emissions_app worker --beat --concurrency 2 --without-gossip --without-mingle"
        web = f"gunicorn emissions_app.wsgi --bind fd://{listener.fileno()} --threads 8 --log-level warning"
        # The client should close an idle connection first: a request that crosses the server's closing is lost.
        web += " --keep-alive 300 --graceful-timeout 2 --no-control-socket"
        processes = {
            "worker": stack.enter_context(_started(worker.split(), ())),
            "web server": stack.enter_context(_started(web.split(), (listener.fileno(),))),
        }
        listener.close()  # The web server has its own copy, so the port is free as soon as that stops.
        stack.callback(print, "Stopping…", file=sys.stderr, flush=True)
        deadline = time.monotonic() + LONGEST_START_S
        while not (ready_file.exists() and _answers(port)):
            _watch(processes)
            if time.monotonic() > deadline:
                raise CannotServe("The web server or the worker did not start in time.")
        print("\n".join([f"ZDG is running at http://{HOST}:{port}/", *notes, "Stop it with Ctrl+C."]), flush=True)
        while True:
            _watch(processes)


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as problem:
        cause = os.strerror(problem.errno or 0)
        raise CannotServe(f"Cannot listen on port {port}: {cause}. Choose another with --port.") from None


def _prepare(demo: bool, while_serving: ExitStack) -> list[str]:
    """Bring the database up to date and compile the engine. Returns what the user should know."""
    django.setup()
    from accounts.models import User
    from dispersion.calculation import compile_engine
    from emissions_app.demo import add_demo

    print("Preparing the database and the engine; the first start takes longest.", file=sys.stderr, flush=True)
    call_command("migrate", interactive=False, verbosity=0)
    while_serving.enter_context(_data_folder_in_use())
    compile_engine()
    notes = [f"Data folder: {settings.DATA_DIR}"]
    if demo:
        notes += ["Sign in as:", *(f"  {name:<14} password: {password}" for name, password in add_demo())]
    elif not User.objects.exists():
        notes.append("Nobody can sign in yet. Run `zdg manage createsuperuser`, or start again with --demo.")
    connections.close_all()
    return notes


@contextmanager
def _data_folder_in_use() -> Iterator[None]:
    """Each server shares a lock on the folder, so one that can have it alone knows that no other is running."""
    import fcntl  # Windows has none.

    with (settings.DATA_DIR / "serve.lock").open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            print("Another server is running on this data folder. Both show the same data.", file=sys.stderr)
        else:
            _clear_after_last_server()
        fcntl.flock(lock, fcntl.LOCK_SH)
        yield


def _clear_after_last_server() -> None:
    from dispersion.jobs import fail_running

    # The jobs' rows need none of the old messages.
    (settings.DATA_DIR / "broker.sqlite3").unlink(missing_ok=True)
    if settings.CELERY_BROKER_URL.startswith(embedded_queue.SCHEME):  # Its only worker stopped with that server.
        fail_running()


@contextmanager
def _started(command: list[str], files: tuple[int, ...]) -> Iterator[subprocess.Popen[bytes]]:
    # -P keeps a folder named like one of the packages, in the current directory, from being imported instead.
    arguments = [sys.executable, "-P", "-m", *command]
    with process_group() as group:
        process = subprocess.Popen(
            arguments, pass_fds=files, stdin=subprocess.DEVNULL, stdout=sys.stderr, process_group=group
        )
        try:
            yield process
        finally:
            # To Celery this is a cold stop, which does not wait for running jobs.
            process.send_signal(signal.SIGQUIT)
            with suppress(subprocess.TimeoutExpired):
                process.wait(LONGEST_STOP_S)


def _answers(port: int) -> bool:
    connection = HTTPConnection(HOST, port, timeout=5)
    try:
        connection.request("GET", "/sign-in/")
        return connection.getresponse().status > 0
    except OSError:
        return False
    finally:
        connection.close()


def _watch(processes: dict[str, subprocess.Popen[bytes]]) -> None:
    time.sleep(0.2)
    for name, process in processes.items():
        if process.poll() is not None:
            raise CannotServe(f"The {name} stopped with status {process.returncode}.")
