"""The course's problems. Answers and slips both come from the product's equations."""

import math
from collections.abc import Callable
from random import Random

from anchorcalcs.anchors.families import design_for
from anchorcalcs.anchors.vmz_fatigue import table_7
from anchorcalcs.basics.text import markup
from anchorcalcs.basics.units import AREA, FACTOR, FORCE, LENGTH, Kind, at_least, settled
from anchorcalcs.catalogue.products import MASONRY, MASONRY_SHEET, VMZ_SHEET
from anchorcalcs.catalogue.tables import table
from anchorcalcs.course.cases import (
    Data,
    f_B,
    figure,
    fixing,
    resistance,
    resistance_steps,
    result,
    worked,
)
from anchorcalcs.course.exercises import Exercise
from anchorcalcs.course.values import Step
from anchorcalcs.equations import annex_c, cc, fatigue
from anchorcalcs.methods.fatigue.capacity import annex_12
from anchorcalcs.page.page import Page
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.render.calculation import Calculation
from anchorcalcs.statics.cases import GAMMA_F
from anchorcalcs.working.working import from_catalogue, given

_GRADES = ("C20/25", "C30/37", "C35/45", "C40/50")
_ZINC, _F_B = "dynabolt_zinc", ("cc_method", "f_B")


def _grade_step(grade: str) -> Step:
    return Step(f_B(grade), FACTOR, "the factor for the concrete's grade")


def _edge_steps(V0: float, c_min: float) -> dict[str, Step]:
    return {
        "V0": Step(V0, FORCE, "the tabulated edge resistance"),
        "c_min": Step(c_min, LENGTH, "the edge distance that the tabulated resistance belongs to"),
    }


def _answer(name: str, value: float, kind: Kind = FORCE) -> dict[str, Step]:
    return {name: Step(value, kind, "the answer")}


def _unloaded(data: Data) -> Data:
    return data | {"loads": [{"N": 0}]}


def weakest_mode(draw: Random) -> Exercise:
    size, grade = draw.choice(["M6", "M8", "M10", "M12"]), draw.choice(_GRADES)
    data, row = fixing("dynabolt", size, grade), table(_ZINC, "concrete_minimum")[size]
    checks = ("pullout", "cone", "steel_tension")
    found = {check: resistance(data, check) for check in checks}
    question = markup(
        "A zinc DynaBolt {} stands alone at its minimum depth in {} ($f_B$ = {}). The datasheet "
        "gives {}, {} and {}. What design tension can it carry?",
        *(
            size,
            grade,
            f"{f_B(grade):g}",
            from_catalogue(row["N^0_Rd,p"]),
            from_catalogue(row["N^0_Rd,c"]),
        ),
        from_catalogue(table(_ZINC, "steel")[size]["N_Rd,s"]),
    )
    slips = {
        "cone": (found["cone"], "That is the cone. The weakest mode governs."),
        "steel": (found["steel_tension"], "That is the steel. The weakest mode governs."),
        "no-f_B": (row["N^0_Rd,p"].number, "That holds for C25/30. Apply $f_B$."),
    }
    return Exercise(
        question,
        min(found.values()),
        FORCE,
        slips,
        resistance_steps(data, *checks),
        sketched=_unloaded(data),
    )


def recommended_load(draw: Random) -> Exercise:
    N_Rk = given("N_Rk", draw.randrange(60, 300) / 10, FORCE, "characteristic resistance")
    mean = given("N_Ru,m", round(N_Rk.number / 750, 1), FORCE, "mean of the tests")
    gamma = from_catalogue(table(draw.choice([_ZINC, "drop_in_zinc"]), "safety")["all"]["γ_Mc,N"])
    page = Page()
    N_Rd = page.solve(annex_c.design_value, N_Rk, gamma, name="N_Rd")
    N_rec = page.solve(annex_c.design_value, N_Rd, GAMMA_F, name="N_rec", title="Recommended load")
    question = markup(
        "Tests on an imaginary anchor give {} and {}. With {} and {}, what is the recommended "
        "tension?",
        *(mean, N_Rk, gamma, GAMMA_F),
    )
    answer = float(N_rec) / 1000
    slips = {
        "design": (float(N_Rd) / 1000, "That is the design resistance. Divide by $γ_F$ as well."),
        "mean": (answer * mean.number / N_Rk.number, "Start from the characteristic value."),
    }
    return Exercise(question, answer, FORCE, slips, page.take())


