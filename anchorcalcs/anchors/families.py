"""Choose the method for a fixing."""

from collections.abc import Callable

from anchorcalcs.anchors import drop_in, dynabolt, masonry, vmz
from anchorcalcs.catalogue import products
from anchorcalcs.methods.design import Design
from anchorcalcs.project.consistency import completed
from anchorcalcs.project.models import Anchor, Fixing
from anchorcalcs.statics.cases import static_cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import Geometry

_METHODS: dict[str, Callable[[Design], None]] = {
    "dynabolt_zinc": dynabolt.design_zinc,
    "dynabolt_stainless": dynabolt.design_stainless,
    "dynabolt_masonry": masonry.design_masonry,
    "drop_in_zinc": drop_in.design_drop_in,
    "drop_in_stainless": drop_in.design_drop_in,
    "vmz_static": vmz.design_vmz,
    "vmz_method_1": vmz.design_vmz,
    "vmz_method_2": vmz.design_vmz,
}


def template_for(fixing: Fixing) -> str:
    anchor = completed(fixing.anchor)
    if anchor.product == products.VMZ:
        if not fixing.fatigue:
            return "vmz_static"
        return "vmz_method_2" if fixing.fatigue.method == "II" else "vmz_method_1"
    if anchor.product == "dynabolt" and fixing.base.is_masonry:
        return products.MASONRY_SHEET
    return products.SHEETS[anchor.product or "", anchor.material or ""]


def anchor_label(anchor: Anchor) -> str:
    material = "HCR" if anchor.material == "hcr" else anchor.material
    flanged = products.FLANGED if anchor.flanged else ""
    return f"{products.NAMES[anchor.product or '']} {material} {anchor.size}{flanged}"


def design_for(fixing: Fixing, is_rough: bool = False) -> Design:
    fixing = fixing.model_copy(update={"anchor": completed(fixing.anchor)})
    geometry = Geometry(fixing)
    forces = Forces(fixing, geometry, static_cases(fixing))
    design = Design(
        fixing, template_for(fixing), anchor_label(fixing.anchor), geometry, forces, is_rough
    )
    _METHODS[design.template](design)
    return design
