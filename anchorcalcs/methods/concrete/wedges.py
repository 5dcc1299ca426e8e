"""The characteristic resistance of a run of anchors at an edge."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import ClassVar, NamedTuple

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import DEGREES, LENGTH, at_most
from anchorcalcs.equations import annex_c, breakout, loads, mechanisms
from anchorcalcs.methods.breakout import effective_edge_distance, nearer_flank, wedge_width
from anchorcalcs.methods.concrete.figures import Material
from anchorcalcs.methods.concrete.runs import Front, Row, Run, Runs, fronts, rows_behind
from anchorcalcs.methods.modes import Outcome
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
    psi_along: Floats | float
    """How many times stronger it is along the edge."""


class OnRun(NamedTuple):
    """The shear towards the edge and along it, and how many such wedges would carry it."""

    normal: Value
    parallel: Value
    wedges: Value | None
    title: str


Against = Callable[[Value, Value], Outcome]
"""Sets an action against a characteristic resistance."""


class Tried(NamedTuple):
    runs: Runs
    in_full: Strengths
    """With the side edges for the source's own runs, and without them for the others."""
    cut: Strengths | None
    """With the side edges, if there are any."""


@dataclass(frozen=True)
class WedgeShapes(ABC):
    """The geometry of wedges. Each code adds their strength."""

    geometry: Geometry
    front_takes_all: ClassVar[bool] = False
    """Whether the front row takes all of the shear along the edge too."""

    @abstractmethod
    def strengths(self, face: Face) -> Strengths: ...

    @abstractmethod
    def verify(
        self, w: Working, face: Face, load: OnRun, finish: Against, mark: str
    ) -> Outcome: ...

    @cached_property
    def fronts(self) -> Callable[[str], list[tuple[Front, Tried]]]:
        """Of an edge, for each range of thresholds."""
        return cache(lambda side: [(f, self._tried([f.row])) for f in fronts(self.geometry, side)])

    @cached_property
    def behind(self) -> Callable[[str], Tried | None]:
        def of(side: str) -> Tried | None:
            return self._tried(rows) if (rows := list(rows_behind(self.geometry, side))) else None

        return cache(of)

    def _tried(self, rows: Sequence[Row]) -> Tried:
        runs, quiet = Runs(self.geometry, rows), Working()

        def strengths(distances: list[Floats]) -> Strengths:
            c, length, *flanks = (Value("", a, LENGTH) for a in (runs.c, runs.length, *distances))
            c_1 = effective_edge_distance(quiet, c, flanks, self.geometry.h, length)
            return self.strengths(Face(c_1, flanks, length))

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

    def areas(self, w: Working, face: Face, count: Value | None) -> tuple[Value, Value]:
        """A and A⁰. `count` is how many such wedges would carry the load."""
        A0 = w.solve(annex_c.A0_c_V, face.c_1)
        width = wedge_width(w, face.flanks, face.length, w.solve(breakout.reach, face.c_1))
        A = w.solve(annex_c.A_c_V, width, self.geometry.h, face.c_1, count)
        w.illustrate(face.drawn)
        return A, A0

    def psi_s(self, w: Working, face: Face) -> Value | None:
        if not face.flanks:
            return None
        return w.solve(annex_c.psi_s_V, nearer_flank(w, face.flanks), face.c_1)

    def psi_h(self, w: Working, face: Face) -> Value:
        return w.solve(annex_c.psi_h_V, face.c_1, self.geometry.h)


@dataclass(frozen=True)
class Wedges(WedgeShapes):
    """By Annex C and EN 1992-4."""

    d_nom: Value
    l_f: Value
    concrete: Material

    @cached_property
    def psi_along(self) -> float:
        return float(self.concrete.psi_alpha_V(np.pi / 2))

    def strengths(self, face: Face) -> Strengths:
        V_Rk = self.V_Rk_c(Working(), face, STRAIGHT)
        return Strengths(V_Rk.number, face.c_1.number, self.psi_along)

    def verify(self, w: Working, face: Face, load: OnRun, finish: Against, mark: str) -> Outcome:
        V = w.solve(loads.resultant, load.normal, load.parallel, name="V^g_Sd", title=load.title)
        alpha_V = w.solve(annex_c.load_angle, load.normal, V)
        return finish(V, self.V_Rk_c(w, face, alpha_V, load.wedges, f"V_Rk,c{mark}"))

    def V_Rk_c(
        self, w: Working, face: Face, alpha_V: Value, count: Value | None = None, name: str = ""
    ) -> Value:
        d_nom, l_f, c_1 = self.d_nom, self.l_f, face.c_1
        alpha, beta = w.solve(annex_c.alpha, l_f, c_1), w.solve(annex_c.beta, d_nom, c_1)
        f_ck = self.concrete.f_ck(w)
        V0 = w.solve(annex_c.V0_Rk_c, self.concrete.k_edge, d_nom, alpha, l_f, beta, f_ck, c_1)
        factors = (
            *self.areas(w, face, count),
            self.psi_s(w, face),
            self.psi_h(w, face),
            None if alpha_V is STRAIGHT else w.solve(self.concrete.psi_alpha_V, alpha_V),
        )
        return w.solve(annex_c.V_Rk_c, V0, *factors, self.concrete.psi_re_V, name=name)
