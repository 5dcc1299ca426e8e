"""Prove a plate's solution: from its plane of strain back to the loads, by equilibrium."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from anchorcalcs.basics.errors import InternalError
from anchorcalcs.basics.sources import GEOMETRY, STATICS
from anchorcalcs.basics.text import joined, markup
from anchorcalcs.basics.units import FORCE, LENGTH, MOMENT, STRESS
from anchorcalcs.equations import plate
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import ACROSS, ENDS
from anchorcalcs.statics.plate import E_C, Zone
from anchorcalcs.working.sums import Resultant, placed, total_of
from anchorcalcs.working.working import Value, Working, given

_PLANE_FIGURES = 6
_CORNERS = "PQRSUVWXYZDEGHJKLMNT"
"""Enough for four rectangles that the neutral axis cuts."""
_MOMENT_ALONG = {"y": "Mx", "x": "My"}
_PROVED_WITHIN = 1e-6
_FORCES, _MOMENTS = (
    replace(balance, noise=_PROVED_WITHIN / 2)
    for balance in (plate.force_balance, plate.moment_balance)
)
"""What the iteration leaves of a sum that should be zero is not printed as a figure."""


@dataclass(frozen=True)
class _Point:
    at: dict[str, Value]
    sigma: Value


def prove_plate(w: Working, forces: Forces, case: Cases) -> None:
    stretched = [int(i) for i in forces.in_tension(case)[0].nonzero()[0]]
    axes = forces.unbalanced_axes(case, stretched)
    moments = [each for each in _MOMENT_ALONG if each in axes]
    applied = [case.load(w, name) for name in ("N", *map(_MOMENT_ALONG.__getitem__, moments))]
    slack = [str(i + 1) for i in range(forces.geometry.size) if i not in stretched]
    w.say(
        "{}The plane of strain is found by iteration, and proved by giving back {} and {}.{}",
        markup(f"The plate tilts along ${axes}$ only. ") if len(axes) == 1 else "",
        joined(", ", [each.as_text() for each in applied[:-1]]),
        applied[-1],
        f" No tension on anchor{'s' * (len(slack) > 1)} {', '.join(slack)}." * bool(slack),
    )
    plane = forces.plate.plane(case) if axes == "xy" else forces.plate.plane_along(case, axes)
    w.state(*plane, figures=_PLANE_FIGURES)
    N = _pulls(w, forces, case, stretched, axes) if stretched else _nil("N^g_Sd", "g")
    if not (zones := forces.plate.compressed_zones(int(case.index[0]))):
        w.say("The plate is clear of the concrete: there is no compressed zone.")
        C = _nil("C", "C")
    elif axes == "xy":
        C = _triangles(w, forces, case, zones)
    else:
        C = (_bands if forces.plate.strips else _strip)(w, forces, case, axes)
    sums = [w.solve(_FORCES, N.F, C.F)]
    for axis in moments:
        with_, against = (N, C) if axis == "y" else (C, N)
        name, title = f"ΣM_{ACROSS[axis]}", f"About ${ACROSS[axis]}$"
        sums.append(w.solve(_MOMENTS, with_.S[axis], against.S[axis], name=name, title=title))
    size = max(map(abs, forces.geometry.bearing.values()))
    for found, load, arm in zip(sums, applied, (1, size, size), strict=False):
        slack_allowed = _PROVED_WITHIN * (float(N.F) + float(C.F)) * arm
        if not math.isclose(float(found), float(load), abs_tol=slack_allowed):
            raise InternalError(f"the plate is not in equilibrium in case {case.name}")
        w.gives_back(found, load)


def _pulls(w: Working, forces: Forces, case: Cases, anchors: list[int], axes: str) -> Resultant:
    """The prying forces balance within each strip, so the plate's equilibrium is without them."""
    strips = forces.plate.strips
    if not (strips and strips.pries):
        return forces.tension_together(w, case, anchors)
    caption = "The pull $F$ on each anchor, its first moments, and its tension with prying"
    heads = *axes, "k", "F", *(f"S_{axis},F" for axis in axes), "p", "N_Sd"
    with w.sheet(caption, "Anchor", *heads) as rows:
        parts = []
        for anchor in anchors:
            at = {axis: forces.geometry.coordinate(anchor, axis) for axis in axes}
            parts.append(
                part := placed(w, forces.plate.pull(w, case, anchor), at, f"F,{anchor + 1}")
            )
            strip, N = strips.of(w, anchor), forces.tension(w, case, anchor)
            cells = *at.values(), strip.k, part.F, *part.S.values(), strip.p, N
            rows.append((str(anchor + 1), cells))
        whole = total_of(w, parts, "F_g", "F,g")
        sums = *[None] * (len(axes) + 1), whole.F, *whole.S.values(), None, None
        rows += [("Sum", sums)] * (len(parts) > 1)
    return whole


