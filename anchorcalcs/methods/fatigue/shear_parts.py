"""A cycle's shear as the concrete sees it: in pulsating parts, each with a direction."""

import math
from dataclasses import dataclass

from anchorcalcs.equations import fatigue, loads
from anchorcalcs.methods.cases import Cases
from anchorcalcs.methods.fatigue.cycle import Cycle, Swing, across_states, between_vectors
from anchorcalcs.methods.forces import Forces
from anchorcalcs.methods.working import Value, Working

_IN_LINE = math.sin(math.radians(1))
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
        return [self.vector(w, state) for state in (self.cycle.upper, self.cycle.lower) if state]

    def whole(self, w: Working, name: str) -> Swing:
        upper, *lower = self.states(w)
        return between_vectors(w, upper, lower[0] if lower else None, name)

    def _products(self) -> tuple[float, float, float]:
        """Of the two states: the dot product, the cross product, and that of their sizes."""
        vectors = [[float(value) for value in vector] for vector in self.states(Working())]
        (x1, y1, V1), (x2, y2, V2) = (*vectors, [0.0, 0.0, 0.0])[:2]
        return x1 * x2 + y1 * y2, x1 * y2 - y1 * x2, V1 * V2

    @property
    def opposed(self) -> bool:
        return self._products()[0] < 0

    @property
    def in_line(self) -> bool:
        _, cross, sizes = self._products()
        return abs(cross) <= _IN_LINE * sizes

    def larger_part(self, w: Working) -> Swing:
        if not self.opposed:
            return self.whole(w, "V_c")
        w.rely("fatigue-opposed-states")
        larger = max((vector[2] for vector in self.states(w)), key=float)
        w.say("The states oppose each other, so the larger part counts: from zero to {}.", larger)
        return Swing(across_states(larger))

    def change(self, w: Working, sense: int) -> Vector:
        """One state less the other, as a direction."""
        first, second = ([*map(across_states, vector)] for vector in self.states(w)[::sense])
        x, y = (
            w.solve(fatigue.difference, first[i], second[i], name=f"ΔV_{axis}")
            for i, axis in enumerate("xy")
        )
        return [x, y, w.solve(loads.resultant, x, y, name="ΔV")]
