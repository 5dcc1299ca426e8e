"""From an analysis model's axes to the fixing's."""

import re
from collections.abc import Sequence

from anchorcalcs.project.load_models import COMPONENTS
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.grid import Grid

_FRAMES = {
    "z": ("x", "y"),
    "-z": ("x", "-y"),
    "y": ("x", "-z"),
    "-y": ("x", "z"),
    "x": ("y", "z"),
    "-x": ("-y", "z"),
}
"""For each axis that points out of the base, those that are the fixing's x and y."""
_VERTICAL = re.compile(r"\bverti[ck]a", re.IGNORECASE)
_DECLARED = re.compile(
    r"\b([xyz])(?:[- ]axis)?(?: is| points|[:=])?[- ]+(up|down|vertical)|"
    r"\bvertical(?: axis)?(?: is|[:=])? *(?:global )?([xyz])\b",
    re.IGNORECASE,
)


def components(normal: str, convention: str) -> dict[tuple[str, str], tuple[str, int]]:
    """For each dimension and axis of the model, the fixing's component and its sign."""
    x, y = _FRAMES[normal]
    flip = -1 if convention == "reactions" else 1
    return {
        (h.DIMENSIONS[component], axis[-1]): (component, flip * (-1 if axis[0] == "-" else 1))
        for component, axis in zip(COMPONENTS, (normal, x, y, x, y, normal), strict=True)
    }


def as_columns(headings: Sequence[h.Heading], normal: str, convention: str) -> str:
    """The same reading, as the key `columns` would have it."""
    mapping = components(normal, convention)
    found = {mapping[e.axis][0]: (mapping[e.axis][1], e) for e in headings if e.axis}
    entries = (
        f"{name}: {'-' * (found[name][0] < 0)}{found[name][1].name.upper()}"
        for name in COMPONENTS
        if name in found
    )
    return f"{{{', '.join(entries)}}}"


def marked_upwards(grid: Grid) -> str | None:
    """The axis that the file itself marks as pointing up."""
    titles = [line.cells for line in grid.table.titles]
    for heading in (each for each in grid.headings if each.axis and each.axis[0] == "force"):
        above = [row[heading.index] for row in titles[-3:] if heading.index < len(row)]
        is_marked = any(_VERTICAL.search(cell) and len(cell) < 25 for cell in above)
        if heading.axis and is_marked and not any(map(_DECLARED.search, above)):
            return heading.axis[1]
    for row in (*titles, *(line.cells for line in grid.notes)):
        if found := _DECLARED.search(" ".join(filter(None, row))):
            return "-" * ((found[2] or "").lower() == "down") + (found[1] or found[3]).lower()
    return None
