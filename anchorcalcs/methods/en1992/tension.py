"""The failure modes of the concrete and the mortar in tension."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from anchorcalcs.basics.units import TOLERANCE, at_least, at_most
from anchorcalcs.equations import annex_c, en1992, headed, plate
from anchorcalcs.equations.common import smallest
from anchorcalcs.methods.concrete.clusters import Clusters
from anchorcalcs.methods.concrete.cone import ConeMode, Cones, Eccentricity, Spread, pull, spread
from anchorcalcs.methods.concrete.groups import Group, link, nearest
from anchorcalcs.methods.concrete.static import in_tension
from anchorcalcs.methods.en1992.figures import Bond, Concrete, Figures
from anchorcalcs.methods.en1992.situations import InFire
from anchorcalcs.methods.modes import Mode, Outcome, against, at_each
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.working.conditions import condition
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

    @cached_property
    def pulled(self) -> dict[str, Clusters]:
        found = {"cone": self.cones.cone}
        if self.figures.bond:
            found["bond"] = ConeMode("Np", self._bond_spread, self._N_Rk_p, self._psi_g)
        if self.concrete.c_cr_sp:
            found["splitting"] = replace(self.cones.splitting, N_Rk=self._N_Rk_sp)
        return {name: Clusters(mode, self.forces.geometry) for name, mode in found.items()}

    def modes(self) -> dict[str, Mode]:
        forces = self.forces
        safety = self.figures.safety
        found = {n: in_tension(each, forces, safety(n)) for n, each in self.pulled.items()}
        found["cone"] = Mode(self.cone, self._cone_places)
        if self.figures.N_Rk_p or self.figures.A_h or isinstance(self.figures.situation, InFire):
            found["pullout"] = Mode(self.pullout, at_each(forces.geometry.near_corners(1)))
        return found

    def _pullout(self, w: Working) -> Value:
        figures, concrete = self.figures, self.concrete
        if figures.N_Rk_p and figures.psi_c:
            return w.solve(en1992.pullout, figures.psi_c(w), figures.N_Rk_p)
        if figures.N_Rk_p:
            return figures.N_Rk_p
        if figures.A_h:
            return w.solve(headed.pullout, concrete.k_2, figures.A_h, concrete.strength)
        w.say("Cold, pull-out is not decisive. So the cone of one anchor stands for it.")
        return self.cones.N0_Rk_c(w, figures.h_ef)

    def pullout(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        N = self.forces.tension(w, cases, anchor)
        return against(w, N, self._pullout(w), self.figures.safety("pullout"))

    def _cone_places(self, cases: Cases) -> Iterator[tuple[ConePlace, Cases]]:
        forces, reach = self.forces, annex_c.c_cr_N(self.figures.h_ef.number)
        is_clear = all(at_least(c.number, reach) for c in forces.geometry.edges.values())
        pressed = np.zeros(len(forces.cases.names), dtype=bool)
        is_clear &= cases.situation == "static"
        if is_clear and forces.is_bent(cases) and forces.seating.bears and not forces.plate.pries:
            N_t = forces.table_of_tensions[cases.index].sum(axis=1)
            least = _LEAST_COMPRESSION * N_t * (1 - TOLERANCE)
            pressed[cases.index] = plate.compression(N_t, cases.design_values("N")) >= least
        for group, pulling in self.pulled["cone"].in_tension(forces, cases):
            for alike in pulling.grouped(pressed[pulling.index]):
                yield ConePlace(group, bool(pressed[alike.index[0]])), alike

    def cone(self, w: Working, cases: Cases, place: ConePlace) -> Outcome:
        load = pull(w, self.forces, cases, place.group)
        psi_M = self._psi_M(w, cases) if place.is_pressed else None
        is_asked = self.forces.is_bent(cases) and cases.situation == "static"
        if is_asked and self.forces.plate.pries:
            w.say("$ψ_M,N$ is 1, as the plate pries.")
        elif is_asked and not psi_M:
            w.say(
                "$ψ_M,N$ is 1: it needs a compression of 0.8 of the tension, and no edge nearer "
                "than 1.5 $h_ef$."
            )
        N_Rk = self.cones.N_Rk_c(w, place.group, load.eccentricity, psi_M)
        N_Rk = self.pulled["cone"].reduced(w, N_Rk, (self.forces, cases))
        return against(w, load.N, N_Rk, self.figures.safety("cone"))

    def _psi_M(self, w: Working, cases: Cases) -> Value:
        pulled = np.flatnonzero(self.forces.in_tension(cases).any(axis=0)).tolist()
        whole = self.forces.tension_together(w, cases, pulled)
        C = w.solve(plate.compression, whole.F, cases.load(w, "N"))
        pressed = condition(f"C >= {_LEAST_COMPRESSION} * N", C=C, N=whole.F)
        w.say("No edge is nearer than 1.5 $h_ef$, and {}.", pressed)
        arms = [
            w.solve(equation, whole.S[axis], whole.F, cases.load(w, moment), C)
            for axis, equation, moment in (("x", en1992.arm_x, "My"), ("y", en1992.arm_y, "Mx"))
            if axis in whole.S
        ]
        z = w.solve(en1992.inner_arm if arms[1:] else en1992.inner_arm_one_way, *arms)
        return w.solve(en1992.psi_M_N, z, self.figures.h_ef)

    @property
    def _bond(self) -> Bond:
        assert self.figures.bond, "only a bonded anchor has this mode"
        return self.figures.bond

    def _psi_sus(self, w: Working) -> Value:
        return w.solve(en1992.psi_sus, self._bond.psi0_sus, self._bond.alpha_sus)

    def _tau(self, w: Working) -> Value:
        psi_c, tau_Rk = self.figures.psi_c, self._bond.tau_Rk
        return w.solve(en1992.tau, psi_c(w), tau_Rk) if psi_c else tau_Rk

    def _N0_Rk_p(self, w: Working) -> Value:
        tau, figures = self._tau(w), self.figures
        return w.solve(en1992.N0_Rk_p, self._psi_sus(w), tau, figures.d, figures.h_ef)

    def _c_cr_Np(self, w: Working) -> Value:
        if not self._bond.tau_Rk_ucr:
            return w.solve(en1992.widest_c_cr_Np, self.figures.h_ef)
        s = w.solve(en1992.bond_spacing, self.figures.d, self._psi_sus(w), self._bond.tau_Rk_ucr)
        return w.solve(en1992.c_cr_Np, s, self.figures.h_ef)

    def _bond_spread(self, w: Working) -> Spread:
        return spread(w, self._c_cr_Np(w))

    def _psi_g(self, w: Working, n: Value, s: Value, mark: str) -> Value:
        arguments = self.concrete.k_3, self.figures.d, self.figures.h_ef, self.concrete.strength
        tau_c, mark = w.solve(en1992.tau_Rk_c, *arguments), mark and f",{mark}"
        psi0 = w.solve(en1992.psi0_g_Np, n, self._tau(w), tau_c, name=f"ψ^0_g,Np{mark}")
        return w.solve(en1992.psi_g_Np, psi0, s, self._c_cr_Np(w), name=f"ψ_g,Np{mark}")

    def _N_Rk_p(self, w: Working, group: Group, eccentricity: Eccentricity) -> Value:
        N0, psi_g = self._N0_Rk_p(w), None
        factors = self.cones.factors(w, group, eccentricity, self._bond_spread(w), "Np")
        if len(group.anchors) > 1:
            psi_g = self._psi_g(w, group.count(), link(self.forces.geometry, group), "")
        return w.solve(en1992.N_Rk_p, N0, *factors, psi_g)

    def _N0_Rk_sp(self, w: Working) -> Value:
        figures, stated = self.figures, self.figures.N0_Rk_sp
        if stated and not figures.N0_Rk_sp_is_a_cap:
            return stated
        found = [self.cones.N0_Rk_c(w, figures.h_ef)]
        if figures.bond or figures.N_Rk_p or figures.A_h:
            found.append(self._N0_Rk_p(w) if figures.bond else self._pullout(w))
        if stated and at_most(stated.number, min(each.number for each in found)):
            return stated
        if stated:
            w.rely("en-single-splitting")
            w.say("The file's {} is for non-cracked concrete. Here the default is lower.", stated)
        if len(found) == 1:
            return found[0]
        return w.solve(smallest, found, name="N^0_Rk,sp", title="Basic splitting resistance")

    def _N_Rk_sp(self, w: Working, group: Group, eccentricity: Eccentricity) -> Value:
        figures, geometry, N0 = self.figures, self.forces.geometry, self._N0_Rk_sp(w)
        factors = self.cones.factors(w, group, eccentricity, self.cones.splitting.spread(w), "sp")
        psi_h = figures.psi_h_sp or w.solve(
            en1992.psi_h_sp,
            *(geometry.h, figures.h_min, figures.h_ef, nearest(w, list(geometry.edges.values()))),
        )
        return w.solve(annex_c.N_Rk_sp, N0, *factors, psi_h)
