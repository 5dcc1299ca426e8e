"""The order of steps in each static failure mode."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from anchorcalcs.basics.sources import ours
from anchorcalcs.basics.ties import exceeds
from anchorcalcs.basics.units import FACTOR
from anchorcalcs.equations import annex_c
from anchorcalcs.equations.common import smallest
from anchorcalcs.methods.concrete.clusters import Clusters
from anchorcalcs.methods.concrete.cone import Cones
from anchorcalcs.methods.concrete.edge import EdgeCheck
from anchorcalcs.methods.concrete.figures import Concrete, Figures
from anchorcalcs.methods.concrete.groups import Group
from anchorcalcs.methods.concrete.pryout import PryOut, Way
from anchorcalcs.methods.concrete.wedges import Wedges
from anchorcalcs.methods.modes import (
    Factoring,
    Mode,
    Outcome,
    against,
    at_each,
    compare,
    worst_modes,
)
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import Floats
from anchorcalcs.working.working import Value, Working


def in_tension(clusters: Clusters, forces: Forces, gamma_M: Factoring) -> Mode:
    def verify(w: Working, cases: Cases, group: Group) -> Outcome:
        N, N_Rk = clusters.resistance(w, forces, cases, group)
        return against(w, N, N_Rk, gamma_M)

    return Mode(verify, partial(clusters.in_tension, forces))


@dataclass(frozen=True)
class _StaticShear:
    forces: Forces
    cases: Cases
    gamma_M: Factoring

    @property
    def is_twisted(self) -> bool:
        return self.forces.is_twisted(self.cases)

    def twist(self, w: Working) -> Value:
        return self.forces.twist(w, self.cases)

    def direction(self, w: Working) -> Sequence[Value] | None:
        if not self.forces.is_sheared(self.cases):
            return None
        return *(self.cases.load(w, f"V{a}") for a in "xy"), self.forces.resultant(w, self.cases)

    def on(self, w: Working, group: Group, V_Rk: Callable[[], Value]) -> Outcome:
        forces, cases = self.forces, self.cases
        if group.role:
            V = forces.shear(w, cases, group.anchors[0])
        elif len(group.anchors) == forces.geometry.size:
            V = forces.resultant(w, cases)
        else:
            each, title = forces.shear_share(w, cases), "Shear on the group"
            V = w.solve(annex_c.group_share, each, group.count(), name="V^g_Sd", title=title)
        return against(w, V, V_Rk(), self.gamma_M)

    def on_each(self, anchors: list[int], V_Rk: Floats) -> Floats:
        V = np.abs(self.forces.shears(self.cases, anchors))
        used: Floats = V / annex_c.design_value(V_Rk, self.gamma_M.number)
        return used


def prying(pryout: PryOut, forces: Forces, gamma_M: Factoring) -> Mode:
    def places(cases: Cases) -> Iterator[tuple[Way, Cases]]:
        ways = pryout.ways(_StaticShear(forces, cases, gamma_M), len(cases))
        return ((way, cases.where(rows)) for way, rows in ways)

    def verify(w: Working, cases: Cases, way: Way) -> Outcome:
        return pryout.verify(w, _StaticShear(forces, cases, gamma_M), way)

    return Mode(verify, places)


class StaticDesign:
    """The resistances of one layout, which serve any forces on it."""

    def __init__(self, figures: Figures, concrete: Concrete, forces: Forces) -> None:
        self.figures, self.concrete, geometry = figures, concrete, forces.geometry
        cones = Cones(figures.h_ef, concrete, geometry, concrete.N0_Rk_sp)
        self.pulled = {"cone": Clusters(cones.cone, geometry)}
        if concrete.c_cr_sp:
            self.pulled["splitting"] = Clusters(cones.splitting, geometry)
        self.pryout = PryOut(figures.k, [self.pulled["cone"]], forces)
        self.wedges = Wedges(geometry, figures.d_nom, figures.l_f, concrete)

    def modes(self, forces: Forces) -> dict[str, Mode]:
        anchors, gamma_Mc = at_each(forces.geometry.near_corners(1)), self.figures.gamma_Mc
        found = {
            "steel_tension": Mode(partial(self._steel_tension, forces), anchors),
            "pullout": Mode(partial(self._pullout, forces), anchors),
            **{n: in_tension(each, forces, gamma_Mc) for n, each in self.pulled.items()},
            "steel_shear": Mode(partial(self._steel_shear, forces), anchors),
            "pryout": prying(self.pryout, forces, gamma_Mc),
        }
        if sides := list(forces.geometry.edges):
            edge = EdgeCheck(self.wedges, forces, gamma_Mc, sides)
            found["edge"] = Mode(edge.verify, edge.places)
        return found

    def _steel_tension(self, forces: Forces, w: Working, cases: Cases, anchor: int) -> Outcome:
        N_Sd = forces.tension(w, cases, anchor)
        return against(w, N_Sd, self.figures.N_Rk_s, self.figures.gamma_Ms_N)

    def _pullout(self, forces: Forces, w: Working, cases: Cases, anchor: int) -> Outcome:
        N_Sd, N_Rd = forces.tension(w, cases, anchor), self.figures.N_Rd_p
        if N_Rk_p := self.concrete.N_Rk_p:
            stated = w.solve(annex_c.design_value, N_Rk_p, self.figures.gamma_Mc, name="N_Rd,p,ETA")
            N_Rd = w.solve(smallest, [N_Rd, stated], name="N_Rd,p,min", title="The lower governs")
        return compare(w, N_Sd, N_Rd, "β_N,p")

    def _steel_shear(self, forces: Forces, w: Working, cases: Cases, anchor: int) -> Outcome:
        V_Sd = forces.shear(w, cases, anchor)
        return against(w, V_Sd, self.figures.V_Rk_s, self.figures.gamma_Ms_V)


def interaction(w: Working, utilisations: Mapping[str, Value]) -> Outcome:
    parts = worst_modes(w, utilisations)
    steel = [
        utilisations[n].number if n in utilisations else 0 for n in ("steel_tension", "steel_shear")
    ]
    both = np.logical_not(exceeds(parts[0].number, steel[0]) | exceeds(parts[1].number, steel[1]))
    meaning = "steel governs both" if np.all(both) else "steel does not govern both"
    a = Value("a", np.where(both, 2.0, 1.5), FACTOR, meaning, ours("annex-c-interaction"))
    return Outcome(w.solve(annex_c.interaction, *parts, a), parts=[*parts, a])
