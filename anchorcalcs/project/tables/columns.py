"""The load columns of a table. Any other column that may be a load is a question."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.numbers import unit_factor
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.advice import Mend
from anchorcalcs.project.tables.column_units import ColumnUnits
from anchorcalcs.project.tables.grid import Grid
from anchorcalcs.project.tables.guesses import EXAMPLE, guessed_columns
from anchorcalcs.project.tables.units import Mention, is_unit, may_be_unit
from anchorcalcs.project.tables.wanted import Wanted, completions, foreign, wanted


@dataclass(frozen=True)
class LoadColumn:
    component: str
    heading: h.Heading
    sign: int
    unit: str
    is_assumed: bool

    @property
    def factor(self) -> float:
        return unit_factor(self.unit, h.DIMENSIONS[self.component])


def named_by(grid: Grid, references: Sequence[str]) -> list[h.Heading]:
    return [each for entry in references for each in h.referred_to(grid.headings, entry)]


def load_columns(grid: Grid, spec: LoadTable, far: list[Mention], system: str) -> list[LoadColumn]:
    """`far` has the units that the file names outside this table."""
    ignored = named_by(grid, spec.ignore)
    headings = [each for each in grid.headings if each not in ignored]
    chosen = _one_each(grid, spec, wanted(grid, headings, spec))
    used = [each.heading for each in chosen]
    choosing = [*named_by(grid, list(spec.where)), *grid.roles.places]
    if left := [e for e in headings if e not in (*used, *choosing) and _is_unexplained(grid, e)]:
        raise InputError(_unknown(grid, spec, left, headings, chosen))
    if not chosen:
        raise InputError(grid.question("has no load column left", [Mend({"ignore": None})]))
    units = ColumnUnits(grid, spec, {each.component: each.heading for each in chosen}, far, system)
    return [
        LoadColumn(each.component, each.heading, each.sign, unit, each.is_assumed)
        for each, unit in zip(chosen, units.of_all(), strict=True)
    ]


def lost_loads(grid: Grid, spec: LoadTable, columns: list[LoadColumn]) -> list[h.Heading]:
    """The columns in `ignore` that look like forces or moments, and repeat none that is used."""
    return [
        each
        for each in named_by(grid, spec.ignore)
        if _looks_like_load(grid, each)
        and all(grid.column(each.index) != grid.column(c.heading.index) for c in columns)
    ]


def _looks_like_load(grid: Grid, heading: h.Heading) -> bool:
    if not (row := grid.first_numbers.get(heading.index)):
        return False
    units = (h.unit_in(row.cells[heading.index]), *grid.formats.get(heading.index, ()))
    return not _is_resultant(grid, heading) and (
        heading.may_be_load or any(map(may_be_unit, units))
    )


def _is_resultant(grid: Grid, heading: h.Heading) -> bool:
    return heading.name in h.RESULTANTS and bool(foreign(grid.headings))


def _is_unexplained(grid: Grid, heading: h.Heading) -> bool:
    is_other = is_unit(heading.unit, "length", "angle") or heading.unit in ("%", "radians", "mrad")
    return heading.index in grid.first_numbers and not (is_other or _is_resultant(grid, heading))


def _ignoring(grid: Grid, spec: LoadTable, headings: list[h.Heading], when: str) -> Mend:
    return Mend({"ignore": spec.ignore + [h.reference(e, grid.headings) for e in headings]}, when)


def _one_each(grid: Grid, spec: LoadTable, found: list[Wanted]) -> list[Wanted]:
    """Of two columns for one load, one that has nothing but zeros gives way."""
    chosen: dict[str, Wanted] = {}
    for each in found:
        first = chosen.setdefault(each.component, each)
        if first is each or grid.is_idle(each.heading):
            continue
        if grid.is_idle(first.heading) and each.component not in spec.columns:
            chosen[each.component] = each
            continue
        raise InputError(
            grid.question(
                f"is a second column for {each.component}, after {first.heading}",
                [_ignoring(grid, spec, [each.heading], "the two are equal")],
                each.heading,
                otherwise="in the table, keep one column that has the whole of this load",
            )
        )
    return list(chosen.values())


def _unknown(
    grid: Grid,
    spec: LoadTable,
    left: list[h.Heading],
    headings: list[h.Heading],
    chosen: list[Wanted],
) -> Problem:
    first = left[0]
    row = grid.first_numbers[first.index]
    alike = [e for e in left if _looks_like_load(grid, e) == _looks_like_load(grid, first)]
    what = "is not in `columns`" if first.is_load else "is not a heading that we know"
    message = f"{what}, and may be a load (row {row.number} has {row.cells[first.index]})"
    if alike[1:]:
        message += f", as may {', '.join(map(str, alike[1:6]))}"
    mends = [*_as_label(grid, first), *(completions(grid, headings, spec) if first.axis else ())]
    taken = [each.component for each in chosen if not grid.is_idle(each.heading)]
    if not mends and (columns := guessed_columns(alike, spec.columns, spec, taken, grid.headings)):
        mends.append(Mend({"columns": columns}, EXAMPLE))
    mends.append(_ignoring(grid, spec, alike, "only if neither a force nor a moment is in there"))
    otherwise = "in the table, make it part of the load that it belongs to"
    return grid.question(message, mends, first, otherwise=otherwise)


def _as_label(grid: Grid, heading: h.Heading) -> Iterator[Mend]:
    """Whole numbers that stand before the loads may name the node or the case."""
    is_before = heading.index < min(each.index for each in grid.loads)
    if is_before and not heading.unit and all(map(str.isdigit, grid.cells(heading))):
        for role, known in (("node", grid.roles.node), ("case", grid.roles.case)):
            if not known:
                reference = h.reference(heading, grid.headings)
                yield Mend({f"{role}_column": reference}, f"if it names the {role}")
