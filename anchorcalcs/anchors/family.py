"""What the rest of the package knows of a family of anchors."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from anchorcalcs.catalogue import products
from anchorcalcs.catalogue.tables import data_file
from anchorcalcs.methods.design import Design
from anchorcalcs.project.models import Fixing


def catalogue_label(fixing: Fixing) -> str:
    anchor = fixing.anchor
    material = "HCR" if anchor.material == "hcr" else anchor.material
    flanged = products.FLANGED if anchor.flanged else ""
    return f"{products.NAMES[anchor.product or '']} {material} {anchor.size}{flanged}"


def sheets(*names: str) -> Callable[[Fixing], list[Any]]:
    return lambda _: [data_file(name) for name in (*names, "threads")]


@dataclass(frozen=True)
class Family:
    """Each function takes a fixing whose anchor is completed."""

    owns: Callable[[Fixing], bool]
    template: Callable[[Fixing], str]
    design: Callable[[Design], None]
    """Fills in the limits and, if they are met, the figures, modes and installation."""
    data: Callable[[Fixing], list[Any]]
    """The figures that a design rests on, for its fingerprint."""
    label: Callable[[Fixing], str] = catalogue_label
    fallback: Callable[[Fixing], Fixing | None] = lambda _: None
    """Another way to set the same part, to try if this one does not pass."""


def of_sheet(
    sheet: str, design: Callable[[Design], None], owns: Callable[[Fixing], bool] | None = None
) -> Family:
    """A Ramset anchor, whose template is named after its datasheet."""

    def has_sheet(fixing: Fixing) -> bool:
        anchor = fixing.anchor
        return products.SHEETS.get((anchor.product or "", anchor.material or "")) == sheet

    return Family(owns or has_sheet, lambda _: sheet, design, sheets(sheet, "cc_method"))
