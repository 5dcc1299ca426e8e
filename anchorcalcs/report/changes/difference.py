"""What changed between two revisions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from anchorcalcs.anchors.families import family_of
from anchorcalcs.basics.results import Results
from anchorcalcs.basics.version import __version__
from anchorcalcs.project.consistency import completed
from anchorcalcs.project.load_models import COMPONENTS
from anchorcalcs.project.models import Fixing, Project
from anchorcalcs.report.changes.carried import Carried
from anchorcalcs.report.changes.recalculation import recalculate
from anchorcalcs.report.changes.stored import Recalculated, StoredFixing, as_stored


@dataclass(frozen=True)
class Change:
    item: str
    old: Any
    new: Any
    """None is absent."""


@dataclass(frozen=True)
class FixingChanges:
    id: str
    inputs: list[Change]
    results: list[Change]


@dataclass(frozen=True)
class Corrected:
    """A fixing of a report, and what corrections made since then do to it."""

    id: str
    corrections: list[str]
    results: list[Change]


@dataclass(frozen=True)
class Findings:
    """How a report stands with this version. A project file has none."""

    version: str = __version__
    corrected: list[Corrected] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Difference:
    project: list[Change]
    changed: list[FixingChanges]
    added: list[str]
    removed: list[str]
    unchanged: list[str]
    """These have the same inputs and results, so they need no second check."""
    passed: bool
    """Whether every fixing of the new revision passes, and neither revision has a fault."""
    old: Findings
    new: Findings
    units: str = "si"
    """Of the new revision. The changes themselves are in mm and kN."""


@dataclass(frozen=True)
class Revision:
    project: Project
    stated: dict[str, StoredFixing]
    fresh: dict[str, StoredFixing]
    findings: Findings
    doubted: set[str]
    results: Results
    """As calculated now."""


def corrected(found: Recalculated) -> Corrected:
    """The verdict and the utilisation are listed even if they stay."""
    old, new = found.stated.outcome(), found.fresh.outcome()
    always = [Change(item, old[item], new[item]) for item in ("verdict", "utilisation")]
    others = [change for change in _changes(old, new) if change not in always]
    if not found.fresh.checks:
        others = [Change(n.id, None, n.text) for n in found.fresh.notes if n.kind == "limit"]
    return Corrected(found.fresh.id, [each.name for each in found.corrections], always + others)


def of_project(project: Project, results: Results) -> Revision:
    stored = {each.id: each for each in as_stored(results)}
    return Revision(project, stored, stored, Findings(), set(), results)


def of_report(carried: Carried, tampered: Sequence[str] = ()) -> Revision:
    """A report counts with the results that it states, and is calculated anew as well."""
    anew = recalculate(carried)
    return Revision(
        carried.project,
        {each.id: each for each in carried.results},
        {each.id: each for each in anew.fresh},
        Findings(
            carried.manifest.program, [*map(corrected, anew.corrected)], [*tampered, *anew.faults]
        ),
        {each.id for each in anew.fresh} if tampered else anew.doubted,
        anew.results,
    )


def _flat(data: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(data, dict):
        for key, value in data.items():
            yield from _flat(value, f"{prefix}.{key}" if prefix else key)
    elif data is not None and data != "":
        yield prefix, data


def _changes(old: Any, new: Any) -> list[Change]:
    before, after = dict(_flat(old)), dict(_flat(new))
    return [
        Change(key, before.get(key), after.get(key))
        for key in before | after
        if before.get(key) != after.get(key)
    ]


def _inputs(fixing: Fixing) -> dict[str, Any]:
    data = fixing.model_dump(exclude={"loads"}) | {"anchor": completed(fixing.anchor).model_dump()}
    if fixing.anchor_file:
        header, cracked, uncracked = family_of(fixing)[0].data(fixing)
        data["anchor file"] = header | {"cracked": cracked, "uncracked": uncracked}
    data["own_checks"] = {
        check.name: check.model_dump() | {"steps": dict(enumerate(check.steps.splitlines(), 1))}
        for check in fixing.own_checks
    }
    data["table"] = fixing.table.manner() if fixing.table else None
    data["situation"] = dict(zip(fixing.case_names, fixing.case_situations, strict=True))
    rows = zip(fixing.case_names, fixing.case_table().tolist(), strict=True)
    return data | {f"loads[{name}]": dict(zip(COMPONENTS, row, strict=True)) for name, row in rows}


def _fixing_changes(name: str, old: Revision, new: Revision, *fixings: Fixing) -> FixingChanges:
    # A component that is zero in a case that came or went says nothing.
    inputs = [
        c
        for c in _changes(*map(_inputs, fixings))
        if not (c.item.startswith("loads[") and not c.old and not c.new)
    ]
    # Both made now, so that a new version's catalogue and templates do not count as a change.
    prints = old.fresh[name].fingerprint, new.fresh[name].fingerprint
    if not inputs and prints[0] != prints[1]:
        inputs = [Change("fingerprint (own template or order of cases)", *prints)]
    outcomes = (side.stated[name].outcome() if name in side.stated else {} for side in (old, new))
    return FixingChanges(name, inputs, _changes(*outcomes))


def compared(old: Revision, new: Revision) -> Difference:
    before, after = ({fixing.id: fixing for fixing in side.project.fixings} for side in (old, new))
    common = [_fixing_changes(n, old, new, before[n], after[n]) for n in after if n in before]
    doubted = old.doubted | new.doubted
    unchanged = [c.id for c in common if not (c.inputs or c.results or c.id in doubted)]

    def general(project: Project) -> dict[str, Any]:
        comments = {f"review[{n}]": c.model_dump() for n, c in enumerate(project.review, start=1)}
        return {"project": project.project.model_dump(), **comments}

    passed = all(each.verdict == "pass" for each in (*new.stated.values(), *new.fresh.values()))
    return Difference(
        _changes(general(old.project), general(new.project)),
        [c for c in common if c.inputs or c.results or c.id in doubted],
        [name for name in after if name not in before],
        [name for name in before if name not in after],
        unchanged,
        passed and not (old.findings.faults or new.findings.faults),
        old.findings,
        new.findings,
        new.project.project.units,
    )
