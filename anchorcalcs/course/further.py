"""For the lessons on the thin plate and the three codes. Their problems are on no sheet."""

from collections.abc import Callable
from random import Random

from anchorcalcs.anchors.families import design_for
from anchorcalcs.basics.text import markup
from anchorcalcs.basics.units import FACTOR, FORCE, INCH, LENGTH, POUND, STRENGTH, STRESS
from anchorcalcs.checking.trial import screened
from anchorcalcs.course.cases import Data, figure, fixing, resistance, result
from anchorcalcs.course.exercises import Exercise
from anchorcalcs.course.explorer import Explorer, choice, slider
from anchorcalcs.course.values import Step
from anchorcalcs.drawings.canvas import DASHED, DOTTED
from anchorcalcs.drawings.chart import Chart, ticks
from anchorcalcs.equations import aci318, annex_c, en1992, flexible_plate
from anchorcalcs.page import blocks, closing
from anchorcalcs.page.blocks import Block, Figure
from anchorcalcs.page.figures import figure_of, general_arrangement
from anchorcalcs.page.page import Page
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.project.names import cylinder_strength
from anchorcalcs.working.working import Value, Working, given

_GRADES = ("C20/25", "C25/30", "C30/37", "C40/50")
_PSI = POUND / INCH**2


def _column_base(thickness: float, sy: float = 320) -> Data:
    plate = {"thickness": thickness, "width": 340, "length": sy + 100, "f_y": 355}
    return fixing(
        "vmz-dynamic",
        "M16",
        "C30/37",
        layout={"nx": 2, "ny": 2, "sx": 200, "sy": sy},
        fixture=plate | {"profile": "HEB 200"},
        loads=[{"name": "A", "Mx": 8}],
    )


def _tension(data: Data) -> float:
    return result(data).checks["steel_tension"].action or 0


def thickness_picture() -> Figure:
    chart = Chart(ticks(10, 40, 3), ticks(0, 30, 3), ("plate's thickness (mm)", "tension (kN)"))
    chart.curve([(t, _tension(_column_base(t))) for t in range(10, 41, 2)], key="under its profile")
    rigid = _tension(_column_base(20) | {"fixture": {"thickness": 20, "width": 340, "length": 420}})
    chart.curve([(10, rigid), (40, rigid)], DASHED, "taken as rigid")
    caption = markup("The worst anchor of the worked example, as its plate grows thicker.")
    return figure_of(caption, chart.canvas.finish())


def thickness() -> Explorer:
    def show(t: float, sy: float) -> list[Block]:
        found = result(data := _column_base(t, sy)).checks
        listed = ((name, found[name]) for name in ("steel_tension", "plate_bending", "bearing"))
        return [general_arrangement(screened(load_fixing(data))), closing.checks_table(listed)]

    return Explorer(
        show,
        t=slider("Thickness (mm)", 15, 10, 40, 1),
        sy=slider("Between rows (mm)", 320, 260, 400, 10),
    )


def prying(draw: Random) -> Exercise:
    t, m, F = draw.randint(10, 14), 5 * draw.randint(12, 18), draw.randint(10, 20)
    strips, page = design_for(load_fixing(_column_base(t, 200 + 2 * m))).forces.plate.strips, Page()
    assert strips, "this plate has a profile"
    strip, pull = strips.of(page, 0), given("F", F, FORCE, "the pull on the anchor")
    answer = float(page.solve(flexible_plate.with_prying, strip.p, pull)) / 1000
    question = markup(
        "In the worked example the plate is now {} mm thick, and each anchor stands {} mm from a "
        "flange. Still $e$ = 50 mm and $s$ = 200 mm. Before prying, an anchor is pulled with {} "
        "kN. What is its tension?",
        *(t, m, F),
    )
    slips = {
        "no-prying": (float(F), "The tip of the strip presses on the concrete. Apply $p$."),
        "only-prying": (answer - F, "That is the force at the tip. The anchor holds both."),
    }
    steps = {
        "l": Step(float(strip.l), LENGTH, "the strip's width"),
        "p": Step(answer / F, FACTOR, "the prying factor", is_worked=True),
        "N_Sd": Step(answer, FORCE, "the answer"),
    }
    return Exercise(question, answer, FORCE, slips, page.take(), steps)


