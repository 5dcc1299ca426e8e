"""The characteristic resistances that rest on a cone: the cone's own, and splitting."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from anchorcalcs.basics.sources import GEOMETRY, ours
from anchorcalcs.basics.units import FACTOR, LENGTH
from anchorcalcs.equations import annex_c, en1992
from anchorcalcs.equations.common import largest
from anchorcalcs.methods.concrete import share
from anchorcalcs.methods.concrete.figures import Material
from anchorcalcs.methods.concrete.groups import Group, ProjectedArea, near_edges, nearest
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import Geometry
from anchorcalcs.working.shapes import ConeArea, Point, Rectangle
from anchorcalcs.working.working import Value, Working, given, subscripted

_PSI_H_SP = given("ψ_h,sp", 1, FACTOR, "no gain from the member's thickness", ours("splitting"))

Eccentricity = dict[str, Value]
"""Along each axis that has one."""


@dataclass(frozen=True)
class Pull:
    """The tension on a group."""

    N: Value
    eccentricity: Eccentricity


def pull(w: Working, forces: Forces, cases: Cases, group: Group, is_eccentric: bool = True) -> Pull:
    title, geometry = "Tension on the group", forces.geometry
    if len(group.anchors) == 1:
        return Pull(forces.tension(w, cases, group.anchors[0]), {})
    if not forces.is_bent(cases):
        each = forces.tension(w, cases, 0)
        return Pull(
            w.solve(annex_c.group_share, each, group.count(), name="N^g_Sd", title=title), {}
        )
    mark = "cl" * (group.role == "cluster")
    whole, eccentricity = forces.tension_together(w, cases, group.anchors, mark), {}
    for axis in whole.S if is_eccentric else ():
        if geometry.rows_among(group.anchors, axis) > 1:
            mean = round(float(geometry.coordinates[axis][list(group.anchors)].mean()), 10)
            name, meaning = (
                subscripted(f"{axis}_m", mark),
                f"mean ${axis}$ of {Group(group.anchors)}",
            )
            arguments = whole.S[axis], whole.F, given(name, mean, LENGTH, meaning, GEOMETRY)
            name = subscripted(f"e_N,{axis}", mark)
            eccentricity[axis] = w.solve(annex_c.eccentricity, *arguments, name=name)
    return Pull(whole.F, eccentricity)


class Spread(NamedTuple):
    """The critical distances of one mode. `reach` is that of an anchor's square."""

    c_cr: Value
    s_cr: Value
    reach: Value


def spread(w: Working, c_cr: Value, s_cr: Value | None = None) -> Spread:
    """Unless it is given, the spacing is twice the edge distance."""
    if s_cr:
        return Spread(
            c_cr, s_cr, w.solve(annex_c.half_spacing, s_cr, title="Reach of an anchor's square")
        )
    return Spread(c_cr, w.solve(annex_c.s_cr, c_cr, name="s" + c_cr.symbol[1:]), c_cr)


def projected(w: Working, geometry: Geometry, group: Group, reach: Value, mark: str) -> Value:
    """`geometry` is the fixing's, and `mark` the subscript: N for the cone, sp for splitting."""
    setting, outline, rectangles = group.set_in(geometry), list[Point](), list[Rectangle]()
    if group.role == "share":
        mark += f",{group.anchors[0] + 1}"
        A, outline = share.area(w, setting, group.anchors[0], reach, f"A_c,{mark}")
    else:
        is_cut = group.role == "far" and near_edges(Working(), geometry, group, reach.number)
        mark += ",cl" if group.role == "cluster" else ",∞" * bool(is_cut)
        A, rectangles = ProjectedArea(w, setting, reach, mark).of(group)
    if w.prints and group.role != "far":
        caption = f"The projected area ${A.symbol}$ of {group}"
        shape = tuple(rectangles), tuple(outline), setting is not geometry
        w.illustrate(ConeArea(group.anchors, reach.number, caption, *shape))
    return A


@dataclass(frozen=True)
class ConeMode:
    """One of the modes that rest on a cone: the cone's own, bond or splitting."""

    mark: str
    spread: Callable[[Working], Spread]
    N_Rk: Callable[[Working, Group, Eccentricity], Value]
    psi_g: Callable[[Working, Value, Value, str], Value] | None = None
    """A group factor, of the number of anchors and their spacing, with a subscript."""


