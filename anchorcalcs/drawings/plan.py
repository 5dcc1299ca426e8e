"""The dimensioned plan, and the section through one anchor."""

import math
from typing import Any

import numpy as np

from anchorcalcs.basics.ties import exceeds
from anchorcalcs.basics.units import FIGURES, figure, with_unit
from anchorcalcs.drawings.canvas import CONCRETE, DASHED, DOTTED, GREY, INK, SHADE, Canvas, Drawing
from anchorcalcs.drawings.profile import draw_profile, letter_strips
from anchorcalcs.drawings.view import View, length
from anchorcalcs.methods.design import Design
from anchorcalcs.statics.cases import KINDS, SYMBOLS, Cases
from anchorcalcs.statics.geometry import AXIS, ENDS, SIGN

_ROOM_FOR_A_LABEL = 20


def plan(design: Design, case: Cases) -> Drawing:
    """With the design loads of one case, the anchors that it pulls, and its compressed zone."""
    geometry, fixture, forces = design.geometry, design.fixing.fixture, design.forces
    outline = {"x": fixture.width, "y": fixture.length}
    depth = design.h_ef.number if design.h_ef else 50
    extent = {
        side: SIGN[side]
        * (
            (outline[axis] or 0) / 2
            or max(float((SIGN[side] * geometry.coordinates[axis]).max()), 0) + depth
        )
        for side, axis in AXIS.items()
    }
    size = max(extent["right"] - extent["left"], extent["top"] - extent["bottom"])
    view = View(geometry, extent, max(1.5 * size, 4 * depth), (185, 150), shorten=True)
    canvas = view.canvas
    view.draw_concrete()
    if fixture.width:
        corners = view.at(extent["left"], extent["bottom"]), view.at(extent["right"], extent["top"])
        canvas.box(*corners, fill="white", width=0.9)
    solved = design.in_scope or not forces.is_bent(case)
    is_bent = solved and forces.is_bent(case)
    zones = forces.plate.compressed_zones(int(case.index[0])) if is_bent else []
    for zone in zones:
        style: dict[str, Any] = {"stroke": "none"} if fixture.profile else {"dash": DASHED}
        canvas.path([view.at(x, y) for x, y, _ in zone], fill=SHADE, **style)
    if fixture.profile:
        draw_profile(view, fixture.profile, forces.plate if design.in_scope else None)
    view.draw_edges()
    _loads_at_centre(canvas, case)
    pulled = np.flatnonzero(forces.in_tension(case)[0]).tolist() if solved else []
    view.draw_anchors(pulled, design.installation.hole[0] if design.installation.hole else 0)
    for axis in ENDS:
        _dimension_plan(view, axis, outline[axis])
    if fixture.profile and design.in_scope:
        letter_strips(view, forces.plate)
    _key(view, case, bool(pulled), bool(zones), bool(fixture.profile and design.in_scope))
    return canvas.finish()


def _dimension_plan(view: View, axis: str, outline: float | None) -> None:
    geometry, (low, high) = view.geometry, ENDS[axis]
    stops, labels = [view.outermost[low]], []
    if spacing := geometry.spacings.get(axis):
        bays = geometry.counts[axis] - 1
        stops.append(view.outermost[high])
        labels.append(f"{bays} × " * (bays > 1) + length(spacing.number))
    elif len(line := geometry.lines[axis]) > 1:
        has_room = exceeds(np.diff(line).min() * view.scale, _ROOM_FOR_A_LABEL)
        stops = list(line) if has_room else [line[0], line[-1]]
        labels += map(length, np.diff(stops).tolist())
    for side in (side for side in (low, high) if side in view.edges):
        position = 0 if side == low else len(stops)
        stops.insert(position, view.edges[side])
        labels.insert(
            position, "~" * (side in view.shortened) + length(geometry.edges[side].number)
        )
    tier = 0
    if labels:
        view.dimension(axis, stops, labels, tier)
        tier += 1
    if outline:
        view.dimension(axis, [-outline / 2, outline / 2], [length(outline)], tier)


def _loads_at_centre(canvas: Canvas, case: Cases) -> None:
    Vx, Vy, T = (float(case.design_values(name)[0]) for name in ("Vx", "Vy", "T"))
    canvas.path([(-5, 0), (5, 0)], 0.4)
    canvas.path([(0, -5), (0, 5)], 0.4)
    if V := math.hypot(Vx, Vy):
        canvas.arrow((0, 0), (26 * Vx / V, -26 * Vy / V), 1.3)
        for step in range(0, 27, 5):
            canvas.keep_clear((step * Vx / V, -step * Vy / V), 1.5)
    if T:
        arc = [
            (9 * math.cos(a), -9 * math.sin(a)) for a in np.linspace(0, math.copysign(4.6, T), 14)
        ]
        canvas.path(arc, 0.8)
        canvas.arrowhead(arc[-3], arc[-1], 4)