def cone_of_a_group(draw: Random) -> Exercise:
    size, grade = draw.choice(["M8", "M10", "M12", "M16"]), draw.choice(_GRADES)
    h_ef, N0 = (figure("drop_in_zinc", "concrete", size, name) for name in ("h_ef", "N^0_Rd,c"))
    sx, sy = (5 * math.ceil(h_ef * draw.uniform(*span) / 5) for span in ((2, 2.5), (3.8, 5)))
    data = fixing("drop-in", size, grade, layout={"nx": 2, "ny": 2, "sx": sx, "sy": sy})
    question = markup(
        "Four zinc Drop-In {} stand in a rectangle of {} mm along $x$ by {} mm along $y$, far from "
        "edges, in {}. What is the cone resistance of one?",
        *(size, sx, sy, grade),
    )
    in_full = markup(
        "Four zinc Drop-In {} stand in a rectangle of {} mm by {} mm, far from edges, in {} ($f_B$ "
        "= {}). With $h_ef$ = {} mm and $N^0_Rd,c$ = {} kN, what is the cone resistance of one?",
        *(size, sx, sy, grade, f"{f_B(grade):g}", f"{h_ef:g}", f"{N0:g}"),
    )
    answer = resistance(data, "cone")
    # Below its cap the factor is a straight line, which the slip follows too far.
    uncapped = cc.psi_s(0, h_ef) + (cc.psi_s(h_ef, h_ef) - cc.psi_s(0, h_ef)) * sy / h_ef
    slips = {
        "not-capped": (answer * uncapped, "$Ψ_s$ is capped at 1: a far neighbour adds nothing."),
        "no-spacing": (N0 * f_B(grade), "The near neighbour shares the cone. Apply $Ψ_s$."),
        "whole-group": (4 * answer, "That is all four. CC resistances are for one anchor."),
    }
    steps = {
        "h_ef": Step(h_ef, LENGTH, "the anchor's depth"),
        "N0": Step(N0, FORCE, "the tabulated cone resistance"),
        "f_B": _grade_step(grade),
    }
    for axis, s in (("x", sx), ("y", sy)):
        meaning = f"the spacing factor along ${axis}$"
        steps[f"Psi_{axis}"] = Step(cc.psi_s(s, h_ef), FACTOR, meaning, is_worked=True)
    return Exercise(
        question,
        answer,
        FORCE,
        slips,
        resistance_steps(data, "cone"),
        steps | _answer("N_Rd", answer),
        tables=(("drop_in_zinc", "concrete"), _F_B),
        sketched=_unloaded(data),
        in_full=in_full,
    )


def maximum_depth(draw: Random) -> Exercise:
    size, grade = draw.choice(["M6", "M8", "M10", "M12"]), draw.choice(_GRADES)
    shallow, deep = (table(_ZINC, f"concrete_{depth}")[size] for depth in ("minimum", "maximum"))
    data = fixing("dynabolt", size, grade, {"h_ef": deep["h_ef"].number})
    question = markup(
        "What is the cone resistance of a zinc DynaBolt {}, set alone at its maximum depth in {}?",
        *(size, grade),
    )
    in_full = markup(
        "The zinc DynaBolt {} has {} at its minimum depth of {}, and {} at its maximum depth of "
        "{}. What is its cone resistance when set alone at the maximum depth in {} ($f_B$ = {})?",
        size,
        *(from_catalogue(row[name]) for row in (shallow, deep) for name in ("N^0_Rd,c", "h_ef")),
        *(grade, f"{f_B(grade):g}"),
    )
    answer, f_T = resistance(data, "cone"), cc.f_T(deep["h_ef"].number, shallow["h_ef"].number)
    slips = {
        "f_T-twice": (
            answer * f_T,
            "The maximum row already contains $f_T$: you applied it twice.",
        ),
        "minimum-row": (shallow["N^0_Rd,c"].number * f_B(grade), "That is the minimum depth."),
    }
    N0, N0_shallow = deep["N^0_Rd,c"].number, shallow["N^0_Rd,c"].number
    steps = {
        "f_B": _grade_step(grade),
        "N0": Step(N0, FORCE, "the tabulated cone resistance", (N0_shallow, N0_shallow * f_T)),
    }
    tables = (_ZINC, "concrete_minimum"), (_ZINC, "concrete_maximum"), _F_B
    by_f_T = N0_shallow * f_T * f_B(grade)
    return Exercise(
        question,
        answer,
        FORCE,
        slips,
        resistance_steps(data, "cone"),
        steps | _answer("N_Rd", answer),
        (by_f_T,),
        tables,
        _unloaded(data),
        in_full,
    )


