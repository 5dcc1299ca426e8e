"""The characteristic resistance of a run of anchors at an edge."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import DEGREES, LENGTH, at_most
from anchorcalcs.equations import annex_c, breakout, mechanisms
from anchorcalcs.methods.breakout import effective_edge_distance, nearer_flank, wedge_width
from anchorcalcs.methods.concrete.figures import Material
from anchorcalcs.methods.concrete.runs import Front, Row, Run, Runs, fronts, rows_behind
from anchorcalcs.statics.geometry import ACROSS, AXIS, Floats, Geometry
from anchorcalcs.working.shapes import WedgeArea
from anchorcalcs.working.sums import sum_of
from anchorcalcs.working.working import Value, Working, given

STRAIGHT = given("α_V", 0, DEGREES, "measured straight at the edge", GEOMETRY)


class Face(NamedTuple):
    """What a run's wedge depends on. For a search, each value has a number for each run."""

    c_1: Value
    flanks: list[Value]
    length: Value | None
    drawn: WedgeArea | None = None


class Strengths(NamedTuple):
    """Of each run, straight at the edge."""

    V_Rk: Floats
    c_1: Floats


class Tried(NamedTuple):
    runs: Runs
    in_full: Strengths
    """With the side edges for the source's own runs, and without them for the others."""
    cut: Strengths | None
    """With the side edges, if there are any."""


@dataclass(frozen=True)
class Wedges:
    d_nom: Value
    l_f: Value
    concrete: Material
    geometry: Geometry

    @cached_property
    def fronts(self) -> Callable[[str], list[tuple[Front, Tried]]]:
        """Of an edge, for each range of thresholds."""
        return cache(lambda side: [(f, self._tried([f.row])) for f in fronts(self.geometry, side)])

    @cached_property
    def behind(self) -> Callable[[str], Tried | None]:
        def of(side: str) -> Tried | None:
            return self._tried(rows) if (rows := list(rows_behind(self.geometry, side))) else None

        return cache(of)

    @cached_property
    def psi_along(self) -> float:
        return float(self.concrete.psi_alpha_V(np.pi / 2))

    def _tried(self, rows: Sequence[Row]) -> Tried:
        runs, quiet = Runs(self.geometry, rows), Working()

        def strengths(distances: list[Floats]) -> Strengths:
            c, length, *flanks = (Value("", a, LENGTH) for a in (runs.c, runs.length, *distances))
            c_1 = effective_edge_distance(quiet, c, flanks, self.geometry.h, length)
            V_Rk = self.V_Rk_c(quiet, Face(c_1, flanks, length), STRAIGHT)
            return Strengths(V_Rk.number, c_1.number)

        if not runs.flanks:
            return Tried(runs, strengths([]), None)
        in_full = strengths([np.where(runs.is_source, each, np.inf) for each in runs.flanks])
        return Tried(runs, in_full, strengths(runs.flanks))

    def face(self, w: Working, run: Run, is_cut: bool) -> Face:
        """`is_cut` is whether the side edges count."""
        geometry, side, anchors = self.geometry, run.row.side, run.anchors
        c = geometry.edge_distance(w, run.row.leader, side)
        # Those of a part are left out where they lie beyond the next part.
        within = np.inf if run.is_whole else 2 * breakout.reach(c.number)
        flanks = geometry.flanks(w, side, anchors, within) if is_cut else []
        length = self._length(w, run, c)
        c_1 = effective_edge_distance(w, c, flanks, geometry.h, length)
        if len(anchors) > 2 and c_1 is not c:
            w.rely("outer-anchors")
        return Face(c_1, flanks, length, WedgeArea(side, c_1.number, tuple(anchors), is_cut))

    def _length(self, w: Working, run: Run, c: Value) -> Value | None:
        geometry, axis = self.geometry, ACROSS[AXIS[run.row.side]]
        u, anchors = geometry.coordinates[axis], run.anchors
        most = 2 * breakout.reach(c.number)
        parts = [[anchors[0]]]
        for before, anchor in pairwise(anchors):
            parts += [] if at_most(u[anchor] - u[before], most) else [[]]
            parts[-1].append(anchor)
        if len(parts) == 1:
            return geometry.extent(w, anchors, axis)
        if geometry.is_grid:
            gap = w.solve(mechanisms.counted_gap, geometry.spacings[axis], c)
            return w.solve(breakout.row_length, geometry.count(anchors), gap)
        lengths = [length for part in parts if (length := geometry.extent(w, part, axis))]
        for (*_, last), (first, *_) in pairwise(parts):
            name, gap = f"{last + 1},{first + 1}", u[first] - u[last]
            s = Value(f"s_{name}", gap, LENGTH, "a gap along the edge", GEOMETRY, is_rounded=True)
            lengths.append(w.solve(mechanisms.counted_gap, s, c, name=f"s'_{name}"))
        return sum_of(w, lengths, "Σs", "Length of the run")

    def V_Rk_c(
        self, w: Working, face: Face, alpha_V: Value, count: Value | None = None, name: str = ""
    ) -> Value:
        """`count` is how many such wedges would carry the load."""
        h, d_nom, l_f, c_1 = self.geometry.h, self.d_nom, self.l_f, face.c_1
        alpha, beta = w.solve(annex_c.alpha, l_f, c_1), w.solve(annex_c.beta, d_nom, c_1)
        f_ck = self.concrete.f_ck(w)
        V0 = w.solve(annex_c.V0_Rk_c, self.concrete.k_edge, d_nom, alpha, l_f, beta, f_ck, c_1)
        A0 = w.solve(annex_c.A0_c_V, c_1)
        width = wedge_width(w, face.flanks, face.length, w.solve(breakout.reach, c_1))
        A = w.solve(annex_c.A_c_V, width, h, c_1, count)
        w.illustrate(face.drawn)
        factors = (
            w.solve(annex_c.psi_s_V, nearer_flank(w, face.flanks), c_1) if face.flanks else None,
            w.solve(annex_c.psi_h_V, c_1, h),
            None if alpha_V is STRAIGHT else w.solve(self.concrete.psi_alpha_V, alpha_V),
        )
        return w.solve(annex_c.V_Rk_c, V0, A, A0, *factors, self.concrete.psi_re_V, name=name)