def _key(view: View, case: Cases, pulled: bool, compressed: bool, has_strips: bool) -> None:
    canvas = view.canvas
    x, y = canvas.bounds[2] + 12, view.along("y", view.seen["top"]) + 28
    for name, end, place in (("x", (x + 20, y), (x + 26, y)), ("y", (x, y - 20), (x + 7, y - 20))):
        canvas.arrow((x, y), end)
        canvas.label(name, place)
    loads = [
        f"{SYMBOLS[name]} = {with_unit(figure(value, kind, FIGURES), kind)}".replace("\xa0", " ")
        for name, kind in KINDS.items()
        if (value := float(case.design_values(name)[0]))
    ]
    canvas.key((x, y + 14), loads)
    y += 20 + 10.7 * len(loads)
    if pulled:
        canvas.dot((x + 4, y), 2.5)
        canvas.label("in tension", (x + 12, y), align=0)
        y += 11
    if compressed:
        canvas.box((x, y - 3), (x + 8, y + 3), fill=SHADE, dash=DASHED)
        canvas.label("compressed", (x + 12, y), align=0)
        y += 11
    for words, dash in (("can bear", DASHED), ("strip", DOTTED)) if has_strips else ():
        canvas.box((x, y - 3), (x + 8, y + 3), dash=dash)
        canvas.label(words, (x + 12, y), align=0)
        y += 11
    if view.edges:
        canvas.path([(x, y), (x + 8, y)], 1.8)
        canvas.label("edge", (x + 12, y), align=0)


def section(design: Design) -> Drawing | None:
    if not ((design.installation.hole or design.installation.drawn) and design.h_ef):
        return None
    h_ef, fixture, drawn = design.h_ef.number, design.fixing.fixture, design.installation.drawn
    diameter, hole = design.installation.hole or (drawn.diameter if drawn else 0, h_ef)
    h, plate, gap = design.geometry.h.number, fixture.thickness or 0, fixture.stand_off
    shown = min(h, 3 * max(hole, h_ef)) if h else 1.4 * max(hole, h_ef)
    scale = 135 / (shown + plate + gap + diameter)
    half, r, canvas = 27, diameter * scale / 2, Canvas()
    bottom, top = shown * scale, -(plate + gap) * scale
    canvas.box((-half, 0), (half, bottom), fill=CONCRETE, stroke="none")
    canvas.path([(-half, 0), (half, 0)], 0.9)
    canvas.path([(-half, bottom), (half, bottom)], 0.9 if h else 0.4, "" if h else DASHED)
    if fixture.grout:
        canvas.box((-half + 2, -gap * scale), (half - 2, 0), fill=SHADE, width=0.4)
    if drawn and drawn.head:
        wide, foot = min(drawn.head[0] * scale / 2, half - 2), h_ef * scale
        canvas.box((-wide, foot), (wide, foot + max(drawn.head[1] * scale, 2)), fill=INK)
    else:
        canvas.box((-r, 0), (r, hole * scale), fill=SHADE if drawn and drawn.is_bonded else "white")
    if plate:
        canvas.box((-half + 5, top), (half - 5, -gap * scale), fill="white", width=0.9)
    canvas.box((-0.7 * r, top - 1.8 * r), (0.7 * r, h_ef * scale), fill=GREY)
    canvas.box((-1.4 * r, top - 1.1 * r), (1.4 * r, top), fill=INK)
    canvas.label(
        f"{'hole ' * bool(design.installation.hole)}ø{length(diameter)}", (0, top - 1.8 * r - 8)
    )
    if drawn and not (drawn.is_bonded or drawn.head):
        foot = h_ef * scale
        sleeve = [(-0.7 * r, foot - 2.5 * r), (0.7 * r, foot - 2.5 * r), (1.3 * r, foot)]
        canvas.path([*sleeve, (-1.3 * r, foot), sleeve[0]], fill=INK)
    above = [(top, f"t_fix {length(plate)}")] * bool(plate)
    if gap:  # On a line of its own, as it and the plate are both too thin for their labels.
        canvas.dimensions([-gap * scale, 0], [f"e_gap {length(gap)}"], -half - 26, True, out=-1)
        above += [(-gap * scale, "")] * bool(plate)
    stops, labels = zip(*above, (0, f"h_ef {length(h_ef)}"), strict=True)
    canvas.dimensions([*stops, h_ef * scale], labels, -half - 7, upright=True, out=-1)
    chains = []
    if drawn and drawn.lever_arm:
        middle = top + plate * scale / 2
        chains.append(([middle, middle + drawn.lever_arm * scale], f"l {length(drawn.lever_arm)}"))
    if drawn and drawn.head and shown == h:
        behind = h - h_ef - drawn.head[1]
        chains.append(([bottom - behind * scale, bottom], f"c_h {length(behind)}"))
    if design.installation.hole:
        chains.append(([0, hole * scale], f"{'h_1' if drawn else 'h_o'} {length(hole)}"))
    if h:
        chains.append(([0, bottom], "~" * (shown < h) + f"h {length(h)}"))
    for tier, (ends, label) in enumerate(chains):
        canvas.dimensions(ends, [label], half + 7 + 19 * tier, upright=True)
    return canvas.finish()
