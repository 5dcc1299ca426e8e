"""Any maker's anchor: the figures of its data file, handed to EN 1992-4."""

import math
from dataclasses import replace

from anchorcalcs.anchors import data_files, file_scope, file_situations, scope
from anchorcalcs.anchors.file_figures import Size
from anchorcalcs.basics.sources import INPUT
from anchorcalcs.basics.units import FACTOR, at_least
from anchorcalcs.equations import en1992, headed
from anchorcalcs.equations.en1992 import BOND, V_Rk_s_M, en
from anchorcalcs.equations.situations import FIRE
from anchorcalcs.methods.design import Design, Drawn
from anchorcalcs.methods.en1992.figures import Bond, Concrete, Figures, LeverArm, counted_strength
from anchorcalcs.methods.en1992.headed import NO_BLOWOUT
from anchorcalcs.methods.en1992.method import checks_of
from anchorcalcs.methods.en1992.situations import Static
from anchorcalcs.methods.modes import NO_EDGE, Checks
from anchorcalcs.project.models import Base
from anchorcalcs.working.working import Value, given

_LARGEST_SMALL_DIAMETER = 24
_GROUP_SPLITTING_FACTOR = 1.2
_USUAL_PSI0_SUS = 0.6
_CLOSE = 4
"""Outside diameters."""
_STRONGEST_USUAL_STEEL = 1000


def design_by_en(design: Design) -> None:
    fixing, design.checks.citations = design.fixing, en1992.CITATIONS
    design.remarks.always.append("confirm-en-basis")
    size = data_files.begin(design, action="Ed")
    if not design.in_scope:
        return
    design.scope += file_scope.of_the_fixing(design, size)
    design.scope += file_situations.limits(design, size)
    if "psi_c" in size.given and not size.psi_c(counted_strength(fixing.base)):
        lacking = "A $ψ_c$ for this class", fixing.base.material, False, size.source
        design.scope.append(scope.condition("base-material", *lacking))
    sizes = data_files.sizes_in_situations(design, size)
    design.scope += scope.plate_limits(design)
    if not design.in_scope:
        return

    far = file_scope.far_edges(design, size)
    sides = [side for side in design.geometry.edges if side not in far]
    design.checks.take({name: _checks_in(design, own, name, sides) for name, own in sizes.items()})
    if not sides:
        design.checks.omitted["edge"] = " ".join(far.values()) or NO_EDGE
    design.checks.remarks["edge"], design.checks.idle["blowout"] = (
        " ".join(far.values()),
        NO_BLOWOUT,
    )
    design.remarks.rulings += ["en-far-edge"] * bool(far)
    design.remarks.rulings += file_situations.to_confirm(design)
    _draw(design, size)
    data_files.finish(design, [size, *sizes.values()])
    design.figures.provenance += file_situations.described(design)


def _checks_in(design: Design, size: Size, situation: str, sides: list[str]) -> Checks:
    base = data_files.as_worked(design.fixing, situation).base
    splitting: tuple[Value | None, Value | None] = None, None
    unsplit = "It is not checked in fire."
    if situation != "fire":
        c_cr_sp = size.at_least("c_cr_sp", en1992.least_c_cr_sp) or size["c_cr_sp"]
        if not (unsplit := _why_no_splitting(design, base, c_cr_sp)):
            splitting = c_cr_sp, size.at_least("s_cr_sp", en1992.least_s_cr_sp)
    c_cr_N = file_situations.c_cr_N(size, situation)
    concrete = Concrete(base, size["h_ef"], size["k_1"], c_cr_N, *splitting)
    if situation == "fire":
        concrete.strength = replace(
            concrete.strength, meaning="in fire, that of C20/25", source=FIRE
        )
    figures = _figures(design, size, base, situation)
    if situation == "static" and "psi_c" in size.given and (psi_c := size.psi_c(concrete.strength)):
        design.figures.stated.append(psi_c[0])
        figures = replace(figures, psi_c=psi_c[1])
    design.figures.inputs += [concrete.strength, figures.gamma_c] * (situation != "fire")
    design.figures.inputs += [figures.h_ef] * (figures.h_ef.source == INPUT)
    if bond := figures.bond:
        design.figures.inputs.append(bond.alpha_sus)
        design.figures.stated += filter(None, [bond.tau_Rk_ucr])
    design.remarks.rulings += _to_confirm(design, size, base, figures, bool(sides))
    figures = file_situations.changed(design, size, figures, situation)
    checks = checks_of(design.forces, figures, concrete, sides)
    checks.omitted = {"splitting": unsplit} | checks.omitted
    return checks