def _by_en(w: Working, f_ck: float, h_ef: float) -> tuple[Value, Value]:
    """The cone of one anchor of middling reliability in non-cracked concrete, and its design
    value."""
    k_1 = given("k_1", 11, FACTOR, "for non-cracked concrete")
    strength = given("f_ck", f_ck, STRESS, "cylinder strength")
    N_Rk = w.solve(annex_c.N0_Rk_c, k_1, strength, given("h_ef", h_ef, LENGTH, "depth"))
    gamma = given("γ_Mc", 1.5 * 1.2, FACTOR, "1.5 for concrete, times 1.2 for the installation")
    return N_Rk, w.solve(annex_c.design_value, N_Rk, gamma, name="N^0_Rd,c")


def _by_aci(w: Working, f_c: float, h_ef: float) -> tuple[Value, Value]:
    k_c = given("k_c", 24, FACTOR, "for non-cracked concrete")
    strength = given("f'_c", f_c, STRENGTH, "cylinder strength")
    N_b = w.solve(aci318.N_b, k_c, strength, given("h_ef", h_ef, LENGTH, "depth"))
    phi = given("φ", 0.55, FACTOR, "category 2, without supplementary reinforcement", aci318.PHI)
    return N_b, w.solve(aci318.design_strength, [phi], N_b, name="φN_b")


def codes_picture() -> Figure:
    chart = Chart(ticks(20, 80, 3), ticks(0, 30, 3), ("depth (mm)", "design cone (kN)"))
    for by, dash, key in ((_by_en, DASHED, "EN 1992-4"), (_by_aci, DOTTED, "ACI 318")):
        curve = [(h, float(by(Working(), 25, h)[1]) / 1000) for h in range(20, 81, 5)]
        chart.curve(curve, dash, key)
    for size in ("M8", "M10", "M12", "M16", "M20"):
        h_ef, N0 = (figure("drop_in_zinc", "concrete", size, n) for n in ("h_ef", "N^0_Rd,c"))
        chart.canvas.dot(chart.at(h_ef, N0), 2)
    chart.canvas.dot(chart.key("CC-method"), 2)
    caption = markup("One anchor alone in non-cracked C25/30. Dots: the Drop-In's table.")
    return figure_of(caption, chart.canvas.finish())


def three_codes() -> Explorer:
    def show(size: str, grade: str) -> list[Block]:
        h_ef, f_ck = figure("drop_in_zinc", "concrete", size, "h_ef"), cylinder_strength(grade)
        page = Page()
        page.citations = en1992.CITATIONS
        en, aci = (by(page, f_ck, h_ef)[1].amount for by in (_by_en, _by_aci))
        cc = Value("N_Rd,c", 1000 * resistance(fixing("drop-in", size, grade), "cone"), FORCE)
        head = blocks.heads("Design cone by the CC-method", "By EN 1992-4", "By ACI 318")
        return [blocks.Table("l1 l1 l1", head, blocks.cells([(cc.amount, en, aci)])), *page.take()]

    return Explorer(
        show,
        size=choice("Zinc Drop-In", "M12", ["M8", "M10", "M12", "M16"]),
        grade=choice("Concrete", "C25/30", _GRADES),
    )


def aci_breakout(draw: Random) -> Exercise:
    depth, f_c, page = draw.randint(5, 12) / 2, 500 * draw.randint(6, 12), Page()
    N_b, answer = (float(each) / 1000 for each in _by_aci(page, f_c * _PSI, depth * INCH))
    question = markup(
        "An anchor of category 2 with $k_c$ = 24 stands alone, {} in deep, in non-cracked concrete "
        "of {} psi with no supplementary reinforcement. What is its design breakout strength by "
        "ACI 318, in kN? A pound is 4.448 N.",
        *(f"{depth:g}", f_c),
    )
    slips = {
        "nominal": (N_b, "That is the nominal strength. Multiply by $φ$."),
        "divided": (N_b / 0.55, "Unlike $γ_Mc$, $φ$ multiplies."),
    }
    steps = {
        "N_b": Step(N_b, FORCE, "the basic breakout strength", is_worked=True),
        "N_d": Step(answer, FORCE, "the answer"),
    }
    return Exercise(question, answer, FORCE, slips, page.take(), steps)


PROBLEMS: dict[str, Callable[[Random], Exercise]] = {"prying": prying, "aci-breakout": aci_breakout}
PICTURES: dict[str, Callable[[], Figure]] = {
    "thickness": thickness_picture,
    "three-codes": codes_picture,
}
PLAYGROUNDS: dict[str, Callable[[], Explorer]] = {
    "thickness": thickness,
    "three-codes": three_codes,
}
