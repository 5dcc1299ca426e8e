"""What changed between two revisions, each a report or a project file."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from anchorcalcs.checking import check
from anchorcalcs.project.consistency import completed
from anchorcalcs.project.load_models import COMPONENTS
from anchorcalcs.project.loading import load_project
from anchorcalcs.project.models import Fixing, Project
from anchorcalcs.results import agree
from anchorcalcs.review.carried import StoredFixing, StoredResults, carried_by, read_report
from anchorcalcs.units import utilisation_text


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
class Difference:
    project: list[Change]
    changed: list[FixingChanges]
    added: list[str]
    removed: list[str]
    unchanged: list[str]
    """These have the same fingerprint and results, so they need no second check."""
    passed: bool
    """Whether every fixing of the new revision passes."""


def _revision(path: Path) -> tuple[Project, dict[str, StoredFixing]]:
    """A report counts with the results that it states."""
    if path.suffix.lower() == ".pdf":
        carried = carried_by(read_report(path), str(path))
        project, results = carried.project, carried.results
    else:
        project = load_project(path)
        results = StoredResults.model_validate(check(project, jobs=None).to_dict()).fixings
    return project, {result.id: result for result in results}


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
    rows = zip(fixing.case_names, fixing.case_table().tolist(), strict=True)
    return data | {f"loads[{name}]": dict(zip(COMPONENTS, row, strict=True)) for name, row in rows}


def _outcome(result: StoredFixing | None) -> dict[str, Any]:
    if not result:
        return {}
    checks = {name: utilisation_text(each.utilisation) for name, each in result.checks.items()}
    used = utilisation_text(result.utilisation) if checks else None
    return {"verdict": result.verdict, "utilisation": used, **checks}


def difference(old_path: Path, new_path: Path) -> Difference:
    (old, old_results), (new, new_results) = _revision(old_path), _revision(new_path)
    before, after = ({fixing.id: fixing for fixing in each.fixings} for each in (old, new))
    changed, unchanged = [], []
    for name in (name for name in after if name in before):
        was, now = old_results.get(name), new_results.get(name)
        # A component that is zero in a case that came or went says nothing.
        inputs = [
            c
            for c in _changes(_inputs(before[name]), _inputs(after[name]))
            if not (c.item.startswith("loads[") and not c.old and not c.new)
        ]
        if (
            not inputs
            and was
            and now
            and was.fingerprint == now.fingerprint
            and agree(was.figures(), now.figures())
        ):
            unchanged.append(name)
            continue
        prints = [result.fingerprint if result else None for result in (was, now)]
        inputs = inputs or [Change("fingerprint (catalogue, template or order of cases)", *prints)]
        changed.append(FixingChanges(name, inputs, _changes(_outcome(was), _outcome(now))))

    def general(project: Project) -> dict[str, Any]:
        comments = {f"review[{n}]": c.model_dump() for n, c in enumerate(project.review, start=1)}
        return {"project": project.project.model_dump(), **comments}

    return Difference(
        _changes(general(old), general(new)),
        changed,
        [name for name in after if name not in before],
        [name for name in before if name not in after],
        unchanged,
        all(result.verdict == "pass" for result in new_results.values()),
    )
