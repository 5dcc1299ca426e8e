"""Results as a report states them, and how they differ from a new calculation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from pydantic import BaseModel

from anchorcalcs.catalogue.corrections import Correction, corrections_since
from anchorcalcs.results import Results, agree
from anchorcalcs.units import at_most, utilisation_text


class _StoredCheck(BaseModel):
    utilisation: float | None
    case: str
    action: float | None
    resistance: float | None

    def figures(self) -> list[float | None]:
        """Without the case, since rounding decides between cases that are equal."""
        return [self.utilisation, self.action, self.resistance]


class _StoredNote(BaseModel):
    id: str
    text: str
    kind: str


class StoredFixing(BaseModel):
    id: str
    anchor: str
    part: str
    verdict: str
    utilisation: float | None
    checks: dict[str, _StoredCheck]
    notes: list[_StoredNote]
    fingerprint: str = ""

    def outcome(self) -> dict[str, str | None]:
        """What a reader looks at, as text."""
        checks = {name: utilisation_text(each.utilisation) for name, each in self.checks.items()}
        used = utilisation_text(self.utilisation) if checks else None
        return {"verdict": self.verdict, "utilisation": used, "part": self.part or None, **checks}

    def follows_from_its_checks(self) -> bool:
        used = [each.utilisation for each in self.checks.values()]
        if not used:
            return (self.verdict, self.utilisation) == ("out-of-scope", None)
        worst = max(math.inf if each is None else each for each in used)
        verdict = "pass" if at_most(worst, 1) else "fail"
        return self.verdict == verdict and agree(self.utilisation, None if None in used else worst)


class StoredResults(BaseModel):
    fixings: list[StoredFixing]


def as_stored(results: Results) -> list[StoredFixing]:
    return StoredResults.model_validate(results.to_dict()).fixings


def differing(old: StoredFixing, new: StoredFixing) -> list[str]:
    """The checks that differ, and the words anchor, part, scope or verdict."""
    found = ["anchor"] * (old.anchor != new.anchor) + ["part"] * (old.part != new.part)
    if not (old.follows_from_its_checks() and new.follows_from_its_checks()):
        found.append("verdict")
    if bool(old.checks) != bool(new.checks):
        return [*found, "scope"]
    for name in old.checks | new.checks:
        was, now = (each.checks.get(name) for each in (old, new))
        if not (was and now and agree(was.figures(), now.figures())):
            found.append(name)
    return found


@dataclass(frozen=True)
class Recalculated:
    """One fixing as a report states it and as this version finds it."""

    stated: StoredFixing
    fresh: StoredFixing
    corrections: list[Correction]
    """Those that change it."""
    unexplained: list[str]


def recalculated(
    stated: Sequence[StoredFixing], fresh: Sequence[StoredFixing], version: str
) -> list[Recalculated] | None:
    """The fixings that are not as the report of this `version` says. None if they are others."""
    if [each.id for each in stated] != [each.id for each in fresh]:
        return None
    found = []
    for old, new in zip(stated, fresh, strict=True):
        items, notes = differing(old, new), {note.id for note in new.notes}
        made = [
            each
            for each in corrections_since(version)
            if notes & set(each.notes) and {*items, "site"} & set(each.changes)
        ]
        unexplained = [item for item in items if not any(item in each.changes for each in made)]
        if made or unexplained:
            found.append(Recalculated(old, new, made, unexplained))
    return found


def disagreements(changed: list[Recalculated] | None) -> list[str]:
    """What no correction explains."""
    if changed is None:
        return ["A new calculation gives other results: other fixings."]
    names = [f"{c.fresh.id} ({', '.join(c.unexplained)})" for c in changed if c.unexplained]
    return [f"A new calculation gives other results: {', '.join(names)}."] * bool(names)
