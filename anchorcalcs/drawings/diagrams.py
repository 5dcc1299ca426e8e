"""The diagrams of interaction and fatigue, with their curves from the equations."""

import math
import re
from collections.abc import Sequence
from functools import cache

import numpy as np

from anchorcalcs.basics.ties import exceeds
from anchorcalcs.basics.units import FORCE, settled, superscript
from anchorcalcs.drawings.canvas import DASHED, INK, Drawing, Point
from anchorcalcs.drawings.chart import Chart, ticks
from anchorcalcs.equations import annex_c
from anchorcalcs.equations.definition import Equation
from anchorcalcs.methods.fatigue.capacity import annex_12
from anchorcalcs.statics.geometry import Floats
from anchorcalcs.working.shapes import CycleCurves, FatiguePoint, ForceOverCycle
from anchorcalcs.working.working import Value, Working


@cache
def limit_curve(limit: Equation, *exponent: float) -> list[Point]:
    """Where the interaction, or either load alone, reaches 1: found by halving along rays."""
    corner = math.atan(0.2)
    angles = np.sort([*np.linspace(0, math.pi / 2, 31), corner, math.pi / 2 - corner])
    x, y = np.cos(angles), np.sin(angles)
    radius = np.ones_like(angles)
    for step in 0.5 ** np.arange(1, 14):
        V, N = radius * x, radius * y
        together = limit(N, V, *exponent)
        radius += np.where(exceeds(np.max([together, N, V], axis=0), 1), -step, step)
    return list(zip(radius * x, radius * y, strict=True))


def interaction_diagram(parts: Sequence[Floats], governing: int, limit: Equation | None) -> Drawing:
    """`parts` are β_N and β_V in every case and, for Annex C, the exponent."""
    beta_N, beta_V = parts[:2]
    axis = ticks(0, max(1.2, float(beta_N.max()), float(beta_V.max())))
    chart = Chart(axis, axis, ("β_V", "β_N"), (95, 95))
    squared = parts[2] == 2 if len(parts) > 2 else np.zeros(len(beta_N), bool)
    if limit:
        chart.curve(limit_curve(limit), key="limit")
    else:
        chart.curve(limit_curve(annex_c.interaction, 1.5), key="limit, a = 1.5")
    if squared.any():
        chart.curve(limit_curve(annex_c.interaction, 2.0), DASHED, "limit, a = 2")

    def mark(at: Point, is_squared: bool) -> None:
        if is_squared:
            chart.canvas.box((at[0] - 1.3, at[1] - 1.3), (at[0] + 1.3, at[1] + 1.3), fill="white")
        else:
            chart.canvas.box((at[0] - 0.7, at[1] - 0.7), (at[0] + 0.7, at[1] + 0.7), fill=INK)

    # Of the cases that would print on one spot, one is drawn. No round figure is on a border.
    spots = np.column_stack(
        [np.floor(np.array([beta_V, beta_N]).T / axis[-1][0] * 40 + 0.5001), squared]
    )
    for case in {*np.unique(spots, axis=0, return_index=True)[1].tolist(), governing}:
        mark(chart.at(beta_V[case], beta_N[case]), squared[case])
    for is_squared in np.unique(squared):
        mark(chart.key("load case" + ", a = 2" * bool(is_squared)), is_squared)
    for place in (chart.at(beta_V[governing], beta_N[governing]), chart.key("governing")):
        chart.canvas.dot(place, 3.8, filled=False, fill="none")
    return chart.canvas.finish()


def fatigue_diagram(point: FatiguePoint) -> Drawing:
    F_Rd, at_n, endless = (
        Value("F", F, FORCE) for F in (point.F_Rd, point.capacity, point.endless_capacity)
    )
    limits = [np.linspace(-point.F_Rd, point.F_Rd, 9), np.linspace(-point.capacity, 0, 21)]
    curve = []
    for lower in sorted({*map(settled, np.concatenate(limits))}):
        capacity = annex_12(Working(), F_Rd, at_n, lambda: endless, Value("F", lower, FORCE), "ΔF")
        curve.append((lower / FORCE.shown.scale, float(capacity or 0) / FORCE.shown.scale))
    design = point.lower / FORCE.shown.scale, point.range / FORCE.shown.scale
    xs, ys = zip(*curve, design, strict=True)
    chart = Chart(
        ticks(min(xs), max(xs)),
        ticks(0, 1.1 * max(ys), 5),
        (f"lower limit F_Eud ({FORCE.shown.unit})", f"range ΔF ({FORCE.shown.unit})"),
    )
    chart.curve(curve, key="capacity ΔF_Rd;E;n")
    for place in (chart.at(*design), chart.key("design point")):
        chart.canvas.dot(place, 2.4)
    return chart.canvas.finish()


def cycles_diagram(curves: CycleCurves) -> Drawing:
    last = max(7, math.ceil(math.log10(max(n or 1 for n in curves.swings))))
    decades = [(float(n), "10" + superscript(str(n))) for n in range(0, last + 1, 1 + last // 9)]
    highest = max(*curves.tension, *curves.shear, *curves.ranges) / FORCE.shown.scale
    chart = Chart(
        decades, ticks(0, highest, 5), ("number of cycles n", f"range ({FORCE.shown.unit})")
    )
    end = decades[-1][0]
    ends = [min(math.log10(most), end) for most in curves.most_cycles]
    for capacities, dash, key in (
        (curves.tension, "", "ΔN_Rd,s;0;n"),
        (curves.shear, DASHED, "ΔV_Rd,s;0;n"),
    ):
        rows = zip([0, *ends], ends, capacities, strict=False)
        chart.curve(
            [(n, F / FORCE.shown.scale) for start, stop, F in rows for n in (start, stop)],
            dash,
            key,
        )
    for swings, acting, filled, key in zip(
        curves.swings, curves.ranges, (True, False), ("ΔN_Ed,s", "ΔV_Ed,s"), strict=True
    ):
        n = min(math.log10(swings), end) if swings else end
        for place in (chart.at(n, acting / FORCE.shown.scale), chart.key(key)):
            chart.canvas.dot(place, 2.4, filled)
    return chart.canvas.finish()


def force_diagram(shown: ForceOverCycle) -> Drawing:
    force = [each / FORCE.shown.scale for each in shown.force]
    titles = ("t, from the lower state to the upper", f"tension ({FORCE.shown.unit})")
    chart = Chart(ticks(0, 1, 4), ticks(0, 1.05 * max(force) or 1, 4), titles, (170, 62))
    chart.curve(list(zip(shown.t, force, strict=True)))
    for t, value, mark in shown.marks:
        x, y = place = chart.at(t, value / FORCE.shown.scale)
        chart.canvas.dot(place, 2.4)
        chart.canvas.label(re.sub(r"t(\d)", r"t_\1", mark), (x + 9 * (t == 0), y - 9))
    return chart.canvas.finish()
