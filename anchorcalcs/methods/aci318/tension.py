"""The failure modes in tension."""

from dataclasses import dataclass
from functools import cached_property

from anchorcalcs.basics.units import FACTOR, INCH, at_least, at_most
from anchorcalcs.equations import aci318, annex_c
from anchorcalcs.equations.aci318 import UNCONFIRMED, aci
from anchorcalcs.methods.aci318.figures import Adhesive, Figures
from anchorcalcs.methods.breakout import nearer_flank
from anchorcalcs.methods.concrete.blowout import BlowOut, Heads
from anchorcalcs.methods.concrete.clusters import Clusters
from anchorcalcs.methods.concrete.cone import (
    ConeMode,
    Eccentricity,
    Spread,
    area_factors,
    depth,
    pull,
    spread,
)
from anchorcalcs.methods.concrete.groups import Group, near_edges, nearest
from anchorcalcs.methods.concrete.static import in_tension
from anchorcalcs.methods.modes import Mode, Outcome, against, at_each
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import ACROSS, AXIS
from anchorcalcs.working.working import Value, Working, given

_DEEP = 11 * INCH, 25 * INCH


@dataclass(frozen=True)
class Tension:
    figures: Figures
    forces: Forces

    @cached_property
    def pulled(self) -> dict[str, Clusters]:
        found = {"cone": ConeMode("N", lambda w: spread(w, self._reach(w)), self._N_cbg)}
        if self.figures.adhesive:
            found["bond"] = ConeMode("Na", self._bond_spread, self._N_ag)
        return {name: Clusters(mode, self.forces.geometry) for name, mode in found.items()}

    def modes(self) -> dict[str, Mode]:
        figures, forces = self.figures, self.forces
        corners, h_ef = at_each(forces.geometry.near_corners(1)), figures.h_ef.number
        found = {"steel_tension": Mode(self._steel, corners)}
        if figures.N_p or figures.A_brg:
            found["pullout"] = Mode(self._pullout, corners)
        found |= {n: in_tension(each, forces, figures.safety(n)) for n, each in self.pulled.items()}
        if figures.adhesive:
            found["sustained"] = Mode(self._sustained, corners)
        if figures.A_brg:
            found["blowout"] = BlowOut(
                forces,
                lambda c: not at_most(h_ef, 2.5 * c),
                lambda gap, c: not at_least(gap, 6 * c),
                self._blowout,
            ).mode
        return found

    def _steel(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        N = self.forces.tension(w, cases, anchor)
        return against(w, N, self.figures.N_sa, self.figures.safety("steel_tension"))

    def _pullout(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        figures, N = self.figures, self.forces.tension(w, cases, anchor)
        if figures.N_p:
            N_p, n_p = figures.N_p
            N_pn = w.solve(aci318.pullout, N_p, figures.f_c, n_p) if n_p else N_p
        else:
            gain, meaning = 1 if figures.base.cracked else 1.4, f"{figures.state} concrete"
            psi_c = given("ψ_c,P", gain, FACTOR, meaning, aci("17.6.3"))
            N_pn = w.solve(aci318.pullout_of_head, figures.A_brg, figures.f_c, psi_c)
        return against(w, N, N_pn, figures.safety("pullout"))

    def _reach(self, w: Working) -> Value:
        return w.solve(annex_c.c_cr_N, self.figures.h_ef)

    def _N_cbg(self, w: Working, group: Group, eccentricity: Eccentricity) -> Value:
        figures, geometry = self.figures, self.forces.geometry
        h_ef, critical = depth(w, group.set_in(geometry), group, figures.h_ef)
        is_deep = at_least(h_ef.number, _DEEP[0]) and at_most(h_ef.number, _DEEP[1])
        if figures.A_brg and is_deep:
            N_b = w.solve(aci318.N_b_deep, figures.f_c, h_ef)
        else:
            N_b = w.solve(aci318.N_b, figures.k_c, figures.f_c, h_ef)
        A, A0, psi_ed, psi_ec = area_factors(w, geometry, group, eccentricity, critical, "N")
        gain = 1.25 if figures.A_brg and not figures.base.cracked else 1
        meaning = f"{figures.state} concrete" if figures.A_brg else "$k_c$ allows for cracking"
        psi_c = given("ψ_c,N", gain, FACTOR, meaning, aci("17.6.2.5.1"))
        factors = *psi_ec, psi_ed, psi_c, self._psi_cp(w, group, self._reach(w), "N")
        name = "N_cb" + "g" * (len(group.anchors) > 1)
        return w.solve(aci318.N_cbg, A, A0, *factors, N_b, name=name)

    def _psi_cp(self, w: Working, group: Group, reach: Value, mark: str) -> Value | None:
        figures, geometry = self.figures, group.set_in(self.forces.geometry)
        if (
            figures.A_brg
            or figures.base.cracked
            or figures.base.crack_control
            or not geometry.edges
        ):
            return None
        c_ac = self._c_ac(w)
        if not (near := near_edges(w, geometry, group, c_ac.number)):
            return given(
                f"ψ_cp,{mark}", 1, FACTOR, "no edge is nearer than $c_ac$", aci("17.6.2.6.1")
            )
        w.rely(UNCONFIRMED)
        return w.solve(aci318.psi_cp, nearest(w, near), reach, c_ac, name=f"ψ_cp,{mark}")

    def _c_ac(self, w: Working) -> Value:
        figures = self.figures
        if figures.c_ac:
            return figures.c_ac
        most = w.solve(aci318.tau_of_breakout, figures.k_c, figures.h_ef, figures.f_c, figures.d)
        tau_uncr = self._tau(w, self._adhesive.tau_uncr)
        return w.solve(aci318.c_ac, figures.h_ef, tau_uncr, most, self.forces.geometry.h)

    @property
    def _adhesive(self) -> Adhesive:
        assert self.figures.adhesive, "only an adhesive anchor has a bond"
        return self.figures.adhesive

    def _tau(self, w: Working, stated: tuple[Value, Value | None]) -> Value:
        tau_k, exponent = stated
        if not exponent:
            return tau_k
        name = tau_k.symbol.replace("_k,", "_")
        return w.solve(aci318.tau, tau_k, self.figures.f_c, exponent, name=name)

    def _bond_spread(self, w: Working) -> Spread:
        return spread(
            w, w.solve(aci318.c_Na, self.figures.d, self._tau(w, self._adhesive.tau_uncr))
        )

    def _N_ba(self, w: Working, alpha_N: Value | None) -> Value:
        tau, figures = self._tau(w, self._adhesive.tau), self.figures
        return w.solve(
            aci318.N_ba, tau, figures.d, figures.h_ef, alpha_N, name="N_ba" + ",eq" * bool(alpha_N)
        )

    def _N_ag(self, w: Working, group: Group, eccentricity: Eccentricity) -> Value:
        N_ba, geometry = self._N_ba(w, self._adhesive.alpha_N), self.forces.geometry
        critical = self._bond_spread(w)
        A, A0, psi_ed, psi_ec = area_factors(w, geometry, group, eccentricity, critical, "Na")
        factors = *psi_ec, psi_ed, self._psi_cp(w, group, critical.c_cr, "Na")
        name = "N_a" + "g" * (len(group.anchors) > 1)
        return w.solve(aci318.N_ag, A, A0, *factors, N_ba, name=name)

    def _sustained(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        N = self.forces.tension(w, cases, anchor)
        N_s = w.solve(aci318.sustained_tension, self._adhesive.sustained, N)
        strength = w.solve(aci318.sustained_strength, self._N_ba(w, None))
        return against(w, N_s, strength, self.figures.safety("sustained"))

    def _blowout(self, w: Working, cases: Cases, heads: Heads, c_1: Value) -> Outcome:
        figures, geometry = self.figures, self.forces.geometry
        N = pull(w, self.forces, cases, heads.group, is_eccentric=False).N
        strength = w.solve(aci318.N_sb, c_1, figures.A_brg, figures.f_c)
        if s := geometry.extent(w, heads.anchors, ACROSS[AXIS[heads.side]]):
            strength = w.solve(aci318.N_sbg, strength, s, c_1)
        elif not heads.is_alone and (
            flanks := geometry.flanks(w, heads.side, heads.anchors, 3 * c_1.number)
        ):
            strength = w.solve(aci318.N_sb_in_corner, strength, nearer_flank(w, flanks), c_1)
        return against(w, N, strength, figures.safety("blowout"))
