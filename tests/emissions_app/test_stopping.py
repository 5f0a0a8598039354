"""Nothing that `zdg serve` starts outlives it, and an upgrade runs the new code."""

import os
import re
import select
import signal
import subprocess
import sys

import pytest
import yaml

from tests.deployment import COMPOSE
from tests.plants import ROOT

# A stand-in for the worker. Like a busy one, it ignores the request to stop and has a child of its own.
WORKER = """
import signal, subprocess
signal.signal(signal.SIGQUIT, signal.SIG_IGN)
subprocess.run("echo started; sleep 20", shell=True)
"""
SERVER = """
import sys
from emissions_app import serve
serve.LONGEST_STOP_S = 0.05
with serve._started(["busy_worker"], ()):
    sys.stdin.readline()
"""
CONVERTER = """
import pathlib, sys
from inventory.importing.files.libreoffice import _run
_run(["/bin/sh", "-c", f"exec >{sys.argv[1]}; echo started; sleep 20"], pathlib.Path.cwd())
"""


def is_closed_by_all(pipe):
    """Every process of the family holds the other end for as long as it lives."""
    return bool(select.select([pipe], [], [], 10)[0]) and not pipe.read()


@pytest.mark.slow
@pytest.mark.parametrize("is_killed", [False, True])
def test_a_workers_child_ends_with_the_server(tmp_path, is_killed):
    (tmp_path / "busy_worker.py").write_text(WORKER)
    streams = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-c", SERVER], env=os.environ | {"PYTHONPATH": str(tmp_path)}, **streams
    ) as server:
        assert server.stderr.readline() == b"started\n"
        if is_killed:
            server.send_signal(signal.SIGKILL)
        server.stdin.close()
        assert is_closed_by_all(server.stderr)


@pytest.mark.slow
def test_a_conversion_ends_with_its_worker(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with (
        subprocess.Popen([sys.executable, "-c", CONVERTER, tmp_path / "pipe"]) as worker,
        (tmp_path / "pipe").open("rb") as pipe,
    ):
        assert pipe.readline() == b"started\n"
        worker.kill()
        assert is_closed_by_all(pipe)


def test_compose_builds_the_image_again_at_every_start():
    commands = re.findall(r"^docker compose up.*", (ROOT / "docs/operations.md").read_text(), re.MULTILINE)
    assert ["--build" in command for command in commands] == [True, True]
    built = [service for service in yaml.safe_load(COMPOSE.read_text())["services"].values() if "build" in service]
    assert {service.get("pull_policy") for service in built} == {"build"}
