"""Choose the family for a fixing."""

from anchorcalcs.anchors import aci318, drop_in, dynabolt, en1992, masonry, vmz
from anchorcalcs.anchors.family import Family
from anchorcalcs.anchors.scope import situation_points
from anchorcalcs.methods.design import Design
from anchorcalcs.methods.own_checks import add_own_checks
from anchorcalcs.methods.plate import add_plate_checks
from anchorcalcs.project.consistency import completed
from anchorcalcs.project.models import Fixing
from anchorcalcs.statics.cases import static_cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import Geometry

_FAMILIES = (
    aci318.FAMILY,
    en1992.FAMILY,
    masonry.FAMILY,
    *dynabolt.FAMILIES,
    *drop_in.FAMILIES,
    vmz.FAMILY,
)


def family_of(fixing: Fixing) -> tuple[Family, Fixing]:
    """With the fixing as the family takes it: its anchor completed."""
    fixing = fixing.model_copy(update={"anchor": completed(fixing.anchor)})
    return next(family for family in _FAMILIES if family.owns(fixing)), fixing


def template_for(fixing: Fixing) -> str:
    family, fixing = family_of(fixing)
    return family.template(fixing)


def anchor_label(fixing: Fixing) -> str:
    family, fixing = family_of(fixing)
    return family.label(fixing)


def design_for(fixing: Fixing, is_rough: bool = False) -> Design:
    family, fixing = family_of(fixing)
    forces = Forces(fixing, Geometry(fixing), static_cases(fixing))
    design = Design(fixing, family.template(fixing), family.label(fixing), forces, is_rough)
    family.design(design)
    if design.in_scope:
        design.remarks.cautions.append(lambda _: situation_points(fixing))
        add_plate_checks(design)
        add_own_checks(design)
    return design