def edge_in_shear(draw: Random) -> Exercise:
    size = draw.choice(["M8", "M10", "M12"])
    c_min, V0 = (
        from_catalogue(table(_ZINC, "edge_minimum")[size][name]) for name in ("c_min", "V^0_Rd,c")
    )
    c, towards = int(c_min.number) + 10 * draw.randint(2, 6), draw.randint(4, 9) / 10
    along = round(towards * math.tan(math.radians(draw.uniform(75, 78))), 1)

    def loaded(Vx: float, Vy: float) -> Data:
        return fixing("dynabolt", size, edges={"bottom": c}, loads=[{"Vx": Vx, "Vy": -Vy}])

    question = markup(
        "A zinc DynaBolt {} at its minimum depth stands {} mm from the edge of a thick C25/30 "
        "slab. It carries {} kN along the edge and {} kN towards it. What is its edge resistance?",
        *(size, c, f"{along:g}", f"{towards:g}"),
    )
    in_full = markup(
        "A zinc DynaBolt {} stands {} mm from the edge of a thick C25/30 slab ({}, {}). It carries "
        "{} kN along the edge and {} kN towards it. What is its edge resistance?",
        *(size, c, V0, c_min, f"{along:g}", f"{towards:g}"),
    )
    answer, straight = (
        resistance(loaded(along, towards), "edge"),
        resistance(loaded(towards, along), "edge"),
    )
    beta = math.degrees(cc.shear_angle(towards, math.hypot(towards, along)))
    low, high = (figure("cc_method", "f_beta", row, "f_β,V") for row in ("70°", "80°"))
    slips = {
        "wrong-axis": (
            straight,
            "$β$ is measured from the perpendicular to the edge, not from the edge.",
        ),
        "interpolated": (
            straight * (low + (high - low) * (beta - 70) / 10),
            "Do not interpolate $f_β,V$: take the row at or below $β$.",
        ),
        "no-root": (answer / math.sqrt(c / c_min.number), "$Ψ_s-c,V$ has a root in it too."),
    }
    psi = cc.psi_sc_V_single(c, c_min.number)
    steps = _edge_steps(float(V0) / 1000, c_min.number) | {
        "f_beta": Step(low, FACTOR, "the factor for the load's direction"),
        "Psi": Step(psi, FACTOR, "the factor for the edge distance", is_worked=True),
    }
    return Exercise(
        question,
        answer,
        FORCE,
        slips,
        resistance_steps(loaded(along, towards), "edge"),
        steps | _answer("V_Rd", answer),
        tables=((_ZINC, "edge_minimum"), ("cc_method", "f_beta")),
        sketched=loaded(along, towards),
        in_full=in_full,
    )