def _nil(name: str, label: str) -> Resultant:
    S = {
        axis: given(f"S_{axis},{label}", 0, MOMENT, f"${name}$ has no moment", STATICS)
        for axis in "xy"
    }
    return Resultant(given(name, 0, FORCE, "there is no such force", STATICS), S)


def _strip(w: Working, forces: Forces, case: Cases, axis: str) -> Resultant:
    """The compression where the neutral axis is parallel to a side."""
    bounds, plane = forces.geometry.bearing, forces.plate.plane_along(case, axis)
    sides = {
        side: given(
            f"{axis}_{side}", bounds[side], LENGTH, f"the {side} side of what bears", GEOMETRY
        )
        for side in ENDS[axis]
    }
    (corners,) = forces.plate.compressed_zones(int(case.index[0]))
    pressed = [
        side
        for side, at in sides.items()
        if any(not along and point["xy".index(axis)] == at.number for *point, along in corners)
    ]
    ends = [sides[side] for side in pressed]
    if len(pressed) == 1:
        ends.append(w.solve(plate.neutral_axis, *plane, name=f"{axis}_n"))
    a = w.solve(plate.zone_depth, *ends)
    sigma = [
        w.solve(
            plate.pressure_one_way,
            *(E_C, *plane, sides[side]),
            name=f"σ_{side}",
            title="Peak pressure" if len(pressed) == 1 else f"Pressure under the {side} side",
        )
        for side in pressed
    ]
    low, high = (bounds[side] for side in ENDS[ACROSS[axis]])
    b = given("b_C", high - low, LENGTH, "width of what bears", GEOMETRY)
    C = w.solve(plate.strip_force, sigma, a, b)
    if len(pressed) == 1:
        centre = w.solve(plate.wedge_centre, *ends, name=f"{axis}_C")
    else:
        centre = w.solve(plate.trapezium_centre, *ends, *sigma, name=f"{axis}_C")
    return placed(w, C, {axis: centre}, "C")


def _bands(w: Working, forces: Forces, case: Cases, axis: str) -> Resultant:
    """The same under a profile: in bands across the bearing area, each of one width."""
    plane, along = forces.plate.plane_along(case, axis), "xy".index(axis)
    zones = [
        np.array([point[:2] for point in z]) for z in forces.plate.compressed_zones(case.index[0])
    ]
    spans = [(z[:, along].min(), z[:, along].max(), np.ptp(z[:, 1 - along])) for z in zones]
    sides = {round(at, 7) for at in forces.plate.corners[:, along].tolist()}
    levels = sorted({round(float(at), 7): float(at) for span in spans for at in span[:2]}.items())
    ends: list[tuple[Value, Value | None]] = []
    for number, (level, at) in enumerate(levels, start=1):
        if level in sides:
            name, meaning = f"{axis}_P{number}", "a side of the bearing area"
            ends.append((Value(name, at, LENGTH, meaning, GEOMETRY, is_rounded=True), None))
        else:
            nil = case.tagged(given("σ_n", 0, STRESS, "on the neutral axis", STATICS))
            ends.append((w.solve(plate.neutral_axis, *plane, name=f"{axis}_n"), nil))
    caption = "The compression on each band of the bearing area, of width $b$, between two lines"
    heads = f"{axis}_1", f"{axis}_2", "σ_1", "σ_2", "b", "C", f"{axis}_C", f"S_{axis}"
    with w.sheet(caption, "Band", *heads) as rows:
        parts: list[Resultant] = []
        for pair in pairwise(ends):
            lines, label = [at for at, _ in pair], str(len(parts) + 1)
            middle = sum(map(float, lines)) / 2
            if not (width := sum(b for low, high, b in spans if low < middle < high)):
                continue
            sigma = [
                nil
                or w.solve(
                    plate.pressure_one_way,
                    E_C,
                    *plane,
                    at,
                    name=f"σ{at.symbol[1:]}",
                    title="Pressure",
                )
                for at, nil in pair
            ]
            b = Value(f"b_C{label}", width, LENGTH, "width that bears", GEOMETRY, is_rounded=True)
            C = w.solve(plate.band_force, *sigma, *lines, b, name=f"C_{label}")
            centre = w.solve(plate.trapezium_centre, *lines, *sigma, name=f"{axis}_C{label}")
            parts.append(part := placed(w, C, {axis: centre}, f"C{label}"))
            rows.append((label, [*lines, *sigma, b, C, centre, part.S[axis]]))
        whole = total_of(w, parts, "C", "C")
        rows += [("Sum", [*[None] * 5, whole.F, None, whole.S[axis]])] * (len(parts) > 1)
    return whole


