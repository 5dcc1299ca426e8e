"""The failure modes of the concrete and the mortar in tension."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from anchorcalcs.basics.units import TOLERANCE, at_least
from anchorcalcs.equations import annex_c, en1992, plate
from anchorcalcs.equations.common import largest, smallest
from anchorcalcs.methods.concrete.cone import Cones, groups_in_tension, pull
from anchorcalcs.methods.concrete.groups import Group, nearest, spacings
from anchorcalcs.methods.concrete.static import against
from anchorcalcs.methods.en1992.figures import Bond, Concrete, Figures
from anchorcalcs.methods.modes import Mode, Outcome, at_each
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.working.working import Value, Working

_LEAST_COMPRESSION = 0.8
"""Of the tension, for ψ_M,N."""


@dataclass(frozen=True)
class ConePlace:
    group: Group
    is_pressed: bool

    def __str__(self) -> str:
        return str(self.group)


@dataclass(frozen=True)
class Tension:
    figures: Figures
    concrete: Concrete
    forces: Forces
    cones: Cones

    def modes(self) -> dict[str, Mode]:
        forces, found = self.forces, {}
        if self.figures.N_Rk_p:
            found["pullout"] = Mode(self.pullout, at_each(forces.geometry.near_corners(1)))
        if self.figures.bond:
            found["bond"] = Mode(self.bond, lambda c: groups_in_tension(forces, c, self.s_cr_Np()))
        found["cone"] = Mode(self.cone, self._cone_places)
        if self.concrete.c_cr_sp:
            s_cr = self.cones.s_cr(splitting=True)
            found["splitting"] = Mode(self.splitting, lambda c: groups_in_tension(forces, c, s_cr))
        return found

    def _against(self, w: Working, action: Value, N_Rk: Value) -> Outcome:
        gamma_Mc = w.solve(en1992.gamma_Mc, self.figures.gamma_c, self.figures.gamma_inst)
        return against(w, action, N_Rk, gamma_Mc)

    def _pullout(self, w: Working) -> Value:
        return w.solve(en1992.pullout, self.figures.psi_c(w), self.figures.N_Rk_p)

    def pullout(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        return self._against(w, self.forces.tension(w, cases, anchor), self._pullout(w))

    def _cone_places(self, cases: Cases) -> Iterator[tuple[ConePlace, Cases]]:
        forces, reach = self.forces, annex_c.c_cr_N(self.figures.h_ef.number)
        is_clear = all(at_least(c.number, reach) for c in forces.geometry.edges.values())
        pressed = np.zeros(len(forces.cases.names), dtype=bool)
        if is_clear and forces.is_bent(cases) and forces.seating.bears:
            N_t = forces.table_of_tensions[cases.index].sum(axis=1)
            least = _LEAST_COMPRESSION * N_t * (1 - TOLERANCE)
            pressed[cases.index] = plate.compression(N_t, cases.design_values("N")) >= least
        for group, pulling in groups_in_tension(forces, cases, self.cones.s_cr()):
            for alike in pulling.grouped(pressed[pulling.index]):
                yield ConePlace(group, bool(pressed[alike.index[0]])), alike

    def cone(self, w: Working, cases: Cases, place: ConePlace) -> Outcome:
        load = pull(w, self.forces, cases, place.group)
        psi_M = self._psi_M(w, cases) if place.is_pressed else None
        if not psi_M and self.forces.is_bent(cases):
            w.say(
                "$ψ_M,N$ is 1: it needs a compression of 0.8 of the tension, and no edge nearer "
                "than 1.5 $h_ef$."
            )
        return self._against(w, load.N, self.cones.N_Rk_c(w, place.group, load.eccentricity, psi_M))

    def _psi_M(self, w: Working, cases: Cases) -> Value:
        pulled = np.flatnonzero(self.forces.in_tension(cases).any(axis=0)).tolist()
        whole = self.forces.tension_together(w, cases, pulled)
        C = w.solve(plate.compression, whole.F, cases.load(w, "N"))
        w.say("{} is at least 0.8 times {}, and no edge is nearer than 1.5 $h_ef$.", C, whole.F)
        z_x = w.solve(en1992.arm_x, whole.S["x"], whole.F, cases.load(w, "My"), C)
        z_y = w.solve(en1992.arm_y, whole.S["y"], whole.F, cases.load(w, "Mx"), C)
        return w.solve(en1992.psi_M_N, w.solve(en1992.inner_arm, z_x, z_y), self.figures.h_ef)

    @property
    def _bond(self) -> Bond:
        assert self.figures.bond, "only a bonded anchor has this mode"
        return self.figures.bond

    def _psi_sus(self, w: Working) -> Value:
        return w.solve(en1992.psi_sus, self._bond.psi0_sus, self._bond.alpha_sus)

    def _tau(self, w: Working) -> Value:
        return w.solve(en1992.tau, self.figures.psi_c(w), self._bond.tau_Rk)

    def _N0_Rk_p(self, w: Working) -> Value:
        tau, figures = self._tau(w), self.figures
        return w.solve(en1992.N0_Rk_p, self._psi_sus(w), tau, figures.d, figures.h_ef)

    def _c_cr_Np(self, w: Working) -> Value:
        s = w.solve(en1992.bond_spacing, self.figures.d, self._psi_sus(w), self._bond.tau_Rk_ucr)
        return w.solve(en1992.c_cr_Np, s, self.figures.h_ef)

    def s_cr_Np(self) -> float:
        return float(annex_c.s_cr(self._c_cr_Np(Working()).number))

    def N_Rk_p(self, w: Working, group: Group, eccentricity: dict[str, Value]) -> Value:
        N0, c_cr, figures = self._N0_Rk_p(w), self._c_cr_Np(w), self.figures
        factors, psi_g = self.cones.factors(w, group, eccentricity, c_cr, "Np"), None
        if group.only is None and (gaps := spacings(self.forces.geometry, group)):
            arguments = self.concrete.k_3, figures.d, figures.h_ef, self.concrete.strength
            tau_c = w.solve(en1992.tau_Rk_c, *arguments)
            psi0 = w.solve(en1992.psi0_g_Np, group.count(), self._tau(w), tau_c)
            if len(gaps) > 1:
                gaps = [w.solve(largest, gaps, name="s_max", title="The larger spacing")]
            psi_g = w.solve(en1992.psi_g_Np, psi0, gaps[0], c_cr)
        return w.solve(en1992.N_Rk_p, N0, *factors, psi_g)

    def bond(self, w: Working, cases: Cases, group: Group) -> Outcome:
        load = pull(w, self.forces, cases, group)
        return self._against(w, load.N, self.N_Rk_p(w, group, load.eccentricity))

    def _N0_Rk_sp(self, w: Working) -> Value:
        if self.figures.N0_Rk_sp:
            return self.figures.N0_Rk_sp
        cone = self.cones.N0_Rk_c(w, self.figures.h_ef)
        if not (self.figures.bond or self.figures.N_Rk_p):
            return cone
        other = self._N0_Rk_p(w) if self.figures.bond else self._pullout(w)
        return w.solve(
            smallest, [cone, other], name="N^0_Rk,sp", title="Basic splitting resistance"
        )

    def splitting(self, w: Working, cases: Cases, group: Group) -> Outcome:
        figures, geometry, c_cr = self.figures, self.forces.geometry, self.concrete.c_cr_sp
        assert c_cr, "splitting is a mode only where it has a critical distance"
        load, N0 = pull(w, self.forces, cases, group), self._N0_Rk_sp(w)
        factors = self.cones.factors(w, group, load.eccentricity, c_cr, "sp")
        psi_h = figures.psi_h_sp or w.solve(
            en1992.psi_h_sp,
            *(geometry.h, figures.h_min, figures.h_ef, nearest(w, list(geometry.edges.values()))),
        )
        return self._against(w, load.N, w.solve(annex_c.N_Rk_sp, N0, *factors, psi_h))