def two_load_cases(draw: Random) -> Exercise:
    N, V = (
        (draw.randint(35, 55) / 10, draw.randint(8, 20) / 10),
        (draw.randint(10, 30) / 10, draw.randint(50, 85) / 10),
    )
    loads = [{"name": name, "N": N[i], "Vx": V[i]} for i, name in enumerate("AB")]
    data = fixing("dynabolt", "M10", anchor={"h_ef": 44}, loads=loads)
    checks = result(data).checks
    N_Rd, V_Rd = (checks[name].resistance or 0 for name in ("pullout", "pryout"))
    question = markup(
        "A zinc DynaBolt M10 stands alone at its maximum depth in C25/30. Case A has $N$ = {} kN "
        "with $V$ = {} kN, and case B has $N$ = {} kN with $V$ = {} kN. Find its weakest modes. "
        "What is the utilisation in the interaction check, scaled so that 1 is its limit?",
        *(f"{number:g}" for number in (N[0], V[0], N[1], V[1])),
    )
    in_full = markup(
        "An anchor can resist {} kN in tension and {} kN in shear. Case A has $N$ = {} "
        "kN with $V$ = {} kN, and case B has $N$ = {} kN with $V$ = {} kN. What is the utilisation "
        "in the interaction check, scaled so that 1 is its limit?",
        *(f"{number:g}" for number in (N_Rd, V_Rd, N[0], V[0], N[1], V[1])),
    )
    answer = checks["interaction"].utilisation or 0
    slips = {
        "mixed-cases": (
            cc.interaction(N[0] / N_Rd, V[1] / V_Rd),
            "Never mix cases: A's tension does not meet B's shear.",
        ),
        "not-scaled": (answer * 1.2, "That is the sum. Its limit is 1.2, so divide by that."),
    }
    steps = {
        "N_Rd": Step(N_Rd, FORCE, "the least resistance in tension"),
        "V_Rd": Step(V_Rd, FORCE, "the least resistance in shear"),
    }
    for i, case in enumerate("AB"):
        scaled, meaning = (
            cc.interaction(N[i] / N_Rd, V[i] / V_Rd),
            f"the interaction in case {case}",
        )
        steps[f"beta_{case}"] = Step(scaled, FACTOR, meaning, (scaled * 1.2,), is_worked=True)
    return Exercise(
        question,
        answer,
        FACTOR,
        slips,
        worked(data, "interaction"),
        steps | _answer("beta", answer, FACTOR),
        tables=((_ZINC, "concrete_maximum"), (_ZINC, "steel")),
        sketched=_unloaded(data),
        in_full=in_full,
    )


def brick_wall(draw: Random) -> Exercise:
    base, size = draw.choice(MASONRY), draw.choice(["M6", "M8", "M10"])
    N_rec, V_rec = (
        from_catalogue(table(MASONRY_SHEET, base)[size][name]) for name in ("N_rec", "V_rec")
    )
    N, V = (round(limit.number / 1000 * draw.uniform(0.3, 0.6), 1) for limit in (N_rec, V_rec))
    data = fixing(
        "dynabolt", size, base={"material": base}, load_basis="service", loads=[{"N": N, "Vy": -V}]
    )
    question = markup(
        "A DynaBolt {} in {} carries service loads of {} kN in tension and {} kN in shear. What is "
        "the utilisation in the interaction check?",
        *(size, base.replace("-", " "), f"{N:g}", f"{V:g}"),
    )
    in_full = markup(
        "A DynaBolt {} in {} has {} and {}. It carries service loads of {} kN in tension and {} kN "
        "in shear. What is the utilisation in the interaction check?",
        *(size, base.replace("-", " "), N_rec, V_rec, f"{N:g}", f"{V:g}"),
    )
    checks = result(data).checks
    answer, V_counted = checks["interaction"].utilisation or 0, checks["shear"].resistance or 0
    slips = {"factored": (answer * GAMMA_F.number, "A recommended load already contains $γ_F$.")}
    V_printed = float(V_rec) / 1000
    steps = {
        "N_rec": Step(float(N_rec) / 1000, FORCE, "the recommended tension"),
        # Where the steel limits it, that may be done here or in the last line.
        "V_rec": Step(
            V_counted, FORCE, "the recommended shear", (V_printed,), V_counted < V_printed
        ),
    }
    former = {}
    if not at_least(V_counted, V_printed):
        as_printed = cc.interaction(1000 * N / float(N_rec), 1000 * V / float(V_rec))
        former["masonry-steel"] = (
            as_printed,
            (
                "No recommended load counts for more than the steel's design resistance over 1.4. "
                "The answers before version 0.3.0 did not allow for that."
            ),
        )
    return Exercise(
        question,
        answer,
        FACTOR,
        slips,
        worked(data, "interaction"),
        steps | _answer("beta", answer, FACTOR),
        tables=((MASONRY_SHEET, base),),
        sketched=data,
        in_full=in_full,
        former=former,
    )


