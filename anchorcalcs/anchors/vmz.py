"""The VMZ dynamic anchor: its scope and its figures, handed to Annex C and the fatigue methods."""

from collections.abc import Iterator
from dataclasses import fields, replace

from anchorcalcs.anchors import scope, vmz_fatigue, vmz_installation
from anchorcalcs.anchors.family import Family, sheets
from anchorcalcs.basics.sources import approval, ours
from anchorcalcs.basics.units import (
    FACTOR,
    FORCE,
    at_least,
    at_most,
    measure,
    typed,
)
from anchorcalcs.catalogue.products import VMZ, VMZ_SHEET
from anchorcalcs.catalogue.tables import EMPTY, Row, table
from anchorcalcs.methods.concrete import static
from anchorcalcs.methods.concrete.figures import Concrete, Figures
from anchorcalcs.methods.design import Design, Limit, LoadCycle
from anchorcalcs.methods.fatigue.path import given_path, walked
from anchorcalcs.methods.fatigue.static_states import add_static_states
from anchorcalcs.methods.modes import NO_EDGE
from anchorcalcs.project.consistency import SPLITTING_ADVICE
from anchorcalcs.project.models import Fixing
from anchorcalcs.project.names import cube_strength
from anchorcalcs.working.working import Value, from_catalogue, given

_CUBE_STRENGTHS = {"C": (25, 60), "B": (25, 55)}


def design_vmz(design: Design) -> None:
    fixing = design.fixing
    size, base = fixing.anchor.size or "", fixing.base
    version = f"{size} {'zinc' if fixing.anchor.material == 'zinc' else 'A4 HCR'}"
    setting = table(VMZ_SHEET, "installation").rows.get(version)
    design.h_ef = from_catalogue(table(VMZ_SHEET, "dimensions")[size]["h_ef"])
    path = fixing.fatigue and given_path(fixing, design.geometry, fixing.fatigue)
    if path:
        design.cycle = LoadCycle(path.forces, path.listed)
    design.scope += _limits(design, setting)
    design.scope += scope.fixed_depth(fixing.anchor.h_ef, design.h_ef)
    if path and design.in_scope:
        path = walked(fixing, path, design.is_rough)
        design.cycle = LoadCycle(path.forces, path.listed)
    design.scope += scope.plate_limits(design)
    design.scope += _splitting_limits(design) if design.in_scope else ()
    design.remarks.always.append("confirm-approval")
    if not (setting and design.in_scope):
        return

    row = {
        symbol: from_catalogue(figure)
        for name in ("limit_shear", "static_tension", "static_shear")
        for symbol, figure in table(VMZ_SHEET, name)[size].items()
    }
    gamma_Mc = given(
        "γ_Mc", 1.5, FACTOR, "partial factor for concrete", approval("Table 7, note 2")
    )
    steel = row["N_Rk,s"], row["γ_Ms,N"], row["V_Rk,s"], row["γ_Ms,V"]
    figures = Figures(
        design.h_ef, _pullout(version), *steel, gamma_Mc, row["k"], row["l_f"], row["d_nom"]
    )
    concrete = Concrete(base, design.h_ef)
    method = static.StaticDesign(figures, concrete, design.forces)
    if path:
        add_static_states(design, path, method)
    else:
        design.checks.modes = method.modes(design.forces)
    design.checks.interaction = static.interaction
    design.figures.inputs += concrete.inputs
    design.figures.stated = [getattr(figures, each.name) for each in fields(figures)]
    design.checks.omitted = {
        name: why for name, why in _omissions(design).items() if name not in design.checks.modes
    }
    design.remarks.rulings += [
        "annex-c-formulas",
        *scope.general_rulings(design),
        *_to_confirm(design),
    ]
    vmz_installation.add_installation(design, setting)
    if fixing.fatigue and path:
        vmz_fatigue.add_fatigue(design, fixing.fatigue, path, method, version)


def _pullout(version: str) -> Value:
    first_row = vmz_fatigue.table_7(version)[0]["ΔN_Rd,s;0;n"]
    meaning, source = "design tension of one anchor, pull-out included", first_row.source
    return given("N_Rd,p", first_row.number, FORCE, meaning, replace(source, ruling="vmz-pullout"))


def _omissions(design: Design) -> dict[str, str]:
    held = "The concrete is cracked, and reinforcement holds its cracks to 0.3 mm."
    is_held = design.fixing.base.splitting_is_held
    return {"splitting": held if is_held else "No case puts tension on it.", "edge": NO_EDGE}


