"""The steel in tension, in shear with or without a lever arm, and in both."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from anchorcalcs.basics.units import FORCE, TOLERANCE, UTILISATION
from anchorcalcs.equations import annex_c, en1992
from anchorcalcs.methods.en1992.figures import Figures
from anchorcalcs.methods.modes import Mode, Outcome, against, at_each
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.working.working import Value, Working


@dataclass(frozen=True)
class BentAnchor:
    anchor: int
    is_exhausted: bool

    def __str__(self) -> str:
        return f"anchor {self.anchor + 1}"


@dataclass(frozen=True)
class Steel:
    figures: Figures
    forces: Forces

    def modes(self) -> dict[str, Mode]:
        corners = at_each(self.forces.geometry.near_corners(1))
        found = {"steel_tension": Mode(self.tension, corners)}
        if self.figures.lever:
            return found | {"steel_shear": Mode(self.bending, self._bent_anchors)}
        return found | {
            "steel_shear": Mode(self.shear, corners),
            "interaction_steel": Mode(self.both, corners),
        }

    def tension(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        N = self.forces.tension(w, cases, anchor)
        return against(w, N, self.figures.N_Rk_s, self.figures.safety("steel_tension"))

    def _V_Rk_s(self, w: Working) -> Value:
        if self.forces.geometry.size == 1:
            return self.figures.V0_Rk_s
        V0 = self.figures.V0_Rk_s
        return w.solve(en1992.V_Rk_s, self.figures.k_7, V0, name=V0.symbol.replace("^0", ""))

    def shear(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        V = self.forces.shear(w, cases, anchor)
        return against(w, V, self._V_Rk_s(w), self.figures.safety("steel_shear"))

    def both(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        parts = (mode(w, cases, anchor).utilisation for mode in (self.tension, self.shear))
        return Outcome(w.solve(en1992.interaction_steel, *parts))

    def _N_Rd_s(self, w: Working) -> Value:
        figures = self.figures
        return w.solve(annex_c.design_value, figures.N_Rk_s, figures.gamma_Ms_N, name="N_Rd,s")

    def _bent_anchors(self, cases: Cases) -> Iterator[tuple[BentAnchor, Cases]]:
        """Every one: the worst mix of tension and shear need not be at a corner."""
        forces, quiet = self.forces, Working()
        differ = forces.is_bent(cases) or forces.is_twisted(cases)
        most = self._N_Rd_s(quiet).number * (1 - TOLERANCE)
        for anchor in range(forces.geometry.size if differ else 1):
            if len(sheared := cases.where(forces.shear(quiet, cases, anchor).number > 0)):
                spent = forces.table_of_tensions[:, anchor] >= most
                for alike in sheared.grouped(spent[sheared.index]):
                    yield BentAnchor(anchor, bool(spent[alike.index[0]])), alike

    def bending(self, w: Working, cases: Cases, place: BentAnchor) -> Outcome:
        lever, forces = self.figures.lever, self.forces
        assert lever, "this mode is for a lever arm"
        N, V = forces.tension(w, cases, place.anchor), forces.shear(w, cases, place.anchor)
        if place.is_exhausted:
            w.say("{} reaches {}, and leaves nothing for bending.", N, self._N_Rd_s(w))
            return Outcome(Value("β_V,s,M", math.inf, UTILISATION), V, Value("V_Rd,s,M", 0, FORCE))
        M = w.solve(en1992.M_Rk_s, lever.M0_Rk_s, N, self._N_Rd_s(w))
        V_Rk = w.solve(en1992.V_Rk_s_M, lever.alpha_M, M, lever.l, self._V_Rk_s(w))
        return against(w, V, V_Rk, self.figures.gamma_Ms_V)
