"""docker-compose.yml's own commands and environment, as plain processes on loopback."""

import json
import os
import re
import signal
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import yaml

from tests.plants import ROOT
from tests.processes import clean_environment, free_port, wait_until
from tests.services import Postgres, Redis, listens, running

COMPOSE = ROOT / "docker-compose.yml"
GIVEN = {"ZDG_ADDRESS": "https://zdg.example.org", "ZDG_SECRET_KEY": "0123456789abcdef" * 4, "POSTGRES_PASSWORD": "x"}


class Deployment:
    def __init__(self, folder, postgres, redis, **given):
        self.folder, self.postgres, self.redis, self.port, self.processes = folder, postgres, redis, free_port(), {}
        (folder / "files").mkdir()
        postgres.create("zdg")
        text = re.sub(r"\$\{(\w+):([-?])(.*?)\}", lambda m: (GIVEN | given).get(m[1], m[3]), COMPOSE.read_text())
        for inside, here in {
            "@postgres:5432": f"@127.0.0.1:{postgres.port}",
            "//redis:6379": f"//127.0.0.1:{redis.port}",
            "127.0.0.1:8000": f"127.0.0.1:{self.port}",
            "0.0.0.0:8000": f"127.0.0.1:{self.port}",
            ": /data": f": {folder / 'files'}",
        }.items():
            text = text.replace(inside, here)
        self.services = yaml.safe_load(text)["services"]
        values = {name: str(value or "") for name, value in self.services["web"]["environment"].items()}
        self.environment = clean_environment(
            folder, PATH=f"{Path(sys.executable).parent}:{os.environ['PATH']}", **values
        )

    def run(self, *command, **changes):
        done = subprocess.run(command, env=self.environment | changes, cwd=self.folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def python(self, code, **changes):
        return self.run("zdg", "manage", "shell", "-v0", "-c", code, PYTHONPATH=str(ROOT), **changes)

    def start(self, name):
        with (self.folder / f"{name}.log").open("a") as log:
            options = {"env": self.environment, "cwd": self.folder, "stdout": log, "stderr": log}
            self.processes[name] = subprocess.Popen(self.services[name]["command"], start_new_session=True, **options)

    def kill(self, name):
        with suppress(ProcessLookupError):
            os.killpg(self.processes[name].pid, signal.SIGKILL)
        self.processes[name].wait()

    def log(self, name):
        return [
            json.loads(line) for line in (self.folder / f"{name}.log").read_text().splitlines() if line.startswith("{")
        ]

    def call(self, path, token=None, data=None, method=None):
        """The status and the answer. A request that hangs fails the test."""
        headers = {"X-Forwarded-Proto": "https", "Accept-Language": "en", "Content-Type": "application/json"}
        headers |= {"Authorization": f"Token {token}"} if token else {}
        body = None if data is None else json.dumps(data).encode()
        request = urllib.request.Request(f"http://127.0.0.1:{self.port}{path}", body, headers, method=method)
        try:
            response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=20)
        except urllib.error.HTTPError as refused:
            response = refused
        with response:
            content = response.read()
            return response.status, json.loads(content) if "json" in response.headers.get(
                "Content-Type", ""
            ) else content


@contextmanager
def deployed(folder, parts=("web", "worker", "beat"), **given):
    with running(Postgres) as postgres, running(Redis) as redis:
        deployment = Deployment(folder, postgres, redis, **given)
        try:
            deployment.run(*deployment.services["prepare"]["command"])
            for name in parts:
                deployment.start(name)
            wait_until(lambda: listens(deployment.port))
            yield deployment
        finally:
            for name in deployment.processes:
                deployment.kill(name)
