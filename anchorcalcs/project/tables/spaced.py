"""Text whose columns are set apart by spaces, as STAAD prints it."""

import re
from collections.abc import Iterable

from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.units import may_be_unit

# One heading may hold a space; and wide negative numbers run into each other.
_CELL = re.compile(r"(?:(?:MOM|FORCE) [XYZ]\b|[-+]?\d+\.\d+(?=-\d)|\S+)(?: ?[\[(][^\[\]()]*[\])])?")
_OVERFLOW = re.compile(r"\*{3,12}")


def spaced_rows(lines: Iterable[str], mapped: frozenset[str]) -> list[list[str]]:
    """A line that is neither a header, units nor numbers stays whole, as one cell."""
    rows, width, first_ends = [], 0, 0
    for line in (line.expandtabs() for line in lines):
        found = list(_CELL.finditer(line))
        cells = [each[0] for each in found]
        numbers = sum(bool(h.NUMBER.fullmatch(c) or _OVERFLOW.fullmatch(c)) for c in cells[-3:])
        if not numbers and _is_header(cells, mapped):
            width, first_ends = len(cells), found[0].end()
        elif cells and width and all(may_be_unit(cell.strip("[]()")) for cell in cells):
            cells = [""] * (width - len(cells)) + cells
        elif not width or numbers < min(2, width - 1) or not any(map(h.NUMBER.fullmatch, cells)):
            cells = [" ".join(line.split())]
        elif len(cells) < width and found[0].start() > first_ends:
            cells = ["", *cells]  # The node is named on its first line only.
        rows.append(cells)
    return rows


def _is_header(cells: list[str], mapped: frozenset[str]) -> bool:
    headings = [h.read_heading(0, cell) for cell in cells]
    words = {*h.NODES, *h.NAMES, *mapped, "load", "member"}
    known = sum(each.is_load or each.name in words for each in headings)
    is_units = all(may_be_unit(cell) for cell in cells)
    return not is_units and known > 1 and (2 * known >= len(cells) or headings[0].name in words)
