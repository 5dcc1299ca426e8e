"""Which column gives each load, and with what sign."""

from collections.abc import Iterator
from dataclasses import dataclass

from anchorcalcs.basics.errors import InputError
from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.numbers import tidy, unit_factor
from anchorcalcs.project.tables import axes
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.column_units import unit_of
from anchorcalcs.project.tables.grid import Grid
from anchorcalcs.project.tables.units import is_unit

_Wanted = tuple[str, h.Heading, int]
"""A component, its heading and its sign."""


@dataclass(frozen=True)
class LoadColumn:
    component: str
    heading: h.Heading
    sign: int
    unit: str
    is_mapped: bool

    @property
    def factor(self) -> float:
        return unit_factor(self.unit, h.DIMENSIONS[self.component])


def load_columns(grid: Grid, spec: LoadTable) -> list[LoadColumn]:
    ignored = [each for entry in spec.ignore for each in h.referred_to(grid.headings, entry)]
    headings = [each for each in grid.headings if each not in ignored]
    chosen: dict[str, tuple[h.Heading, int]] = {}
    problems = []
    for component, heading, sign in _wanted(grid, headings, spec):
        if component in chosen:
            first, second = (f"column {e.index + 1}" for e in (chosen[component][0], heading))
            mend = f"keep one with `ignore: [{first}]` or `ignore: [{second}]`"
            problems.append(grid.problem(f"is a second column for {component}; {mend}", heading))
        chosen.setdefault(component, (heading, sign))
    used = [heading for heading, _ in chosen.values()]
    if not problems:
        left = (each for each in headings if each not in used and _may_be_load(grid, each))
        problems += [grid.problem(_unmapped(grid, each, spec), each) for each in left]
    columns = []
    for component, (heading, sign) in chosen.items():
        try:
            unit = unit_of(grid, spec, component, heading, used)
        except ValueError as error:
            problems.append(grid.problem(str(error), heading))
        else:
            columns.append(LoadColumn(component, heading, sign, unit, component in spec.columns))
    if problems or not columns:
        raise InputError(
            problems or grid.problem("has no load column left; remove some of `ignore`")
        )
    return columns


def _may_be_load(grid: Grid, heading: h.Heading) -> bool:
    is_resultant = heading.name in h.RESULTANTS and _foreign(grid.headings)
    is_other = is_unit(heading.unit, "length") or heading.unit == "%" or is_resultant
    return heading.index in grid.first_numbers and not is_other


def _unmapped(grid: Grid, heading: h.Heading, spec: LoadTable) -> str:
    row = grid.first_numbers[heading.index]
    alone = sum(each.name == heading.name for each in grid.headings) == 1 and heading.name
    name = heading.text if alone and heading.text.isalnum() else f"column {heading.index + 1}"
    what = "is not in `columns`" if heading.is_load else "is not a heading that we know"
    message = (
        f"{what}, and may be a load (row {row.number} has {row.cells[heading.index]}); map it and "
        f"its sign with `columns`, or add `ignore: [{name}]`"
    )
    return message + ", or replace `columns` by `convention` and `normal`" * bool(heading.axis)


def _foreign(headings: list[h.Heading]) -> list[h.Heading]:
    """The analysis headings that could not be ours. PROFIS writes Mz beside our own."""
    found = [each for each in headings if each.axis and each.name not in h.OWN]
    has_own_force = any(each.name in ("n", "vx", "vy") for each in headings)
    return [] if has_own_force and [each.name for each in found] == ["mz"] else found


def _wanted(grid: Grid, headings: list[h.Heading], spec: LoadTable) -> Iterator[_Wanted]:
    foreign = _foreign(headings)
    own = [each for each in headings if each.name in h.OWN and not each.axis]

    def refuse(message: str, heading: h.Heading | None = None) -> InputError:
        return InputError(grid.problem(message, heading))

    is_ours = bool(spec.columns or (own and not foreign))
    if is_ours and (spec.normal or spec.convention == "reactions"):
        key = "normal" if spec.normal else "convention: reactions"
        raise refuse(
            f"`{key}` is for analysis headings such as FX, without `columns`; here remove it, and "
            "give each sign in `columns`, such as {N: -FY}"
        )
    if spec.columns:
        yield from _mapped(grid, headings, spec)
    elif not foreign and not spec.normal and spec.convention != "reactions":
        yield from _standing(headings)
    elif own:
        raise refuse(f"stands beside {own[0].text}; say which is which with `columns`", foreign[0])
    elif not spec.convention:
        raise refuse(
            "is an analysis heading, so its sign is not known; add `convention: reactions` "
            "(forces on the structure) or `convention: actions` (forces on the support), and "
            "`normal` unless Z points out of the base. RFEM's usual are actions with `normal: -z`",
            next(iter(foreign), None),
        )
    else:
        mapping = axes.components(spec.normal or _z_up(grid, spec.convention), spec.convention)
        for each in headings:
            if each.axis:
                yield mapping[each.axis][0], each, mapping[each.axis][1]


def _z_up(grid: Grid, convention: str) -> str:
    """Z is taken as pointing out of the base, unless the file speaks against it."""
    up, marked = axes.marked_upwards(grid), "marks {} as vertical"
    if not up and any(each.axis and each.name in ("y", "forcey") for each in grid.headings):
        up, marked = "y", "has the headings of STAAD or RISA, where {} is usually vertical"
    if up in (None, "z"):
        return "z"
    axis = f"{str(up)[-1].upper()}{' (downwards)' * str(up).startswith('-')}"
    raise InputError(
        grid.problem(
            f"{marked.format(axis)}; for a base on a floor add `normal: {up}`, which reads it as "
            f"`columns: {axes.as_columns(grid.headings, str(up), convention)}`. Otherwise give "
            "`normal` the axis that points out of the base"
        )
    )


def _standing(headings: list[h.Heading]) -> Iterator[_Wanted]:
    for each in headings:
        if each.name in h.OWN or (each.name == "mz" and not _foreign(headings)):
            yield h.OWN.get(each.name, "T"), each, 1


def _mapped(grid: Grid, headings: list[h.Heading], spec: LoadTable) -> Iterator[_Wanted]:
    line, mapped = grid.table.header.number, []
    for component, entry in spec.columns.items():
        heading = h.the_column(headings, f"columns: {component}", entry, line)
        mapped.append((component, heading, -1 if tidy(entry).startswith("-") else 1))
    yield from mapped
    # Where a program's axes are turned or flipped, its MX and MY are not ours either.
    as_they_are, foreign = axes.components("z", "actions"), _foreign(headings)
    is_turned = any(e in foreign and e.axis and as_they_are[e.axis] != (c, s) for c, e, s in mapped)
    for component, heading, sign in _standing(headings):
        is_taken = component in spec.columns or any(heading == each[1] for each in mapped)
        if not is_taken and not (is_turned and heading.axis):
            yield component, heading, sign
