"""The lessons' pictures. Every curve is drawn from the product's equations."""

import itertools
import math
from collections.abc import Callable

import numpy as np

from anchorcalcs.basics.text import markup
from anchorcalcs.catalogue.tables import table
from anchorcalcs.checking.trial import screened
from anchorcalcs.course.cases import figure, fixing
from anchorcalcs.course.comparison import annex_c_cone
from anchorcalcs.course.planted import FIXING
from anchorcalcs.drawings.canvas import (
    CONCRETE,
    DASHED,
    DOTTED,
    GREY,
    INK,
    SHADE,
    Canvas,
    Drawing,
    Point,
)
from anchorcalcs.drawings.chart import Chart, ticks
from anchorcalcs.drawings.diagrams import limit_curve
from anchorcalcs.equations import annex_c, cc
from anchorcalcs.page.blocks import Figure
from anchorcalcs.page.figures import figure_of, general_arrangement
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.working.working import Working


def _slab(canvas: Canvas, left: float, right: float, top: float, depth: float) -> None:
    canvas.box((left, top), (right, top + depth), fill=CONCRETE, stroke="none")
    canvas.path([(left, top), (right, top)], 0.9)


def real_anchors() -> Figure:
    canvas = Canvas()
    cone: list[Point] = [(-2.5, 36), (2.5, 36), (6, 50), (-6, 50)]
    sleeve: list[Point] = [(-5.5, 0), (5.5, 0), (5.5, 36), (8.5, 48), (-8.5, 48), (-5.5, 36)]
    shell: list[Point] = [(-6, 0), (6, 0), (6, 22), (9, 40), (-9, 40), (-6, 22)]
    plug: list[Point] = [(-4.5, 24), (4.5, 24), (3, 38), (-3, 38)]
    mortar: list[Point] = [(-6, 0), (6, 0), (6, 56), (-6, 56)]
    for x, name, holds, body, wedge, depth, grips in (
        (0, "Sleeve anchor", "the nut draws up a cone", sleeve, cone, 38, [44]),
        (135, "Drop-in anchor", "a punch drives down a plug", shell, plug, 16, [35]),
        (270, "Bonded anchor", "mortar grips all along", mortar, [], 54, [12, 28, 44]),
    ):

        def moved(points: list[Point], x: float = x) -> list[Point]:
            return [(x + a, b) for a, b in [*points, *points[:1]]]

        _slab(canvas, x - 55, x + 55, 0, 68)
        canvas.path(moved(body), fill=SHADE)
        canvas.box((x - 26, -6), (x + 26, 0), fill="white", width=0.9)
        canvas.box((x - 2.5, -16), (x + 2.5, depth), fill=GREY)
        canvas.box((x - 7, -12), (x + 7, -6), fill=INK)
        if wedge:
            canvas.path(moved(wedge), fill=INK)
        for y, side in itertools.product(grips, (-1, 1)):
            out, up = (16, 2) if wedge else (8, 9)
            canvas.arrow((x + side * 10, y), (x + side * (10 + out), y - up), 0.9)
        canvas.label(name, (x, 78))
        canvas.label(holds, (x, 89))
    caption = markup(
        "Three real anchors in section. The arrows are how each presses on the concrete."
    )
    return figure_of(caption, canvas.finish())


def splitting_and_cracks() -> Figure:
    canvas = Canvas()
    canvas.box((0, 0), (110, 55), fill=CONCRETE, stroke="none")
    canvas.path([(0, 55), (110, 55)], 1.8)
    canvas.path([(8, 0), (28, 22), (35, 33), (55, 30), (75, 33), (79, 45), (77, 55)], 0.9, DASHED)
    for x in (35, 75):
        canvas.dot((x, 33), 3)
    canvas.label("Splitting, in plan", (55, 66))
    _slab(canvas, 150, 290, 0, 55)
    canvas.path([(150, 10), (290, 10)], 1.2, stroke=GREY)
    for x in (175, 220, 265):
        canvas.path([(x - 2, 0), (x + 2, 14), (x - 2, 27), (x, 44)], 0.9, DASHED)
    canvas.path([(220, -10), (220, 30)], 3)
    canvas.arrow((150, 10), (134, 10))
    canvas.arrow((290, 10), (306, 10))
    canvas.label("A face in tension, in section", (220, 66))
    caption = markup("A crack that the anchors make, and cracks that the member has already.")
    return figure_of(caption, canvas.finish())


