"""An anchor from a data file in an earthquake or a fire, by EN 1992-4: its limits and figures."""

from collections.abc import Iterator
from dataclasses import replace

from anchorcalcs.anchors import file_scope, scope
from anchorcalcs.anchors.file_figures import Size
from anchorcalcs.basics.units import FACTOR, LENGTH, at_least, at_most, measure
from anchorcalcs.equations import situations
from anchorcalcs.equations.en1992 import en
from anchorcalcs.equations.situations import FIRE
from anchorcalcs.methods.design import Design, Limit
from anchorcalcs.methods.en1992.figures import Figures
from anchorcalcs.methods.en1992.headed import can_blow_out
from anchorcalcs.methods.en1992.situations import Earthquake, InFire
from anchorcalcs.project.names import cylinder_strength
from anchorcalcs.working.working import Value, given

_ANNEX_C = en("Annex C", "en-seismic")
_LEAST_EDGE_IN_FIRE = 300
_MOST_PRY_OUT_IN_FIRE = 2


def limits(design: Design, size: Size) -> Iterator[Limit]:
    """Of the situations that the fixing has cases in."""
    fixing, present = design.fixing, design.situations
    for name, source in (("seismic", _ANNEX_C), ("fire", FIRE)):
        if name not in present:
            continue
        word = "an earthquake" if name == "seismic" else "fire"
        if file_scope.has_lever_arm(design, size, present[name]):
            actual = f"shear over {measure(fixing.fixture.stand_off)}"
            limit = scope.condition("lever-arm", f"No lever arm in {word}", actual, False, source)
            yield replace(limit, advice=file_scope.thin_bed(size))
    if (seismic := fixing.seismic) and "seismic" in present:
        yield _qualified(size, "seismic", seismic.category or "", "category")
        requirement, met = "Elastic or capacity design", seismic.option != "ductile"
        yield scope.condition("seismic-option", requirement, seismic.option, met, _ANNEX_C)
    if (fire := fixing.fire) and "fire" in present:
        yield from _in_fire(design, size, fire.rating, fire.sides)


def _qualified(size: Size, situation: str, wanted: str, word: str) -> Limit:
    has = list(size.given.get(situation, {}))
    actual = f"it has {', '.join(has) or 'none'}"
    requirement = f"The size has figures for the {word} {wanted}"
    return scope.condition(f"{situation}-{word}", requirement, actual, wanted in has, size.source)


def _in_fire(design: Design, size: Size, rating: str, sides: int) -> Iterator[Limit]:
    kind, material, h_ef = size.data.kind, design.fixing.base.material, size["h_ef"].number
    if kind == "bonded":
        yield scope.condition("fire", "In fire, no bonded anchor", kind, False, FIRE)
        return
    yield _qualified(size, "fire", rating, "rating")
    met = 20 <= cylinder_strength(material) <= 50
    yield scope.condition("fire-concrete", "In fire, C20/25 to C50/60", material, met, FIRE)
    if c := min(design.geometry.edges.values(), key=float, default=None):
        requirement, met = (
            "In fire, edges beyond 0.5 $h_ef$, for blow-out",
            not can_blow_out(c.number, h_ef),
        )
        yield scope.condition("fire-edge", requirement, c.as_text(), met, FIRE)
        if sides > 1:
            least = max(_LEAST_EDGE_IN_FIRE, 2 * h_ef)
            requirement = f"With fire from several sides, edges at least {measure(least)} away"
            met = at_least(c.number, least)
            yield scope.condition("fire-sides", requirement, c.as_text(), met, FIRE)


def c_cr_N(size: Size, situation: str) -> Value | None:
    """Where it is not the usual one."""
    own = size.get("c_cr_N")
    if situation != "fire" or (own and not at_most(own.number, 2 * size["h_ef"].number)):
        return own
    return size.worked(situations.c_cr_in_fire, size["h_ef"])


def changed(design: Design, size: Size, figures: Figures, situation: str) -> Figures:
    """`size` has that situation's own figures in place of the static ones."""
    fixing = design.fixing
    if situation == "seismic" and fixing.seismic:
        allowed = given("δ_req", fixing.seismic.displacement, LENGTH, "displacement allowed")
        deltas = {load: delta for load in "NV" if (delta := size.get(f"delta_{load}"))}
        design.figures.inputs += [allowed] * bool(deltas)
        about = design.geometry.size > 1, bool(figures.A_h), fixing.fixture.filled_holes
        return replace(figures, situation=Earthquake(*about, allowed, deltas))
    if situation == "fire" and fixing.fire:
        one, k_8 = given("γ_M,fi", 1, FACTOR, "partial factor in fire", FIRE), figures.k_8
        if k_8.number > _MOST_PRY_OUT_IN_FIRE:
            k_8 = given("k_8,fi", _MOST_PRY_OUT_IN_FIRE, FACTOR, "the most in fire", FIRE)
        in_fire = InFire(fixing.fire.rating, figures.h_ef, "N_Rk_p" in size.own)
        factors = dict.fromkeys(("gamma_c", "gamma_Ms_N", "gamma_Ms_V"), one)
        return replace(figures, k_8=k_8, situation=in_fire, **factors)  # type: ignore[arg-type]
    return figures


def described(design: Design) -> Iterator[tuple[str, str]]:
    """How each situation differs from the static one."""
    if (seismic := design.fixing.seismic) and "seismic" in design.situations:
        yield (
            "Earthquake",
            f"Category {seismic.category}, {seismic.option} design. Worked as a static case in "
            "cracked concrete, with the figures marked eq, no gain from the concrete's class or "
            "from compression, and then reduced.",
        )
    if (fire := design.fixing.fire) and "fire" in design.situations:
        yield (
            "Fire",
            f"{fire.rating}, from {fire.sides} side{'s' * (fire.sides > 1)}. Worked in cracked "
            "C20/25 with the figures marked fi, with no edge reinforcement and no splitting, and "
            "then reduced.",
        )


def to_confirm(design: Design) -> list[str]:
    present = design.situations
    asked = {
        "confirm-seismic-loads": "seismic" in present,
        "confirm-seismic-category": "seismic" in present,
        "confirm-seismic-basis": "seismic" in present,
        "confirm-fire-basis": "fire" in present,
        "confirm-spalling": "fire" in present,
        "confirm-fire-fixture": "fire" in present,
    }
    return [name for name, applies in asked.items() if applies]
