"""The anchors of the catalogue or a data file that could stand in a fixing, smallest first."""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from anchorcalcs.basics.units import INCH, settled
from anchorcalcs.catalogue import products
from anchorcalcs.catalogue.tables import table
from anchorcalcs.project.consistency import completed
from anchorcalcs.project.models import Anchor, Fixing
from anchorcalcs.project.names import parse_size

MATERIALS = ("zinc", "stainless", "hcr")
_DEPTH_STEPS = {"si": 10, "us": INCH / 2}


def _depths(product: str, material: str, size: str, flanged: bool) -> list[float]:
    """Those that the catalogue has resistances for."""
    sheet = products.SHEETS[product, material]
    names = {
        "dynabolt_zinc": ["concrete_minimum", "concrete_maximum"],
        products.VMZ_SHEET: ["dimensions"],
    }
    rows = (
        table(sheet, name).rows.get(size + products.FLANGED * flanged)
        for name in names.get(sheet, ["concrete"])
    )
    return [row["h_ef"].number for row in rows if row]


@cache
def size_order(anchor: Anchor) -> tuple[float, float, int]:
    """By thread, then depth, then the cheaper material."""
    product, material, size = anchor.product or "", anchor.material or "zinc", anchor.size or ""
    depth = anchor.h_ef or _depths(product, material, size, bool(anchor.flanged))[0]
    return products.thread_diameter(size), depth, MATERIALS.index(material)


@cache
def _catalogue(in_masonry: bool) -> list[Anchor]:
    return list(_all(in_masonry))


def _all(in_masonry: bool) -> Iterator[Anchor]:
    for product, material in products.SHEETS:
        plain = [(size, False) for size in products.stocked(product, material)]
        for size, flanged in plain + [
            (size, True) for size in products.sizes(product, material, True)
        ]:
            fields = {"product": product, "material": material, "size": size} | (
                {"flanged": True} if flanged else {}
            )
            if (product, material) == ("dynabolt", "zinc") and not in_masonry:
                for depth in _depths(product, material, size, flanged):
                    yield Anchor.model_validate(fields | {"h_ef": depth})
            else:
                yield Anchor.model_validate(fields)


def from_file(fixing: Fixing, wanted: Anchor) -> Iterator[list[Anchor]]:
    """For each size of the fixing's data file, smallest first, its depths from the least."""
    data, cracked = fixing.anchor_file, bool(fixing.base.cracked)
    sizes = {name: data.figures(name, cracked) for name in data.sizes} if data else {}
    for name in sorted(sizes, key=lambda name: (sizes[name]["d"], _ends(sizes[name]["h_ef"]))):
        fields, depth = {"file": fixing.anchor.file, "size": name}, sizes[name]["h_ef"]
        if wanted.size not in (None, parse_size(name)):
            continue
        low, high = _ends(depth)
        step = _DEPTH_STEPS[fixing.units]
        first, last = math.floor(settled(low / step)) + 1, math.ceil(settled(high / step))
        steps = (number * step for number in range(first, last))
        depths = [wanted.h_ef] if wanted.h_ef else dict.fromkeys([low, *steps, high])
        is_free = wanted.h_ef or isinstance(depth, dict)
        yield [Anchor.model_validate(fields | ({"h_ef": h} if is_free else {})) for h in depths]


def _ends(depth: Any) -> tuple[float, float]:
    return (depth["from"], depth["to"]) if isinstance(depth, dict) else (depth, depth)


def replacements(fixing: Fixing) -> list[Anchor]:
    """In the order to try: the next of the same kind first. Never a less durable material."""
    own = fixing.anchor
    if own.file:
        sizes = list(from_file(fixing, Anchor()))
        start = next(i for i, depths in enumerate(sizes) if depths[0].size == own.size)
        return [anchor for depths in sizes[start:] + sizes[:start] for anchor in depths]
    others = [
        anchor
        for anchor in candidates(Anchor(), fixing.base.is_masonry)
        if MATERIALS.index(anchor.material or "zinc") >= MATERIALS.index(fixing.material)
    ]
    return sorted(
        others,
        key=lambda a: (
            a.product != own.product,
            a.material != own.material,
            size_order(a) < size_order(own),
        ),
    )


def candidates(wanted: Anchor, in_masonry: bool) -> list[Anchor]:
    """Those that agree with all that `wanted` gives."""
    if wanted.part:
        return [completed(wanted)]
    found = [
        anchor.model_copy(update={"h_ef": wanted.h_ef}) if wanted.h_ef else anchor
        for anchor in _catalogue(in_masonry)
        if all(
            getattr(wanted, key) in (None, getattr(anchor, key))
            for key in ("product", "material", "size")
        )
        and wanted.flanged in (None, bool(anchor.flanged))
    ]
    return sorted(dict.fromkeys(found), key=size_order)
