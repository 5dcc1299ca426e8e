"""The limits of an anchor's data file, and those of EN 1992-4."""

from collections.abc import Iterator
from dataclasses import replace

from anchorcalcs.anchors import scope
from anchorcalcs.anchors.file_figures import Size
from anchorcalcs.basics.sources import Source, ours
from anchorcalcs.basics.text import markup
from anchorcalcs.basics.units import LENGTH, at_least, at_most, figure, measure
from anchorcalcs.equations import en1992
from anchorcalcs.equations.en1992 import en
from anchorcalcs.methods.design import Design, Limit, derive
from anchorcalcs.project.names import cylinder_strength, is_strength
from anchorcalcs.statics.cases import Cases

_SCOPE = en("scope")
_LEAST_DEPTH, _DIAMETERS_DEEP = 40, 20
_MOST_BESIDE_A_FAR_EDGE = 4


def of_the_base(design: Design, size: Size) -> Iterator[Limit]:
    """If these are met, every figure of the size has a value."""
    base, covered = design.fixing.base, size.data.concrete
    low, high = (cylinder_strength(name) for name in (covered.lowest, covered.to))
    met = size.data.takes(base.material) and low <= cylinder_strength(base.material) <= high
    subject = "Concrete" if is_strength(covered.to) else "Concrete of a class"
    requirement = f"{subject} from {covered.lowest} to {covered.to}"
    yield scope.condition("base-material", requirement, base.material, met, size.source)
    if not size.data.covers_cracked(size.name):
        state, requirement = "cracked" if base.cracked else "non-cracked", "Non-cracked concrete"
        if covered.cracked:
            requirement += f", as {size.data.lacking_cracked(size.name)[0]} has no cracked figure"
        yield scope.condition("cracked", requirement, state, not base.cracked, size.source)
    low_mm, high_mm = size.depths
    h_ef = design.fixing.anchor.h_ef or low_mm
    requirement = "Depth " + f"{figure(low_mm, LENGTH)} to " * (high_mm > low_mm) + measure(high_mm)
    deep = at_least(h_ef, low_mm) and at_most(h_ef, high_mm)
    yield scope.condition("depth", requirement, f"{measure(h_ef)}", deep, size.source)
    for name in size.unusable() if met and deep else ():
        actual = f"that for {name} does not"
        yield scope.condition(
            "figure", "Formulas that give a credible figure", actual, False, size.source
        )


def of_the_fixing(design: Design, size: Size) -> Iterator[Limit]:
    """By EN 1992-4."""
    h_ef = size["h_ef"]
    requirement = f"Depth at least {measure(_LEAST_DEPTH)}"
    met = at_least(h_ef.number, _LEAST_DEPTH)
    if size.data.kind == "bonded":
        requirement += f" and at most {_DIAMETERS_DEEP} $d$"
        met = met and at_most(h_ef.number, _DIAMETERS_DEEP * size["d"].number)
    yield scope.condition("depth", requirement, h_ef.as_text(), met, _SCOPE)
    yield from of_any_code(design, size, _SCOPE)
    if has_lever_arm(design, size):
        yield from _lever_arm(design, size)


def of_any_code(design: Design, size: Size, source: Source) -> Iterator[Limit]:
    fixing = design.fixing
    loads = "fatigue" if fixing.fatigue else ", ".join(design.situations)
    yield scope.condition("static-loads", "No fatigue", loads, not fixing.fatigue, source)
    yield from of_the_size(design, size)
    yield from scope.torsion_limits(design)
    yield from scope.environment_limits(design, ours("en-exposure"))
    if fixing.fixture.open_gap:
        yield _over_a_gap(design)


def of_the_size(design: Design, size: Size) -> Iterator[Limit]:
    geometry, h_ef = design.geometry, size["h_ef"]
    yield scope.minimum("thickness-below-minimum", "Thickness", geometry.h, size["h_min"])
    if size.data.kind == "headed":
        if at_least(h_ef.number + float(size.get("t_h") or 0), geometry.h.number):
            requirement, actual = "A head within the member", h_ef.as_text()
            yield scope.condition("head-beyond-member", requirement, actual, False, size.source)
    elif at_least((hole := size.get("h_1") or h_ef).number, geometry.h.number):
        requirement = "A hole that stops short of the far face"
        yield scope.condition(
            "hole-through-member", requirement, hole.as_text(), False, size.source
        )
    yield from scope.distance_limits(design, size["s_min"], size["c_min"])
    yield from _spacing_near_an_edge(design, size)
    if (most := size.get("t_fix_max")) and geometry.clamped:
        clamped = sum(each.number for each in geometry.clamped)
        subject, met = markup("Fixture and gap at most {}", most), at_most(clamped, most.number)
        yield Limit("fixture-too-thick", subject, markup(measure(clamped)), met, size.source)