def _why_no_splitting(design: Design, base: Base, c_cr_sp: Value) -> str:
    if base.splitting_is_held:
        return "The concrete is cracked, and reinforcement holds its cracks to 0.3 mm."
    factor = _GROUP_SPLITTING_FACTOR if design.geometry.size > 1 else 1
    if all(at_least(c.number, factor * c_cr_sp.number) for c in design.geometry.edges.values()):
        return f"No edge is nearer than {f'{factor} ' * (factor > 1)}$c_cr,sp$ ({c_cr_sp.amount})."
    return ""


def _figures(design: Design, size: Size, base: Base, situation: str) -> Figures:
    fixing, d_nom = design.fixing, size["d_nom"]

    l_f = size.get("l_f") or size["h_ef"]
    cap = en1992.l_f_large if d_nom.number > _LARGEST_SMALL_DIAMETER else en1992.l_f_small
    if design.geometry.edges and cap(l_f.number, d_nom.number) < l_f.number:
        l_f = size.worked(replace(cap, symbol="l'_f"), l_f, d_nom)
    bond = lever = None
    if size.data.kind == "bonded":
        usual = given("ψ^0_sus", _USUAL_PSI0_SUS, FACTOR, "where the file gives none", en(BOND))
        alpha_sus = given("α_sus", fixing.sustained, FACTOR, "sustained share")
        bond = Bond(size["tau_Rk"], size.uncracked_bond(), size.get("psi0_sus") or usual, alpha_sus)
    if situation == "static" and file_scope.has_lever_arm(design, size):
        (t_fix, e_gap), restrained = design.geometry.clamped, fixing.fixture.restrained
        meaning = f"the fixture {'cannot' if restrained else 'can'} rotate"
        alpha_M = given("α_M", 2 if restrained else 1, FACTOR, meaning, V_Rk_s_M.source)
        lever = LeverArm(
            size.worked(en1992.lever_arm, d_nom, e_gap, t_fix), size["M0_Rk_s"], alpha_M
        )
    d_h = size.get("d_h")
    needed = ("d", "d_nom", "h_ef", "h_min", "N_Rk_s", "gamma_Ms_N", "V0_Rk_s", "gamma_Ms_V")
    return Figures(
        **{name: size[name] for name in (*needed, "k_7", "k_8", "gamma_inst")},
        l_f=l_f,
        gamma_c=given("γ_c", fixing.factors.gamma_c, FACTOR, "factor for concrete"),
        psi_c=None,
        N_Rk_p=size.get("N_Rk_p"),
        bond=bond,
        N0_Rk_sp=size.get("N0_Rk_sp"),
        N0_Rk_sp_is_a_cap=bool(base.cracked) and size.is_single("N0_Rk_sp"),
        psi_h_sp=size.get("psi_h_sp"),
        lever=lever,
        situation=Static(),
        A_h=size.worked(headed.head_area, d_h, size["t_h"], size["d"]) if d_h else None,
    )


def _to_confirm(
    design: Design, size: Size, base: Base, figures: Figures, has_edge: bool
) -> list[str]:
    fixture = design.fixing.fixture
    has_stirrups = base.reinforcement_at(figures.h_ef.number) == "stirrups"
    spacings = (s.number for s in design.geometry.least_distances)
    is_close = not at_least(min(spacings, default=math.inf), _CLOSE * figures.d_nom.number)
    asked = {
        "confirm-anchor-data": True,
        "confirm-layout-extension": not file_scope.is_standard_layout(design, size),
        "confirm-sparse-reinforcement": not base.dense_reinforcement,
        "confirm-crack-control": base.splitting_is_held,
        "confirm-edge-reinforcement": has_stirrups,
        "confirm-stirrups": has_stirrups,
        "confirm-single-bond": figures.bond and not figures.bond.tau_Rk_ucr,
        "confirm-metal-fixture": design.has_shear,
        "confirm-hole-clearance": design.has_shear and not fixture.filled_holes,
        "confirm-bed-strength": fixture.grout,
        "confirm-close-spacing": design.has_shear and has_edge and is_close,
        "confirm-strong-steel": figures.N_Rk_s.number > _STRONGEST_USUAL_STEEL * size["A_s"].number,
        "confirm-restrained": figures.lever and fixture.restrained,
        "confirm-filled-holes": fixture.filled_holes,
        "thin-mortar-bed": fixture.grout and design.has_shear and not figures.lever,
        "en-lever-arm": figures.lever,
    }
    return [name for name, applies in asked.items() if applies]


def _draw(design: Design, size: Size) -> None:
    d_h, t_h = size.get("d_h"), size.get("t_h")
    head = (d_h.number, t_h.number) if d_h and t_h else None
    lever = next((d.value.number for d in size.derived if d.equation is en1992.lever_arm), None)
    diameter = (size.get("d_0") or size["d_nom"]).number
    design.installation.drawn = Drawn(diameter, size.data.kind == "bonded", lever, head)


FAMILY = data_files.family("en1992", lambda kind: f"en1992_{kind}", design_by_en)
