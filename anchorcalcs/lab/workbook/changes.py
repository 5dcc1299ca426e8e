"""The numbers of a fixing that a checker might change, and the fixing with some of them changed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from anchorcalcs.basics.errors import InputError
from anchorcalcs.checking.trial import screened
from anchorcalcs.methods.screening import Screening
from anchorcalcs.project.consistency import fixing_findings
from anchorcalcs.project.load_models import COMPONENTS
from anchorcalcs.project.models import Fixing
from anchorcalcs.project.own_checks import parsed
from anchorcalcs.project.validation import validate

Path = tuple[str | int, ...]


@dataclass(frozen=True)
class Entry:
    """A number in the project, in mm, kN, kN·m or MPa."""

    path: Path
    amount: float
    place: str
    """For the reader."""
    unit: str | None = None
    """Of one that the project keeps as text."""


def entries(screening: Screening) -> Iterator[Entry]:
    """Of the load cases, only those that govern, as no other is worked."""
    fixing = screening.design.fixing
    names, table = fixing.case_names, fixing.case_table()
    for row in screening.worked_cases:
        for component, amount in (
            zip(COMPONENTS, table[row], strict=True) if row < len(names) else ()
        ):
            yield Entry(("loads", row, component), float(amount), f"case {names[row]}")
    yield from _plain_entries(fixing, ())
    for position, check in enumerate(fixing.own_checks):
        for name, (amount, kind) in parsed(check).given.items():
            path = "own_checks", position, "given", name
            yield Entry(path, amount, f"own check {check.name}", kind.unit)


def _plain_entries(section: BaseModel, path: tuple[str, ...]) -> Iterator[Entry]:
    for key, value in section:
        if isinstance(value, BaseModel):
            yield from _plain_entries(value, (*path, key))
        elif isinstance(value, float):
            yield Entry((*path, key), value, ".".join((*path, key)))


def rechecked(fixing: Fixing, amounts: Mapping[Entry, float]) -> Screening:
    """As `check` would find it, with all its cases. Raises InputError if that would refuse it."""
    for entry, amount in amounts.items():
        if entry.path[0] == "loads" and (table := fixing.table):
            row, rows = int(entry.path[1]), list(table.rows)
            loads = dict(zip(COMPONENTS, rows[row], strict=True)) | {entry.path[2]: amount}
            rows[row] = list(loads.values())
            fields = {key: getattr(table, key) for key in type(table).model_fields}
            fields["rows"] = rows
            fixing = fixing.with_table(table.model_construct(**fields))
        else:
            typed = amount if entry.unit is None else f"{amount!r} {entry.unit}".strip()
            fixing = _with(fixing, entry.path, typed)
    for _, message in fixing_findings(fixing, False):
        raise InputError(message)
    return screened(fixing)


def _with(part: Any, path: Path, value: object) -> Any:
    key, rest = path[0], path[1:]
    if not isinstance(part, BaseModel):
        changed = part.copy()
        changed[key] = _with(part[key], rest, value) if rest else value
        return changed
    if rest:
        return part.model_copy(update={str(key): _with(getattr(part, str(key)), rest, value)})
    given = {name: getattr(part, name) for name in part.model_fields_set}
    for _, message in validate(type(part), given | {str(key): value})[1]:
        raise InputError(message)
    return part.model_copy(update={str(key): value})
