"""A fixing's plate: the area that bears, its plane of strain, and the anchor forces from that."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from string import ascii_uppercase

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.basics.sources import GEOMETRY, ours
from anchorcalcs.basics.ties import first_of_worst
from anchorcalcs.basics.units import AREA, FACTOR, LENGTH, PER_LENGTH, STRESS
from anchorcalcs.catalogue.products import thread_diameter
from anchorcalcs.catalogue.tables import table
from anchorcalcs.equations import plate
from anchorcalcs.equations.flexible_plate import with_prying
from anchorcalcs.project.models import Fixing
from anchorcalcs.statics.bearing import Bearing
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.geometry import Floats, Geometry
from anchorcalcs.statics.plate_solver import Solution, solve_on_anchors, solve_plate
from anchorcalcs.statics.strips import Strips
from anchorcalcs.working.working import Value, Working, given

_SOURCE = ours("rigid-plate")
E_S = given("E_s", 210_000, STRESS, "modulus of the anchors", _SOURCE)
E_C = given("E_c", 30_000, STRESS, "modulus of the concrete", _SOURCE)
_PLANE = (
    ("ε_0", FACTOR, "strain at the centre"),
    ("κ_x", PER_LENGTH, "slope along $x$"),
    ("κ_y", PER_LENGTH, "slope along $y$"),
)
Zone = list[tuple[float, float, str]]
"""Its corners, anticlockwise. Each is one of a rectangle (""), or the point where the neutral axis
crosses a side that runs along "x" or "y"."""


@dataclass(frozen=True)
class PlateModel:
    """All that a plate's solution depends on, but the loads. Points are rows of x, y, as bytes."""

    anchors: bytes
    corners: bytes
    """Of the rectangles that bear. There may be none."""
    stiffness: tuple[float, ...]
    prying: tuple[float, ...]

    def solve(self, loads: Floats) -> Solution:
        """`loads` are rows of N, Mx, My."""
        group, outline = (np.frombuffer(p).reshape(-1, 2) for p in (self.anchors, self.corners))
        if not len(outline):
            return solve_on_anchors(group, np.array(self.stiffness), loads)
        return solve_plate(group, outline, np.array(self.stiffness), E_C.number, loads)

    def tensions(self, plane: Floats) -> Floats:
        """With prying. A row for each plane of strain, a column for each anchor."""
        anchors = np.frombuffer(self.anchors).reshape(-1, 2)
        strain = plane[:, :1] + plane[:, 1:] @ anchors.T
        # An anchor on the neutral axis must not widen the cone through rounding.
        terms = np.abs(plane[:, :1]) + np.abs(plane[:, 1:]) @ np.abs(anchors.T)
        return np.where(strain > 1e-7 * terms, np.multiply(self.stiffness, self.prying) * strain, 0)


@dataclass(frozen=True)
class Seating:
    """What a family says of the plate's supports."""

    A_s: Value | None = None
    d: Value | None = None
    """Both by default those of the thread."""
    bears: bool = True
    """Whether the plate can press on the concrete. If not, the anchors alone carry it."""
    solves_compression: bool = False
    """Whether the pressure is wanted under a plate that is only pressed."""


@lru_cache(maxsize=16)
def _solved(model: PlateModel, loads: bytes) -> Solution:
    """Kept, because trying other anchors or edges mostly leaves the plate as it was."""
    return model.solve(np.frombuffer(loads).reshape(-1, 3))


def _thread_area(size: str) -> Value:
    area = table("threads", "stress_area")[size]["A_s"]
    source = ours(area.source.ruling or "rigid-plate")
    return given("A_s", area.number, AREA, f"stress area of the {size} thread", source)


