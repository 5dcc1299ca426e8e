"""The failure modes of the concrete in shear."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.basics.units import TOLERANCE
from anchorcalcs.equations import annex_c, en1992
from anchorcalcs.methods.concrete.edge import EdgePlace, Wedges, edge_load, edge_places
from anchorcalcs.methods.concrete.groups import Group, separate
from anchorcalcs.methods.concrete.static import against, shear_on
from anchorcalcs.methods.en1992.tension import Tension
from anchorcalcs.methods.modes import Mode, Outcome
from anchorcalcs.statics.cases import Cases
from anchorcalcs.working.working import Value, Working


@dataclass(frozen=True)
class PryPlace:
    group: Group
    is_bond: bool

    def __str__(self) -> str:
        return f"{self.group}" + ", on the bond, which is weaker than the cone" * self.is_bond


class Shear:
    def __init__(self, tension: Tension) -> None:
        self.tension, self.figures, self.forces = tension, tension.figures, tension.forces
        geometry = self.forces.geometry
        self.wedges = Wedges(self.figures.d_nom, self.figures.l_f, tension.concrete, geometry)

    def modes(self) -> dict[str, Mode]:
        found = {"pryout": Mode(self.pryout, self._pry_places)}
        if self.forces.geometry.edges:
            found["edge"] = Mode(self.edge, lambda cases: edge_places(self.forces, cases))
        return found

    def _pry_places(self, cases: Cases) -> Iterator[tuple[PryPlace, Cases]]:
        geometry, is_twisted = self.forces.geometry, self.forces.is_twisted(cases)
        spreads = self._spread(cases) if is_twisted else np.zeros(len(cases), dtype=bool)
        tried = set(geometry.near_corners(2))
        for is_bond in (False, True)[: 1 + bool(self.figures.bond)]:
            s_cr = self.tension.s_cr_Np() if is_bond else self.tension.cones.s_cr()
            groups = separate(geometry, range(geometry.size), s_cr)
            singly = spreads | (is_twisted and len(groups) > 1)
            shares = [Group(g.anchors, i) for g in groups for i in g.anchors if i in tried]
            whole = [group for group in groups if tried.intersection(group.anchors)]
            for listed, alike in ((whole, cases.where(~singly)), (shares, cases.where(singly))):
                yield from ((PryPlace(group, is_bond), alike) for group in listed if len(alike))

    def _spread(self, cases: Cases) -> NDArray[np.bool_]:
        """Whether two anchors' shears are 90° or more apart."""
        anchors, quiet = self.forces.geometry.near_corners(1), Working()
        parts = (self.forces.shear_components(quiet, cases, anchor) for anchor in anchors)
        shears = np.array([x.number + 1j * y.number for x, y in parts])
        mean = cases.design_values("Vx") + 1j * cases.design_values("Vy")
        # An anchor at the centre of the turn has no direction, but its neighbours differ.
        is_nil = np.abs(shears) <= TOLERANCE * np.abs(shears).max(axis=0)
        angles = np.angle(shears * mean.conj())
        apart = np.ptp(angles, axis=0) >= np.pi / 2 * (1 - TOLERANCE)
        spread: NDArray[np.bool_] = apart | is_nil.any(axis=0) | (mean == 0)
        return spread

    def pryout(self, w: Working, cases: Cases, place: PryPlace) -> Outcome:
        forces, group = self.forces, place.group
        V, eccentricity = shear_on(w, forces, cases, group), dict[str, Value]()
        if group.only is not None:
            w.rely("en-pryout-torsion")
        elif forces.is_twisted(cases):
            T = forces.torsion(w, cases)
            eccentricity = {
                axis: w.solve(en1992.shear_offset, T, cases.load(w, other), V, name=f"e_V,{axis}")
                for axis, other in (("x", "Vy"), ("y", "Vx"))
            }
        resistance = self.tension.N_Rk_p if place.is_bond else self.tension.cones.N_Rk_c
        V_Rk = w.solve(annex_c.V_Rk_cp, self.figures.k_8, resistance(w, group, eccentricity))
        return against(w, V, V_Rk, self.figures.gamma_c)

    def edge(self, w: Working, cases: Cases, place: EdgePlace) -> Outcome:
        load = edge_load(w, self.forces, cases, place)
        V_Rk = self.wedges.V_Rk_c(w, place, load.alpha_V, load.e_V)
        return against(w, load.V, V_Rk, self.figures.gamma_c)
