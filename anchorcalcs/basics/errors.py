"""What can go wrong: the user's input, or a fault of ours."""

from collections.abc import Iterable
from dataclasses import dataclass


class AnchorcalcsError(Exception):
    """Base of every error that this package raises on purpose."""


@dataclass(frozen=True)
class Problem:
    """One thing wrong with the input, where it stands, and the likely mend."""

    message: str
    file: str = ""
    line: int | None = None
    field: str = ""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else self.file
        return ": ".join(part for part in (place, self.field, self.message) if part)


class InputError(AnchorcalcsError):
    """Bad input. `problems` lists all that was found."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class InternalError(AnchorcalcsError):
    """A self-check failed, so no result is given."""
