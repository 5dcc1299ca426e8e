"""Blow-out, by EN 1992-4."""

from dataclasses import dataclass

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import LENGTH, at_most
from anchorcalcs.equations import headed
from anchorcalcs.methods.breakout import nearer_flank, wedge_width
from anchorcalcs.methods.concrete.blowout import BlowOut, Heads
from anchorcalcs.methods.concrete.cone import pull
from anchorcalcs.methods.concrete.runs import along_edge
from anchorcalcs.methods.en1992.figures import Concrete, Figures
from anchorcalcs.methods.modes import Mode, Outcome, against
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import ACROSS, AXIS
from anchorcalcs.working.working import Value, Working

NO_BLOWOUT = "No anchor in tension is within 0.5 $h_ef$ of an edge."


def can_blow_out(c: float, h_ef: float) -> bool:
    return at_most(c, 0.5 * h_ef)


@dataclass(frozen=True)
class SideFace:
    figures: Figures
    concrete: Concrete
    forces: Forces

    def modes(self) -> dict[str, Mode]:
        h_ef = self.figures.h_ef.number
        found = BlowOut(
            self.forces,
            lambda c: can_blow_out(c, h_ef),
            lambda gap, c: at_most(gap, 4 * c),
            self._of_run,
        )
        return {"blowout": found.mode} if self.figures.A_h and self.forces.geometry.edges else {}

    def _of_run(self, w: Working, cases: Cases, heads: Heads, c_1: Value) -> Outcome:
        figures, geometry, axis = self.figures, self.forces.geometry, ACROSS[AXIS[heads.side]]
        load = pull(w, self.forces, cases, heads.group)
        N0 = w.solve(headed.N0_Rk_cb, self.concrete.k_5, c_1, figures.A_h, self.concrete.strength)
        A0, reach = w.solve(headed.A0_c_Nb, c_1), w.solve(headed.reach, c_1)
        flanks = (
            [] if heads.is_alone else geometry.flanks(w, heads.side, heads.anchors, reach.number)
        )
        width = wedge_width(w, flanks, geometry.extent(w, heads.anchors, axis), reach)
        A = w.solve(headed.A_c_Nb, width, reach, geometry.h, figures.h_ef)
        psi_s = w.solve(headed.psi_s_Nb, nearer_flank(w, flanks), reach) if flanks else None
        psi_g = psi_ec = None
        if len(heads.anchors) > 1:
            gap = np.diff(along_edge(geometry, heads.side)[list(heads.anchors)]).max()
            s = Value(
                "s_gap", float(gap), LENGTH, "the run's widest gap", GEOMETRY, is_rounded=True
            )
            psi_g = w.solve(headed.psi_g_Nb, heads.group.count(), s, c_1)
        if e := load.eccentricity.get(axis):
            psi_ec = w.solve(headed.psi_ec_Nb, e, c_1)
        N_Rk = w.solve(headed.N_Rk_cb, N0, A, A0, psi_s, psi_g, psi_ec)
        return against(w, load.N, N_Rk, figures.safety("blowout"))
