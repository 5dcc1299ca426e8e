"""The concrete under a plate: how much it bears, and on what area under a profile."""

from dataclasses import dataclass

from anchorcalcs.basics.sources import GEOMETRY, INPUT
from anchorcalcs.basics.ties import least
from anchorcalcs.basics.units import FACTOR, LENGTH, STRESS
from anchorcalcs.equations import flexible_plate as flexible
from anchorcalcs.project.models import Fixing
from anchorcalcs.project.names import cube_strength, cylinder_strength, is_strength
from anchorcalcs.statics.geometry import ENDS, SIGN, Geometry
from anchorcalcs.statics.rectangles import without_overlap
from anchorcalcs.working.shapes import Rectangle
from anchorcalcs.working.working import Value, Working, given

_STRONGEST = 60


@dataclass(frozen=True)
class Bearing:
    """Of a fixing in concrete whose plate has an outline."""

    fixing: Fixing
    geometry: Geometry

    @property
    def f_y(self) -> Value:
        return given("f_y", self.fixing.fixture.f_y, STRESS, "yield strength of the plate")

    def _f_ck(self, w: Working) -> Value:
        material = self.fixing.base.material
        if material.startswith("B"):
            cube = given("β_WN", cube_strength(material), STRESS, f"cube strength of {material}")
            return w.solve(flexible.din_cylinder, cube)
        if (f_ck := cylinder_strength(material)) > _STRONGEST:
            return given("f_ck", _STRONGEST, STRESS, "the most that counts", flexible.BEARING)
        named = "the concrete" if is_strength(material) else material
        return given("f_ck", f_ck, STRESS, f"cylinder strength of {named}")

    def _beyond(self, w: Working, side: str, axis: str) -> Value:
        geometry = self.geometry
        reach = float((SIGN[side] * geometry.coordinates[axis]).max())
        meaning = f"from the centre of the fixture to the anchors nearest the {side} edge"
        outermost = given(f"r_{side}", reach, LENGTH, meaning, GEOMETRY)
        arguments = geometry.edges[side], outermost, geometry.outline[axis]
        return w.solve(flexible.beyond_plate, *arguments, name=f"a_{axis}")

    def _k_j(self, w: Working) -> Value:
        """An edge is worked only if it lowers the factor."""
        geometry, quiet = self.geometry, Working()
        sides = [(s, axis) for axis, ends in ENDS.items() for s in ends if s in geometry.edges]

        def beside(w: Working, k_j: Value, side: str, axis: str) -> Value:
            a = self._beyond(w, side, axis)
            return w.solve(flexible.concentration_near_edge, k_j, a, geometry.outline[axis])

        arguments = geometry.h, *geometry.outline.values()
        free = quiet.solve(flexible.concentration, *arguments)
        if sides:
            nearest = least(sides, lambda each: float(beside(quiet, free, *each)))
            if float(beside(quiet, free, *nearest)) < float(free):
                k_j = w.solve(flexible.concentration, *arguments, name="k_j,h")
                return beside(w, k_j, *nearest)
        title = "Concentration factor" + ", which no edge lowers" * bool(sides)
        return w.solve(flexible.concentration, *arguments, title=title)

    def f_jd(self, w: Working) -> Value:
        number = self.fixing.factors.gamma_c
        source = INPUT if "gamma_c" in self.fixing.factors.model_fields_set else flexible.BEARING
        gamma_c = given("γ_c", number, FACTOR, "factor for concrete", source)
        return w.solve(flexible.bearing_strength, self._k_j(w), self._f_ck(w), gamma_c)

    def width(self, w: Working) -> Value:
        ratio = w.solve(flexible.spread_ratio, self.f_y, self.f_jd(w))
        return w.solve(flexible.bearing_width, self.geometry.clamped[0], ratio)

    def area(self) -> list[Rectangle]:
        """The walls, grown on every side, and cut to the plate and to the concrete."""
        profile, bounds = self.fixing.fixture.profile, self.geometry.bearing
        left, bottom, right, top = (bounds[side] for side in ("left", "bottom", "right", "top"))
        if not profile:
            return [(left, bottom, right, top)]
        c = float(self.width(Working()))
        grown = (
            (max(l - c, left), max(b - c, bottom), min(r + c, right), min(t + c, top))
            for l, b, r, t in profile.walls
        )
        return without_overlap(tuple(sorted(g for g in grown if g[0] < g[2] and g[1] < g[3])))
