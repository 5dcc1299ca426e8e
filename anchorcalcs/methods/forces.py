"""The forces on each anchor."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.equations import loads
from anchorcalcs.methods.cases import Cases
from anchorcalcs.methods.geometry import AXIS, SIGN, Geometry
from anchorcalcs.methods.working import Value, Working
from anchorcalcs.sources import STATICS
from anchorcalcs.units import FORCE, TOLERANCE


class Forces:
    """The methods that take `cases` need them alike, as `batches` gives them."""

    def __init__(self, geometry: Geometry, cases: Cases) -> None:
        self.geometry, self.cases = geometry, cases
        N, Vx, Vy, Mx, My, T = cases.table.T
        x_g, y_g = (geometry.offset[axis].number for axis in "xy")
        self.bent: NDArray[np.bool_] = (Mx != 0) | (My != 0) | (geometry.is_offset & (N > 0))
        torsion = loads.torsion_about_group(T, Vx, Vy, x_g, y_g)
        self.twisted: NDArray[np.bool_] = abs(torsion) > TOLERANCE * (abs(T) + abs(Vx * y_g))
        self.sheared: NDArray[np.bool_] = (Vx != 0) | (Vy != 0)

    @property
    def has_shear(self) -> bool:
        return bool(self.sheared.any() or self.twisted.any())

    def batches(self) -> Iterator[Cases]:
        """The cases in groups that take the same branches."""
        return self.cases.grouped(self.bent, self.twisted, self.sheared, self.cases.is_service)

    def is_bent(self, cases: Cases) -> bool:
        return bool(self.bent[cases.index[0]])

    def is_twisted(self, cases: Cases) -> bool:
        return bool(self.twisted[cases.index[0]])

    def is_sheared(self, cases: Cases) -> bool:
        return bool(self.sheared[cases.index[0]])

    def tension(self, w: Working, cases: Cases, anchor: int) -> Value:
        return w.solve(loads.tension_share, cases.load(w, "N"), self.geometry.n)

    def resultant(self, w: Working, cases: Cases) -> Value:
        return w.solve(loads.resultant, cases.load(w, "Vx"), cases.load(w, "Vy"))

    def shear(self, w: Working, cases: Cases, anchor: int) -> Value:
        if not self.is_twisted(cases):
            return w.solve(loads.shear_share, self.resultant(w, cases), self.geometry.n)
        components = self.shear_components(w, cases, anchor)
        title = f"Shear on anchor {anchor + 1}"
        return w.solve(loads.resultant, *components, name=f"V_Sd,{anchor + 1}", title=title)

    def largest_shear(self) -> float:
        """On any anchor, in any case."""
        w, anchors = Working(), range(self.geometry.size)
        shears = (self.shear(w, batch, i).number for batch in self.batches() for i in anchors)
        return max(float(shear.max()) for shear in shears)

    def shear_components(self, w: Working, cases: Cases, anchor: int) -> list[Value]:
        T, sum_r2 = self._torsion(w, cases), self._polar_sum(w)
        return [
            w.solve(
                equation,
                cases.load(w, f"V{axis}"),
                self.geometry.n,
                T,
                self.geometry.radius(anchor, arm),
                sum_r2,
                name=f"V_{axis},{anchor + 1}",
                title=f"Shear along ${axis}$ on anchor {anchor + 1}",
            )
            for equation, axis, arm in ((loads.shear_x, "x", "y"), (loads.shear_y, "y", "x"))
        ]

    def torsion_force(self, w: Working, cases: Cases, anchor: int) -> Value:
        radii = [self.geometry.radius(anchor, axis) for axis in "xy"]
        return w.solve(loads.torsion_force, self._torsion(w, cases), *radii, self._polar_sum(w))

    def towards(self, w: Working, cases: Cases, side: str) -> Value:
        """The component of the shear that points at an edge; negative if it points away."""
        return towards(cases.load(w, f"V{AXIS[side]}"), side)

    def _torsion(self, w: Working, cases: Cases) -> Value:
        T = cases.load(w, "T")
        if not self.geometry.is_offset:
            return T
        shears = cases.load(w, "Vx"), cases.load(w, "Vy")
        return w.solve(loads.torsion_about_group, T, *shears, *self.geometry.offset.values())

    def _polar_sum(self, w: Working) -> Value:
        pitches = map(self.geometry.pitch, "xy")
        return w.solve(loads.polar_sum, *self.geometry.n_along.values(), *pitches)


def towards(component: Value, side: str) -> Value:
    """A shear along the axis that points at an edge, positive towards that edge."""
    sign = "+" if SIGN[side] > 0 else "−"
    meaning = f"the shear towards the {side} edge, which is {sign}${component.symbol}$"
    return Value("V_⊥", SIGN[side] * component.number + 0.0, FORCE, meaning, STATICS)
