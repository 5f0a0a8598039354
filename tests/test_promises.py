"""A program written against a release keeps working, and a landed migration is never edited."""

import argparse
import io
import pkgutil
import subprocess
import sys
import tarfile
from importlib import import_module
from importlib.util import find_spec

import griffe
import pytest

from inventory._moved import EMPTIED, MOVED, present_name
from tests.plants import ROOT
from tests.processes import clean_environment
from tests.selection import PACKAGES
from tests.surface import broken, command_lines

RELEASES = ["d5d576a", "35f459a", "8e75b71", "2871b44"]


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    archive = subprocess.run(["git", "archive", request.param], cwd=ROOT, capture_output=True)
    assert archive.returncode == 0, f"These tests need the history up to {request.param}: git fetch --unshallow"
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder)
    return folder


def modules_in(folder, packages=PACKAGES):
    """Each module by its name, apart from its package, so that it can be compared with one that lies elsewhere."""
    loader = griffe.GriffeLoader(search_paths=[folder])
    waiting = [loader.load(name, try_relative_path=False) for name in packages if (folder / name).is_dir()]
    modules = {}
    for module in waiting:
        modules[module.path] = module
        waiting += [member for member in module.members.values() if not member.is_alias and member.is_module]
    return modules


def is_now_inherited(breakage, name_now):
    """griffe does not see the methods that a class has from a library."""
    owner = breakage.obj.parent
    if breakage.kind != griffe.BreakageKind.OBJECT_REMOVED or not owner.is_class:
        return False
    return hasattr(pkgutil.resolve_name(name_now(owner.path)), breakage.obj.name)


def broken_names(released, present, name_now=present_name):
    found = []
    for name, module in released.items():
        if name in EMPTIED or "._" in name:
            continue
        if name_now(name) not in present:
            found.append(f"{name}: Module was removed")
            continue
        for breakage in griffe.find_breaking_changes(module, present[name_now(name)]):
            # A table or a list of settings may grow, so an attribute has only to stay.
            has_grown = breakage.kind == griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE
            if not (has_grown or breakage.obj.path in released or is_now_inherited(breakage, name_now)):
                found.append(f"{breakage.obj.path}: {breakage.kind.value}")
    return sorted(set(found))


@pytest.fixture(scope="module")
def present_modules():
    return modules_in(ROOT)


@pytest.fixture(scope="module")
def present_surface(tmp_path_factory):
    return surface_of(ROOT, tmp_path_factory.mktemp("present"))


def surface_of(folder, scratch):
    command = [sys.executable, ROOT / "tests" / "surface.py"]
    done = subprocess.run(command, cwd=folder, env=clean_environment(scratch), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(done.stdout.splitlines())


@pytest.mark.slow
def test_released_functions_classes_and_arguments_stay(release, present_modules):
    assert broken_names(modules_in(release), present_modules) == []


@pytest.mark.parametrize("old", MOVED)
def test_an_old_name_imports_the_moved_module_itself(old):
    assert not list(ROOT.glob(old.replace(".", "/") + ".py")), "No file stays behind."
    moved = import_module(MOVED[old])
    assert import_module(old) is moved
    assert (moved.__name__, moved.__spec__.name) == (MOVED[old], MOVED[old])
    for part in pkgutil.iter_modules(getattr(moved, "__path__", ())):
        assert import_module(f"{old}.{part.name}") is import_module(f"{MOVED[old]}.{part.name}")


def test_a_name_that_never_existed_is_not_found():
    for name in ("inventory.forms.nothing", "inventory.views.nothing"):
        assert find_spec(name) is None


@pytest.mark.slow
def test_released_flags_routes_and_fields_stay(release, present_surface, tmp_path):
    released = surface_of(release, tmp_path)
    assert {"zdg dossier --language ka", "route projects/ named projects", "field Receptor.x"} <= released
    assert broken(released, present_surface) == []


@pytest.mark.slow
def test_released_migrations_and_stored_files_are_unchanged(release):
    kept = [*release.glob("*/migrations/0*.py"), *release.glob("tests/data/release-*/*")]
    assert kept
    assert [path.name for path in kept if path.read_bytes() != (ROOT / path.relative_to(release)).read_bytes()] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ("def share(x, y=1, z=2): ...", []),
        ("def part(x, y=1): ...", ["plant.old.share: Public object was removed"]),
        ("def share(x, y=2): ...", ["plant.new.share: Parameter default was changed"]),
        ("def share(x): ...", ["plant.new.share: Parameter was removed"]),
    ],
)
def test_a_changed_function_is_noticed_in_a_moved_module(changed, expected, tmp_path):
    for name, code in (("old", "def share(x, y=1): ..."), ("new", changed)):
        (tmp_path / name / "plant").mkdir(parents=True)
        (tmp_path / name / "plant" / "__init__.py").touch()
        (tmp_path / name / "plant" / f"{name}.py").write_text(code)
    old, new = (modules_in(tmp_path / name, ["plant"]) for name in ("old", "new"))
    assert broken_names(old, new, lambda name: name.replace("old", "new")) == expected
    assert broken_names(old, new) == ["plant.old: Module was removed"]


def test_a_flag_that_is_gone_or_newly_required_is_noticed():
    def lines(**flags):
        parser = argparse.ArgumentParser()
        for name, is_required in flags.items():
            parser.add_argument(f"--{name}", required=is_required)
        return set(command_lines(parser, "zdg"))

    assert broken(lines(into=False), lines(into=False, extra=False)) == []
    assert broken(lines(into=False), lines()) == ["zdg --into takes None with the default None"]
    assert broken(lines(into=False), lines(into=True)) == ["required: zdg | --into"]
