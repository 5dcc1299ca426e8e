"""Limits that several methods share."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from anchorcalcs.basics.results import Note
from anchorcalcs.basics.sources import Source, ours
from anchorcalcs.basics.text import Text, markup, text
from anchorcalcs.basics.units import at_least, at_most, measure, typed
from anchorcalcs.catalogue.products import thread_diameter
from anchorcalcs.catalogue.rulings import particular
from anchorcalcs.methods.design import Design, Limit
from anchorcalcs.project.models import EXPOSURES, SIDES, Factors, Fixing
from anchorcalcs.project.situations import looks_seismic
from anchorcalcs.statics.forces import Forces
from anchorcalcs.working.working import Value

OTHER_ROUTE = (
    "An anchor from a data file, by EN 1992-4, can take this: start one with the command anchor."
)
_SURROUND = "Only the plate near the profile bears: set anchors on both sides of the profile."
_MOST_NAMED = 5
_FIRE_CASE = (
    "EN 1992-4 can check a mechanical or headed anchor from a data file in fire: give a load case "
    "with situation: fire, and the key fire."
)
_WORST_EXPOSURE = {"zinc": "dry-interior", "stainless": "class-III", "hcr": "class-V"}


def condition(name: str, requirement: str, actual: str | Text, met: bool, source: Source) -> Limit:
    return Limit(name, markup(requirement), text(actual), met, source)


def minimum(name: str, subject: str, actual: Value, least: Value) -> Limit:
    requirement = markup(subject + " at least {}", least)
    met = at_least(actual.number, least.number)
    return Limit(name, requirement, actual.as_text(), met, least.source or Source())


def distance_limits(design: Design, s_min: Value, c_min: Value) -> Iterator[Limit]:
    for spacing in design.geometry.least_distances:
        yield minimum("spacing-below-minimum", "Spacing", spacing, s_min)
    for distance in design.geometry.edges.values():
        yield minimum("edge-below-minimum", "Edge distance", distance, c_min)


def first_case(forces: Forces, where: np.ndarray) -> str:
    return f"in case {forces.cases.names[int(np.argmax(where))]}"


def _lever_arm(design: Design, source: Source) -> Limit:
    fixture, requirement = design.fixing.fixture, "No shear with a lever arm"
    if not fixture.stand_off:
        return condition("lever-arm", requirement, "no gap", True, source)
    thickest = thread_diameter(design.fixing.anchor.size or "") / 2
    is_thin = fixture.grout and at_most(fixture.stand_off, thickest)
    if design.has_shear:
        requirement += f", which a full mortar bed of at most {measure(thickest)} is not"
    between = f"a {'mortar bed' if fixture.grout else 'gap'} of {measure(fixture.stand_off)}"
    actual = f"{between}, {'with' if design.has_shear else 'no'} shear"
    source = ours("thin-mortar-bed") if fixture.grout else source
    return condition("lever-arm", requirement, actual, is_thin or not design.has_shear, source)


def load_limits(design: Design, lever_arm: Source) -> Iterator[Limit]:
    """For an anchor of the catalogue."""
    yield replace(_lever_arm(design, lever_arm), advice=OTHER_ROUTE)
    if (gamma_c := design.fixing.factors.gamma_c) != Factors().gamma_c:
        requirement = "The source's own partial factor for concrete"
        actual = f"factors.gamma_c is {typed(gamma_c)}"
        fixed = condition("partial-factor", requirement, actual, False, ours("fixed-factors"))
        yield replace(fixed, advice=OTHER_ROUTE)
    yield from torsion_limits(design)
    for name, cases in design.situations.items():
        if name != "static":
            requirement, actual = "No earthquake and no fire", f"case {cases.name} ({name})"
            limit = condition("situation", requirement, actual, False, ours("static-catalogue"))
            yield replace(limit, advice=OTHER_ROUTE)


def torsion_limits(design: Design) -> Iterator[Limit]:
    if design.geometry.size == 1 and (twisted := [f for f in design.all_forces if f.twisted.any()]):
        actual = f"torsion {first_case(twisted[0], twisted[0].twisted)}"
        source = ours("torsion-on-one-anchor")
        yield condition("torsion", "No torsion on a single anchor", actual, False, source)


def environment_limits(design: Design, source: Source) -> Iterator[Limit]:
    environment, material = design.fixing.environment, design.fixing.material
    if environment.exposure:
        worst = _WORST_EXPOSURE[material]
        met = EXPOSURES.index(environment.exposure) <= EXPOSURES.index(worst)
        requirement = f"Exposure of the {material} anchor at most {worst}"
        yield condition("exposure", requirement, environment.exposure, met, source)
    if environment.fire_rating is not None and "fire" not in design.situations:
        actual = "required" if environment.fire_rating else "none required"
        limit = condition("fire", "No fire rating", actual, not environment.fire_rating, source)
        yield replace(limit, advice=_FIRE_CASE)


def general_rulings(design: Design) -> list[str]:
    fixing = design.fixing
    bent = [forces for forces in design.all_forces if forces.bent.any()]
    helped = design.cases.is_service & design.forces.tilted & (design.cases.design_values("N") < 0)
    is_reinforced = fixing.base.supplementary_tension or fixing.base.supplementary_shear
    code: str = fixing.anchor_file.code if fixing.anchor_file else ""
    asked = {
        "load-sharing": True,
        "absent-edges": len(design.geometry.edges) < len(SIDES),
        "service-loads": design.cases.is_service.any(),
        "rigid-plate": bent,
        "overhanging-plate": bent and bent[0].seating.bears and design.geometry.overhung,
        "tipped-plate": any(forces.tipped.any() for forces in design.all_forces),
        "inch-stress-area": bent and "/" in (fixing.anchor.size or "") and not fixing.anchor.file,
        "confirm-load-factor": design.cases.is_service.any()
        and fixing.factors.gamma_F != Factors().gamma_F,
        "confirm-member": not fixing.fixture.profile,
        "confirm-non-cracked": fixing.base.cracked is False and not fixing.base.is_masonry,
        "confirm-plate": bent and not fixing.fixture.profile,
        "confirm-service-compression": helped.any(),
        "confirm-no-supplementary": is_reinforced and code != "aci318",
        "confirm-grout": fixing.fixture.grout,
        "confirm-exposure": fixing.environment.exposure is None,
    }
    return [name for name, applies in asked.items() if applies]


def situation_points(fixing: Fixing) -> Iterator[Note]:
    """What the engineer may have meant to be checked in an earthquake or a fire, and is not."""
    unsaid = zip(fixing.case_names, fixing.case_situations, strict=True)
    if names := [name for name, said in unsaid if not said and looks_seismic(name)]:
        more = f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
        yield particular(
            "confirm-seismic-names", "Here: {}{}.", ", ".join(names[:_MOST_NAMED]), more
        )
    for key in ("seismic", "fire"):
        if getattr(fixing, key) and key not in fixing.case_situations:
            yield particular("confirm-idle-situation", "Here: {}.", key)


def fixed_depth(asked: float | None, h_ef: Value) -> Iterator[Limit]:
    """For an anchor that has one depth only."""
    if asked is not None:
        requirement, met = f"Depth {measure(h_ef.number)}", abs(asked - h_ef.number) < 1e-6
        yield condition("depth", requirement, f"{measure(asked)}", met, h_ef.source or Source())


def plate_limits(design: Design) -> Iterator[Limit]:
    """Call this last: the plate is solved only for a fixing that is otherwise in scope."""
    if (profile := design.fixing.fixture.profile) and design.in_scope:
        d = design.forces.plate.d
        faults = (profile.obstruction(x, y, d.number) for x, y in design.geometry.points.tolist())
        if fault := next(filter(None, faults), ""):
            requirement = "Every anchor at least $d$ from the profile"
            yield condition("profile", requirement, f"one {fault}", False, ours("plate-strips"))
            return
    for forces in () if design.fixing.fixture.width else design.all_forces:
        if forces.tipped.any():
            requirement = "The fixture's width and length, where compression tips it over an edge"
            actual = f"none given, {first_case(forces, forces.tipped)}"
            yield condition("tipped-plate", requirement, actual, False, ours("tipped-plate"))
            return
    for forces in design.all_forces if design.in_scope and not design.is_rough else ():
        if forces.bent.any() and not (converged := forces.plate.solution.converged).all():
            actual = f"the iteration did not converge {first_case(forces, ~converged)}"
            source = ours("rigid-plate")
            limit = condition("plate-solution", "A plate in equilibrium", actual, False, source)
            yield replace(limit, advice=_SURROUND * bool(profile))
