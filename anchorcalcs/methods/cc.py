"""The order of steps in each failure mode of the CC-method."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from anchorcalcs.basics.sources import STATICS, Source, ours
from anchorcalcs.basics.text import symbol
from anchorcalcs.basics.units import DEGREES, FACTOR, at_most
from anchorcalcs.catalogue.tables import table
from anchorcalcs.equations import annex_c, breakout, cc
from anchorcalcs.methods.breakout import effective_edge_distance, nearer_flank, wedge_width
from anchorcalcs.methods.modes import Outcome, compare
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import ACROSS, AXIS, ENDS
from anchorcalcs.working.conditions import condition
from anchorcalcs.working.shapes import ConeArea, WedgeArea
from anchorcalcs.working.working import LookUp, Value, Working, given


@dataclass(frozen=True)
class Figures:
    """The catalogue's values for one anchor at one depth."""

    h_ef: Value
    N0_Rd_p: Value | None
    N0_Rd_c: Value
    N_Rd_s: Value
    V0_Rd_c: Value
    V0_Rd_cp: Value
    V_Rd_s: Value
    c_min: Value
    """The edge distance that V0_Rd_c belongs to."""
    h_ef_table: Value | None = None
    """The depth that the resistances belong to, where the anchor's differs."""
    deep_row: Mapping[str, Value] | None = None
    """Between two tabulated depths, the deeper one's resistances, which f_T may not exceed."""
    no_edge_factor: Source | None = None
    """The table that gives 1 for every allowed edge distance, where a sheet has no formula."""


@cache
def _directions() -> tuple[LookUp, np.ndarray, np.ndarray]:
    printed = table("cc_method", "f_beta")
    starts, factors = (
        np.array([row[name].number for row in printed.rows.values()]) for name in ("from", "f_β,V")
    )
    source = Source(printed.document, printed.title, "shear-direction")
    cells = [("f_β,V", [f"{factor:.1f}" for factor in factors])]
    shown = LookUp("Influence of the direction", symbol("β"), list(printed.rows), cells, source)
    return shown, starts, factors


