"""Any maker's anchor whose data file is for ACI 318: its scope, and its figures for that method."""

import math
from collections.abc import Iterator
from dataclasses import replace

from anchorcalcs.anchors import data_files, file_scope, scope
from anchorcalcs.anchors.file_figures import Size
from anchorcalcs.basics.sources import INPUT
from anchorcalcs.basics.units import FACTOR, INCH, STRENGTH, UNIT_NAMES, at_least, at_most, measure
from anchorcalcs.equations import aci318
from anchorcalcs.equations.aci318 import UNCONFIRMED, aci
from anchorcalcs.methods.aci318.figures import Adhesive, Figures
from anchorcalcs.methods.aci318.method import DIALECT, NO_BLOWOUT, TITLES, checks_of
from anchorcalcs.methods.design import Design, Drawn, Limit
from anchorcalcs.project.anchor_figures import in_state
from anchorcalcs.project.models import Base
from anchorcalcs.project.names import cylinder_strength
from anchorcalcs.working.working import Value, given

_SCOPE = aci("chapter 17", "aci-scope")
_THICKEST, _DIAMETERS_DEEP = 4 * INCH, (4, 20)


def design_by_aci(design: Design) -> None:
    design.checks.citations, design.dialect = aci318.CITATIONS, DIALECT
    design.checks.titles |= TITLES
    design.remarks.always.append("confirm-aci-basis")
    size = data_files.begin(design, action="ua")
    if not design.in_scope:
        return
    design.scope += _limits(design, size)
    sizes = data_files.sizes_in_situations(design, size)
    design.scope += scope.plate_limits(design)
    if not design.in_scope:
        return
    figures = {name: _figures(design, own, name) for name, own in sizes.items()}
    design.checks.take({name: checks_of(design.forces, each) for name, each in figures.items()})
    design.checks.idle = {"blowout": NO_BLOWOUT}
    if not design.fixing.sustained:
        design.checks.idle["sustained"] = "None of the tension is sustained."
    design.remarks.rulings += _to_confirm(design, size)
    head = None
    if A_brg := size.get("A_brg"):  # Drawn as a round head of that area.
        head = (size["d"].number ** 2 + 4 * A_brg.number / math.pi) ** 0.5, 0.0
    design.installation.drawn = Drawn(
        (size.get("d_0") or size["d"]).number, size.data.kind == "bonded", None, head
    )
    data_files.finish(design, [size, *sizes.values()])
    if (seismic := design.fixing.seismic) and "seismic" in sizes:
        words = "Worked as a static case in cracked concrete, with the figures marked eq."
        design.figures.provenance.append(("Earthquake", f"Option: {seismic.option}. {words}"))


def _limits(design: Design, size: Size) -> Iterator[Limit]:
    fixing, d, h_ef = design.fixing, size["d"], size["h_ef"]
    yield from file_scope.of_any_code(design, size, _SCOPE)
    requirement, met = f"Diameter at most {measure(_THICKEST)}", at_most(d.number, _THICKEST)
    yield scope.condition("anchor", requirement, d.as_text(), met, _SCOPE)
    if size.data.kind == "bonded":
        least, most = (times * d.number for times in _DIAMETERS_DEEP)
        met = at_least(h_ef.number, least) and at_most(h_ef.number, most)
        yield scope.condition("depth", "Depth from 4 to 20 $d_a$", h_ef.as_text(), met, _SCOPE)
    is_split = (
        not (fixing.base.cracked or fixing.base.crack_control) and "static" in design.situations
    )
    if size.data.kind == "mechanical" and is_split and not size.get("c_ac"):
        requirement = "In non-cracked concrete, c_ac in the anchor's file"
        yield scope.condition("splitting-values", requirement, "none", False, aci("17.6.2.6.1"))
    if fixing.fixture.open_gap and design.has_shear:
        limit = scope.condition("lever-arm", "No shear over an open gap", "there is", False, _SCOPE)
        yield replace(limit, advice="A grout pad (fixture.grout) can take it.")
    if fire := design.situations.get("fire"):
        yield scope.condition("fire", "No fire", f"case {fire.name}", False, _SCOPE)
    if (seismic := fixing.seismic) and "seismic" in design.situations:
        requirement, met = "No design for a ductile anchor", seismic.option != "ductile"
        yield scope.condition("seismic-option", requirement, seismic.option, met, aci("17.10"))
        if size.data.kind != "headed" and not size.data.levels(size.name, "seismic"):
            requirement = "In an earthquake, seismic figures in the anchor's file"
            yield scope.condition("seismic-category", requirement, "none", False, size.source)


