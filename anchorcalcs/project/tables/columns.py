"""Which column gives each load, in what unit and with what sign."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from anchorcalcs.errors import InputError, Problem
from anchorcalcs.project.fields import suggestion
from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.numbers import DEFAULT_UNIT, tidy, unit_factor
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.grid import Grid


@dataclass(frozen=True)
class LoadColumn:
    component: str
    heading: h.Heading
    sign: int
    unit: str

    @property
    def factor(self) -> float:
        return unit_factor(self.unit, h.DIMENSIONS[self.component])


def load_columns(grid: Grid, spec: LoadTable) -> list[LoadColumn]:
    def problem(message: str, heading: h.Heading | None = None) -> Problem:
        return Problem(message, line=grid.header_row, field=str(heading or ""))

    ignored = set(map(h.mapped_name, spec.ignore))
    headings = [each for each in grid.headings if each.name not in ignored]
    problems: list[Problem] = []
    chosen: dict[str, tuple[h.Heading, int]] = {}
    for component, name, sign in _wanted(headings, spec, grid.header_row):
        matches = [heading for heading in headings if heading.name == name]
        if not matches:
            known = [heading.text for heading in headings if heading.text]
            problems.append(problem(f"has no column for {component}; {suggestion(name, known)}"))
        elif len(matches) > 1 or component in chosen:
            mend = "remove one, or choose with `columns` and `ignore`"
            problems.append(problem(f"is a second column for {component}; {mend}", matches[-1]))
        else:
            chosen[component] = matches[0], sign

    used = {heading.index for heading, _ in chosen.values()}
    for heading in headings if not problems else ():
        row = grid.first_numbers.get(heading.index)
        if (
            row
            and heading.index not in used
            and not h.is_unit(heading.unit, "length")
            and heading != grid.name_column
        ):
            message = (
                f"is not a heading that we know, and may be a load (row {row.number} has "
                f"{row.cells[heading.index]}); map it with `columns`, or list it under `ignore`"
            )
            problems.append(problem(message, heading))
    columns = []
    for component, (heading, sign) in chosen.items():
        try:
            columns.append(
                LoadColumn(component, heading, sign, _unit(grid, spec, component, heading, used))
            )
        except ValueError as error:
            problems.append(problem(str(error), heading))
    if problems or not columns:
        raise InputError(problems or problem("has no load column left; remove some of `ignore`"))
    return columns


def _wanted(
    headings: list[h.Heading], spec: LoadTable, line: int
) -> Iterator[tuple[str, str, int]]:
    """Each component, the name of its heading, and its sign."""
    names = list(dict.fromkeys(heading.name for heading in headings))
    mapped = {component: h.mapped_name(entry) for component, entry in spec.columns.items()}
    foreign = [each for each in headings if each.name in h.ANALYSIS and each.name not in h.OWN]
    own = [each for each in headings if each.name in h.OWN and each.name not in h.ANALYSIS]

    def refuse(message: str, heading: h.Heading | None = None) -> InputError:
        return InputError(Problem(message, line=line, field=str(heading or "")))

    if spec.convention == "reactions" and (spec.columns or (own and not foreign)):
        raise refuse(
            "`convention: reactions` is for analysis headings such as FX; here remove it, and "
            "give each sign in `columns`, such as {N: -FY}"
        )
    if foreign and not spec.columns:
        if own:
            raise refuse(
                f"stands beside {own[0].text}; say which is which with `columns`", foreign[0]
            )
        if not spec.convention:
            raise refuse(
                "is an analysis heading, so its sign is not known; add `convention: reactions` "
                "(forces on the structure, z out of the base) or `convention: actions`",
                foreign[0],
            )
    sign = -1 if spec.convention == "reactions" else 1
    for component, entry in spec.columns.items():
        yield component, mapped[component], -1 if tidy(entry).startswith("-") else 1
    # Beside a mapping of other axes, MX and MY are that program's and must be mapped too.
    standing = ({} if spec.columns else h.ANALYSIS) if foreign else h.OWN
    for name in names:
        if name in standing and name not in mapped.values() and standing[name] not in mapped:
            yield standing[name], name, sign


def _unit(grid: Grid, spec: LoadTable, component: str, heading: h.Heading, used: set[int]) -> str:
    dimension = h.DIMENSIONS[component]
    asked = spec.units.get(component) or spec.units.get(dimension)
    factors = {unit_factor(unit, dimension) for unit in (heading.unit, asked) if unit}
    if len(factors) > 1:
        raise ValueError(f"is in {heading.unit}, but `units` says {asked}; keep one")
    if factors:
        return heading.unit or asked or ""
    elsewhere = [grid.headings[index].unit for index in used] + list(spec.units.values())
    for cell in (tidy(cell) for row in grid.titles for cell in row):
        elsewhere += re.findall(r"[\[(]([^\[\]()]*)[\])]", cell)
        if (
            any(
                "unit" in other.lower() or "einheit" in other.lower()
                for row in grid.titles
                for other in row
            )
            or " in " in cell
        ):
            elsewhere += re.split(r"[\s,;:=]+", cell)
    for unit in elsewhere:
        for kind in ("force", "moment"):
            if unit and h.is_unit(unit, kind) and unit_factor(unit, kind) != 1:
                raise ValueError(
                    f"has no unit, while {unit} is used nearby; add `units: {{{dimension}: ...}}`"
                )
    return DEFAULT_UNIT[dimension]
