"""Sizes and base materials, respelt as the catalogue spells them."""

import re

from pydantic import BeforeValidator

from anchorcalcs.basics.units import STRENGTH
from anchorcalcs.catalogue.products import MASONRY
from anchorcalcs.project.fields import one_of, parse_text
from anchorcalcs.project.numbers import parse_quantity, tidy

# Real classes outside a source's range are good input: their verdict is out-of-scope.
_CYLINDER = (8, 12, 16, 20, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100)
_CUBE = (10, 15, 20, 25, 30, 35, 37, 40, 45, 50, 55, 60, 67, 75, 85, 95, 105, 115)
_CONCRETE = [f"C{cylinder}/{cube}" for cylinder, cube in zip(_CYLINDER, _CUBE, strict=True)]
_DIN_1045 = [f"B{cube}" for cube in (5, 10, 15, 25, 35, 45, 55, 65, 75, 85, 95, 105, 115)]

_WEAKEST, _STRONGEST = 6, 150
_PSI = [f"{strength} psi" for strength in (2500, 3000, 3500, 4000, 4500, 5000, 6000, 8000)]
BASE_MATERIALS = (*_CONCRETE[2:14], *_PSI, *MASONRY, *_DIN_1045[3:7])
"""Those worth offering."""

concrete_class = one_of(*_CONCRETE)
anchor_material = one_of(
    "zinc",
    "stainless",
    "hcr",
    zinc=("galvanized", "galvanised", "zinc coated", "zinc plated"),
    stainless=("A4", "316", "A4-316", "SS", "SS316", "SUS316", "stainless steel"),
)
_named_material = one_of(
    *MASONRY,
    *_CONCRETE,
    *_DIN_1045,
    solid_brick=("solid clay brick",),
    concrete_block=("block",),
)


def concrete_strength(value: object) -> str:
    """Such as `4000 psi` or `28 MPa`, respelt so. A bare number is in psi."""
    psi, words = STRENGTH.within("us").scale, parse_text(value, 40)
    if re.fullmatch(r"\d{1,2},\d00 ?(psi)?", words):
        words = words.replace(",", "")
    if not _WEAKEST <= (strength := parse_quantity(words, "stress", psi)) <= _STRONGEST:
        raise ValueError("is no strength of concrete; write it like 4000 psi or 28 MPa")
    return f"{strength:g} MPa" if re.search("(?i)pa|mm", words) else f"{strength / psi:g} psi"


def _base_material(value: object) -> str:
    if re.fullmatch(r"(?i)[\d.,]+ ?(psi|ksi|mpa|n/mm.*)?", str(value).strip()):
        return concrete_strength(value)
    return str(_named_material.func(value))  # type: ignore[call-arg]


base_material = BeforeValidator(_base_material)


def is_strength(material: str) -> bool:
    """Whether it is concrete that has no class."""
    return material.endswith((" psi", " MPa"))


def has_cylinder_strength(material: str) -> bool:
    return material.startswith("C") or is_strength(material)


def cube_strength(concrete: str) -> int:
    return int(concrete.lstrip("B").rpartition("/")[2])


def cylinder_strength(name: str) -> float:
    """In MPa, of a class such as C20/25, or of a strength."""
    return parse_quantity(name, "stress") if is_strength(name) else int(name[1:].partition("/")[0])


def parse_size(value: object) -> str:
    """`m 10` is M10, `M4,5` is M4.5, and `3/8 in` is 3/8"."""
    size = tidy(parse_text(value, 40)).upper().replace(" ", "").replace(",", ".")
    if size in ("100M12", "125M16", "170M20"):
        return size[3:]
    if inch := re.fullmatch(r'(\d+/\d+)(?:"|IN|INCH)?|([\d.]+)(?:"|IN|INCH)', size):
        return f'{inch[1] or inch[2]}"'
    return size


def parse_part(value: object) -> str:
    return tidy(parse_text(value, 40)).upper().replace(" ", "").replace("X", "x").replace("×", "x")
