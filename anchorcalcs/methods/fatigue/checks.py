"""The three fatigue verifications: steel, concrete, and concrete at an edge."""

import math
from dataclasses import dataclass

import numpy as np

from anchorcalcs.equations import fatigue
from anchorcalcs.equations.common import smallest
from anchorcalcs.equations.definition import Equation
from anchorcalcs.methods.annex_c.cone import Cones, groups_in_tension, pull
from anchorcalcs.methods.annex_c.edge import Wedges
from anchorcalcs.methods.annex_c.groups import Group, separate
from anchorcalcs.methods.cases import Cases
from anchorcalcs.methods.design import Mode, Outcome, at_each
from anchorcalcs.methods.fatigue.capacity import EXHAUSTED, Ratios, no_range
from anchorcalcs.methods.fatigue.cycle import Cycle, Swing, across_states, between, with_lower_limit
from anchorcalcs.methods.fatigue.edge import EdgeTerms, Reading, pryout_ratio, shared
from anchorcalcs.methods.fatigue.shear_parts import Shears
from anchorcalcs.methods.forces import Forces
from anchorcalcs.methods.sums import sum_of
from anchorcalcs.methods.working import Argument, Value, Working, flatten, given, worst_of
from anchorcalcs.sources import GEOMETRY, STATICS, approval
from anchorcalcs.units import FACTOR, FORCE

_CYCLE = Cases(("Fatigue cycle",), np.zeros((1, 6)), np.zeros(1, bool), np.arange(1))


def _combined(w: Working, equation: Equation, *arguments: Argument) -> Outcome:
    if any(math.isinf(float(value)) for value in flatten(arguments)):
        return Outcome(EXHAUSTED)
    return Outcome(w.solve(equation, *arguments))


