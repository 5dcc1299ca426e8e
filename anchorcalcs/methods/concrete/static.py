"""The order of steps in each static failure mode."""

from collections.abc import Mapping

import numpy as np

from anchorcalcs.basics.sources import ours
from anchorcalcs.basics.units import FACTOR
from anchorcalcs.equations import annex_c
from anchorcalcs.equations.common import smallest
from anchorcalcs.methods.concrete.cone import Cones, groups_in_tension, pull
from anchorcalcs.methods.concrete.edge import EdgePlace, Wedges, edge_load, edge_places
from anchorcalcs.methods.concrete.figures import Concrete, Figures
from anchorcalcs.methods.concrete.groups import Group
from anchorcalcs.methods.modes import Mode, Outcome, at_each, compare, worst_modes
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.working.working import Value, Working


def against(w: Working, action: Value, F_Rk: Value, gamma_M: Value) -> Outcome:
    F_Rd = w.solve(annex_c.design_value, F_Rk, gamma_M, name=F_Rk.symbol.replace("Rk", "Rd"))
    return compare(w, action, F_Rd, f"β_{F_Rk.symbol.replace('^0', '').replace('_Rk', '')}")


def shear_on(w: Working, forces: Forces, cases: Cases, group: Group) -> Value:
    if group.only is not None:
        return forces.shear(w, cases, group.only)
    if len(group.anchors) == forces.geometry.size:
        return forces.resultant(w, cases)
    each, title = forces.shear_share(w, cases), "Shear on the group"
    return w.solve(annex_c.group_share, each, group.count(), name="V^g_Sd", title=title)


class StaticDesign:
    def __init__(self, figures: Figures, concrete: Concrete, forces: Forces) -> None:
        self.figures, self.concrete, self.forces = figures, concrete, forces
        self.cones = Cones(figures.h_ef, figures.k, concrete, forces.geometry, concrete.N0_Rk_sp)
        self.wedges = Wedges(figures.d_nom, figures.l_f, concrete, forces.geometry)

    def modes(self) -> dict[str, Mode]:
        forces, cones = self.forces, self.cones
        anchors = at_each(forces.geometry.near_corners(1))
        modes = {
            "steel_tension": Mode(self.steel_tension, anchors),
            "pullout": Mode(self.pullout, anchors),
            "cone": Mode(self.cone, lambda c: groups_in_tension(forces, c, cones.s_cr())),
            "splitting": Mode(
                self.splitting, lambda c: groups_in_tension(forces, c, cones.s_cr(True))
            ),
            "steel_shear": Mode(self.steel_shear, anchors),
            "pryout": Mode(
                self.pryout, lambda c: at_each(cones.pryout_groups(forces.is_twisted(c)))(c)
            ),
            "edge": Mode(self.edge, lambda c: edge_places(forces, c)),
        }
        needs = {"splitting": self.concrete.c_cr_sp, "edge": forces.geometry.edges}
        return {name: mode for name, mode in modes.items() if needs.get(name, True)}

    def steel_tension(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        N_Sd = self.forces.tension(w, cases, anchor)
        return against(w, N_Sd, self.figures.N_Rk_s, self.figures.gamma_Ms_N)

    def pullout(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        N_Sd, N_Rd = self.forces.tension(w, cases, anchor), self.figures.N_Rd_p
        if N_Rk_p := self.concrete.N_Rk_p:
            stated = w.solve(annex_c.design_value, N_Rk_p, self.figures.gamma_Mc, name="N_Rd,p,ETA")
            N_Rd = w.solve(smallest, [N_Rd, stated], name="N_Rd,p,min", title="The lower governs")
        return compare(w, N_Sd, N_Rd, "β_N,p")

    def cone(self, w: Working, cases: Cases, group: Group) -> Outcome:
        load = pull(w, self.forces, cases, group)
        N_Rk = self.cones.N_Rk_c(w, group, load.eccentricity)
        return against(w, load.N, N_Rk, self.figures.gamma_Mc)

    def splitting(self, w: Working, cases: Cases, group: Group) -> Outcome:
        load = pull(w, self.forces, cases, group)
        N_Rk = self.cones.N_Rk_sp(w, group, load.eccentricity)
        return against(w, load.N, N_Rk, self.figures.gamma_Mc)

    def steel_shear(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        V_Sd = self.forces.shear(w, cases, anchor)
        return against(w, V_Sd, self.figures.V_Rk_s, self.figures.gamma_Ms_V)

    def pryout(self, w: Working, cases: Cases, group: Group) -> Outcome:
        V_Sd = shear_on(w, self.forces, cases, group)
        return against(w, V_Sd, self.cones.V_Rk_cp(w, group), self.figures.gamma_Mc)

    def edge(self, w: Working, cases: Cases, place: EdgePlace) -> Outcome:
        load = edge_load(w, self.forces, cases, place)
        V_Rk = self.wedges.V_Rk_c(w, place, load.alpha_V, load.e_V)
        return against(w, load.V, V_Rk, self.figures.gamma_Mc)


def interaction(w: Working, utilisations: Mapping[str, Value]) -> Outcome:
    parts = worst_modes(w, utilisations)
    steel = [
        utilisations[n].number if n in utilisations else 0 for n in ("steel_tension", "steel_shear")
    ]
    both = (steel[0] >= parts[0].number * (1 - 1e-12)) & (steel[1] >= parts[1].number * (1 - 1e-12))
    meaning = "steel governs both" if np.all(both) else "steel does not govern both"
    a = Value("a", np.where(both, 2.0, 1.5), FACTOR, meaning, ours("annex-c-interaction"))
    return Outcome(w.solve(annex_c.interaction, *parts, a), parts=[*parts, a])