@dataclass(frozen=True)
class CcMethod:
    figures: Figures
    f_B: Value
    forces: Forces

    def pullout(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        N_Sd = self.forces.tension(w, cases, anchor)
        assert self.figures.N0_Rd_p, "pull-out is a mode only where it is tabulated"
        N0, f_T = self._at_depth(w, self.figures.N0_Rd_p)
        return compare(w, N_Sd, w.solve(cc.N_Rd_p, N0, self.f_B, f_T), "β_N,p")

    def cone(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        N_Sd = self.forces.tension(w, cases, anchor)
        N0, f_T = self._at_depth(w, self.figures.N0_Rd_c)
        factors = self.f_B, f_T, self._psi_s(w, anchor), self._psi_c_N(w, anchor)
        caption = f"Anchor {anchor + 1}'s share of the cone, out to 1.5 $h_ef$"
        reach = annex_c.c_cr_N(self.figures.h_ef.number)
        w.illustrate(ConeArea((anchor,), reach, caption, is_share_of_grid=True))
        return compare(w, N_Sd, w.solve(cc.N_Rd_c, N0, *factors), "β_N,c")

    def steel_tension(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        return compare(w, self.forces.tension(w, cases, anchor), self.figures.N_Rd_s, "β_N,s")

    def steel_shear(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        return compare(w, self.forces.shear(w, cases, anchor), self.figures.V_Rd_s, "β_V,s")

    def pryout(self, w: Working, cases: Cases, anchor: int) -> Outcome:
        V_Sd = self.forces.shear(w, cases, anchor)
        f_T = None if self.figures.deep_row else self._f_T(w)
        factors = self.f_B, f_T, self._psi_s(w, anchor), self._psi_c_N(w, anchor)
        return compare(w, V_Sd, w.solve(cc.V_Rd_cp, self.figures.V0_Rd_cp, *factors), "β_V,cp")

    def edge(self, w: Working, cases: Cases, side: str) -> Outcome:
        geometry, along = self.forces.geometry, ACROSS[AXIS[side]]
        row = [i for i in range(geometry.size) if not geometry.rows_towards(i, side)]
        n, s, h = geometry.n_along[along], geometry.spacings.get(along), geometry.h
        V = self.forces.resultant(w, cases)
        f_beta = self._f_beta(w, cases, side, V)
        if self.forces.is_twisted(cases):
            V_T = self.forces.torsion_force(w, cases, row[0])
            V_Sd = w.solve(cc.front_row_share_with_torsion, V, n, f_beta, V_T)
        else:
            V_Sd = w.solve(cc.front_row_share, V, n)
        flanks = geometry.flanks(w, side, row)
        c = effective_edge_distance(w, geometry.edges[side], flanks, h, s)
        if s:
            psi = w.solve(cc.psi_sc_V_row, c, s, n, self.figures.c_min)
        else:
            psi = w.solve(cc.psi_sc_V_single, c, self.figures.c_min)
        reductions = w.solve(cc.psi_thickness, h, c), _psi_corner(w, flanks, n, s, c)
        w.illustrate(WedgeArea(side, c.number, tuple(row)))
        V_Rd = w.solve(cc.V_Rd_c, self.figures.V0_Rd_c, self.f_B, f_beta, psi, *reductions)
        return compare(w, V_Sd, V_Rd, "β_V,c")

    def _f_T(self, w: Working) -> Value | None:
        if not self.figures.h_ef_table:
            return None
        return w.solve(cc.f_T, self.figures.h_ef, self.figures.h_ef_table)

    def _at_depth(self, w: Working, N0: Value) -> tuple[Value, Value | None]:
        """A basic resistance in tension, and the f_T that is still to be applied to it."""
        f_T, deep_row = self._f_T(w), self.figures.deep_row
        if not (f_T and deep_row):
            return N0, f_T
        most = deep_row[N0.symbol]
        if at_most(N0.number * f_T.number, most.number):
            within = condition("N0 * f_T <= most", N0=N0, f_T=f_T, most=most)
            w.say("The value at the maximum depth is no limit: {}.", within)
            return N0, f_T
        return w.solve(cc.between_depths, N0, f_T, most, name=f"{N0.symbol},T"), None

    def _psi_s(self, w: Working, anchor: int) -> Value:
        geometry, factors = self.forces.geometry, []
        for axis, spacing in geometry.spacings.items():
            title = f"Reduction for one neighbour along ${axis}$"
            factor = w.solve(cc.psi_s, spacing, self.figures.h_ef, name=f"Ψ_s,{axis}", title=title)
            factors += [factor for side in ENDS[axis] if geometry.rows_towards(anchor, side)]
        return _together(w, factors, "Ψ_s", "neighbour", anchor)

    def _psi_c_N(self, w: Working, anchor: int) -> Value:
        geometry = self.forces.geometry
        if geometry.edges and (source := self.figures.no_edge_factor):
            return given("Ψ_c,N", 1, FACTOR, "no edge is nearer than $c_min$", source)
        factors = [
            w.solve(
                cc.psi_c_N,
                geometry.edge_distance(w, anchor, side),
                self.figures.h_ef,
                name=f"Ψ_c,N,{side}",
                title=f"Reduction for the {side} edge",
            )
            for side in geometry.edges
        ]
        return _together(w, factors, "Ψ_c,N", "edge", anchor)

    def _f_beta(self, w: Working, cases: Cases, side: str, V: Value) -> Value:
        shown, starts, factors = _directions()
        if self.forces.is_sheared(cases):
            beta = w.solve(cc.shear_angle, self.forces.towards(w, cases, side), V)
        else:
            beta = given("β", 0, DEGREES, "", STATICS)
            w.say("There is torsion but no resultant shear, so the least factor is taken.")
        column = np.searchsorted(starts, beta.number / DEGREES.scale + 1e-9, side="right") - 1
        f_beta = Value("f_β,V", factors[column], FACTOR, "influence of the direction", shown.source)
        w.look_up(shown, column, f_beta)
        return f_beta


def _together(w: Working, factors: list[Value], name: str, cause: str, anchor: int) -> Value:
    if not factors:
        return given(name, 1, FACTOR, f"there is no {cause}", ours("factor-per-neighbour"))
    if len(factors) == 1:
        w.rely("factor-per-neighbour")
        return factors[0]
    title = f"One factor for each {cause} of anchor {anchor + 1}"
    return w.solve(cc.combined, factors, name=name, title=title)


def _psi_corner(
    w: Working, flanks: list[Value], n: Value, s: Value | None, c: Value
) -> Value | None:
    most = 2 * breakout.reach(c.number)
    if is_apart := s and not at_most(s.number, most):
        flanks = [flank for flank in sorted(flanks, key=float)[:1] if at_most(flank.number, most)]
    if not flanks:
        return None
    reach, length = w.solve(breakout.reach, c), None
    if s and is_apart:
        apart = condition("s > 2 * reach", s=s, reach=reach)
        w.say("The row falls into parts, and the worst governs: {}.", apart)
    elif s:
        length = w.solve(breakout.row_length, n, s)
    width, uncut = wedge_width(w, flanks, length, reach), [reach, *filter(None, [length]), reach]
    w_0 = w.solve(breakout.width, uncut, name="w_0", title="Width with no corner")
    return w.solve(cc.psi_corner, width, w_0, nearer_flank(w, flanks), c)