class Plate:
    def __init__(
        self,
        fixing: Fixing,
        geometry: Geometry,
        cases: Cases,
        bent: NDArray[np.bool_],
        seating: Seating,
    ) -> None:
        self._geometry, self._cases, self._bent = geometry, cases, bent
        size, profile = fixing.anchor.size or "", fixing.fixture.profile
        self.A_s, self.bearing = seating.A_s or _thread_area(size), Bearing(fixing, geometry)
        self.d = seating.d or given("d", thread_diameter(size), LENGTH, "of the thread", GEOMETRY)
        self.rectangles = self.bearing.area() if seating.bears else []
        corners = [[(l, b), (r, b), (r, t), (l, t)] for l, b, r, t in self.rectangles]
        self.corners: Floats = np.array(corners, dtype=float).reshape(-1, 2)
        self.strips: Strips | None = None
        k = p = np.ones(geometry.size)
        if profile:
            self.strips = Strips(profile, geometry, self.d, self.A_s, seating.bears)
            k, p = self.strips.k, self.strips.p
        stiffness = tuple((E_S.number * self.A_s.number * k).tolist())
        points = geometry.points.tobytes(), self.corners.tobytes()
        self.model = PlateModel(*points, stiffness, tuple(p.tolist()))

    @property
    def pries(self) -> bool:
        return bool(self.strips and self.strips.pries)

    @cached_property
    def solution(self) -> Solution:
        """For all of the cases; those without a moment have no strain here."""
        loads = np.column_stack([self._cases.design_values(name) for name in ("N", "Mx", "My")])
        found = _solved(self.model, loads[self._bent].tobytes())
        plane, converged = np.zeros((len(loads), 3)), np.ones(len(loads), dtype=bool)
        plane[self._bent], converged[self._bent] = found.plane, found.converged
        return Solution(plane, converged)

    def plane(self, cases: Cases) -> list[Value]:
        return [
            cases.tagged(Value(name, column, kind, meaning, _SOURCE, is_rounded=True))
            for (name, kind, meaning), column in zip(
                _PLANE, self.solution.plane.take(cases.index, axis=0).T, strict=True
            )
        ]

    def plane_along(self, case: Cases, axis: str) -> tuple[Value, Value]:
        """The strain at the centre, and the slope."""
        epsilon_0, kappa_x, kappa_y = self.plane(case)
        return epsilon_0, kappa_x if axis == "x" else kappa_y

    def one_way(self, case: Cases) -> str:
        """The axis along which one case's strain varies, if nothing tilts the plate across it."""
        _, *slopes = self.solution.plane[case.index[0]]
        for axis, slope, moment in (("y", slopes[0], "My"), ("x", slopes[1], "Mx")):
            if not slope and not case.design_values(moment)[0]:
                return axis
        return ""

    def pull(self, w: Working, cases: Cases, anchor: int) -> Value:
        """What the plate's equilibrium puts on an anchor, before prying."""
        x, y = (self._geometry.coordinate(anchor, axis) for axis in "xy")
        k = self.strips.of(w, anchor).k if self.strips else None
        name, title = ("F_", "Pull") if self.pries else ("N_Sd,", "Tension")
        about = {"name": f"{name}{anchor + 1}", "title": f"{title} on anchor {anchor + 1}"}
        if w.prints and (axis := self.one_way(cases)):
            arguments = E_S, self.A_s, *self.plane_along(cases, axis), x if axis == "x" else y
            return w.solve(plate.anchor_force_one_way, *arguments, k, **about)
        return self._pull(w, cases, x, y, k, **about)

    def force(self, w: Working, cases: Cases, anchor: int) -> Value:
        F = self.pull(w, cases, anchor)
        if not (self.strips and self.pries):
            return F
        name, title = f"N_Sd,{anchor + 1}", f"Tension on anchor {anchor + 1}, with prying"
        return w.solve(with_prying, self.strips.of(w, anchor).p, F, name=name, title=title)

    def forces(self, w: Working, cases: Cases, anchors: Sequence[int]) -> Value:
        """For screening: a row for each anchor."""
        x, y = (self._geometry.arms(axis, anchors) for axis in "xy")
        factor = None
        if strips := self.strips:
            factor = Value("pk", (strips.p * strips.k)[list(anchors), None], FACTOR)
        return self._pull(w, cases, x, y, factor, name="N_Sd,i")

    def _pull(
        self, w: Working, cases: Cases, x: Value, y: Value, k: Value | None, **about: str
    ) -> Value:
        epsilon_0, kappa_x, kappa_y = self.plane(cases)
        arguments = E_S, self.A_s, epsilon_0, kappa_x, x, kappa_y, y, k
        return w.solve(plate.anchor_force, *arguments, **about)

    @cached_property
    def outer_corners(self) -> Floats:
        """Those of the bearing area at which the pressure can peak, anticlockwise."""
        found: dict[tuple[float, ...], None] = {}
        for first, signs in enumerate(((-1, -1), (1, -1), (1, 1), (-1, 1))):
            corners = self.corners[first::4]
            further = (corners - corners[:, None]) * signs
            is_passed = np.any((further.min(axis=2) >= 0) & (further.max(axis=2) > 0), axis=1)
            found |= dict.fromkeys(map(tuple, corners[~is_passed].tolist()))
        return np.array(list(found)).reshape(-1, 2)

    def corner_pressures(self, cases: Cases) -> Floats:
        """For screening: a row for each case, a column for each outer corner."""
        plane = self.solution.plane[cases.index]
        strain = plane[:, :1] + plane[:, 1:] @ self.outer_corners.T
        terms = np.abs(plane[:, :1]) + np.abs(plane[:, 1:]) @ np.abs(self.outer_corners.T)
        return np.where(strain < -1e-7 * terms, -E_C.number * strain, 0.0)

    def _corner(self, number: int, label: str) -> list[Value]:
        return [
            Value(
                f"{axis}_{label}", at, LENGTH, "a corner of what bears", GEOMETRY, is_rounded=True
            )
            for axis, at in zip("xy", self.outer_corners[number].tolist(), strict=True)
        ]

    def peak_pressure(self, w: Working, cases: Cases) -> Value:
        pressures = self.corner_pressures(cases)
        if not w.prints:
            return Value("σ_max", pressures.max(axis=1), STRESS)
        x, y = self._corner(int(first_of_worst(pressures[0])), "σ")
        about = {"name": "σ_max", "title": "Peak pressure"}
        if axis := self.one_way(cases):
            arguments = E_C, *self.plane_along(cases, axis), x if axis == "x" else y
            return w.solve(plate.pressure_one_way, *arguments, **about)
        epsilon_0, kappa_x, kappa_y = self.plane(cases)
        return w.solve(plate.pressure, E_C, epsilon_0, kappa_x, x, kappa_y, y, **about)

    def pressures(self, w: Working, cases: Cases) -> list[Value]:
        (epsilon_0, kappa_x, kappa_y), found = self.plane(cases), []
        what = "what bears" if self.strips else "the plate"
        caption = f"The pressure under the corners of {what}; negative where it lifts"
        with w.sheet(caption, "Corner", "x", "y", "σ") as rows:
            for number, label in enumerate(ascii_uppercase[: len(self.outer_corners)]):
                x, y = self._corner(number, label)
                arguments = E_C, epsilon_0, kappa_x, x, kappa_y, y
                found.append(w.solve(plate.pressure, *arguments, name=f"σ_{label}"))
                rows.append((label, [x, y, found[-1]]))
        return found

    def compressed_zones(self, case: int) -> list[Zone]:
        """One for each rectangle that is pressed."""
        zones = (
            _pressed(each, self.solution.plane[case]) for each in self.corners.reshape(-1, 4, 2)
        )
        return [zone for zone in zones if zone]


def _pressed(corners: Floats, plane: Floats) -> Zone:
    epsilon_0, *kappa = plane
    strains = epsilon_0 + corners @ kappa
    strains[np.abs(strains) < 1e-7 * (abs(epsilon_0) + np.abs(corners) @ np.abs(kappa))] = 0
    zone = []
    for i, axis in enumerate("xyxy"):
        start, end, here, there = corners[i], corners[i - 3], strains[i], strains[i - 3]
        if here <= 0:
            zone.append((start[0], start[1], ""))
        if here * there < 0:
            x, y = start + (end - start) * here / (here - there)
            zone.append((x, y, axis))
    return zone if strains.min() < 0 else []