@dataclass(frozen=True)
class Cones:
    h_ef: Value
    concrete: Material
    geometry: Geometry
    N0_Rk_sp: Value | None = None
    may_be_confined: bool = True
    """Whether three near edges reduce the depth."""

    @property
    def cone(self) -> ConeMode:
        return ConeMode("N", self._spread, self.N_Rk_c)

    @property
    def splitting(self) -> ConeMode:
        return ConeMode("sp", self._splitting_spread, self._N_Rk_sp)

    def N0_Rk_c(self, w: Working, h_ef: Value) -> Value:
        return w.solve(annex_c.N0_Rk_c, self.concrete.k_cone, self.concrete.f_ck(w), h_ef)

    def N_Rk_c(
        self, w: Working, group: Group, eccentricity: Eccentricity, psi_M: Value | None = None
    ) -> Value:
        setting = (
            group.set_in(self.geometry) if self.may_be_confined else self.geometry.without_edges
        )
        h_ef, critical = depth(w, setting, group, self.h_ef, self.concrete.c_cr_N)
        N0, factors = self.N0_Rk_c(w, h_ef), self.factors(w, group, eccentricity, critical, "N")
        return w.solve(annex_c.N_Rk_c, N0, *factors, psi_M)

    def _spread(self, w: Working) -> Spread:
        return spread(w, self.concrete.c_cr_N or w.solve(annex_c.c_cr_N, self.h_ef))

    def _splitting_spread(self, w: Working) -> Spread:
        assert self.concrete.c_cr_sp, "splitting is a mode only where c_cr,sp is given"
        return spread(w, self.concrete.c_cr_sp, self.concrete.s_cr_sp)

    def _N_Rk_sp(self, w: Working, group: Group, eccentricity: Eccentricity) -> Value:
        N0 = self.N0_Rk_sp or self.N0_Rk_c(w, self.h_ef)
        factors = self.factors(w, group, eccentricity, self._splitting_spread(w), "sp")
        return w.solve(annex_c.N_Rk_sp, N0, *factors, _PSI_H_SP)

    def factors(
        self, w: Working, group: Group, eccentricity: Eccentricity, critical: Spread, mark: str
    ) -> list[Value | None]:
        """A, A⁰, ψ_s, ψ_re and the two ψ_ec. One that has no cause is left out."""
        *factors, psi_ec = area_factors(w, self.geometry, group, eccentricity, critical, mark)
        return [*factors, self.concrete.psi_re_N(w, self.h_ef), *psi_ec]


def depth(
    w: Working, geometry: Geometry, group: Group, h_ef: Value, stated: Value | None = None
) -> tuple[Value, Spread]:
    """The depth that counts, which three near edges reduce. `stated` is an unusual c_cr,N."""
    c_cr = stated or w.solve(annex_c.c_cr_N, h_ef)
    if len(geometry.edges) < 3 or len(near_edges(Working(), geometry, group, c_cr.number)) < 3:
        return h_ef, spread(w, c_cr)
    near = near_edges(w, geometry, group, c_cr.number)
    c_max = w.solve(largest, near, name="c_max", title="The furthest of three or more near edges")
    if within := [s for axis in "xy" if (s := geometry.extent(w, group.anchors, axis))]:
        if len(within) > 1:
            within = [w.solve(largest, within, name="s_max", title="The larger of the two")]
        if max(geometry.rows_among(group.anchors, axis) for axis in "xy") > 2:
            w.rely("outer-anchors")
    if stated:
        reach = [c_max, *(w.solve(annex_c.half_spacing, s, name="a_max") for s in within)]
        reduced = w.solve(en1992.c_cr_confined, reach, c_cr)
        return w.solve(en1992.h_ef_confined, reduced, c_cr, h_ef), spread(w, reduced)
    if within:
        h_ef = w.solve(annex_c.h_ef_confined_group, c_max, within[0], h_ef)
    else:
        h_ef = w.solve(annex_c.h_ef_confined, c_max)
    return h_ef, spread(w, w.solve(annex_c.c_cr_N, h_ef, name="c'_cr,N"))


def area_factors(
    w: Working,
    geometry: Geometry,
    group: Group,
    eccentricity: Eccentricity,
    critical: Spread,
    mark: str,
) -> tuple[Value, Value, Value | None, list[Value | None]]:
    """A, A⁰, ψ_s and the two ψ_ec, which every code has alike."""
    c_cr, s_cr, reach = critical
    A0 = w.solve(annex_c.A0_c_N, s_cr, name=f"A^0_c,{mark}")
    A, psi_s = projected(w, geometry, group, reach, mark), None
    if near := near_edges(w, group.set_in(geometry), group, c_cr.number):
        psi_s = w.solve(annex_c.psi_s_N, nearest(w, near), c_cr, name=f"ψ_s,{mark}")
    return A, A0, psi_s, eccentricity_factors(w, eccentricity, s_cr, mark)


def eccentricity_factors(
    w: Working, eccentricity: Eccentricity, s_cr: Value, mark: str
) -> list[Value | None]:
    return [
        w.solve(annex_c.psi_ec_N, eccentricity[axis], s_cr, name=f"ψ_ec,{mark},{axis}")
        if axis in eccentricity
        else None
        for axis in "xy"
    ]
