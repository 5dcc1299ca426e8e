"""Every anchor of the catalogue that could stand in a fixing, smallest first."""

from collections.abc import Iterator
from functools import cache

from anchorcalcs.catalogue import products
from anchorcalcs.catalogue.tables import table
from anchorcalcs.project.consistency import completed
from anchorcalcs.project.models import Anchor

MATERIALS = ("zinc", "stainless", "hcr")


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
