"""The shear term of the fatigue check at an edge: c+, c− and cp, on the runs of the static check.

`_screened` only finds the worst run; `_of_body` then works it.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from anchorcalcs.basics import ties
from anchorcalcs.equations import fatigue, mechanisms
from anchorcalcs.equations.common import sum_up
from anchorcalcs.methods.concrete import bodies
from anchorcalcs.methods.concrete.bodies import Body
from anchorcalcs.methods.concrete.pryout import PryOut, Way
from anchorcalcs.methods.concrete.wedges import STRAIGHT, Tried, Wedges
from anchorcalcs.methods.fatigue.capacity import EXHAUSTED, no_range
from anchorcalcs.methods.fatigue.cycle import Swing, between
from anchorcalcs.methods.fatigue.edge_loads import Taken, on_run
from anchorcalcs.methods.fatigue.edge_parts import at_edge, screened_at_edge
from anchorcalcs.methods.fatigue.shear import CycleShear, shared
from anchorcalcs.statics.geometry import ACROSS, AXIS, Floats
from anchorcalcs.working.working import Value, Working


class _Found(NamedTuple):
    utilisation: float
    body: Body
    taken: Taken


@dataclass(frozen=True)
class EdgeCycle:
    shear: CycleShear
    wedges: Wedges
    pryout: PryOut
    side: str

    def ratio(self, w: Working) -> Value:
        geometry, fronts = self.wedges.geometry, self.wedges.fronts(self.side)
        ends = [0, *(front.upper.fade if front.upper else 1 for front, _ in fronts)]
        found = [self._worst(tried, end) for (_, tried), end in zip(fronts, ends[1:], strict=True)]
        in_front = np.diff(ends) @ [each.utilisation for each in found]
        # On a grid only torsion can make a row behind the worse.
        tried = (
            self.wedges.behind(self.side) if self.shear.is_twisted or not geometry.is_grid else None
        )
        if tried and ties.exceeds((behind := self._worst(tried, 1)).utilisation, in_front):
            return self._of_body(w, behind)
        if len(found) == 1:
            return self._of_body(w, found[0])
        rows = []
        for number, levels in enumerate(bodies.thresholds(w, geometry, [f for f, _ in fronts])):
            bodies.announce(w, found[number].body.run.row, levels)
            fade = levels[1] if number + 1 < len(found) else None
            rows.append(
                (number + 1, levels, self._of_body(w, found[number], fade, f",{number + 1}"))
            )
        if any(math.isinf(float(used)) for *_, used in rows):
            return EXHAUSTED
        return bodies.mean(w, rows, "β_V")

    @cached_property
    def _pried(self) -> tuple[Way, float]:
        """The group that is weakest for each of its anchors, and that resistance."""
        ways = self.pryout.groups
        each = [float(self.pryout.V_Rk_cp(Working(), way)) / len(way.group.anchors) for way in ways]
        return ties.least(zip(ways, each, strict=True), lambda pair: pair[1])

    def _worst(self, tried: Tried, fade: float) -> _Found:
        variants = [(Taken(0, True), False)]
        if self.shear.is_twisted:
            ways = [Taken(*each) for each in product((1, -1), (True, False))]
            variants += product(ways, (False, True)[: 1 + bool(tried.cut)])
        found = self._screened(tried, variants, fade).ravel()
        variant, index = divmod(code := int(ties.first_of_worst(found)), len(tried.runs))
        taken, is_faded = variants[variant]
        is_source = bool(tried.runs.is_source[index])
        return _Found(
            found[code], Body(tried.runs[index], is_source, is_faded and not is_source), taken
        )

    @cached_property
    def _loads(self) -> Floats:
        """Towards the edge, along it, and T / Σr²: each in the upper state, then the lower."""
        forces, quiet, found = self.shear.forces, Working(), np.zeros((3, 2, 1))
        for row, state in enumerate(self.shear.cycle.states):
            found[0, row] = float(forces.towards(quiet, state, self.side))
            found[1, row] = float(state.load(quiet, f"V{ACROSS[AXIS[self.side]]}"))
            if self.shear.is_twisted:
                found[2, row] = float(forces.torsion(quiet, state)) / float(forces.polar_sum(quiet))
        return found

    def _screened(self, tried: Tried, variants: list[tuple[Taken, bool]], fade: float) -> Floats:
        """A row for each variant, which says too whether it is faded, and a column for each run."""
        runs, n, ratios = tried.runs, self.wedges.geometry.size, self.shear.ratios
        sense, has_shear, is_faded = np.array([(*t, f) for t, f in variants]).T[..., None]
        V_Rk, c_1, _ = tried.in_full
        if tried.cut and self.shear.is_twisted:
            faded = mechanisms.faded_in(tried.cut.V_Rk, float(self.shear.twist(Working())))
            V_Rk, c_1 = np.where(is_faded, faded, V_Rk), np.where(is_faded, tried.cut.c_1, c_1)
        towards, along, turning = self._loads[..., None]
        turning, (r_net, r_along) = turning * np.abs(sense), runs.total(runs.arms)
        pushed = runs.resultant(mechanisms.pushed_arm(sense, runs.arms[0], None))
        normal = towards * runs.towards * has_shear + turning * mechanisms.push_arm(
            sense, *pushed, c_1
        )
        parallel = along * runs.count / n + turning * r_along
        delta, least = screened_at_edge(normal, parallel / self.wedges.psi_along)
        away = fatigue.away(towards / n + turning * r_net / runs.count)
        pried = ratios.screened("V", np.abs(away[0] - away[1]), away.min(axis=0), self._pried[1])
        used: Floats = ratios.screened("V", delta, fade * least, V_Rk) + pried
        return used

    def _of_body(
        self, w: Working, found: _Found, fade: Value | None = None, mark: str = ""
    ) -> Value:
        """`fade` is the upper threshold of a staggered row that is not the widest."""
        shear, geometry, ratios, body = (
            self.shear,
            self.wedges.geometry,
            self.shear.ratios,
            found.body,
        )
        w.rely("edge-runs" * shear.is_twisted)
        bodies.introduce(w, geometry, body)
        face = self.wedges.face(w, body.run, body.is_cut)
        states = on_run(w, shear, body.run, found.taken, face.c_1)
        terms = []
        if swing := at_edge(w, states, self.wedges.concrete.psi_alpha_V):
            if fade and swing.lower:
                lower = w.solve(mechanisms.faded_limit, swing.lower, fade)
                swing = Swing(swing.range, lower)
            V_Rk = self.wedges.V_Rk_c(w, face, STRAIGHT)
            if body.is_faded:
                V_Rk = w.solve(mechanisms.faded_in, V_Rk, shear.twist(w), name="V_Rk,c,w")
            terms.append(ratios.of(w, swing, "V", f"c{mark}", V_Rk))
        if any(float(fatigue.away(float(state.on_group))) > 0 for state in states):
            way, _ = self._pried
            w.say("Shear away from the edge goes to pry-out, of {}.", str(way))
            upper, *lower_ = (w.solve(fatigue.away, state.on_group) for state in states)
            away = between(w, upper, lower_[0] if lower_ else None, "V_cp")
            away = shared(w, away, way.group.count(), geometry, "V_g")
            terms.append(ratios.of(w, away, "V", f"cp{mark}", self.pryout.V_Rk_cp(w, way)))
        if any(math.isinf(float(term)) for term in terms):
            return EXHAUSTED
        if len(terms) < 2:
            return terms[0] if terms else no_range(f"β_V,c{mark}")
        return w.solve(sum_up, terms, name=f"β_V{mark}", title="The parts together")