def _spacing_near_an_edge(design: Design, size: Size) -> Iterator[Limit]:
    geometry = design.geometry
    if not ((c_s := size.get("c_for_s_min")) and geometry.edges and geometry.size > 1):
        return
    c, s = (min(each, key=float) for each in (geometry.edges.values(), geometry.least_distances))
    if not at_least(c.number, c_s.number) and at_least(c.number, size["c_min"].number):
        least = derive(
            en1992.spacing_near_edge, size["s_min"], size["s_for_c_min"], c_s, c, size["c_min"]
        )
        size.derived.append(least)
        yield scope.minimum("spacing-below-minimum", "Spacing this near an edge", s, least.value)


def has_lever_arm(design: Design, size: Size, cases: Cases | None = None) -> bool:
    """In any of these cases, or else of all."""
    fixture, forces = design.fixing.fixture, design.forces
    is_thin_bed = fixture.grout and at_most(fixture.stand_off, size["d"].number / 2)
    has_shear = (forces.sheared | forces.twisted)[(cases or forces.cases).index].any()
    return bool(fixture.stand_off and not is_thin_bed and has_shear)


def thin_bed(size: Size) -> str:
    return f"A full mortar bed of at most {measure(size['d'].number / 2)} is no lever arm."


def _far(size: Size) -> float:
    """The edge distance beyond which the standard ignores an edge."""
    return float(max(10 * size["h_ef"].number, 60 * size["d"].number))


def far_edges(design: Design, size: Size) -> dict[str, str]:
    """Those that need no check in shear, each with the reason."""
    far = max(10 * size["h_ef"].number, 60 * size["d_nom"].number)
    if design.geometry.size > _MOST_BESIDE_A_FAR_EDGE or has_lever_arm(design, size):
        return {}
    reason = f"edge is beyond max(10 $h_ef$, 60 $d_nom$) = {measure(far)}, so it is not checked."
    edges = design.geometry.edges.items()
    return {side: f"The {side} {reason}" for side, c in edges if not at_most(c.number, far)}


def _lever_arm(design: Design, size: Size) -> Iterator[Limit]:
    fixing, source = design.fixing, ours("en-lever-arm")
    for name, lacks in (
        ("M0_Rk_s in the anchor's file", not size.get("M0_Rk_s")),
        ("fixture.thickness", not fixing.fixture.thickness),
    ):
        if lacks:
            yield scope.condition("lever-arm", f"For a lever arm, {name}", "none", False, source)
    if not (c := min(design.geometry.edges.values(), key=float, default=None)):
        return
    name, met = "lever-arm-near-edge", not at_most(c.number, _far(size))
    requirement = f"With a lever arm, edges beyond max(10 $h_ef$, 60 $d$) = {measure(_far(size))}"
    reason = "" if met else fixing.departures.get(name, "")
    advice = f"{thin_bed(size)} Or accept the ordinary edge check with "
    advice += f"departures: {{{name}: your reason}}."
    limit = scope.condition(name, requirement, c.as_text(), met or bool(reason), source)
    yield replace(limit, departure=reason, advice=advice)


def _over_a_gap(design: Design) -> Limit:
    forces = design.forces
    pushed = ~forces.tilted & (forces.cases.design_values("N") < 0)
    pushed |= ~forces.plate.solution.converged if forces.bent.any() else False
    actual = f"not so {scope.first_case(forces, pushed)}" if pushed.any() else "in every case"
    requirement, source = "Over an open gap, tension alone holds the fixture", ours("en-open-gap")
    limit = scope.condition("bearing", requirement, actual, not pushed.any(), source)
    return replace(limit, advice="On a mortar bed (fixture.grout) it would bear.")


def is_standard_layout(design: Design, size: Size) -> bool:
    geometry, most = design.geometry, 3
    near = any(not at_least(c.number, _far(size)) for c in geometry.edges.values())
    if near and design.has_shear and not design.fixing.fixture.filled_holes:
        most = 2
    if max(geometry.counts.values()) > most:
        return False
    is_even = all(
        len(v) == 3 and abs(v[0] + v[2] - 2 * v[1]) < 1e-6 for v in geometry.lines.values()
    )
    places = {(geometry.position(i, "x"), geometry.position(i, "y")) for i in range(geometry.size)}
    return geometry.is_grid or (is_even and geometry.size == 8 and (1, 1) not in places)
