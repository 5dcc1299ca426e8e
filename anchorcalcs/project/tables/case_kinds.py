"""Choose a fixing's rows by their case, and tell design cases from modes and single loads."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import compress
from operator import not_

from anchorcalcs.basics.errors import InputError
from anchorcalcs.project.fields import name_pattern, suggestion
from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.advice import Mend
from anchorcalcs.project.tables.grid import Grid, Row
from anchorcalcs.project.tables.lines import compared, some
from anchorcalcs.project.tables.nodes import Listed

_MODAL_TYPE = re.compile(r"eigen|ritz|buckl|^(?:lin)?modal$|^mode$", re.IGNORECASE)
_COMBINED_TYPE = re.compile(r"[ck]omb|[us]ls|design|envel|ultimate|strength|^factored", re.I)
_COMBINED_NAME = re.compile(r"\(C\)|^(?:CO|RC|LK|EK)\d")
"""Robot's and RFEM's marks."""


def type_of(grid: Grid, row: Row) -> str:
    return row.cells[grid.roles.type.index] if grid.roles.type else ""


def _types(grid: Grid, listed: Listed) -> list[str]:
    return [type_of(grid, row) for _, row in listed] if grid.roles.type else [""] * len(listed)


@lru_cache(maxsize=20_000)
def _is_modal(kind: str, case: str, step: str) -> bool:
    """A case called Mode 1 may be a machine's, so only a program's own marks count."""
    is_marked = _MODAL_TYPE.search(kind) or step[:5].lower().strip() == "mode"
    return bool(is_marked) or (case.lower() == "modal" and not kind)


def matching(pattern: str, names: Iterable[str]) -> list[str]:
    """Only `*` is special, and neither letter case nor spacing counts."""
    matches = name_pattern(pattern).match
    return [name for name in names if matches(compared(name))]


def without_modes(grid: Grid, spec: LoadTable, listed: Listed, points: dict[str, str]) -> Listed:
    kinds = zip(_types(grid, listed), listed, strict=True)
    are_modal = [_is_modal(kind, row.case, row.step) for kind, (_, row) in kinds]
    if not (loads := list(compress(listed, map(not_, are_modal)))):
        message = "has only modal rows for this fixing; export its combinations"
        raise InputError(grid.problem(message))
    if (modal := [row.case for _, row in compress(listed, are_modal)]) and not spec.cases:
        points["table-modal-rows"] = f"Left out: {len(modal)}, of {some(modal)}."
    return loads


def chosen_cases(grid: Grid, spec: LoadTable, loads: Listed, has_modes: bool) -> Listed:
    if not spec.cases:
        return loads
    names = dict.fromkeys(name for _, row in loads for name in (row.case, row.name))
    taken: set[str] = set()
    for pattern in spec.cases:
        if found := matching(pattern, names):
            taken.update(found)
            continue
        message = f"has no case {pattern!r} for this fixing"
        if known := [name for name in names if name]:
            message += (
                f"; {suggestion(pattern, known)}" + ". Modal rows are never loads" * has_modes
            )
            raise InputError(grid.problem(message, grid.roles.case))
        mends = [Mend({"case_column": h.reference(each, grid.headings)}) for each in grid.others]
        otherwise = "it names no cases, so remove `cases`"
        raise InputError(grid.question(message, mends, otherwise=otherwise))
    return [(node, row) for node, row in loads if row.case in taken or row.name in taken]


def judge_kinds(
    grid: Grid, spec: LoadTable, listed: Listed, as_design: bool, points: dict[str, str]
) -> None:
    """Single, unfactored load cases are no design loads."""
    rows, kinds = [row for _, row in listed], _types(grid, listed)
    if is_typed := any(kinds):
        combined = {kind for kind in set(kinds) if not kind or _COMBINED_TYPE.search(kind)}
        single = [row for row, kind in zip(rows, kinds, strict=True) if kind not in combined]
    else:
        single = [row for row in rows if not _COMBINED_NAME.search(row.case)]
    if not single or (not is_typed and len(single) == len(rows)):
        return
    names = some([row.case or f"row {row.number}" for row in single])
    if len(single) == len(rows) and as_design and not spec.cases:
        message = (
            f"has no combination, only {some(kinds)} ({names}), which are not design loads: "
            "export the combinations"
        )
        cases = list(dict.fromkeys(row.case for row in rows))
        when = "only if those are factored and combined already"
        mend = Mend({"cases": cases if all(cases) and len(cases) < 6 else "*"}, when)
        raise InputError(grid.question(message, [mend], grid.roles.type))
    points["confirm-table-single-cases"] = f"Here: {names}."
