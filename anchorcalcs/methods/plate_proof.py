"""Prove a plate's solution: from its plane of strain back to the loads, by equilibrium."""

import math
from dataclasses import dataclass

from anchorcalcs.equations import plate
from anchorcalcs.equations.common import largest
from anchorcalcs.errors import InternalError
from anchorcalcs.methods.cases import Cases
from anchorcalcs.methods.forces import Forces
from anchorcalcs.methods.plate import E_C
from anchorcalcs.methods.sums import moment_of, sum_of
from anchorcalcs.methods.working import Value, Working, given
from anchorcalcs.sources import GEOMETRY, STATICS
from anchorcalcs.units import FORCE, LENGTH


@dataclass(frozen=True)
class _Point:
    at: dict[str, Value]
    load: Value | None


def prove_plate(w: Working, forces: Forces, case: Cases) -> None:
    applied = [case.load(w, name) for name in ("N", "Mx", "My")]
    w.say(
        "The plane of strain is found by iteration. The three sums at the end prove it: they "
        "give back {}, {} and {}.",
        *applied,
    )
    stretched = [int(i) for i in forces.plate.in_tension(case)[0].nonzero()[0]]
    anchors = [
        _Point({a: forces.geometry.coordinate(i, a) for a in "xy"}, forces.tension(w, case, i))
        for i in stretched
    ]
    if slack := [str(i + 1) for i in range(forces.geometry.size) if i not in stretched]:
        w.say("No tension on anchor{} {}.", "s" * (len(slack) > 1), ", ".join(slack))
    N_t, x_t, y_t = _resultant(w, anchors, "N_t", "t", "the anchors' tension")
    C, x_C, y_C = _resultant(w, _compression(w, forces, case), "C", "C", "the compression")
    sums = (
        w.solve(plate.force_balance, N_t, C),
        w.solve(plate.moment_balance_x, N_t, y_t, C, y_C),
        w.solve(plate.moment_balance_y, N_t, x_t, C, x_C),
    )
    size = float(abs(forces.plate.corners).max())
    for found, load, arm in zip(sums, applied, (1, size, size), strict=True):
        slack_allowed = 1e-6 * (float(N_t) + float(C)) * arm
        if not math.isclose(float(found), float(load), abs_tol=slack_allowed):
            raise InternalError(f"the plate is not in equilibrium in case {case.name}")
    w.say("The plate is in equilibrium: these equal {}, {} and {}.", *applied)


def _resultant(w: Working, points: list[_Point], name: str, index: str, what: str) -> list[Value]:
    loads = [point.load for point in points if point.load]
    if not loads:
        nowhere = (given(f"{axis}_{index}", 0, LENGTH, "it has no arm", STATICS) for axis in "xy")
        return [given(name, 0, FORCE, f"{what} is nil", STATICS), *nowhere]
    if len(points) == 1:
        return [loads[0], *points[0].at.values()]
    total = sum_of(w, loads, name, f"Resultant of {what}")
    centre = []
    for axis in "xy":
        arms = [point.at[axis] for point in points]
        S = moment_of(w, loads, arms, f"S_{index},{axis}", f"First moment of {what} along ${axis}$")
        centre.append(w.solve(plate.line_of_action, S, total, name=f"{axis}_{index}"))
    return [total, *centre]


def _compression(w: Working, forces: Forces, case: Cases) -> list[_Point]:
    """The compression on each triangle of the compressed zone, and where it acts."""
    zone = forces.plate.compressed_zone(int(case.index[0]))
    if not zone:
        w.say("The plate lifts clear of the concrete: there is no compressed zone.")
        return []
    labels = "PQRSU"[: len(zone)]
    w.say("The compressed zone is {}. It is cut into triangles from P.", labels)
    corners = [_corner(w, forces, case, *each) for each in zip(labels, zone, strict=True)]
    pressures = [corner.load for corner in corners if corner.load]
    if len(pressures) > 1:
        w.solve(largest, pressures, name="σ_max", title="Peak pressure on the concrete")
    else:
        w.say("The peak pressure on the concrete is {}.", pressures[0])
    return [
        _triangle(w, "P" + labels[i : i + 2], [corners[0], *corners[i : i + 2]])
        for i in range(1, len(corners) - 1)
        if any(corner.load and float(corner.load) for corner in (corners[0], *corners[i : i + 2]))
    ]


def _corner(
    w: Working, forces: Forces, case: Cases, label: str, point: tuple[float, float, str]
) -> _Point:
    epsilon_0, *slopes = forces.plate.plane(case)
    kappa, along = dict(zip("xy", slopes, strict=True)), point[2]
    at = {
        axis: given(f"{axis}_{label}", number, LENGTH, "on the outline of the plate", GEOMETRY)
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
        title=f"The neutral axis meets the outline at {label}",
    )
    return _Point(at, None)


def _triangle(w: Working, label: str, corners: list[_Point]) -> _Point:
    coordinates = {axis: [corner.at[axis] for corner in corners] for axis in "xy"}
    loaded = [corner for corner in corners if corner.load]
    pressures = [corner.load for corner in corners if corner.load]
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
            *(coordinates[axis], pressures, [corner.at[axis] for corner in loaded]),
            name=f"{axis}_{label}",
            title=f"Where it acts, along ${axis}$",
        )
        for axis in "xy"
    }
    return _Point(centre, force)
