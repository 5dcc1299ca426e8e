"""What a check gives: verdicts and unrounded utilisations, with forces in kN."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal

from anchorcalcs.basics.displayed import Displayed
from anchorcalcs.basics.text import Text, plain

RESULTS_FORMAT = 1

Verdict = Literal["pass", "fail", "out-of-scope"]


@dataclass(frozen=True)
class CheckResult(Displayed):
    """One check in its worst load case. A utilisation of None is an exhausted resistance."""

    utilisation: float | None
    case: str
    action: float | None
    resistance: float | None


@dataclass(frozen=True)
class Governing:
    check: str
    case: str


@dataclass(frozen=True)
class SituationResult:
    verdict: Verdict
    utilisation: float | None
    governing: Governing


@dataclass(frozen=True)
class Note:
    """`kind` is limit, departure, confirm, mend, reading, ruling or erratum."""

    id: str
    kind: str
    marked: Text = field(repr=False)
    """The text with its symbols marked, for typesetting."""

    @property
    def text(self) -> str:
        return plain(self.marked)


@dataclass(frozen=True)
class FixingResult(Displayed):
    id: str
    anchor: str
    part: str
    verdict: Verdict
    utilisation: float | None
    governing: Governing | None
    checks: Mapping[str, CheckResult]
    notes: tuple[Note, ...]
    fingerprint: str = ""
    situations: Mapping[str, SituationResult] = field(default_factory=dict)
    """Each one's own result, unless all the cases are static."""
    titles: Mapping[str, str] = field(default_factory=dict, repr=False)
    """The code's own words for checks. They are for printing, and are not stored."""

    def to_dict(self) -> dict[str, Any]:
        notes = [{"id": note.id, "text": note.text, "kind": note.kind} for note in self.notes]
        found = asdict(replace(self, notes=())) | {"notes": notes}
        unstored = ["titles", *["situations"] * (not self.situations)]
        return {key: value for key, value in found.items() if key not in unstored}


@dataclass(frozen=True)
class Results(Displayed):
    fixings: tuple[FixingResult, ...]

    @property
    def passed(self) -> bool:
        return all(fixing.verdict == "pass" for fixing in self.fixings)

    def to_dict(self) -> dict[str, Any]:
        return {"format": RESULTS_FORMAT, "fixings": [each.to_dict() for each in self.fixings]}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, allow_nan=False) + "\n"


def agree(a: Any, b: Any) -> bool:
    """Whether two results, as plain data, are equal but for the last bits of their numbers."""
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(agree(a[key], b[key]) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(agree, a, b))
    if isinstance(a, int | float) and isinstance(b, int | float):
        return math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-7)
    return bool(a == b)
