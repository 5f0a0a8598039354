"""The product installed outside the checkout. Its dependencies are borrowed from the environment of the tests."""

import json
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from http.client import HTTPConnection
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

from tests.plants import ROOT
from tests.processes import clean_environment, serving, statuses_round_a_pause

pytestmark = pytest.mark.slow


def run(*command, **options):
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def committed_copy(folder):
    for name in run("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    for command in ("init -q", "add -A", "-c user.name=test -c user.email=test@example.org commit -qm copy"):
        run("git", *command.split(), cwd=folder)
    return folder


def install(what, folder):
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    packages = next(folder.glob("lib/python*/site-packages"))
    run(sys.executable, "-m", "pip", "--python", folder / "bin/python", "install", "--no-deps", "--no-compile", what)
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return packages


def contents(packages):
    files = (path for path in packages.rglob("*") if path.is_file() and ".dist-info" not in str(path))
    return {path.relative_to(packages): path.read_bytes() for path in files}


def test_from_a_wheel_and_from_a_git_url_with_nowhere_to_cache(tmp_path):
    source = committed_copy(tmp_path / "source")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, source)
    packages = install(next(tmp_path.glob("*.whl")), tmp_path / "wheel")
    assert contents(install(f"git+file://{source}", tmp_path / "git")) == contents(packages)

    # A file in the place of each cache folder keeps even root from writing there.
    for module in list(packages.rglob("__init__.py")):
        (module.parent / "__pycache__").touch()
    zdg, cache = tmp_path / "wheel" / "bin" / "zdg", tmp_path / "cache"
    options = {"cwd": tmp_path, "env": clean_environment(tmp_path, XDG_CACHE_HOME=str(cache))}
    Path(tmp_path, "boiler.json").write_text(run(zdg, "example", "boiler-house", **options))
    with serving(tmp_path, [zdg], XDG_CACHE_HOME=str(cache)) as server:
        for path, expected in (("/sign-in/", "შესვლა"), ("/static/zdg/zdg.css", "FiraGO")):
            connection = HTTPConnection(server.address.removeprefix("http://"))
            connection.request("GET", path)
            assert expected in connection.getresponse().read().decode()
            connection.close()
        assert list(statuses_round_a_pause(server.address.removeprefix("http://"), "/sign-in/")) == [200, 200]
    assert list(cache.rglob("*.nbc"))
    run(zdg, "dossier", "boiler.json", "-o", "boiler.pdf", **options)
    assert (tmp_path / "boiler.pdf").read_bytes().startswith(b"%PDF")
    options["env"]["XDG_CACHE_HOME"] = str(tmp_path / "boiler.json" / "unwritable")
    options["env"]["NUMBA_OPT"] = "0"  # The engine is compiled once more, for one small plant.
    assert json.loads(run(zdg, "calculate", "boiler.json", "--json", **options))["complies"]


@pytest.mark.parametrize("name", ["numba", "llvmlite"])
def test_the_compiler_is_held_to_the_series_that_is_tested(name):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    allowed = next(need.specifier for need in map(Requirement, declared) if need.name == name)
    tested = Version(metadata.version(name))
    assert tested in allowed
    assert f"{tested.major}.{tested.minor + 1}" not in allowed
    assert f"{tested.major}.{tested.minor - 1}" not in allowed
