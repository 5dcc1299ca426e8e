"""The shear terms of the fatigue check at an edge: c+, c− and cp."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from anchorcalcs.basics.sources import approval, ours
from anchorcalcs.basics.units import DEGREES, TOLERANCE
from anchorcalcs.equations import fatigue
from anchorcalcs.equations.common import sum_up
from anchorcalcs.methods.concrete.cone import Cones
from anchorcalcs.methods.concrete.edge import EdgePlace, Wedges, row_load
from anchorcalcs.methods.concrete.groups import Group
from anchorcalcs.methods.fatigue.capacity import Ratios, no_range
from anchorcalcs.methods.fatigue.cycle import Swing, across_states, between, with_lower_limit
from anchorcalcs.methods.fatigue.shear_parts import Shears, Vector
from anchorcalcs.statics.forces import towards
from anchorcalcs.statics.geometry import AXIS, Geometry
from anchorcalcs.working.working import Value, Working, given, worst_of

_PARALLEL = given("α_V", 90, DEGREES, "along the edge", approval("Annexes 11 and 15"))
_STRAIGHT = given("α_V", 0, DEGREES, "straight at the edge", ours("fatigue-edge-parts"))

Reading = Callable[[Working], list[Value]]
"""One way to read the cycle; gives its terms."""


def shared(w: Working, swing: Swing, n_part: Value, geometry: Geometry, name: str) -> Swing:
    """The share of a swing on some of the anchors."""
    if n_part.number == geometry.size:
        return swing
    return swing.resolved(
        lambda F, to: w.solve(fatigue.share, F, n_part, geometry.n, name=to), name
    )


def pryout_ratio(w: Working, ratios: Ratios, cones: Cones, swing: Swing, group: Group) -> Value:
    if group.only is None:
        swing = shared(w, swing, group.count(), cones.geometry, "V_g")
    return ratios.of(w, swing, "V", "cp", cones.V_Rk_cp(w, group))


@dataclass(frozen=True)
class EdgeTerms:
    ratios: Ratios
    cones: Cones
    wedges: Wedges
    shears: Shears
    side: str

    def readings(self) -> list[Reading]:
        shears, quiet = self.shears, Working()
        vectors = shears.states(quiet)
        points_at_edge = any(map(self._points_at_edge, vectors))
        found: list[Reading]
        if shears.opposed and (shears.in_line or points_at_edge):
            found = [self._opposed]
        elif shears.in_line:
            found = [self._as_state(i) for i, vector in enumerate(vectors) if float(vector[2])]
        else:
            found = [self._by_components, *[self._as_larger] * points_at_edge]
        if points_at_edge and shears.misses_zero:
            found.append(self._straight)
        if shears.forces.twisted.any():
            found.append(self._twisted)
        return found or [lambda w: [no_range("β_V,c+")]]

    def _components(self, vector: Vector) -> tuple[Value, Value]:
        """Towards the edge, and along it."""
        x, y = vector[:2]
        normal, along = (x, y) if AXIS[self.side] == "x" else (y, x)
        return towards(normal, self.side), along

    def _points_at_edge(self, vector: Vector) -> bool:
        return float(self._components(vector)[0]) > TOLERANCE * float(vector[2])

    def _opposed(self, w: Working) -> list[Value]:
        w.rely("fatigue-opposed-states")
        w.say("The states oppose each other, so the cycle is split at zero into two parts.")
        terms = []
        for label, vector in zip(("upper", "lower"), self.shears.states(w), strict=True):
            w.step("From zero to the {} state", label)
            terms += self._terms(w, Swing(across_states(vector[2])), vector, "," + label[:2])
        return terms

    def _as_state(self, index: int) -> Reading:
        return lambda w: self._terms(w, self.shears.whole(w, "V_c"), self.shears.states(w)[index])

    def _as_larger(self, w: Working) -> list[Value]:
        return self._terms(w, self.shears.whole(w, "V_c"), self.shears.larger(w))

    def _straight(self, w: Working) -> list[Value]:
        w.say(
            "The states are not in line, and one points at the edge. That direction is the worst."
        )
        return [self._at_angle(w, self.shears.part_out_of_line(w), _STRAIGHT, "c+")]

    def _by_components(self, w: Working) -> list[Value]:
        w.rely("fatigue-edge-parts")
        w.say("The states are not in line. Their components along the edge and away from it count.")
        normals, alongs = zip(*map(self._components, self.shears.states(w)), strict=True)
        sizes = [w.solve(fatigue.size, along, name="V_∥") for along in alongs]
        if float(alongs[0]) * float(alongs[1]) < 0:
            w.say("The shear along the edge reverses, so it has two parts, each from zero.")
            terms = [self._along(w, Swing(across_states(V)), f",{V.state}") for V in sizes]
        else:
            terms = [self._along(w, between(w, sizes[0], sizes[1], "V_∥"))]
        if min(map(float, normals)) < 0:
            upper, lower = (w.solve(fatigue.away, normal) for normal in normals)
            terms.append(self._away(w, between(w, upper, lower, "V_cp")))
        return terms

    def _twisted(self, w: Working) -> list[Value]:
        forces, cycle = self.shears.forces, self.shears.cycle
        row, shear = forces.geometry.front_row(self.side), self.shears.whole(w, "V_c")
        states = cycle.states
        end = forces.geometry.furthest(row, "xy")
        V_T = [across_states(forces.torsion_force(w, state, end)) for state in states]
        if math.prod(float(forces.torsion(w, state)) for state in states) < 0 and cycle.lower:
            turned = w.solve(
                sum_up, V_T, name="ΔV_T", title="Range of the reversing torsion's force"
            )
            torsion = with_lower_limit(w, V_T, turned, "V_T")
        else:
            torsion = between(w, V_T[0], V_T[1] if cycle.lower else None, "V_T")
        delta = w.solve(fatigue.with_torsion, shear.range, row.n_along, torsion.range, name="ΔV_c+")
        lower = None
        if shear.lower and torsion.lower:
            lower = w.solve(
                fatigue.with_torsion, shear.lower, row.n_along, torsion.lower, name="V_Eud,c+"
            )
        return [self._at_angle(w, Swing(delta, lower), _STRAIGHT, "c+")]

    def _at_angle(self, w: Working, swing: Swing, alpha_V: Value, mode: str) -> Value:
        return self.ratios.of(
            w, swing, "V", mode, self.wedges.V_Rk_c(w, EdgePlace(self.side), alpha_V)
        )

    def _along(self, w: Working, swing: Swing, part: str = "") -> Value:
        geometry = self.cones.geometry
        on_row = shared(w, swing, geometry.front_row(self.side).n_along, geometry, f"V_c−{part}")
        return self._at_angle(w, on_row, _PARALLEL, f"c−{part}")

    def _away(self, w: Working, swing: Swing) -> Value:
        groups = self.cones.pryout_groups(twisted=False)
        return worst_of(w, groups, lambda w, g: pryout_ratio(w, self.ratios, self.cones, swing, g))

    def _terms(self, w: Working, swing: Swing, direction: Vector, part: str = "") -> list[Value]:
        direction = list(map(across_states, direction))
        (normal, along), whole = self._components(direction), direction[2]

        def resolved(component: Value, name: str) -> Swing:
            return swing.resolved(
                lambda F, to: w.solve(fatigue.resolved, F, component, whole, name=to), name + part
            )

        if self._points_at_edge(direction):
            load = row_load(w, self.cones.geometry, self.side, normal, along)
            return [self._at_angle(w, resolved(load.V, "V_c+"), load.alpha_V, f"c+{part}")]
        w.say("This shear has no component towards the edge.")
        terms = [self._along(w, resolved(along, "V_∥"), part)] if float(along) else []
        return terms + ([self._away(w, resolved(normal, "V_cp"))] if float(normal) else [])