def _to_confirm(design: Design) -> list[str]:
    fixing = design.fixing
    base, environment = fixing.base, fixing.environment
    asked = {
        "confirm-temperature": None
        in (environment.temperature, environment.short_term_temperature),
        "confirm-fire": environment.fire_rating is None,
        "confirm-restraint": True,
        "confirm-crack-control": base.splitting_is_held,
        "confirm-splitting-values": "splitting" in design.checks.modes or base.N_Rk_p,
        "confirm-edge-reinforcement": base.reinforcement_at(float(design.h_ef or 0)) != "none",
        "confirm-far-face": base.far_face_inspected,
        "confirm-vmz-fixture": fixing.fixture.thickness is None,
        "confirm-displacement": fixing.fatigue,
        "confirm-setting-temperature": True,
        "confirm-backfill": fixing.fixture.open_gap,
        "confirm-no-lever-arm": design.has_shear,
    }
    return [name for name, applies in asked.items() if applies]


def _limits(design: Design, setting: Row | None) -> Iterator[Limit]:
    fixing, use = design.fixing, approval("1.2")
    base, environment = fixing.base, fixing.environment
    least, most = _CUBE_STRENGTHS.get(base.material[0], (0, 0))
    met = bool(most) and least <= cube_strength(base.material) <= most
    requirement = "Normal weight concrete, C20/25 to C50/60 or B25 to B55"
    yield scope.condition("base-material", requirement, base.material, met, use)
    actual = f"{fixing.anchor.material} {fixing.anchor.size}"
    yield scope.condition("anchor", "M20 in zinc only", actual, bool(setting), approval("1.1"))
    if not base.is_masonry:
        name = "minima_cracked" if base.cracked else "minima_non_cracked"
        minima = table(VMZ_SHEET, name)[fixing.anchor.size or ""]
        reduced = base.far_face_inspected and minima["h_min,red"].value != EMPTY
        h_min = from_catalogue(minima["h_min,red" if reduced else "h_min"])
        yield scope.minimum("thickness-below-minimum", "Thickness", design.geometry.h, h_min)
        yield from scope.distance_limits(
            design, *(from_catalogue(minima[s]) for s in ("s_min", "c_min"))
        )
    if setting:
        yield from _fixture_limits(design, setting)
    yield from scope.load_limits(design, approval("3.2.1 and 4.3"))
    if fixing.installation.setting == "gap" and fixing.fixture.grout and design.has_shear:
        requirement = "With shear, mortar fills the fixture's holes: set it through or pre"
        yield scope.condition("lever-arm", requirement, "set with a gap", False, approval("4.3"))
    yield from scope.environment_limits(design, use)
    for subject, degrees, hottest in (
        ("Temperature", environment.temperature, 50),
        ("Short-term temperature", environment.short_term_temperature, 80),
    ):
        if degrees is not None:
            requirement, actual = f"{subject} at most {hottest} °C", f"{typed(degrees)} °C"
            yield scope.condition(
                "temperature", requirement, actual, at_most(degrees, hottest), use
            )
    yield from vmz_installation.temperature_limits(fixing.installation)


def _splitting_limits(design: Design) -> Iterator[Limit]:
    """Tension and moments ask for the values as the input is read. Tipping shows only here."""
    base = design.fixing.base
    for forces in () if base.c_cr_sp or base.splitting_is_held else design.all_forces:
        if (
            forces.tipped.any()
            and (pulled := forces.tipped & forces.table_of_tensions.any(axis=1)).any()
        ):
            actual = f"none, and the plate pulls on an anchor {scope.first_case(forces, pulled)}"
            requirement, source = "base.c_cr_sp, to check splitting", ours("tipped-splitting")
            limit = scope.condition("splitting-values", requirement, actual, False, source)
            yield replace(limit, advice=f"{SPLITTING_ADVICE[0].upper()}{SPLITTING_ADVICE[1:]}.")
            return


def _fixture_limits(design: Design, setting: Row) -> Iterator[Limit]:
    fixture = design.fixing.fixture
    least, most = setting["t_fix,min"].number, setting["t_fix,max"].number
    if fixture.thickness is not None:
        requirement = (
            f"Fixture at least {measure(least)}, or half that with a reduced fatigue resistance"
        )
        actual, met = f"{measure(fixture.thickness)}", at_least(fixture.thickness, least / 2)
        yield scope.condition(
            "fixture-too-thin", requirement, actual, met, approval("Table 3, note 2")
        )
    if clamped := (fixture.thickness or 0) + fixture.stand_off:
        requirement = (
            f"Fixture and {'mortar bed' if fixture.grout else 'gap'} at most {measure(most)}"
        )
        actual, met = f"{measure(clamped)}", at_most(clamped, most)
        yield scope.condition("fixture-too-thick", requirement, actual, met, approval("Table 3"))


def _template(fixing: Fixing) -> str:
    if not fixing.fatigue:
        return "vmz_static"
    return "vmz_method_2" if fixing.fatigue.method == "II" else "vmz_method_1"


FAMILY = Family(lambda f: f.anchor.product == VMZ, _template, design_vmz, sheets(VMZ_SHEET))
