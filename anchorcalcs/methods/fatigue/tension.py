"""The tension term of the concrete's fatigue checks: the worst group, for its worst two states."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from anchorcalcs.basics.sources import STATICS
from anchorcalcs.basics.units import FORCE
from anchorcalcs.equations import annex_c, fatigue
from anchorcalcs.equations.common import smallest
from anchorcalcs.methods.concrete.cone import Cones, groups_in_tension, pull
from anchorcalcs.methods.concrete.groups import Group, separate
from anchorcalcs.methods.fatigue import walk
from anchorcalcs.methods.fatigue.capacity import MethodOne, Ratios, no_range
from anchorcalcs.methods.fatigue.cycle import Cycle, Swing, across_states, between, with_lower_limit
from anchorcalcs.methods.fatigue.path import BentPath, Path, Span
from anchorcalcs.statics.geometry import Floats
from anchorcalcs.working.sums import sum_of
from anchorcalcs.working.working import Value, Working, given, worst

_TERMS_IN_A_SEARCH = 2_000_000
_TRACE = 1e-3
"""A further state with less than this share of the other state's tension has no cone of its own."""

Candidate = tuple[Span, Group, bool]
"""The states, all the anchors that could share a cone, and whether it is that of splitting."""


@dataclass(frozen=True)
class ConcreteTension:
    path: Path
    ratios: Ratios
    cones: Cones

    def ratio(self, w: Working) -> Value:
        """β_N,c, against cone and against splitting."""
        w.rely("fatigue-concrete-tension")
        return self._verify(w, self._governing)

    @cached_property
    def _governing(self) -> Candidate:
        return worst(list(self._candidates()), self._verify)

    def _candidates(self) -> Iterator[Candidate]:
        path, geometry = self.path, self.cones.geometry
        for splitting in (False, True)[: 1 + bool(self.cones.concrete.c_cr_sp)]:
            groups = separate(geometry, range(geometry.size), self.cones.s_cr(splitting))
            if isinstance(path, BentPath):
                N_Rk = self._resistances(splitting)
                for group in groups:
                    yield self._worst_span(path, group, N_Rk), group, splitting
            else:
                yield from ((span, g, splitting) for span in path.tension_spans for g in groups)

    def _resistance(self, splitting: bool) -> Callable[[Working, Group, dict[str, Value]], Value]:
        return self.cones.N_Rk_sp if splitting else self.cones.N_Rk_c

    def _resistances(self, splitting: bool) -> Floats:
        """In each state, that of the cone that each anchor is in; infinite if it is in none."""
        forces, w = self.path.forces, Working()
        found = np.full((len(forces.cases), forces.geometry.size), np.inf)
        for batch in forces.cases.grouped(forces.bent):
            pulled = batch.where(forces.in_tension(batch).any(axis=1))
            groups = groups_in_tension(forces, pulled, self.cones.s_cr(splitting))
            for group, cases in groups if len(pulled) else ():
                eccentricity = pull(w, forces, cases, group).eccentricity
                N_Rk = self._resistance(splitting)(w, group, eccentricity).number
                found[cases.index[:, None], list(group.anchors)] = np.reshape(N_Rk, (-1, 1))
        return found

    def _worst_span(self, path: BentPath, group: Group, resistances: Floats) -> Span:
        """Of all pairs of states. This only finds the pair; `_verify` then works it."""
        anchors, method = list(group.anchors), self.ratios.capacities
        assert isinstance(method, MethodOne), "a lower state means method I"
        N, N_Rk = path.forces.table_of_tensions[:, anchors], resistances[:, anchors].min(axis=1)
        total, last = N.sum(axis=1), len(N) - 1
        times, dwarfed_by = walk.turns(total) + 1, total / _TRACE
        dwarfed_by[[0, last]] = np.inf
        eta = method.table.read(Working(), "η_fat,N;n", times).at_n.number

        def against_all(rows: np.ndarray) -> Floats:
            gains = np.maximum(N[rows, None] - N, 0).sum(axis=2)
            delta = np.maximum(gains, gains - (total[rows, None] - total))
            here = np.where(dwarfed_by[rows, None] < total, np.inf, N_Rk[rows, None])
            there = np.where(dwarfed_by < total[rows, None], np.inf, N_Rk)
            F_Rd = annex_c.design_value(np.minimum(here, there), method.gamma_Mc.number)
            lower = fatigue.lower_limit([total[rows, None], total], delta)
            with np.errstate(divide="ignore", invalid="ignore"):
                capacity = fatigue.pulsating(fatigue.concrete_capacity(eta, F_Rd), lower, F_Rd)
                return np.where(lower >= F_Rd, np.inf, delta / capacity)

        stride = 1 + len(N) ** 2 * path.forces.geometry.size // _TERMS_IN_A_SEARCH
        rows = np.array(
            [*range(0, last, stride), last, total.argmax(), total.argmin(), N_Rk.argmin()]
        )
        for _ in range(2 * (stride > 1)):
            rows = np.union1d(rows, against_all(rows).max(axis=0).argmax())
        found = against_all(rows := np.unique(rows))
        plainness = path.plainness[rows, None] + path.plainness
        best = np.where(found >= found.max() * (1 - 1e-6), plainness, -1).argmax()
        pair = int(rows[best // len(N)]), int(best % len(N))
        return Span(max(pair), min(pair), times) if found.max() else path.tension_spans[0]

    def _verify(self, w: Working, candidate: Candidate) -> Value:
        span, whole, splitting = candidate
        forces, mode = self.path.forces, "sp" if splitting else "c"
        states = self.path.cycle(Working(), span).states
        if not any(forces.in_tension(state)[0, list(whole.anchors)].any() for state in states):
            return no_range("β_N,c")
        if span != self.path.tension_spans[0]:
            self.path.show(w, whole.anchors, span)
        cycle = self.path.cycle(w, span)
        among = f", among {whole}" * (len(whole.anchors) < forces.geometry.size)
        w.step("{} of the anchors in tension{}", "Splitting" if splitting else "Cone", among)
        totals, resistances = [], []
        pulls = forces.table_of_tensions[[s.index[0] for s in states]][:, list(whole.anchors)]
        for state, pull_here in zip(cycle.states, pulls.sum(axis=1), strict=True):
            in_tension = forces.in_tension(state)[0]
            pulled = [i for i in whole.anchors if in_tension[i]]
            if not pulled:
                none = given("N^g_Sd", 0, FORCE, "no tension in this state", STATICS)
                totals.append(state.tagged(none))
                continue
            load = pull(w, forces, state, group := Group(tuple(pulled)))
            totals.append(load.N)
            if state.index[0] in self.path.given or pull_here >= _TRACE * pulls.sum(axis=1).max():
                N_Rk = self._resistance(splitting)(w, group, load.eccentricity)
                resistances.append(across_states(N_Rk))
        N_Rk = resistances[0]
        if len({float(each) for each in resistances}) > 1:
            title = "The less favourable state's resistance"
            N_Rk = w.solve(smallest, resistances, name=f"N_Rk,{mode},min", title=title)
        swing = replace(self._swing(w, cycle, whole, totals), times=span.times)
        return self.ratios.of(w, swing, "N", mode, N_Rk)

    def _swing(self, w: Working, cycle: Cycle, group: Group, totals: list[Value]) -> Swing:
        if not cycle.lower:
            return between(w, totals[0], None, "N_c")
        states = cycle.upper, cycle.lower
        upper, lower = (self.path.forces.table_of_tensions[s.index[0]] for s in states)
        change = {i: upper[i] - lower[i] for i in group.anchors}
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
                sum_of(w, self.path.forces.tensions(w, s, moving), "N_m", "Their tension")
            )
            for s in states[::sense]
        )
        delta = w.solve(fatigue.summed_range, stronger, weaker, name="ΔN_c")
        return with_lower_limit(w, list(map(across_states, totals)), delta, "N_c")
