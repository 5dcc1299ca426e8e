"""Which products, materials, sizes and parts exist."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from anchorcalcs.catalogue.tables import Row, table, table_names

FLANGED = " flanged"
MASONRY_SHEET = "dynabolt_masonry"
MASONRY = ("solid-brick", "3-hole-brick", "10-hole-brick", "concrete-block")

VMZ, VMZ_SHEET = "vmz-dynamic", "vmz_dynamic"

NAMES = {"dynabolt": "DynaBolt", "drop-in": "Drop-In", VMZ: "VMZ dynamic"}
SYNONYMS = {"vmz_dynamic": ("vmz", "vmz-dyn")}
FOR_FATIGUE = (VMZ,)
WITHOUT_SPLITTING_VALUES = (VMZ,)
"""The engineer must look them up."""
SHEETS = {
    ("dynabolt", "zinc"): "dynabolt_zinc",
    ("dynabolt", "stainless"): "dynabolt_stainless",
    ("drop-in", "zinc"): "drop_in_zinc",
    ("drop-in", "stainless"): "drop_in_stainless",
    (VMZ, "zinc"): VMZ_SHEET,
    (VMZ, "stainless"): VMZ_SHEET,
    (VMZ, "hcr"): VMZ_SHEET,
}


@dataclass(frozen=True)
class Part:
    """A part as listed at one depth. Some zinc DynaBolts are listed at two."""

    name: str
    product: str
    material: str
    size: str
    flanged: bool
    row: Row


def listed_parts(product: str, material: str, sheet: str, name: str) -> list[Part]:
    parts = []
    for part, row in table(sheet, name).rows.items():
        size = str(row["size"].value)
        flanged = size.endswith(FLANGED)
        parts.append(Part(part, product, material, size.removesuffix(FLANGED), flanged, row))
    return parts


@cache
def parts(product: str) -> tuple[Part, ...]:
    return tuple(
        part
        for (owner, material), sheet in SHEETS.items()
        if owner == product
        for name in table_names(sheet)
        if name.startswith("parts")
        for part in listed_parts(product, material, sheet, name)
    )


def thread_diameter(size: str) -> float:
    return float(size[1:]) if size.startswith("M") else float(Fraction(size[:-1])) * 25.4


def materials(product: str) -> list[str]:
    return [material for owner, material in SHEETS if owner == product]


def sizes(product: str, material: str, flanged: bool = False) -> list[str]:
    if product == VMZ:
        return [] if flanged else list(table(VMZ_SHEET, "dimensions").rows)
    found = (p.size for p in parts(product) if (p.material, p.flanged) == (material, flanged))
    return list(dict.fromkeys(found))


def stocked(product: str, material: str) -> list[str]:
    """The plain sizes that exist in this material. A VMZ size that does not is out of scope."""
    if product != VMZ or material == "zinc":
        return sizes(product, material)
    return [key.split()[0] for key in table(VMZ_SHEET, "installation").rows if "HCR" in key]
