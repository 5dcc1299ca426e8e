"""A cycle's shear as the concrete sees it: in pulsating parts, each with a direction."""

import math
from dataclasses import dataclass
from functools import cached_property

from anchorcalcs.basics.sources import ours
from anchorcalcs.basics.units import DEGREES, TOLERANCE
from anchorcalcs.equations import fatigue, loads
from anchorcalcs.methods.fatigue.cycle import (
    Cycle,
    Swing,
    across_states,
    between_vectors,
    with_lower_limit,
)
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.working.working import Value, Working, given

_IN_LINE = given("θ", 1, DEGREES, "shears within this are in line", ours("fatigue-out-of-line"))
"""States typed to a few figures are never exactly in line."""

Vector = list[Value]
"""Along x, along y, and their resultant."""


@dataclass(frozen=True)
class Shears:
    """The shear on the whole fixture, or on one anchor where torsion makes them differ."""

    forces: Forces
    cycle: Cycle
    anchor: int | None = None

    def vector(self, w: Working, state: Cases) -> Vector:
        if self.anchor is None:
            return [state.load(w, "Vx"), state.load(w, "Vy"), self.forces.resultant(w, state)]
        components = self.forces.shear_components(w, state, self.anchor)
        name, title = f"V_Sd,{self.anchor + 1}", f"Shear on anchor {self.anchor + 1}"
        return [*components, w.solve(loads.resultant, *components, name=name, title=title)]

    def states(self, w: Working) -> list[Vector]:
        """The upper state, then the lower if there is one."""
        return [self.vector(w, state) for state in self.cycle.states]

    def whole(self, w: Working, name: str) -> Swing:
        upper, *lower = self.states(w)
        return between_vectors(w, upper, lower[0] if lower else None, name)

    @cached_property
    def _numbers(self) -> list[complex]:
        """The two states as x + iy, the larger first."""
        vectors = [complex(float(x), float(y)) for x, y, _ in self.states(Working())]
        return sorted([*vectors, 0j][:2], key=abs, reverse=True)

    @property
    def opposed(self) -> bool:
        larger, smaller = self._numbers
        return (larger * smaller.conjugate()).real < -TOLERANCE * abs(larger * smaller)

    @property
    def _least(self) -> float:
        """By how much the line through the states misses zero."""
        larger, smaller = self._numbers
        change = abs(larger - smaller)
        cross = abs((larger * smaller.conjugate()).imag)
        return cross / change if change > TOLERANCE * abs(larger) else 0

    @property
    def in_line(self) -> bool:
        """Whether both states lie along the direction in which the shear changes."""
        return self._least <= math.sin(_IN_LINE.number) * abs(self._numbers[1])

    @property
    def misses_zero(self) -> bool:
        """Whether any part of the path is out of line."""
        least = self._least > 1e-6 * abs(self._numbers[0])
        return least and (self.opposed or not self.in_line)

    def larger(self, w: Working) -> Vector:
        return max(self.states(w), key=lambda vector: round(float(vector[2]), 6))

    def larger_part(self, w: Working) -> Swing:
        if not self.opposed:
            return self.whole(w, "V_c")
        w.rely("fatigue-opposed-states")
        if not self.in_line:
            w.say("The states oppose each other out of line, so the longest unopposed part counts.")
            return self._unopposed(w, across_states(self.larger(w)[2]))
        larger = self.larger(w)[2]
        w.say("The states oppose each other, so the larger part counts: from zero to {}.", larger)
        return Swing(across_states(larger))

    def part_out_of_line(self, w: Working) -> Swing:
        """The longest part of the path that is out of line and not opposed."""
        if self._least < math.sin(_IN_LINE.number) * abs(self._numbers[0]):
            w.say("Only the part of the path that is near zero is out of line.")
            return self._unopposed(w, None)
        if self.opposed:
            w.say("The states oppose each other, so the longest unopposed part counts.")
            return self._unopposed(w, across_states(self.larger(w)[2]))
        return self.whole(w, "V_c")

    def _unopposed(self, w: Working, start: Value | None) -> Swing:
        """Towards the smaller state, from `start` or else from where the path is out of line."""
        (x_1, y_1, _), (x_2, y_2, _) = (map(across_states, vector) for vector in self.states(w))
        name = "V" if self.anchor is None else f"V_{self.anchor + 1}"
        delta = w.solve(fatigue.vector_range, x_1, x_2, y_1, y_2, name=f"Δ{name}")
        V_0 = w.solve(fatigue.least_shear, x_1, y_1, x_2, y_2, delta)
        u_1 = u = w.solve(fatigue.along_line, across_states(self.larger(w)[2]), V_0)
        if not start:
            start = w.solve(fatigue.shear_out_of_line, V_0, _IN_LINE)
            u_1 = w.solve(fatigue.along_line, start, V_0, name="u_1")
        part = w.solve(fatigue.unopposed_range, u_1, V_0, u, delta, name="ΔV_part")
        return with_lower_limit(w, [start], part, "V_part")
