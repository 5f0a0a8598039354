"""A second Python process, for work that holds the interpreter's lock: drawing and typesetting.

Python's own pools will not do. They refuse to start inside a Celery worker, and import the caller's script once more.
"""

import atexit
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from queue import SimpleQueue
from typing import IO, Any, Generic, TypeVar

import django
from django.conf import settings
from django.utils import translation

from dispersion.engine.cores import usable_cores
from reports.shared_work import Offer

Value = TypeVar("Value")

# It gets no database, no secret and no data folder.
SHARED_SETTINGS = ("ASSETS_DIR", "LANGUAGE_CODE", "LANGUAGES", "LOCALE_PATHS", "TEMPLATES", "TIME_ZONE")
_START = "import sys; sys.path[:] = sys.argv[1:]; from reports.second_process import serve; serve()"

_idle: list["SecondProcess"] = []


@dataclass(frozen=True)
class _Offer(Generic[Value]):
    future: "Future[Value]"

    def withdraw(self) -> bool:
        return self.future.cancel()

    def is_over(self, patience_s: float) -> bool:
        return bool(wait([self.future], patience_s).done)

    def result(self) -> Value | None:
        return None if self.future.exception() else self.future.result()


class SecondProcess:
    """Does one piece of work at a time, in the order given."""

    def __init__(self) -> None:
        command = [sys.executable, "-c", _START, *sys.path]
        quiet = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=quiet)
        self._caller = ThreadPoolExecutor(1)
        self._owner = os.getpid()
        shared = {name: getattr(settings, name) for name in SHARED_SETTINGS}
        self._caller.submit(self._ask, shared)

    def offer(self, work: Callable[[], Value]) -> Offer[Value]:
        """In the active language."""
        return _Offer(self._caller.submit(self._ask, (translation.get_language(), work)))

    def _ask(self, question: object) -> Any:
        assert self._process.stdin
        assert self._process.stdout
        # Wrapped once more, so that what cannot be packed or unpacked leaves no half message in the pipe.
        pickle.dump(pickle.dumps(question), self._process.stdin)
        self._process.stdin.flush()
        return pickle.load(self._process.stdout)

    @property
    def is_usable(self) -> bool:
        """A forked worker inherits this object, but neither its thread nor its process."""
        return self._owner == os.getpid() and self._process.poll() is None

    def stop(self) -> None:
        if self._owner == os.getpid():
            self._process.kill()
            self._caller.shutdown(cancel_futures=True)
            with suppress(OSError):
                self._process.communicate()


def _started() -> SecondProcess | None:
    while _idle:
        with suppress(IndexError):  # Another thread has just taken it.
            if (process := _idle.pop()).is_usable:
                return process
            process.stop()
    try:
        return SecondProcess() if usable_cores() > 1 else None
    except OSError:
        return None


@contextmanager
def second_process() -> Iterator[SecondProcess | None]:
    """None where there is one core. It is kept for the next use, unless this one fails or is interrupted."""
    process = _started()
    try:
        yield process
    except BaseException:
        if process:
            process.stop()
        raise
    if process:
        _idle.append(process)


@atexit.register
def stop_idle() -> None:
    while _idle:
        _idle.pop().stop()


def serve() -> None:
    """The second process itself. It ends as soon as the first does, however that ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(500_000)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not pass for an answer.
    questions: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(questions,), daemon=True).start()
    settings.configure(**pickle.loads(questions.get()))
    django.setup(set_prefix=False)
    _answer(answers, None)
    while True:
        _answer(answers, _outcome(questions.get()))


def _outcome(question: bytes) -> object:
    try:
        language, work = pickle.loads(question)
        with translation.override(language):
            return work()
    except Exception:  # The first process then does the work itself, and so meets the error.
        return None


def _listen(questions: "SimpleQueue[bytes]") -> None:
    try:
        while True:
            questions.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _answer(answers: IO[bytes], value: object) -> None:
    try:
        pickle.dump(value, answers)
        answers.flush()
    except OSError:
        os._exit(0)