def _strength(base: Base, size: Size) -> Value:
    most = (10_000 if size.data.kind == "headed" else 8000) * UNIT_NAMES["psi"].scale
    if not at_most(f_c := cylinder_strength(base.material), most):
        return given("f'_c", most, STRENGTH, "the most that counts for this anchor", _SCOPE)
    strength = given("f'_c", f_c, STRENGTH, "compressive strength of the concrete")
    return replace(
        strength, is_rounded=base.material.endswith("psi") != (STRENGTH.shown.unit == "psi")
    )


def _bond_stress(size: Size, cracked: bool) -> tuple[Value, Value | None]:
    state, mark = ("cracked", "cr") if cracked else ("uncracked", "uncr")

    def stated(name: str, symbol: str) -> Value:
        spec, figure = size.data.specs[name], in_state(size.data.as_given(size.name)[name], state)
        return given(symbol, figure, spec.kind, f"{spec.meaning}, {state}", size.source)

    return stated("tau", f"τ_k,{mark}"), stated(
        "n_tau", f"n_τ,{mark}"
    ) if "n_tau" in size.given else None


def _figures(design: Design, size: Size, situation: str) -> Figures:
    fixing, kind, is_seismic = design.fixing, size.data.kind, situation == "seismic"
    base = data_files.as_worked(fixing, situation).base
    f_c, adhesive = _strength(base, size), None
    design.figures.inputs += [f_c, *[size["h_ef"]] * (size["h_ef"].source == INPUT)]
    if kind == "bonded":
        share = given("α_sus", fixing.sustained, FACTOR, "sustained share")
        stresses = _bond_stress(size, bool(base.cracked)), _bond_stress(size, False)
        adhesive = Adhesive(*stresses, size.get("alpha_N") if is_seismic else None, share)
        design.figures.inputs.append(share)
        design.figures.stated += [each for pair in stresses for each in pair if each]
    cast_in = given("k_c", 24, FACTOR, "for a cast-in anchor", aci("17.6.2.2.1"))
    return Figures(
        base=base,
        is_seismic=is_seismic,
        is_on_grout=fixing.fixture.grout,
        is_ductile=size.given["ductile"],
        category=int(size["category"].number) if kind != "headed" else None,
        f_c=f_c,
        d=size["d"],
        h_ef=size["h_ef"],
        l_e=size.get("l_e") or size["h_ef"],
        N_sa=size["N_sa"],
        V_sa=size["V_sa"],
        k_c=size.get("k_c") or cast_in,
        c_ac=size.get("c_ac"),
        N_p=(N_p, size.get("n_p")) if (N_p := size.get("N_p")) else None,
        A_brg=size.get("A_brg"),
        adhesive=adhesive,
    )


def _to_confirm(design: Design, size: Size) -> list[str]:
    fixing, kind, is_seismic = design.fixing, size.data.kind, "seismic" in design.situations
    base = fixing.base
    asked = {
        "confirm-report-data": True,
        "confirm-normal-weight": True,
        "confirm-supplementary": base.supplementary_tension or base.supplementary_shear,
        "confirm-splitting-reinforcement": base.crack_control and not base.cracked,
        "confirm-aci-edge-bar": base.edge_reinforcement != "none" and (base.cracked or is_seismic),
        "confirm-seismic-loads": is_seismic,
        "confirm-distance-sleeve": kind == "mechanical"
        and fixing.has_sides
        and not size.get("l_e"),
        UNCONFIRMED: is_seismic and design.has_shear,
    }
    return [name for name, applies in asked.items() if applies]


FAMILY = data_files.family("aci318", lambda _: "aci318", design_by_aci)
