"""Choose a fixing's rows by their case, and tell design cases from modes and single loads."""

import re
from fnmatch import translate

from anchorcalcs.basics.errors import InputError
from anchorcalcs.project.fields import suggestion
from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.tables.grid import Grid, Row
from anchorcalcs.project.tables.nodes import Listed

_MODAL_TYPE = re.compile(r"eigen|ritz|buckl|^(?:lin)?modal$|^mode$", re.IGNORECASE)
_COMBINED_TYPE = re.compile(r"[ck]omb|[us]ls|design|envel|ultimate|strength|^factored", re.I)
_COMBINED_NAME = re.compile(r"\(C\)|^(?:CO|RC|LK|EK)\d")
"""Robot's and RFEM's marks."""


def type_of(grid: Grid, row: Row) -> str:
    return row.cells[grid.roles.type.index] if grid.roles.type else ""


def _is_modal(grid: Grid, row: Row) -> bool:
    """A case called Mode 1 may be a machine's, so only a program's own marks count."""
    if grid.roles.type and _MODAL_TYPE.search(type_of(grid, row)):
        return True
    return row.step[:5].lower().strip() == "mode" or (
        row.case.lower() == "modal" and not type_of(grid, row)
    )


def some(names: list[str], most: int = 5) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:most]) + f" and {len(distinct) - most} more" * (len(distinct) > most)


def chosen_cases(grid: Grid, spec: LoadTable, listed: Listed, points: dict[str, str]) -> Listed:
    loads = [entry for entry in listed if not _is_modal(grid, entry[1])]
    if len(loads) < len(listed):
        modal = [row.case for _, row in listed if _is_modal(grid, row)]
        points["table-modal-rows"] = f"Left out: {len(modal)}, of {some(modal)}."
    if not loads:
        raise InputError(
            grid.problem("has only modal rows for this fixing; export its combinations")
        )
    if not spec.cases:
        return loads
    names = dict.fromkeys(name for _, row in loads for name in (row.case, row.name))
    taken: set[str] = set()
    for pattern in spec.cases:
        literal = re.sub(r"[?\[]", r"[\g<0>]", pattern.casefold())
        matches = re.compile(translate(literal)).match
        if not (found := [name for name in names if matches(" ".join(name.casefold().split()))]):
            modal_too = ". Modal rows are never loads" * (len(loads) < len(listed))
            known = [name for name in names if name]
            mend = suggestion(pattern, known) if known else "name the column with `case_column`"
            message = f"has no case {pattern!r} for this fixing; {mend}{modal_too}"
            raise InputError(grid.problem(message, grid.roles.case))
        taken.update(found)
    return [(node, row) for node, row in loads if row.case in taken or row.name in taken]


def judge_kinds(
    grid: Grid, spec: LoadTable, listed: Listed, as_design: bool, points: dict[str, str]
) -> None:
    """Single, unfactored load cases are no design loads."""
    rows = [row for _, row in listed]
    if is_typed := any(type_of(grid, row) for row in rows):
        kinds = {type_of(grid, row) for row in rows}
        combined = {kind for kind in kinds if not kind or _COMBINED_TYPE.search(kind)}
        single = [row for row in rows if type_of(grid, row) not in combined]
    else:
        single = [row for row in rows if not _COMBINED_NAME.search(row.case)]
    if not single or (not is_typed and len(single) == len(rows)):
        return
    names = some([row.case or f"row {row.number}" for row in single])
    if len(single) == len(rows) and as_design and not spec.cases:
        message = (
            f"has no combination, only {some([type_of(grid, row) for row in single])} ({names}), "
            "which are not design loads; export the combinations, or name any cases that are "
            "already factored and combined with `cases`"
        )
        raise InputError(grid.problem(message, grid.roles.type))
    points["confirm-table-single-cases"] = f"Here: {names}."