def drop_in_trap(draw: Random) -> Exercise:
    size = draw.choice(["M8", "M10", "M12"])
    row = table("drop_in_stainless", "edge")[size]
    c, printed = int(row["c_min"].number) + 5 * draw.randint(3, 12), float(row["c_min"].printed)
    data = fixing(
        "drop-in", size, anchor={"material": "stainless"}, edges={"top": c}, loads=[{"Vy": 2}]
    )
    question = markup(
        "What is the edge resistance of a stainless Drop-In {} at {} mm from the edge of a thick "
        "C25/30 slab, loaded straight at it? Its sheet gives $c_min$ as {} mm and as {} mm.",
        *(size, c, f"{printed:g}", f"{row['c_min'].value}"),
    )
    in_full = markup(
        "For the stainless Drop-In {}, one page gives {} above $c_min$ = {} mm, and the next page "
        "gives $c_min$ = {} mm. What is the edge resistance at {} mm from the edge of a thick "
        "C25/30 slab, loaded straight at it?",
        *(size, from_catalogue(row["V^0_Rd,c"]), f"{printed:g}", f"{row['c_min'].value}", c),
    )
    V0 = row["V^0_Rd,c"].number
    slips = {
        "printed-c_min": (
            V0 * cc.psi_sc_V_single(c, printed),
            "That is the trap: the basic resistance belongs to the larger $c_min$.",
        ),
        "no-gain": (V0, "That holds at $c_min$. Further in, $Ψ_s-c,V$ exceeds 1."),
    }
    return Exercise(
        question,
        resistance(data, "edge"),
        FORCE,
        slips,
        resistance_steps(data, "edge"),
        _edge_steps(V0, row["c_min"].number) | _answer("V_Rd", resistance(data, "edge")),
        tables=(("drop_in_stainless", "edge"),),
        sketched=_unloaded(data),
        in_full=in_full,
    )


def projected_area(draw: Random) -> Exercise:
    s, c = 10 * draw.randint(10, 24), 10 * draw.randint(8, 12)
    data = fixing("vmz-dynamic", "M12", "C20/25", layout={"nx": 2, "sx": s}, edges={"top": c})
    question = markup(
        "Two VMZ M12 stand {} mm apart, both {} mm from one edge, in cracked C20/25 ($k_1$ = 7.2, "
        "$γ_Mc$ = 1.5). By Annex C, what is the design cone resistance of the pair?",
        *(s, c),
    )
    in_full = markup(
        "Two anchors with $h_ef$ = 100 mm stand {} mm apart, both {} mm from one edge, in cracked "
        "C20/25 ($k_1$ = 7.2, $γ_Mc$ = 1.5). By Annex C, what is the design cone "
        "resistance of the pair?",
        *(s, c),
    )
    answer, psi = resistance(data, "cone"), annex_c.psi_s_N(c, annex_c.c_cr_N(100))
    slips = {
        "no-psi_s": (
            answer / psi,
            "The edge cuts the area and disturbs the stresses too: $ψ_s,N$.",
        ),
        "one-anchor": (answer / 2, "That is one anchor's share. Annex C gives the group's."),
        "characteristic": (answer * 1.5, "That is characteristic. Divide by $γ_Mc$."),
    }
    h_ef = figure(VMZ_SHEET, "dimensions", "M12", "h_ef")
    reach = annex_c.c_cr_N(h_ef)
    N0, A = annex_c.N0_Rk_c(7.2, 25, h_ef) / 1000, annex_c.rectangle(s + 2 * reach, c + reach)
    steps = {
        "h_ef": Step(h_ef, LENGTH, "the anchor's depth"),
        "N0": Step(N0, FORCE, "the resistance of one whole cone", (N0 / 1.5,), is_worked=True),
        "A": Step(A, AREA, "the area that the pair covers", is_worked=True),
        "psi_s": Step(psi, FACTOR, "the factor for the disturbed stresses", is_worked=True),
    }
    return Exercise(
        question,
        answer,
        FORCE,
        slips,
        resistance_steps(data, "cone"),
        steps | _answer("N_Rd", answer),
        tables=((VMZ_SHEET, "dimensions"),),
        sketched=_unloaded(data),
        in_full=in_full,
    )


