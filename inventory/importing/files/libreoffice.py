"""Turning an old .doc or RTF file into .docx with LibreOffice, under limits. Never call it within a web request."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from django.utils.translation import gettext as _

from inventory._process_group import process_group
from inventory.findings import BadInput, refusal
from inventory.importing.files.formats import kind_of, unpacked
from inventory.importing.files.kinds import Kind, advice
from inventory.text_files import LARGEST_FILE_BYTES, require_size

LONGEST_S = 120
LARGEST_MEMORY_BYTES = 2 * 2**30
LARGEST_WRITTEN_BYTES = 256 * 2**20
FAILURES = ("missing", "slow", "large", "failed")

# Naming the filter keeps LibreOffice from trying its hundred others on the file.
_FILTERS = {Kind.DOC: "MS Word 97", Kind.RTF: "Rich Text Format"}
_SETTINGS = (
    ("Office.Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Office.Common/Security/Scripting", "MacroSecurityLevel", "3"),
    ("Office.Common/Security/Scripting", "DisableActiveContent", "true"),
    ("Office.Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    ("Office.Writer/Content/Update", "Link", "0"),  # NEVER in its linkenum.hxx
    ("Office.Writer/Content/Update", "Field", "false"),
    ("Office.Writer/Content/Update", "Chart", "false"),
)
# Set by a shell, since Python cannot safely do so between fork and exec in a process that has threads.
_LIMITED = 'ulimit -c 0; ulimit -t "$1"; ulimit -d "$2"; ulimit -f "$3"; shift 3; exec "$@"'


class NotConverted(Exception):
    """Its one argument is among FAILURES."""


def needs_converting(content: bytes) -> bool:
    try:
        require_size(content)
        return kind_of(unpacked(content)) in _FILTERS
    except BadInput:  # Its reader says why.
        return False


def readable(content: bytes) -> bytes:
    """The file as it is, or as .docx if it is an old one."""
    try:
        return as_docx(content) if needs_converting(content) else content
    except NotConverted as problem:
        raise refusal("not_converted", explanation(problem.args[0], content)) from None


def explanation(failure: str, content: bytes) -> str:
    causes = {
        "missing": _("LibreOffice could convert this file, but LibreOffice is not installed."),
        "slow": _("Converting the file took too long."),
        "large": _("After conversion, the file is larger than %(size)s MB, which is the limit.")
        % {"size": LARGEST_FILE_BYTES // 2**20},
        "failed": _("LibreOffice could not convert the file."),
    }
    return f"{advice(kind_of(unpacked(content)))} {causes[failure]}"


def find_program() -> str | None:
    return shutil.which("soffice") or shutil.which("libreoffice")


def as_docx(content: bytes) -> bytes:
    program = find_program()
    if program is None or os.name != "posix":
        raise NotConverted("missing")
    content = unpacked(content)
    kind = kind_of(content)
    with tempfile.TemporaryDirectory(prefix="zdg-convert-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        source = folder / f"file.{kind.name.lower()}"
        source.write_bytes(content[content.index(b"{") :] if kind is Kind.RTF else content)
        profile = f"-env:UserInstallation={_new_profile(folder).as_uri()}"
        options = ["--headless", "--norestore", "--nolockcheck", f"--infilter={_FILTERS[kind]}"]
        _run([program, profile, *options, "--convert-to", "docx:MS Word 2007 XML", source.name], folder)
        result = source.with_suffix(".docx")
        if not result.exists():
            raise NotConverted("failed")
        if result.stat().st_size > LARGEST_FILE_BYTES:
            raise NotConverted("large")
        return result.read_bytes()


def _new_profile(folder: Path) -> Path:
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}">'
        f'<prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>'
        for path, name, value in _SETTINGS
    )
    settings = folder / "profile" / "user" / "registrymodifications.xcu"
    settings.parent.mkdir(parents=True)
    settings.write_text(f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>')
    return folder / "profile"


def _run(command: list[str], folder: Path) -> None:
    limits = (LONGEST_S, LARGEST_MEMORY_BYTES // 1024, LARGEST_WRITTEN_BYTES // 512)
    # It gets none of this process's secrets.
    environment = {"PATH": os.environ.get("PATH", os.defpath), "HOME": str(folder), "TMPDIR": str(folder)}
    try:
        with process_group() as group:
            finished = subprocess.run(
                ["/bin/sh", "-c", _LIMITED, "sh", *map(str, limits), *command],
                cwd=folder,
                env=environment | {"LC_ALL": "C.UTF-8", "SAL_USE_VCLPLUGIN": "svp"},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                process_group=group,
                timeout=LONGEST_S,
            )
    except subprocess.TimeoutExpired:
        raise NotConverted("slow") from None
    if finished.returncode != 0:
        raise NotConverted("failed")
