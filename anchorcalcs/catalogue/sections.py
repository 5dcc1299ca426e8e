"""Steel sections by name. Lengths are in mm."""

import csv
import math
import re
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple

_HOLLOW = {
    ("SHS", 2): ("box", "depth width", "t"),
    ("SHS", 3): ("box", "depth", "width", "t"),
    ("RHS", 3): ("box", "depth", "width", "t"),
    ("CHS", 2): ("tube", "diameter", "t"),
}
"""Those whose name is their dimensions: by series and count of numbers, what each number is."""
_NUMBER = r"(?:(\d+)[ -])?(\d+/[1-9]\d*)|\d*\.?\d+"
_Key = tuple[str, tuple[float, ...]]


class SteelSection(NamedTuple):
    name: str
    shape: str
    sizes: dict[str, float]


def _key(name: str) -> _Key:
    """`HE 200 B` is `HEB200`, and `HSS6x6x1/4` is `HSS 6 × 6 × .25`."""
    name = name.upper().replace("×", "X").replace(",", ".")
    numbers = (
        int(found[1] or 0) + Fraction(found[2] or found[0]) for found in re.finditer(_NUMBER, name)
    )
    return re.sub(r"[\sX*-]", "", re.sub(_NUMBER, "", name)), tuple(map(float, numbers))


@cache
def tabulated() -> dict[_Key, SteelSection]:
    lines = (Path(__file__).parent / "data" / "sections.csv").read_text(encoding="utf-8")
    found = {}
    for row in csv.DictReader(line for line in lines.splitlines() if not line.startswith("#")):
        name, shape = row.pop("name"), row.pop("shape")
        found[_key(name)] = SteelSection(name, shape, {k: float(v) for k, v in row.items() if v})
    return found


@cache
def section_named(name: str) -> SteelSection | None:
    series, numbers = key = _key(name)
    if not (hollow := _HOLLOW.get((series, len(numbers)))):
        return tabulated().get(key)
    shape, *meanings = hollow
    sizes = {k: n for keys, n in zip(meanings, numbers, strict=True) for k in keys.split()}
    return SteelSection(f"{series} {'x'.join(f'{n:g}' for n in numbers)}", shape, sizes)


def nearest_section(name: str) -> str:
    """Of the same series, if that is one of the table's."""
    series, numbers = _key(name)
    alike = [key for key in tabulated() if key[0] == series and len(key[1]) == len(numbers)]
    nearest = min(alike, key=lambda key: math.dist(key[1], numbers), default=None)
    return tabulated()[nearest].name if nearest else ""
