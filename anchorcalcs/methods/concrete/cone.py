"""The characteristic resistances that rest on a cone: cone, splitting and pry-out."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY, ours
from anchorcalcs.basics.units import FACTOR, LENGTH
from anchorcalcs.equations import annex_c
from anchorcalcs.equations.common import largest
from anchorcalcs.methods.concrete.figures import Material
from anchorcalcs.methods.concrete.groups import (
    Group,
    ProjectedArea,
    near_edges,
    nearest,
    separate,
    spacings,
)
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import Geometry
from anchorcalcs.working.shapes import ConeArea
from anchorcalcs.working.working import Value, Working, given

_PSI_H_SP = given("ψ_h,sp", 1, FACTOR, "no gain from the member's thickness", ours("splitting"))


@dataclass(frozen=True)
class Pull:
    """The tension on a group, and its eccentricity along each axis that has one."""

    N: Value
    eccentricity: dict[str, Value]


def pull(w: Working, forces: Forces, cases: Cases, group: Group) -> Pull:
    title, geometry = "Tension on the group", forces.geometry
    if len(group.anchors) == 1:
        return Pull(forces.tension(w, cases, group.anchors[0]), {})
    if not forces.is_bent(cases):
        each = forces.tension(w, cases, 0)
        return Pull(
            w.solve(annex_c.group_share, each, group.count(), name="N^g_Sd", title=title), {}
        )
    whole, eccentricity = forces.tension_together(w, cases, group.anchors), {}
    for axis in "xy":
        if geometry.rows_among(group.anchors, axis) > 1:
            mean = round(float(geometry.coordinates[axis][list(group.anchors)].mean()), 10)
            centroid = given(f"{axis}_m", mean, LENGTH, f"mean ${axis}$ of {group}", GEOMETRY)
            arguments = whole.S[axis], whole.F, centroid
            eccentricity[axis] = w.solve(annex_c.eccentricity, *arguments, name=f"e_N,{axis}")
    return Pull(whole.F, eccentricity)


def groups_in_tension(forces: Forces, cases: Cases, s_cr: float) -> Iterator[tuple[Group, Cases]]:
    geometry = forces.geometry
    if not forces.is_bent(cases):
        yield from ((group, cases) for group in separate(geometry, range(geometry.size), s_cr))
        return
    stretched = forces.in_tension(cases)
    packed = np.packbits(stretched, axis=1)
    patterns = np.ascontiguousarray(packed).view(f"V{packed.shape[1]}").ravel()
    _, firsts, which = np.unique(patterns, return_index=True, return_inverse=True)
    rows_by_group: dict[Group, list[int]] = {}
    for rows in (np.flatnonzero(which == each).tolist() for each in np.argsort(firsts)):
        for group in separate(geometry, np.flatnonzero(stretched[rows[0]]).tolist(), s_cr):
            rows_by_group.setdefault(group, []).extend(rows)
    yield from ((group, cases.where(rows)) for group, rows in rows_by_group.items())


@dataclass(frozen=True)
class Cones:
    h_ef: Value
    k: Value
    """For pry-out."""
    concrete: Material
    geometry: Geometry
    N0_Rk_sp: Value | None = None

    def s_cr(self, splitting: bool = False) -> float:
        c_cr_sp = self.concrete.c_cr_sp
        c_cr = c_cr_sp.number if splitting and c_cr_sp else annex_c.c_cr_N(self.h_ef.number)
        return float(annex_c.s_cr(c_cr))

    def pryout_groups(self, twisted: bool, anchors: Collection[int] | None = None) -> list[Group]:
        """The groups of `anchors`, by default of those that can govern; with torsion, each too."""
        wanted = set(self.geometry.near_corners(2) if anchors is None else anchors)
        groups = separate(self.geometry, range(self.geometry.size), self.s_cr())
        shares = [
            Group(g.anchors, anchor) for g in groups for anchor in g.anchors if anchor in wanted
        ]
        return [group for group in groups if wanted.intersection(group.anchors)] + shares * twisted

    def N0_Rk_c(self, w: Working, h_ef: Value) -> Value:
        return w.solve(annex_c.N0_Rk_c, self.concrete.k_cone, self.concrete.f_ck(w), h_ef)

    def N_Rk_c(
        self, w: Working, group: Group, eccentricity: dict[str, Value], psi_M: Value | None = None
    ) -> Value:
        h_ef, c_cr = self._depth(w, group)
        N0, factors = self.N0_Rk_c(w, h_ef), self.factors(w, group, eccentricity, c_cr, "N")
        return w.solve(annex_c.N_Rk_c, N0, *factors, psi_M)

    def N_Rk_sp(self, w: Working, group: Group, eccentricity: dict[str, Value]) -> Value:
        concrete = self.concrete
        assert concrete.c_cr_sp, "splitting is a mode only where c_cr,sp is given"
        N0 = self.N0_Rk_sp or self.N0_Rk_c(w, self.h_ef)
        factors = self.factors(w, group, eccentricity, concrete.c_cr_sp, "sp")
        return w.solve(annex_c.N_Rk_sp, N0, *factors, _PSI_H_SP)

    def V_Rk_cp(self, w: Working, group: Group) -> Value:
        return w.solve(annex_c.V_Rk_cp, self.k, self.N_Rk_c(w, group, {}))

    def _depth(self, w: Working, group: Group) -> tuple[Value, Value]:
        h_ef = self.h_ef
        c_cr = w.solve(annex_c.c_cr_N, h_ef)
        if len(near_edges(Working(), self.geometry, group, c_cr.number)) < 3:
            return h_ef, c_cr
        near = near_edges(w, self.geometry, group, c_cr.number)
        c_max = w.solve(
            largest, near, name="c_max", title="The furthest of three or more near edges"
        )
        if within := spacings(self.geometry, group):
            if len(within) > 1:
                within = [w.solve(largest, within, name="s_max", title="The larger spacing")]
            h_ef = w.solve(annex_c.h_ef_confined_group, c_max, within[0])
        else:
            h_ef = w.solve(annex_c.h_ef_confined, c_max)
        return h_ef, w.solve(annex_c.c_cr_N, h_ef, name="c'_cr,N")

    def factors(
        self, w: Working, group: Group, eccentricity: dict[str, Value], c_cr: Value, mode: str
    ) -> list[Value | None]:
        """A, A⁰, ψ_s, ψ_re and the two ψ_ec. One that has no cause is left out."""
        s_cr = w.solve(annex_c.s_cr, c_cr, name="s" + c_cr.symbol[1:])
        A0 = w.solve(annex_c.A0_c_N, s_cr, name=f"A^0_c,{mode}")
        A, rectangles = ProjectedArea(w, self.geometry, c_cr, mode).of(group)
        if w.prints:
            anchors = group.anchors if group.only is None else (group.only,)
            caption = f"The projected area ${A.symbol}$ of {group}"
            w.illustrate(ConeArea(anchors, c_cr.number, caption, tuple(rectangles)))
        psi_s = None
        if near := near_edges(w, self.geometry, group, c_cr.number):
            psi_s = w.solve(annex_c.psi_s_N, nearest(w, near), c_cr, name=f"ψ_s,{mode}")
        psi_ec = {
            axis: w.solve(annex_c.psi_ec_N, e, s_cr, name=f"ψ_ec,{mode},{axis}")
            for axis, e in eccentricity.items()
        }
        psi_re = self.concrete.psi_re_N(w, self.h_ef)
        return [A, A0, psi_s, psi_re, psi_ec.get("x"), psi_ec.get("y")]