def _triangles(w: Working, forces: Forces, case: Cases, zones: list[Zone]) -> Resultant:
    points = list(dict.fromkeys(point for zone in zones for point in zone))
    labels = dict(zip(points, _CORNERS, strict=False))
    caption = "The corners of the compressed zone. The largest $σ$ is the peak pressure"
    with w.sheet(caption, "Corner", "x", "y", "σ") as rows:
        corners = {label: _corner(w, forces, case, label, at) for at, label in labels.items()}
        rows += [(label, [*c.at.values(), c.sigma]) for label, c in corners.items()]
    fans = ((zone[0], *pair) for zone in zones for pair in pairwise(zone[1:]))
    caption = "The compression on each triangle of the zone, and where it acts"
    with w.sheet(caption, "Triangle", "A", "x", "y", "C", "S_x", "S_y") as rows:
        parts = []
        for label in ("".join(map(labels.__getitem__, each)) for each in fans):
            three = [corners[letter] for letter in label]
            if any(float(corner.sigma) for corner in three):
                area, C, centre = _triangle(w, label, three)
                parts.append(part := placed(w, C, centre, label))
                rows.append((label, [area, *centre.values(), C, *part.S.values()]))
        whole = total_of(w, parts, "C", "C") if parts else _nil("C", "C")
        rows += [("Sum", [None, None, None, whole.F, *whole.S.values()])] * (len(parts) > 1)
    return whole


def _corner(
    w: Working, forces: Forces, case: Cases, label: str, point: tuple[float, float, str]
) -> _Point:
    epsilon_0, *slopes = forces.plate.plane(case)
    kappa, along = dict(zip("xy", slopes, strict=True)), point[2]
    at = {
        axis: Value(
            f"{axis}_{label}",
            number,
            LENGTH,
            "on the outline of what bears",
            GEOMETRY,
            is_rounded=bool(forces.plate.strips),
        )
        for axis, number in zip("xy", point[:2], strict=True)
    }
    if not along:
        arguments = E_C, epsilon_0, kappa["x"], at["x"], kappa["y"], at["y"]
        title = f"Pressure under the corner {label}"
        return _Point(at, w.solve(plate.pressure, *arguments, name=f"σ_{label}", title=title))
    across = "y" if along == "x" else "x"
    at[along] = w.solve(
        plate.neutral_point,
        *(epsilon_0, kappa[across], at[across], kappa[along]),
        name=f"{along}_{label}",
        title=f"The neutral axis at {label}",
    )
    return _Point(at, case.tagged(given(f"σ_{label}", 0, STRESS, "on the neutral axis", STATICS)))


def _triangle(
    w: Working, label: str, corners: list[_Point]
) -> tuple[Value, Value, dict[str, Value]]:
    coordinates = {axis: [corner.at[axis] for corner in corners] for axis in "xy"}
    pressures = [corner.sigma for corner in corners]
    area = w.solve(
        plate.triangle_area,
        *(coordinates["x"] + coordinates["y"]),
        name=f"A_{label}",
        title=f"Area of {label}",
    )
    title = f"Compression on {label}"
    force = w.solve(plate.triangle_force, area, pressures, name=f"C_{label}", title=title)
    centre = {
        axis: w.solve(
            plate.triangle_centre,
            *(coordinates[axis], pressures, coordinates[axis]),
            name=f"{axis}_{label}",
            title=f"Where it acts, along ${axis}$",
        )
        for axis in "xy"
    }
    return area, force, centre
