"""Any maker's anchor: the figures of its data file, handed to EN 1992-4."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from anchorcalcs.anchors import file_scope, file_situations, scope
from anchorcalcs.anchors.family import Family
from anchorcalcs.anchors.file_figures import Size
from anchorcalcs.basics.sources import INPUT
from anchorcalcs.basics.text import text
from anchorcalcs.basics.units import FACTOR, at_least
from anchorcalcs.equations import en1992, headed
from anchorcalcs.equations.en1992 import BOND, V_Rk_s_M, en
from anchorcalcs.equations.situations import FIRE
from anchorcalcs.methods.design import Design, Drawn, Instruction
from anchorcalcs.methods.en1992.figures import Bond, Concrete, Figures, LeverArm, counted_strength
from anchorcalcs.methods.en1992.headed import NO_BLOWOUT
from anchorcalcs.methods.en1992.method import checks_of
from anchorcalcs.methods.en1992.situations import Static
from anchorcalcs.methods.modes import NO_EDGE, Checks
from anchorcalcs.project.anchor_file import AnchorFile
from anchorcalcs.project.models import Base, Factors, Fixing
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.plate import Seating
from anchorcalcs.working.working import Value, given

_LARGEST_SMALL_DIAMETER = 24
_GROUP_SPLITTING_FACTOR = 1.2
_USUAL_PSI0_SUS = 0.6
_CLOSE = 4
"""Outside diameters."""
_STRONGEST_USUAL_STEEL = 1000


def design_from_file(design: Design) -> None:
    fixing = design.fixing
    size = Size(fixing, design.geometry.h)
    design.h_ef, design.installation.part = size["h_ef"], size.given.get("part", "")
    if size.depths[0] < size.depths[1]:
        design.installation.order_suffix = f" for a depth of {design.h_ef.amount}".replace(
            "\xa0", " "
        )
    design.checks.citations, design.figures.derived = en1992.CITATIONS, size.derived
    design.remarks.always += ["not-for-design"] * size.data.illustrative + ["confirm-en-basis"]
    seating = Seating(size["A_s"], size["d"], bears=not fixing.fixture.open_gap)
    design.forces = Forces(fixing, design.geometry, design.cases, seating, action="Ed")
    design.scope += file_scope.of_the_base(design, size)
    if not design.in_scope:
        return
    design.scope += file_scope.of_the_fixing(design, size)
    design.scope += file_situations.limits(design, size)
    if "psi_c" in size.given and not size.psi_c(counted_strength(fixing.base)):
        lacking = "A $ψ_c$ for this class", fixing.base.material, False, size.source
        design.scope.append(scope.condition("base-material", *lacking))
    sizes = {name: _size_in(design, size, name) for name in design.situations if design.in_scope}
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
    design.remarks.rulings += [*scope.general_rulings(design), *file_situations.to_confirm(design)]
    design.figures.provenance = [*_provenance(fixing, size), *file_situations.described(design)]
    stated = [value for each in (size, *sizes.values()) for value in each.stated]
    design.figures.stated[:0] = stated
    _add_installation(design, size)
    list_figures(design, [size, *sizes.values()])


def list_figures(design: Design, sizes: list[Size]) -> None:
    """Once each, although several situations use them."""

    def distinct(values: Iterable[Value]) -> list[Value]:
        return list({(value.symbol, value.number): value for value in values}.values())

    figures, derived = design.figures, [each for size in sizes for each in size.derived]
    figures.inputs = distinct(figures.inputs)
    figures.stated = distinct(figures.stated)
    figures.derived = list({(d.value.symbol, d.value.number): d for d in derived}.values())
    design.remarks.rulings += filter(None, (each.equation.source.ruling for each in derived))


def _size_in(design: Design, size: Size, situation: str) -> Size:
    """Cracked concrete may have limits of its own, which this adds to the scope."""
    if situation == "static":
        return size
    own = Size(file_situations.as_worked(design.fixing, situation), design.geometry.h, situation)
    if not design.fixing.base.cracked:
        limits = list(file_scope.of_the_base(design, own))
        limits += file_scope.of_the_fixing(design, own) if all(e.met for e in limits) else ()
        design.scope += [limit for limit in limits if not limit.met]
    return own


def _checks_in(design: Design, size: Size, situation: str, sides: list[str]) -> Checks:
    base = file_situations.as_worked(design.fixing, situation).base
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


def _provenance(fixing: Fixing, size: Size) -> Iterator[tuple[str, str]]:
    data, source = size.data, size.data.source
    yield "Data file", f"{fixing.anchor.file}: {data.name}, {data.kind}, {data.material}"
    yield "Its source", ", ".join(filter(None, [source.document, source.date, source.tables]))
    if source.conditions:
        yield "Conditions", source.conditions


def _to_confirm(
    design: Design, size: Size, base: Base, figures: Figures, has_edge: bool
) -> list[str]:
    fixing, fixture = design.fixing, design.fixing.fixture
    has_stirrups = base.reinforcement_at(figures.h_ef.number) == "stirrups"
    spacings = (s.number for s in design.geometry.least_distances)
    is_close = not at_least(min(spacings, default=math.inf), _CLOSE * figures.d_nom.number)
    asked = {
        "confirm-anchor-data": True,
        "confirm-fire": fixing.environment.fire_rating is None and "fire" not in design.situations,
        "confirm-no-earthquake": "seismic" not in design.situations,
        "confirm-bond-conditions": figures.bond,
        "confirm-layout-extension": not file_scope.is_standard_layout(design, size),
        "confirm-concrete-factor": fixing.factors.gamma_c != Factors().gamma_c,
        "confirm-sustained": figures.bond and fixing.sustained < 1,
        "confirm-sparse-reinforcement": not base.dense_reinforcement,
        "confirm-crack-control": base.splitting_is_held,
        "confirm-edge-reinforcement": has_stirrups,
        "confirm-stirrups": has_stirrups,
        "confirm-single-bond": figures.bond and not figures.bond.tau_Rk_ucr,
        "confirm-no-other-fixing": True,
        "confirm-metal-fixture": design.has_shear,
        "confirm-hole-clearance": design.has_shear and not fixture.filled_holes,
        "confirm-bed-strength": fixture.grout,
        "confirm-close-spacing": design.has_shear and has_edge and is_close,
        "confirm-strong-steel": figures.N_Rk_s.number > _STRONGEST_USUAL_STEEL * size["A_s"].number,
        "confirm-restrained": figures.lever and fixture.restrained,
        "confirm-filled-holes": fixture.filled_holes,
        "confirm-fixture-thickness": size.get("t_fix_max") and not fixture.thickness,
        "thin-mortar-bed": fixture.grout and design.has_shear and not figures.lever,
        "en-lever-arm": figures.lever,
    }
    return [name for name, applies in asked.items() if applies]


def _add_installation(design: Design, size: Size) -> None:
    d_0, h_1, d_h, t_h = map(size.get, ("d_0", "h_1", "d_h", "t_h"))
    setting, head = design.installation, (d_h.number, t_h.number) if d_h and t_h else None
    setting.hole = (d_0.number, h_1.number) if d_0 and h_1 else None
    lever = next((d.value.number for d in size.derived if d.equation is en1992.lever_arm), None)
    setting.drawn = Drawn((d_0 or size["d_nom"]).number, size.data.kind == "bonded", lever, head)
    setting.bill_remark = "Illustrative: not a product" * size.data.illustrative
    setting.data = [Instruction(text("Anchor"), text(design.anchor), INPUT)]
    values = list(map(size.get, ("h_ef", "d_0", "h_1", "d_h", "t_h", "d_f", "T_inst")))
    if t_h:
        values.append(size.worked(headed.behind_head, design.geometry.h, size["h_ef"], t_h))
        design.remarks.rulings.append("confirm-cast-in")
    for value in filter(None, values):
        item = text(value.meaning.capitalize())
        setting.data.append(Instruction(item, value.as_text(), value.source or INPUT))


def _file(fixing: Fixing) -> AnchorFile:
    assert fixing.anchor_file, "this family's anchors have one"
    return fixing.anchor_file


def _data(fixing: Fixing) -> list[Any]:
    """Of the fixing's own size, so that a change to another does not count."""
    data = _file(fixing)
    size = data.size_named(fixing.anchor.size) or ""
    states = (data.figures(size, cracked) for cracked in (True, False))
    return [data.model_dump(exclude={"sizes", "all_sizes"}), *states]


FAMILY = Family(
    lambda fixing: bool(fixing.anchor.file),
    lambda fixing: f"en1992_{_file(fixing).kind}",
    design_from_file,
    _data,
    lambda fixing: f"{_file(fixing).name} {_file(fixing).size_named(fixing.anchor.size)}",
)
