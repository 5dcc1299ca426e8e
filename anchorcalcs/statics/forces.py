"""The forces on each anchor."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.basics.sources import STATICS
from anchorcalcs.basics.ties import first_of_worst
from anchorcalcs.basics.units import FACTOR, FORCE, TOLERANCE
from anchorcalcs.equations import loads, mechanisms
from anchorcalcs.equations.common import sum_up
from anchorcalcs.project.models import Fixing
from anchorcalcs.statics.cases import Cases, design_cases
from anchorcalcs.statics.geometry import ACROSS, AXIS, SIGN, Floats, Geometry
from anchorcalcs.statics.plate import Plate, Seating
from anchorcalcs.working.sums import Resultant, Terms, placed, sum_of, total_of
from anchorcalcs.working.working import Value, Working, given, subscripted

FULL_TWIST = given("w_T", 1, FACTOR, "torsion acts alone", mechanisms.twist.source)


class Forces:
    """The methods that take `cases` need them alike, as `batches` gives them."""

    def __init__(
        self,
        fixing: Fixing,
        geometry: Geometry,
        cases: Cases,
        seating: Seating | None = None,
        action: str = "Sd",
    ) -> None:
        self._fixing, self.geometry, self.cases = fixing, geometry, cases
        self.seating = seating or Seating()
        N, Vx, Vy, Mx, My, T = cases.table.T
        x_g, y_g = (geometry.offset[axis].number for axis in "xy")
        moved = (Mx != 0) | (My != 0) | (geometry.is_offset & (N > 0))
        pressed, profile = (N < 0) & ~moved, fixing.fixture.profile
        tips = pressed.any() and bool(geometry.overhung if profile else geometry.tips)
        self.tipped: NDArray[np.bool_] = pressed & tips
        """The cases whose compression alone can tip the plate over an edge."""
        self.tilted: NDArray[np.bool_] = moved | self.tipped
        solved = N != 0 if profile else (N < 0) & self.seating.solves_compression
        self.bent: NDArray[np.bool_] = self.tilted | solved
        """The cases whose plate is solved."""
        torsion = loads.torsion_about_group(T, Vx, Vy, x_g, y_g)
        self.twisted: NDArray[np.bool_] = abs(torsion) > TOLERANCE * (abs(T) + abs(Vx * y_g))
        self.sheared: NDArray[np.bool_] = (Vx != 0) | (Vy != 0)
        unfactored = fixing.load_basis == "service" and fixing.base.is_masonry
        self.action = "Sk" if unfactored else action
        """The subscript of an anchor's force."""

    @cached_property
    def plate(self) -> Plate:
        return Plate(self._fixing, self.geometry, self.cases, self.bent, self.seating)

    def as_rigid(self, cases: Cases) -> "Forces":
        """Of these cases alone, if the plate had no profile."""
        fixture = self._fixing.fixture.model_copy(update={"profile": None})
        alone = design_cases([cases.names[i] for i in cases.index], cases.design_table())
        fixing = self._fixing.model_copy(update={"fixture": fixture})
        return Forces(fixing, self.geometry, alone, self.seating)

    @property
    def has_shear(self) -> bool:
        return bool(self.sheared.any() or self.twisted.any())

    def batches(self) -> Iterator[Cases]:
        """The cases in groups that take the same branches."""
        keys = self.bent, self.twisted, self.sheared, self.cases.is_service
        for cases in self.cases.by_situation().values():
            yield from cases.grouped(*(key[cases.index] for key in keys))

    def is_bent(self, cases: Cases) -> bool:
        return bool(self.bent[cases.index[0]])

    def is_twisted(self, cases: Cases) -> bool:
        return bool(self.twisted[cases.index[0]])

    def is_sheared(self, cases: Cases) -> bool:
        return bool(self.sheared[cases.index[0]])

    def tension(self, w: Working, cases: Cases, anchor: int) -> Value:
        if self.is_bent(cases):
            return self.plate.force(w, cases, anchor)
        return w.solve(
            loads.tension_share, cases.load(w, "N"), self.geometry.n, name=f"N_{self.action}"
        )

    def tensions(self, w: Working, cases: Cases, anchors: Sequence[int]) -> Terms:
        if w.prints or not self.is_bent(cases):
            return [self.tension(w, cases, anchor) for anchor in anchors]
        return self.plate.forces(w, cases, anchors)

    def tension_together(
        self, w: Working, cases: Cases, anchors: Sequence[int], mark: str = ""
    ) -> Resultant:
        """Of anchors under a plate that is bent. A page leaves out an axis of symmetry."""
        if not w.prints:
            at = {axis: self.geometry.arms(axis, anchors) for axis in "xy"}
            each = placed(w, self.plate.forces(w, cases, anchors), at, "i")
            S = {axis: sum_of(w, moments, moments.symbol, "") for axis, moments in each.S.items()}
            return Resultant(sum_of(w, each.F, "N^g_Sd", ""), S)
        axes = self.unbalanced_axes(cases, anchors)
        caption = "The anchors in tension, from the centre of the fixture, and their first moments"
        with w.sheet(caption, "Anchor", *axes, "N_Sd", *(f"S_{axis}" for axis in axes)) as rows:
            parts = []
            for anchor in anchors:
                at = {axis: self.geometry.coordinate(anchor, axis) for axis in axes}
                parts.append(part := placed(w, self.tension(w, cases, anchor), at, str(anchor + 1)))
                rows.append((str(anchor + 1), [*at.values(), part.F, *part.S.values()]))
            whole = total_of(w, parts, subscripted("N^g_Sd", mark), mark or "g")
            rows += [("Sum", [*[None] * len(axes), whole.F, *whole.S.values()])] * (len(parts) > 1)
        return whole

    def unbalanced_axes(self, case: Cases, anchors: Sequence[int]) -> str:
        """One, where symmetry already balances these anchors' moments across it."""
        axis, strips = self.plate.one_way(case), self.plate.strips
        kinds = strips.kinds.values() if strips else [anchors]
        alike = ([anchor for anchor in each if anchor in anchors] for each in kinds)
        is_even = axis and all(self.geometry.is_mirrored(each, ACROSS[axis]) for each in alike)
        return axis if is_even else "xy"

    @cached_property
    def table_of_tensions(self) -> Floats:
        """A row for each of all the cases, a column for each anchor."""
        shares = loads.tension_share(self.cases.design_values("N")[:, None], self.geometry.size)
        if not self.bent.any():
            return np.repeat(shares, self.geometry.size, axis=1)
        return np.where(
            self.bent[:, None], self.plate.model.tensions(self.plate.solution.plane), shares
        )

    def in_tension(self, cases: Cases) -> NDArray[np.bool_]:
        """A row for each case, a column for each anchor."""
        if self.is_bent(cases):
            return self.table_of_tensions[cases.index] > 0
        return np.repeat(cases.design_values("N")[:, None] > 0, self.geometry.size, axis=1)

    def resultant(self, w: Working, cases: Cases) -> Value:
        return w.solve(loads.resultant, cases.load(w, "Vx"), cases.load(w, "Vy"))

    def shear_share(self, w: Working, cases: Cases) -> Value:
        return w.solve(
            loads.shear_share, self.resultant(w, cases), self.geometry.n, name=f"V_{self.action}"
        )

    def shear(self, w: Working, cases: Cases, anchor: int) -> Value:
        if not self.is_twisted(cases):
            return self.shear_share(w, cases)
        components = self.shear_components(w, cases, anchor)
        title = f"Shear on anchor {anchor + 1}"
        return w.solve(
            loads.resultant, *components, name=f"V_{self.action},{anchor + 1}", title=title
        )

    def shear_components(self, w: Working, cases: Cases, anchor: int) -> list[Value]:
        T, sum_r2 = self.torsion(w, cases), self.polar_sum(w)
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

    def shears(self, cases: Cases, anchors: Sequence[int]) -> NDArray[np.complex128]:
        """For screening, as x + iy: a row for each case, a column for each anchor."""
        quiet, n = Working(), self.geometry.size
        V_x, V_y = (cases.design_values(name)[:, None] for name in ("Vx", "Vy"))
        T, sum_r2 = self.torsion(quiet, cases).number[:, None], self.polar_sum(quiet).number or 1
        r_x, r_y = (radii[list(anchors)] for radii in self.geometry.radii.values())
        x, y = loads.shear_x(V_x, n, T, r_y, sum_r2), loads.shear_y(V_y, n, T, r_x, sum_r2)
        found: NDArray[np.complex128] = x + 1j * y
        return found

    def torsion_force(self, w: Working, cases: Cases, anchor: int) -> Value:
        radii = [self.geometry.radius(anchor, axis) for axis in "xy"]
        return w.solve(loads.torsion_force, self.torsion(w, cases), *radii, self.polar_sum(w))

    def r_max(self, w: Working) -> Value:
        furthest = int(first_of_worst(np.hypot(*self.geometry.radii.values())))
        radii = (self.geometry.radius(furthest, axis) for axis in "xy")
        return w.solve(mechanisms.furthest_radius, *radii)

    def greatest_torsion_force(self, w: Working, T: Value, name: str = "") -> Value:
        arguments = T, self.r_max(w), self.polar_sum(w)
        return w.solve(mechanisms.greatest_torsion_force, *arguments, name=name)

    def twist(self, w: Working, cases: Cases) -> Value:
        """How far the rules for torsion count, in cases that are twisted."""
        if not self.is_sheared(cases):
            return FULL_TWIST
        V_T = self.greatest_torsion_force(w, self.torsion(w, cases))
        return w.solve(mechanisms.twist, V_T, self.resultant(w, cases), self.geometry.n)

    def towards(self, w: Working, cases: Cases, side: str) -> Value:
        """The component of the shear that points at an edge; negative if it points away."""
        return towards(cases.load(w, f"V{AXIS[side]}"), side)

    def torsion(self, w: Working, cases: Cases) -> Value:
        T = cases.load(w, "T")
        if not self.geometry.is_offset:
            return T
        shears = cases.load(w, "Vx"), cases.load(w, "Vy")
        return w.solve(loads.torsion_about_group, T, *shears, *self.geometry.offset.values())

    def polar_sum(self, w: Working) -> Value:
        geometry = self.geometry
        if geometry.is_grid:
            return w.solve(loads.polar_sum, *geometry.n_along.values(), *map(geometry.pitch, "xy"))
        return self._summed_squares(w) if w.prints else self._sum_r2

    @cached_property
    def _sum_r2(self) -> Value:
        return self._summed_squares(Working())

    def _summed_squares(self, w: Working) -> Value:
        caption = "Each anchor from the centre of the group: its coordinates less their mean"
        with w.sheet(caption, "Anchor", "r_x", "r_y", "r^2") as rows:
            squares = []
            for anchor in range(self.geometry.size):
                radii = [self.geometry.radius(anchor, axis) for axis in "xy"]
                squares.append(w.solve(loads.radius_squared, *radii, name=f"r^2_{anchor + 1}"))
                rows.append((str(anchor + 1), [*radii, squares[-1]]))
            total = w.solve(sum_up, squares, name="Σr^2")
            rows.append(("Sum", [None, None, total]))
        return total


def towards(component: Value, side: str) -> Value:
    """A shear along the axis that points at an edge, positive towards that edge."""
    sign = "+" if SIGN[side] > 0 else "−"
    meaning = f"the shear towards the {side} edge, which is {sign}${component.symbol}$"
    name, number = subscripted("V_⊥", component.state), SIGN[side] * component.number + 0.0
    state, alias = component.state, (component, SIGN[side])
    return Value(name, number, FORCE, meaning, STATICS, state=state, alias=alias, is_rounded=True)
