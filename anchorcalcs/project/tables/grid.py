"""Find the table in a file, and sort its rows by node. Shared by all fixings that use the file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from anchorcalcs.errors import InputError, Problem
from anchorcalcs.project.numbers import tidy
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.sheets import HEADER_SEARCH, Sheet

TOTAL = re.compile(r"(?:(?:sub|grand )?totals?|sum|summe|somme|gesamt|σ)(?![a-z]).*", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    cells: list[str]
    case: str
    has_own_node: bool


@dataclass
class Grid:
    sheet: Sheet
    header_row: int
    headings: list[h.Heading]
    titles: list[list[str]]
    node_column: h.Heading | None = None
    name_column: h.Heading | None = None
    nodes: dict[str, list[Row]] = field(default_factory=dict)
    """By the node's name; under "" if the table has no node column."""
    skipped: list[tuple[int, str]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def column(self, index: int) -> list[str]:
        return [row.cells[index] for rows in self.nodes.values() for row in rows]

    @cached_property
    def first_numbers(self) -> dict[int, Row]:
        """For each column that has a number other than zero, the first row with one."""
        number = re.compile(
            r"[-+−(]? ?[\d.,]*[1-9][\d.,]*(?:e[-+]?\d+)?\)? ?([^\d\s]*)", re.IGNORECASE
        )
        rows, found = [row for rows in self.nodes.values() for row in rows], {}
        for heading in (each for each in self.headings if each.name not in h.NOT_LOADS):
            for row in rows:
                cell = number.fullmatch(row.cells[heading.index])
                if cell and (not cell[1] or h.is_unit(cell[1])):
                    found[heading.index] = row
                    break
        return found


def choose_sheet(
    sheets: list[Sheet], wanted: str | None, columns: Mapping[str, str]
) -> tuple[Sheet, int]:
    """The worksheet or delimiter under which the file has a header, and that header's position."""
    names = ", ".join(sheet.name for sheet in sheets)
    if wanted is not None:
        sheets = [
            sheet for sheet in sheets if sheet.name and sheet.name.casefold() == wanted.casefold()
        ]
        if not sheets:
            mend = f"it has: {names}" if names.strip(", ") else "it is text, so remove `sheet`"
            raise InputError(f"has no sheet {wanted!r}; {mend}")
    found = []
    for sheet in sheets:
        scores = [(h.load_headings(row, columns), len(row)) for row in sheet.rows(HEADER_SEARCH)]
        if (best := max((loads for loads, _ in scores), default=0)) > 0:
            position = [loads for loads, _ in scores].index(best)
            found.append((scores[position], sheet, position))
    if not found:
        raise InputError(
            "has no header row with N, Vx, Vy, Mx, My, T, or FX to MZ, F1 to M3, PX to MZ; "
            "name other headings with `columns: {N: ...}`"
        )
    if len(found) > 1 and found[0][1].name:
        listed = ", ".join(sheet.name for _, sheet, _ in found)
        raise InputError(f"has loads on several sheets ({listed}); choose one with `sheet`")
    return max(found, key=lambda each: each[0])[1:]


def read_grid(sheet: Sheet, position: int, columns: Mapping[str, str]) -> Grid:
    rows = sheet.rows()
    header, titles, width = rows[position], rows[:position], len(rows[position])
    headings = [h.read_heading(index, cell) for index, cell in enumerate(header)]
    if titles:
        headings = [_under(heading, titles[-1]) for heading in headings]
    grid = Grid(sheet, position + sheet.first_row, headings, titles)
    known = {*h.OWN, *h.ANALYSIS, *map(h.mapped_name, columns.values())}
    loads = [heading.index for heading in headings if heading.name in known]
    body = [row + [""] * (width - len(row)) for row in rows[position + 1 :]]
    units = _take_units(grid, next((row for row in body if any(row)), []), loads)

    joint = h.first_named(headings, h.NODE_AND_CASE)
    node_column = grid.node_column = joint or h.first_named(headings, h.NODES)
    name_column = grid.name_column = h.first_named(headings, h.NAMES) or next(
        (each for each in headings[:1] if not each.name and _is_text(body)), None
    )
    steps = [heading.index for heading in headings if heading.name in h.STEPS]
    node = ""
    for number, cells in enumerate(body, start=grid.header_row + 1):
        if not any(cells) or cells is units:
            continue
        if cells[:width] == header or cells == units:
            grid.skipped.append((number, "repeats the header"))
            continue
        if any(cells[width:]):
            message = "has more cells than the header; quote text and numbers that have a comma"
            grid.problems.append(Problem(message, line=number, field=f"column {width + 1}"))
            continue
        own = cells[node_column.index] if node_column else ""
        case = cells[name_column.index] if name_column else ""
        has_loads = any(cells[index] for index in loads)
        if TOTAL.fullmatch(own) or (not has_loads and cells[0].startswith("#")):
            grid.skipped.append((number, own or cells[0]))
            continue
        if joint:
            own, slash, numbered = (part.strip() for part in own.partition("/"))
            own, case = (own, f"{numbered} {case}".strip()) if slash else ("", own or case)
        node = own or node
        is_caption = own and not case if not joint else "/" not in cells[joint.index]
        if not has_loads and is_caption:
            grid.skipped.append((number, f"{own or case}, which has no loads"))
        elif node_column and not node:
            grid.problems.append(
                Problem("names no node; fill it in", line=number, field=str(node_column))
            )
        else:
            case = " ".join([case, *(cells[index] for index in steps)]).strip()
            grid.nodes.setdefault(node, []).append(Row(number, cells, case, bool(own)))
    return grid


def _is_text(body: list[list[str]]) -> bool:
    """Whether the first column is names, or the row numbers that pandas writes."""
    first = [row[0] for row in body if any(row)]
    return any(re.search("[^\\W\\d_eE]", cell) for cell in first) or first == list(
        map(str, range(len(first)))
    )


def _under(heading: h.Heading, above: list[str]) -> h.Heading:
    """A node column may be headed on two rows, as `Node` above `No.`."""
    upper = h.form(above[heading.index]) if heading.index < len(above) else ""
    is_part = heading.name in ("", "no", "nr", "id") and upper in h.NODES + h.NAMES
    return replace(heading, name=upper, text=tidy(above[heading.index])) if is_part else heading


def _take_units(grid: Grid, row: list[str], loads: list[int]) -> list[str] | None:
    """If the first row gives units, move them into the headings."""
    words = [cell.strip("[]() ") for cell in row]
    stated = [words[index] for index in loads if row and words[index]]
    if not any(map(h.is_unit, stated)) or any(re.search(r"\d", unit) for unit in stated):
        return None
    for heading, unit in zip(list(grid.headings), words, strict=False):
        if (
            heading.unit
            and unit
            and h.form(unit) != h.form(heading.unit)
            and heading.index in loads
        ):
            message = f"is in {heading.unit} by its heading, but {unit} by the next row; keep one"
            grid.problems.append(Problem(message, line=grid.header_row, field=str(heading)))
        grid.headings[heading.index] = replace(heading, unit=heading.unit or unit)
    return row
