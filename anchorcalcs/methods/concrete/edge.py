"""The load on the row nearest an edge, and that row's characteristic resistance."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import AREA, LENGTH, TOLERANCE
from anchorcalcs.equations import annex_c, loads
from anchorcalcs.methods.breakout import effective_edge_distance, nearer_flank, wedge
from anchorcalcs.methods.concrete.figures import Material
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import ACROSS, AXIS, Geometry, Row
from anchorcalcs.working.shapes import WedgeArea
from anchorcalcs.working.working import Value, Working, given


@dataclass(frozen=True)
class EdgePlace:
    """An edge, and which of the ways to load it under torsion."""

    side: str
    way: Literal["row", "row without the shear along it", "end anchor alone"] = "row"

    def __str__(self) -> str:
        return f"{self.side} edge" + f", {self.way}" * (self.way != "row")


@dataclass(frozen=True)
class RowLoad:
    V: Value
    alpha_V: Value
    e_V: Value | None = None


def row_load(w: Working, geometry: Geometry, side: str, towards: Value, along: Value) -> RowLoad:
    """From the fixture's shear towards the edge and along it."""
    normal = w.solve(annex_c.row_normal, towards)
    parallel = w.solve(annex_c.row_parallel, along, geometry.front_row(side).n_along, geometry.n)
    return _resultant(w, normal, parallel)


def _resultant(w: Working, normal: Value, parallel: Value, alone: bool = False) -> RowLoad:
    name, loaded = ("V_Sd,end", "end anchor") if alone else ("V^g_Sd", "front row")
    V = w.solve(loads.resultant, normal, parallel, name=name, title=f"Shear on the {loaded}")
    return RowLoad(V, w.solve(annex_c.load_angle, normal, V))


def edge_places(forces: Forces, cases: Cases) -> Iterator[tuple[EdgePlace, Cases]]:
    """Each way to load each edge, with the cases that do load it."""
    geometry = forces.geometry
    for side in geometry.edges:
        ways = [(EdgePlace(side), cases)]
        if forces.is_twisted(cases):
            along = cases.where(cases.design_values(f"V{ACROSS[AXIS[side]]}") != 0)
            ways += [(EdgePlace(side, "row without the shear along it"), along)] * bool(len(along))
            row = geometry.front_row(side)
            c_1 = effective_edge_distance(Working(), geometry, row)
            if geometry.is_grid and wedge(Working(), geometry, row, c_1).count:
                ways.insert(0, (EdgePlace(side, "end anchor alone"), cases))
        for place, tried in ways:
            if len(loaded := tried.where(edge_load(Working(), forces, tried, place).V.number > 0)):
                yield place, loaded


def edge_load(w: Working, forces: Forces, cases: Cases, place: EdgePlace) -> RowLoad:
    geometry, side, axis = forces.geometry, place.side, ACROSS[AXIS[place.side]]
    towards, along = forces.towards(w, cases, side), cases.load(w, f"V{axis}")
    if not forces.is_twisted(cases):
        return row_load(w, geometry, side, towards, along)
    row, T, sum_r2 = geometry.front_row(side), forces.torsion(w, cases), forces.polar_sum(w)
    arm = geometry.radius(row.anchors[0], AXIS[side])
    if place.way == "end anchor alone":
        end = geometry.radius(row.anchors[0], axis)
        normal = w.solve(annex_c.end_normal, towards, row.n, T, end, sum_r2)
        parallel = w.solve(annex_c.end_parallel, along, geometry.n, T, arm, sum_r2)
        return _resultant(w, normal, parallel, alone=True)
    n = row.n_along
    if place.way == "row":
        parallel = w.solve(annex_c.row_parallel_twisted, along, n, geometry.n, T, arm, sum_r2)
    else:
        parallel = w.solve(annex_c.row_parallel_from_torsion, n, T, arm, sum_r2)
    if not geometry.is_grid:
        end = geometry.radius(geometry.furthest(row, axis), axis)
        normal = w.solve(annex_c.row_normal_uneven, towards, n, T, end, sum_r2)
        return _resultant(w, normal, parallel)
    radii = geometry.radii[axis][row.anchors]
    half, meaning = radii[radii > 0], f"over one half of the front row, of $r_{axis}$"
    sum_r = given("Σr_+", half.sum(), LENGTH, f"the sum {meaning}", GEOMETRY)
    half_r2 = given("Σr^2_+", (half**2).sum(), AREA, f"the sum {meaning} squared", GEOMETRY)
    normal = w.solve(annex_c.row_normal_twisted, towards, T, sum_r, sum_r2)
    load = _resultant(w, normal, parallel)
    return replace(load, e_V=w.solve(annex_c.row_eccentricity, T, half_r2, sum_r2, load.V))


@dataclass(frozen=True)
class Wedges:
    d_nom: Value
    l_f: Value
    concrete: Material
    geometry: Geometry

    def V_Rk_c(
        self, w: Working, place: EdgePlace, alpha_V: Value, e_V: Value | None = None
    ) -> Value:
        row = self.geometry.front_row(place.side)
        if row.staggered:
            # The rows' ratio is the same in every case, so one case decides between them.
            strict, staggered = (
                np.max(self._of_row(Working(), each, place, alpha_V, e_V).number)
                for each in (row, row.staggered)
            )
            if staggered < strict * (1 - TOLERANCE):
                row = row.staggered
                w.say("The row is weaker with the anchors that are nearly in it: {}.", row.n)
        return self._of_row(w, row, place, alpha_V, e_V)

    def _of_row(
        self, w: Working, row: Row, place: EdgePlace, alpha_V: Value, e_V: Value | None
    ) -> Value:
        h = self.geometry.h
        d_nom, l_f = self.d_nom, self.l_f
        c_1 = effective_edge_distance(w, self.geometry, row)
        alpha, beta = w.solve(annex_c.alpha, l_f, c_1), w.solve(annex_c.beta, d_nom, c_1)
        f_ck = self.concrete.f_ck(w)
        V0 = w.solve(annex_c.V0_Rk_c, self.concrete.k_edge, d_nom, alpha, l_f, beta, f_ck, c_1)
        A0 = w.solve(annex_c.A0_c_V, c_1)
        cut = wedge(w, self.geometry, row, c_1)
        A = w.solve(
            annex_c.A_c_V, cut.w, h, c_1, None if place.way == "end anchor alone" else cut.count
        )
        w.illustrate(WedgeArea(place.side, c_1.number, tuple(row.anchors)))
        factors = (
            w.solve(annex_c.psi_s_V, nearer_flank(w, cut.flanks), c_1) if cut.flanks else None,
            w.solve(annex_c.psi_h_V, c_1, h),
            w.solve(self.concrete.psi_alpha_V, alpha_V),
            _psi_ec(w, e_V, c_1, row.s if cut.count else None),
        )
        return w.solve(annex_c.V_Rk_c, V0, A, A0, *factors, self.concrete.psi_re_V)


def _psi_ec(w: Working, e_V: Value | None, c_1: Value, wide_spacing: Value | None) -> Value | None:
    if not e_V:
        return None
    if wide_spacing:
        return w.solve(annex_c.psi_ec_V_apart, e_V, wide_spacing)
    return w.solve(annex_c.psi_ec_V, e_V, c_1)