@dataclass(frozen=True)
class FatigueDesign:
    """`forces` are those in the states. With several `cycles`, each term takes the worst."""

    forces: Forces
    cycles: list[Cycle]
    ratios: Ratios
    alpha: Value
    cones: Cones
    wedges: Wedges

    def modes(self) -> dict[str, Mode]:
        geometry = self.forces.geometry
        alike = not (self.forces.bent.any() or self.forces.twisted.any())
        modes = {
            "fatigue_steel": Mode(
                self.steel, at_each(range(1 if alike else geometry.size)), _CYCLE
            ),
            "fatigue_concrete": Mode(self.concrete, at_each([None]), _CYCLE),
        }
        if geometry.edges:
            modes["fatigue_edge"] = Mode(self.edge, at_each(geometry.edges), _CYCLE)
        return modes

    def steel_tension(self, w: Working, cycle: Cycle, anchor: int) -> Swing:
        upper = self.forces.tension(w, cycle.upper, anchor)
        lower = self.forces.tension(w, cycle.lower, anchor) if cycle.lower else None
        return between(w, upper, lower, "N_s")

    def steel_shear(self, w: Working, cycle: Cycle, anchor: int) -> Swing:
        if self.forces.twisted.any():
            return Shears(self.forces, cycle, anchor).whole(w, "V_s")
        one = given("n_g", 1, FACTOR, "one anchor", GEOMETRY)
        return shared(
            w, Shears(self.forces, cycle).whole(w, "V_c"), one, self.forces.geometry, "V_s"
        )

    def steel(self, w: Working, _cases: Cases, anchor: int) -> Outcome:
        def tension(w: Working, cycle: Cycle) -> Value:
            w.step("Tension")
            return self.ratios.of(w, self.steel_tension(w, cycle, anchor), "N", "s")

        def shear(w: Working, cycle: Cycle) -> Value:
            w.step("Shear")
            return self.ratios.of(w, self.steel_shear(w, cycle, anchor), "V", "s")

        betas = [worst_of(w, self.cycles, ratio) for ratio in (tension, shear)]
        w.step("Tension and shear together")
        in_group, source = self.forces.geometry.size > 1, approval("Annexes 10 and 14")
        meaning = "for a group" if in_group else "for a single anchor"
        gamma_FN = given("γ_FN", 1.3 if in_group else 1.0, FACTOR, meaning, source)
        gamma_FV = gamma_FN.named("γ_FV")
        return _combined(w, fatigue.steel, gamma_FN, betas[0], gamma_FV, betas[1], self.alpha)

    def concrete(self, w: Working, _cases: Cases, _place: None) -> Outcome:
        def pryout(w: Working, group: Group) -> Value:
            w.step("Pry-out of {}", str(group))
            swing = Shears(self.forces, self.cycles[0], group.only).larger_part(w)
            return pryout_ratio(w, self.ratios, self.cones, swing, group)

        beta_N = self._tension(w)
        beta_V = worst_of(w, self.cones.pryout_groups(bool(self.forces.twisted.any())), pryout)
        w.step("Tension and shear together")
        return _combined(w, fatigue.concrete, beta_N, [beta_V])

    def edge(self, w: Working, _cases: Cases, side: str) -> Outcome:
        # The tension term is that of the check before this one, so it is not told twice.
        with w.without_words():
            beta_N = self._tension(w)

        def verify(w: Working, reading: Reading) -> Value:
            terms = reading(w)
            w.step("Tension and shear together")
            return _combined(w, fatigue.concrete, beta_N, terms).utilisation

        readings = [
            reading
            for cycle in self.cycles
            for reading in EdgeTerms(
                self.ratios, self.cones, self.wedges, Shears(self.forces, cycle), side
            ).readings()
        ]
        return Outcome(worst_of(w, readings, verify))

    def _tension(self, w: Working) -> Value:
        """β_N,c: the worst group, against cone and against splitting."""
        w.rely("fatigue-concrete-tension")
        geometry = self.forces.geometry
        candidates = [
            (cycle, group, splitting)
            for cycle in self.cycles
            for splitting in (False, True)[: 1 + bool(self.cones.concrete.c_cr_sp)]
            for group in separate(geometry, range(geometry.size), self.cones.s_cr(splitting))
        ]
        return worst_of(w, candidates, lambda w, candidate: self._group_tension(w, *candidate))

    def _group_tension(self, w: Working, cycle: Cycle, whole: Group, splitting: bool) -> Value:
        mode, s_cr = "sp" if splitting else "c", self.cones.s_cr(splitting)
        resistance = self.cones.N_Rk_sp if splitting else self.cones.N_Rk_c
        states = [state for state in (cycle.upper, cycle.lower) if state]
        if not any(self.forces.in_tension(state)[0, list(whole.anchors)].any() for state in states):
            return no_range("β_N,c")
        among = f", among {whole}" * (len(whole.anchors) < self.forces.geometry.size)
        w.step("{} of the anchors in tension{}", "Splitting" if splitting else "Cone", among)
        totals, resistances = [], []
        for state in states:
            groups = (group for group, _ in groups_in_tension(self.forces, state, s_cr))
            group = next((group for group in groups if group.anchors[0] in whole.anchors), None)
            if not group:
                totals.append(
                    state.tagged(given("N^g_Sd", 0, FORCE, "no tension in this state", STATICS))
                )
                continue
            load = pull(w, self.forces, state, group)
            totals.append(load.N)
            resistances.append(across_states(resistance(w, group, load.eccentricity)))
        N_Rk = resistances[0]
        if len({float(each) for each in resistances}) > 1:
            title = "The less favourable state's resistance"
            N_Rk = w.solve(smallest, resistances, name=f"N_Rk,{mode},min", title=title)
        return self.ratios.of(w, self._group_swing(w, cycle, whole, totals), "N", mode, N_Rk)

    def _group_swing(self, w: Working, cycle: Cycle, group: Group, totals: list[Value]) -> Swing:
        if not cycle.lower:
            return between(w, totals[0], None, "N_c")
        quiet, states = Working(), (cycle.upper, cycle.lower)
        change = {
            i: float(self.forces.tension(quiet, states[0], i))
            - float(self.forces.tension(quiet, states[1], i))
            for i in group.anchors
        }
        sense = 1 if sum(change.values()) >= 0 else -1
        noise = 1e-9 * max(map(float, totals))
        moving = [i for i in group.anchors if sense * change[i] > noise]
        if not any(sense * each < -noise for each in change.values()):
            return between(w, totals[0], totals[1], "N_c")
        w.say(
            "Some anchors gain tension while others lose it. Those of {} change most.",
            str(Group(tuple(moving))),
        )
        stronger, weaker = (
            across_states(
                sum_of(
                    w, [self.forces.tension(w, state, i) for i in moving], "N_m", "Their tension"
                )
            )
            for state in states[::sense]
        )
        delta = w.solve(fatigue.summed_range, stronger, weaker, name="ΔN_c")
        return with_lower_limit(w, across_states(totals[0]), across_states(totals[1]), delta, "N_c")
