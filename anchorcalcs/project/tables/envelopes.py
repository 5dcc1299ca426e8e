"""The Max and Min rows of an envelope do not act together, so every mix of them is a case."""

import itertools
import re
from functools import lru_cache

import numpy as np

from anchorcalcs.basics.errors import InputError
from anchorcalcs.project import limits
from anchorcalcs.project.load_models import COMPONENTS
from anchorcalcs.project.tables.case_kinds import some, type_of
from anchorcalcs.project.tables.columns import LoadColumn
from anchorcalcs.project.tables.grid import Grid, Row

_IN_NAME = re.compile(r"(.*?)[\s_(\[-]*(?<![a-z])(max|min)(?:imum)?[.)\]]?", re.IGNORECASE)
_ROBOT = re.compile(r"((?:ULS|SLS|ELU|ELS|ACC|GZT|GZG|SGN|SGU)\S*?) ?([+-])")
_IN_STEP = re.compile(r"(max|min)(?:imum)?\b(?: \d*)?", re.IGNORECASE)

Case = tuple[str, Row, list[float]]
"""A name, the row that it comes from, and its components."""


@lru_cache(maxsize=4096)
def _extreme(case: str, step: str) -> tuple[str, str] | None:
    """The envelope's name, and max or min."""
    if found := _IN_STEP.fullmatch(step):
        return case, found[1].lower()
    if found := _ROBOT.fullmatch(case):
        return found[1], "max" if found[2] == "+" else "min"
    found = _IN_NAME.fullmatch(case) if "m" in case.lower() else None
    return (found[1], found[2].lower()) if found else None


def expanded(
    grid: Grid,
    nodes: list[str],
    cases: list[Case],
    columns: list[LoadColumn],
    points: dict[str, str],
) -> list[Case]:
    """`nodes` has each case's prefix, which is empty where the fixing has only one node."""
    columns = sorted(columns, key=lambda column: COMPONENTS.index(column.component))
    envelopes: dict[tuple[str, ...], dict[int, str]] = {}
    for position, (node, (_, row, _)) in enumerate(zip(nodes, cases, strict=True)):
        if extreme := _extreme(row.case, row.step):
            place = (row.cells[each.index] for each in grid.roles.places)
            envelopes.setdefault((node, extreme[0].casefold(), *place), {})[position] = extreme[1]
    replaced: dict[int, list[Case]] = {}
    names, count = [], len(cases)
    for (node, *_), members in envelopes.items():
        row = cases[min(members)][1]
        name, _kind = _extreme(row.case, row.step) or ("", "")
        if (extremes := _extremes(grid, cases, members, columns)) is None:
            continue
        replaced |= {position: [] for position in members}
        replaced[min(members)] = _mixes(node + (name or "Envelope"), row, extremes, columns)
        names.append(name or f"row {row.number}")
        if (count := count + len(replaced[min(members)]) - len(members)) > limits.LOAD_CASES:
            mend = "choose fewer with `cases`, or export the combinations themselves"
            raise InputError(f"has envelopes that make over {limits.LOAD_CASES} cases; {mend}")
    if not names:
        return cases
    points["confirm-table-envelope"] = f"Here: {some(names)}."
    return [each for position, case in enumerate(cases) for each in replaced.get(position, [case])]


def _extremes(
    grid: Grid, cases: list[Case], members: dict[int, str], columns: list[LoadColumn]
) -> np.ndarray | None:
    """Each column's greatest and least value, with the table's own signs. None is no envelope."""
    row, kinds = cases[min(members)][1], np.array(list(members.values()))
    table = np.array([cases[position][2] for position in members])
    raw = np.column_stack([table[:, COMPONENTS.index(c.component)] * c.sign for c in columns])
    is_marked, is_pair = bool(_IN_STEP.fullmatch(row.step)), len(set(kinds)) == 2
    if is_marked and not is_pair:
        if "spec" not in type_of(grid, row).lower():
            message = (
                f"is the {kinds[0].capitalize()} of an envelope, without its other half; "
                "export and take both, or leave it out with `cases`"
            )
            raise InputError(grid.problem(message, line=row.number))
        raw = np.vstack([raw, -raw])  # A response spectrum has no signs.
    elif not is_marked and not (
        # A name alone proves nothing: "Wind max" may be a load case.
        is_pair and (raw[kinds == "max"].max(axis=0) >= raw[kinds == "min"].min(axis=0)).all()
    ):
        return None
    return np.array([raw.max(axis=0), raw.min(axis=0)])


def _mixes(name: str, row: Row, extremes: np.ndarray, columns: list[LoadColumn]) -> list[Case]:
    choices = [
        [(f"{c.heading.name.upper()} max", most), (f"{c.heading.name.upper()} min", least)]
        if most != least
        else [("", most)]
        for c, most, least in zip(columns, *extremes.tolist(), strict=True)
    ]
    found = []
    for mix in itertools.product(*choices):
        components = [0.0] * len(COMPONENTS)
        for column, (_, value) in zip(columns, mix, strict=True):
            components[COMPONENTS.index(column.component)] = column.sign * value + 0.0
        words = ", ".join(word for word, _ in mix if word)
        found.append((f"{name} ({words})" if words else name, row, components))
    return found