def fatigue_capacity(draw: Random) -> Exercise:
    rows, index = table_7("M16 zinc"), draw.randint(4, 7)
    cycles = int(rows[index - 1]["n_max"].number * 1.2)
    lower = given("N_Eud", draw.randint(5, 20), FORCE, "lower limit of the cycle")
    F_Rd, at_n = (
        from_catalogue(rows[0]["ΔN_Rd,s;0;n"], "N_Rd,s;1"),
        from_catalogue(rows[index]["ΔN_Rd,s;0;n"]),
    )
    before, page = rows[index - 1]["ΔN_Rd,s;0;n"].number, Page()
    capacity = annex_12(page, F_Rd, at_n, lambda: at_n, lower, "ΔN_Rd,s;E;n")
    question = markup(
        "By Table 7, what range of tension can the steel of a zinc VMZ M16 bear for {} cycles "
        "above {}?",
        *(cycles, lower),
    )
    in_full = markup(
        "For a zinc VMZ M16, Table 7 gives {} as the static value, {} kN up to {} cycles and {} kN "
        "up to {}. What range of tension can the steel bear for {} cycles above {}?",
        *(F_Rd, f"{before:g}", int(rows[index - 1]["n_max"].number), f"{float(at_n) / 1000:g}"),
        *(int(rows[index]["n_max"].number), cycles, lower),
    )
    slips = {
        "no-lower-limit": (
            float(at_n) / 1000,
            "That holds from zero. The lower limit uses up some of it.",
        ),
        "nearest-row": (
            fatigue.pulsating(before, float(lower), float(F_Rd)),
            "Take the first row that $n$ does not exceed, not the nearest.",
        ),
    }
    steps = {
        "N_Rd": Step(float(F_Rd) / 1000, FORCE, "the steel's static resistance"),
        "DN_0": Step(float(at_n) / 1000, FORCE, "the tabulated range for these cycles"),
    }
    return Exercise(
        question,
        float(capacity or 0) / 1000,
        FORCE,
        slips,
        page.take(),
        steps | _answer("DN", float(capacity or 0) / 1000),
        tables=((VMZ_SHEET, "fatigue_steel"),),
        in_full=in_full,
    )


def base_plate(draw: Random) -> Exercise:
    s, M = 10 * draw.randint(14, 24), draw.randint(8, 20) / 10
    length, sections = s + 60, {"layout": {"nx": 2, "ny": 2, "sx": 150, "sy": s}}
    sections["fixture"] = {"thickness": 12, "width": 230, "length": length}
    data = fixing("drop-in", "M12", loads=[{"name": "A", "Mx": M}]) | sections
    (zone,) = design_for(load_fixing(data)).forces.plate.compressed_zones(0)
    x = round(settled(max(y for _, y, _ in zone) + length / 2), 1)
    question = markup(
        "A plate {} mm long stands centred on four anchors, in two rows {} mm apart, and carries "
        "only a moment of {} kN·m. The concrete is compressed over {} mm from the plate's end, and "
        "the anchors at that end are slack. What is the tension on one anchor of the other row?",
        *(length, s, f"{M:g}", f"{x:g}"),
    )
    answer, d = result(data).checks["steel_tension"].action or 0, s + 30
    slips = {
        "row-to-row": (1000 * M / s / 2, "The compression does not act at the other row."),
        "whole-row": (2 * answer, "That is the row's tension. Two anchors share it."),
    }
    steps = {
        "d": Step(d, LENGTH, "the distance from the compressed end to the row in tension"),
        "z": Step(500 * M / answer, LENGTH, "the lever arm", is_worked=True),
    } | _answer("N_Sd", answer)
    return Exercise(
        question, answer, FORCE, slips, Calculation(data).forces().blocks, steps, sketched=data
    )


PROBLEMS: dict[str, Callable[[Random], Exercise]] = {
    problem.__name__.replace("_", "-"): problem
    for problem in (
        weakest_mode,
        recommended_load,
        cone_of_a_group,
        maximum_depth,
        edge_in_shear,
        two_load_cases,
        brick_wall,
        drop_in_trap,
        projected_area,
        fatigue_capacity,
        base_plate,
    )
}