def plate_in_bending() -> Figure:
    canvas = Canvas()
    _slab(canvas, -110, 110, 0, 50)
    canvas.path([(-90, 0), (-45, 0), (-90, 22), (-90, 0)], fill=SHADE)
    canvas.path([(-90, 0), (90, -9)], 4, stroke=GREY)
    for x in (-62, 65):
        canvas.path([(x, -16), (x, 34)], 2.5)
    for name, start, end in (("C", (-75, 44), (-75, 4)), ("N_t", (76, -6), (76, 34))):
        canvas.arrow(start, end, 1.2)
        canvas.label(name, (start[0] + math.copysign(10, start[0]), 30))
    canvas.dimensions([-90, -45], ["x"], -24, False, out=-1)
    canvas.dimensions([-75, 65], ["z"], 59, False)
    canvas.dimensions([-90, 65], ["d"], 78, False)
    caption = markup(
        "A moment tips the plate: concrete pushes at one end, and anchors pull at the other."
    )
    return figure_of(caption, canvas.finish())


def failure_modes() -> Figure:
    canvas = Canvas()
    sketches: list[tuple[str, list[Point], list[tuple[Point, Point]]]] = [
        ("Steel in tension", [], [((0, -16), (0, -7)), ((0, -3), (0, 26))]),
        ("Pull-out", [(-2.5, 0), (2.5, 0), (2.5, 26), (-2.5, 26)], [((0, -16), (0, 14))]),
        ("Concrete cone", [(-39, 0), (0, 26), (39, 0)], [((0, -12), (0, 26))]),
        ("Steel in shear", [], [((5, -14), (5, -1)), ((0, 0), (0, 26))]),
        ("Pry-out", [(-39, 0), (-3, 24), (2, 0)], [((4, -14), (-3, 24))]),
        ("Concrete edge", [(0, 0), (26, 0), (26, 39)], [((2, -14), (0, 26))]),
    ]
    for index, (name, broken, rods) in enumerate(sketches):
        x, y = 115 * (index % 3), 100 * (index // 3)
        _slab(canvas, x - 48, x + (26 if "edge" in name else 48), y, 46)
        if broken:
            canvas.path([(x + a, y + b) for a, b in broken], dash=DASHED, fill=SHADE)
        for rod in rods:
            canvas.path([(x + a, y + b) for a, b in rod], 3)
        start, end = ((x, y - 18), (x, y - 32)) if index < 3 else ((x + 8, y - 9), (x + 28, y - 9))
        canvas.arrow(start, end, 1)
        canvas.label(name, (x, y + 54))
    return figure_of(markup("Three ways to fail in tension, and three in shear."), canvas.finish())


def load_levels(size: str = "M10") -> Figure:
    row = table("dynabolt_zinc", "tension_minimum")[size]
    mean, fractile = row["N_Ru,m"].number, row["N_Rk"].number
    axis = ticks(0, 1.5 * mean)
    chart = Chart(axis, [(0, ""), (1.15, "")], ("tension (kN)", "share of tests"), (260, 80))
    loads = np.linspace(0, axis[-1][0], 90)
    # A normal curve with 5 % below the characteristic value; the real tests are not published.
    bell = np.exp(-0.5 * (1.645 * (loads - mean) / (mean - fractile)) ** 2)
    chart.curve(list(zip(loads, bell, strict=True)))
    for name in ("N_rec", "N_Rd", "N_Rk", "N_Ru,m"):
        x, y = chart.at(row[name].number, 1.15)
        chart.canvas.path([(x, 0), (x, y)], 0.8, DASHED)
        chart.canvas.label(name, (x, y - 7), (x, y - 17))
    caption = markup(
        "The four levels for a zinc DynaBolt {}. The bell's shape is only a sketch.", size
    )
    return figure_of(caption, chart.canvas.finish())


def overlapping_cones(spacing: float, h_ef: float) -> Drawing:
    canvas, reach, scale = Canvas(), annex_c.c_cr_N(h_ef), 34 / h_ef
    _slab(canvas, -135, 135, 0, 46)
    centres = (-spacing / 2, spacing / 2)
    if (shared := reach - spacing / 2) > 0:
        lost = [(-shared, 0), (0, shared * h_ef / reach), (shared, 0)]
        canvas.path([(x * scale, y * scale) for x, y in lost], fill=SHADE, stroke="none")
    for x in centres:
        cone = [(x - reach, 0), (x, h_ef), (x + reach, 0)]
        canvas.path([(a * scale, b * scale) for a, b in cone], 0.8, DASHED)
        canvas.path([(x * scale, -8), (x * scale, h_ef * scale)], 3)
    canvas.dimensions([x * scale for x in centres], [f"s {spacing:g}"], -15, False, out=-1)
    canvas.dimensions([0, h_ef * scale], [f"h_ef {h_ef:g}"], 143, upright=True)
    return canvas.finish()


def spacing_factor() -> Figure:
    chart = Chart(
        ticks(0, 4, 4), ticks(0, 1.25, 5), ("spacing in depths, s / h_ef", "Ψ_s"), (150, 85)
    )
    chart.curve([(s, cc.psi_s(s, 1)) for s in np.linspace(0, 4, 9)])
    caption = markup(
        "Two cones cannot both use the shaded concrete. The factor is the share left to each."
    )
    return figure_of(caption, overlapping_cones(80, 40), chart.canvas.finish())


def shear_at_an_edge() -> Figure:
    canvas, angle = Canvas(), math.radians(65)
    canvas.box((-85, -25), (85, 45), fill=CONCRETE, stroke="none")
    canvas.path([(-67.5, 45), (0, 0), (67.5, 45)], dash=DASHED, fill=SHADE)
    canvas.path([(-85, 45), (85, 45)], 1.8)
    canvas.path([(0, 0), (0, 45)], 0.5, DOTTED)
    canvas.path([(16 * math.sin(a), 16 * math.cos(a)) for a in np.linspace(0, angle, 9)], 0.6)
    canvas.arrow((0, 0), (45 * math.sin(angle), 45 * math.cos(angle)), 1.3)
    canvas.dot((0, 0), 3)
    canvas.label("β", (11, 21))
    canvas.label("V", (48, 13))
    canvas.dimensions([0, 45], ["c"], -93, upright=True, out=-1)
    canvas.dimensions([-67.5, 67.5], ["3 c"], 54, upright=False)
    chart = Chart(ticks(0, 90, 9)[::3], ticks(0, 2.5, 5), ("β (degrees)", "factor"), (130, 85))
    rows = [
        (row["from"].number, row["f_β,V"].number)
        for row in table("cc_method", "f_beta").rows.values()
    ]
    steps = zip(rows, [*rows[1:], rows[-1]], strict=True)
    chart.curve(
        [(x, factor) for (start, factor), (end, _) in steps for x in (start, end)], key="f_β,V"
    )
    for row in rows:
        chart.canvas.dot(chart.at(*row), 1.8)
    caption = markup("The wedge in plan, and the gain as the shear turns. Dots: the table's rows.")
    return figure_of(caption, canvas.finish(), chart.canvas.finish())


def interaction_rules() -> Figure:
    chart = Chart(ticks(0, 1.2), ticks(0, 1.2), ("β_V", "β_N"), (125, 125))
    chart.curve(limit_curve(cc.interaction), "", "CC-method")
    for exponent, dash in ((1.5, DASHED), (2.0, DOTTED)):
        chart.curve(limit_curve(annex_c.interaction, exponent), dash, f"Annex C, a = {exponent:g}")
    return figure_of(
        markup("A load case passes if it lies inside the line."), chart.canvas.finish()
    )


def edge_distance_trap(c: float | None = None) -> Figure:
    row = table("drop_in_stainless", "edge")["M10"]
    V0, printed, c_min = row["V^0_Rd,c"].number, float(row["c_min"].printed), row["c_min"].number
    chart = Chart(
        ticks(50, 250, 4), ticks(0, 100, 5), ("edge distance c (mm)", "edge resistance (kN)")
    )
    for least, dash, key in (
        (printed, DASHED, f"with c_min = {printed:g}"),
        (c_min, "", f"with c_min = {c_min:g}"),
    ):
        chart.curve(
            [(x, V0 * cc.psi_sc_V_single(x, least)) for x in np.linspace(least, 250, 20)], dash, key
        )
        if c:
            chart.canvas.dot(chart.at(c, V0 * cc.psi_sc_V_single(c, least)), 2.4)
    return figure_of(
        markup("One tabulated value for the stainless M10, read in two ways."),
        chart.canvas.finish(),
    )


def two_methods() -> Figure:
    N0 = figure("drop_in_zinc", "concrete", "M10", "N^0_Rd,c")
    chart = Chart(
        ticks(0, 160, 4),
        ticks(0, 40, 4),
        ("spacing of a 2 × 2 group (mm)", "cone of the group (kN)"),
    )
    spacings = range(10, 161, 10)
    chart.curve(
        [(s, 4 * cc.N_Rd_c(N0, 1, None, cc.psi_s(s, 40) ** 2, 1)) for s in spacings],
        key="CC-method",
    )
    for s in (s for s in spacings if s <= 120):
        data = fixing("drop-in", "M10", layout={"nx": 2, "ny": 2, "sx": s, "sy": s})
        chart.canvas.dot(chart.at(s, float(annex_c_cone(Working(), data)) / 1000), 2, filled=False)
    chart.canvas.dot(chart.key("Annex C"), 2, filled=False)
    caption = markup("Four Drop-In M10 in C25/30, drawn on below their least spacing of 80 mm.")
    return figure_of(caption, chart.canvas.finish())


def load_cycle() -> Figure:
    canvas = Canvas()
    canvas.arrow((0, 0), (215, 0))
    canvas.arrow((0, 0), (0, -92))
    canvas.path([(t, -52 + 24 * math.cos(t / 8)) for t in range(201)], 1.1)
    for level, name in ((-28, "lower limit F_Eud"), (-76, "upper limit F_Eod")):
        canvas.path([(0, level), (215, level)], 0.4, DASHED, stroke=GREY)
        canvas.label(name, (-5, level), align=1)
    canvas.dimensions([-76, -28], ["ΔF_Ed"], 215, upright=True)
    canvas.label("time", (205, 9))
    return figure_of(
        markup("A pulsating load. If the lower limit is negative, it alternates."), canvas.finish()
    )


PICTURES: dict[str, Callable[[], Figure]] = {
    "anchors": real_anchors,
    "cracks": splitting_and_cracks,
    "plate": plate_in_bending,
    "failure-modes": failure_modes,
    "load-levels": load_levels,
    "spacing": spacing_factor,
    "edge": shear_at_an_edge,
    "interaction": interaction_rules,
    "trap": edge_distance_trap,
    "two-methods": two_methods,
    "load-cycle": load_cycle,
    "to-be-checked": lambda: general_arrangement(screened(load_fixing(FIXING))),
}
