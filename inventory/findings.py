"""What the file reader and the checks report."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Literal["error", "warning"]
    place: str  # a path into the project file, such as sources[3].flow_m3_s
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


def error(code: str, place: str, message: str, /, **values: object) -> Finding:
    return Finding(code, "error", place, message % values if values else message)


def warning(code: str, place: str, message: str, /, **values: object) -> Finding:
    return Finding(code, "warning", place, message % values if values else message)


def errors_in(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "error"]


class BadInput(Exception):
    """The input cannot be used, for the reasons in `findings`."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        super().__init__("\n".join(map(str, findings)))
        self.findings = findings


def refusal(code: str, message: str, /, place: str = "", **values: object) -> BadInput:
    return BadInput([error(code, place, message, **values)])


class Conflict(BadInput):
    """The request does not fit the present state of things."""

    @classmethod
    def of(cls, code: str, message: str, /, **values: object) -> "Conflict":
        return cls([error(code, "", message, **values)])
