"""Sizes and base materials, respelt as the catalogue spells them."""

import re

from anchorcalcs.catalogue.products import MASONRY
from anchorcalcs.project.fields import one_of, parse_text
from anchorcalcs.project.numbers import tidy

# Real classes outside a source's range are good input: their verdict is out-of-scope.
_CYLINDER = (8, 12, 16, 20, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100)
_CUBE = (10, 15, 20, 25, 30, 35, 37, 40, 45, 50, 55, 60, 67, 75, 85, 95, 105, 115)
_CONCRETE = [f"C{cylinder}/{cube}" for cylinder, cube in zip(_CYLINDER, _CUBE, strict=True)]
_DIN_1045 = [f"B{cube}" for cube in (5, 10, 15, 25, 35, 45, 55, 65, 75, 85, 95, 105, 115)]

BASE_MATERIALS = (*_CONCRETE[2:14], *MASONRY, *_DIN_1045[3:7])
"""Those worth offering."""

concrete_class = one_of(*_CONCRETE)
anchor_material = one_of(
    "zinc",
    "stainless",
    "hcr",
    zinc=("galvanized", "galvanised", "zinc coated", "zinc plated"),
    stainless=("A4", "316", "A4-316", "SS", "SS316", "SUS316", "stainless steel"),
)
base_material = one_of(
    *MASONRY,
    *_CONCRETE,
    *_DIN_1045,
    solid_brick=("solid clay brick",),
    concrete_block=("block",),
)


def cube_strength(concrete: str) -> int:
    return int(concrete.lstrip("B").rpartition("/")[2])


def cylinder_strength(name: str) -> int:
    """Of a class such as C20/25."""
    return int(name[1:].partition("/")[0])


def parse_size(value: object) -> str:
    """`m 10` is M10, `M4,5` is M4.5, and `3/8 in` is 3/8"."""
    size = tidy(parse_text(value, 40)).upper().replace(" ", "").replace(",", ".")
    if size in ("100M12", "125M16", "170M20"):
        return size[3:]
    if inch := re.fullmatch(r'(\d+/\d+)(?:"|IN|INCH)?', size):
        return f'{inch[1]}"'
    return size


def parse_part(value: object) -> str:
    return tidy(parse_text(value, 40)).upper().replace(" ", "").replace("X", "x").replace("×", "x")
