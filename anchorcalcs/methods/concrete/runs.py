"""The bodies that can break out of an edge: runs of neighbours in a row of anchors."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from anchorcalcs.basics.ties import first_of_worst
from anchorcalcs.basics.units import TOLERANCE
from anchorcalcs.equations import mechanisms
from anchorcalcs.methods.concrete.subsets import sizes_up_to
from anchorcalcs.statics.geometry import ACROSS, AXIS, ENDS, SIGN, Floats, Geometry

_MOST_THRESHOLDS = 16


class Stagger(NamedTuple):
    """How far an anchor is out of a row, and the neighbour nearer the row that makes it most so."""

    anchor: int
    delta: float
    neighbour: int
    delta_a: float
    a: float
    fade: float


@dataclass(frozen=True, eq=False)
class Row:
    """Anchors in order along an edge, all taken at the distance of the `leader`."""

    side: str
    leader: int
    anchors: list[int]
    is_front: bool
    """Whether it takes all of the shear towards the edge."""
    staggers: Sequence[Stagger] = ()
    """In a row that is not the front, these anchors count by 1 less their fade."""

    @property
    def shares(self) -> list[float]:
        fades = {each.anchor: each.fade for each in self.staggers}
        return [1 - fades.get(anchor, 0) for anchor in self.anchors]


class Run(NamedTuple):
    row: Row
    start: int
    stop: int

    @property
    def anchors(self) -> list[int]:
        return self.row.anchors[self.start : self.stop]

    @property
    def is_whole(self) -> bool:
        return self.stop - self.start == len(self.row.anchors)


class Front(NamedTuple):
    """The front row between two thresholds. No stagger is a threshold of 0 below, and 1 above."""

    row: Row
    lower: Stagger | None
    upper: Stagger | None


def along_edge(geometry: Geometry, side: str) -> Floats:
    return geometry.coordinates[ACROSS[AXIS[side]]]


def distances_to(geometry: Geometry, side: str) -> Floats:
    outwards = SIGN[side] * geometry.coordinates[AXIS[side]]
    found: Floats = geometry.edges[side].number + np.round(outwards.max() - outwards, 9)
    return found


def arms(geometry: Geometry, side: str) -> tuple[Floats, Floats]:
    """With which a positive torsion pushes each anchor towards an edge, and along it."""
    r_x, r_y = geometry.radii.values()
    towards, along = (-r_y, r_x) if AXIS[side] == "x" else (r_x, -r_y)
    return SIGN[side] * towards + 0.0, along + 0.0


def nearly_in_line(geometry: Geometry, side: str, leader: int) -> tuple[list[int], list[Stagger]]:
    """The anchors in the leader's line, and those with a fade below 1, the least first."""
    c = distances_to(geometry, side)
    delta = np.round(np.abs(c - c[leader]), 9)
    in_line, off = np.flatnonzero(delta == 0), np.flatnonzero((delta > 0) & (4 * delta < c[leader]))
    if geometry.is_grid or not len(off):
        return in_line.tolist(), []
    near, u = np.concatenate([in_line, off]), along_edge(geometry, side)
    behind = np.round(delta[off, None] - delta[near], 9)
    apart = np.maximum(np.round(np.abs(u[off, None] - u[near]), 9), TOLERANCE)
    steepest = first_of_worst(np.maximum(behind / apart, 0))
    delta_a, a = (each[np.arange(len(off)), steepest] for each in (behind, apart))
    fades = mechanisms.stagger(delta[off], c[leader], delta_a, a)
    columns = (each.tolist() for each in (off, delta[off], near[steepest], delta_a, a, fades))
    found = (Stagger(*each) for each in zip(*columns, strict=True))
    return in_line.tolist(), sorted((s for s in found if s.fade < 1), key=lambda s: s.fade)


def _in_order(geometry: Geometry, side: str, anchors: list[int]) -> list[int]:
    return sorted(anchors, key=along_edge(geometry, side).__getitem__)


def fronts(geometry: Geometry, side: str, leader: int | None = None) -> list[Front]:
    """By default led by the anchor nearest the edge."""
    leader = geometry.outermost(range(geometry.size), side) if leader is None else leader
    in_line, staggers = nearly_in_line(geometry, side, leader)
    levels = list({round(each.fade, 9): each for each in staggers}.values())
    if len(levels) > _MOST_THRESHOLDS:  # The others come in at the next, which is later.
        levels = [levels[round(i)] for i in np.linspace(0, len(levels) - 1, _MOST_THRESHOLDS)]
    found = []
    for lower, upper in pairwise([None, *levels, None]):
        reached = [each.anchor for each in staggers if lower and each.fade <= lower.fade]
        row = Row(side, leader, _in_order(geometry, side, in_line + reached), True)
        found.append(Front(row, lower, upper))
    return found


def rows_behind(geometry: Geometry, side: str) -> Iterator[Row]:
    """With a staggered front row too, so that each of its anchors has its own share once."""
    _, leaders = np.unique(distances_to(geometry, side), return_index=True)
    for number, leader in enumerate(leaders.tolist()):
        in_line, staggers = nearly_in_line(geometry, side, leader)
        if number or staggers:
            anchors = _in_order(geometry, side, in_line + [each.anchor for each in staggers])
            yield Row(side, leader, anchors, False, staggers)


def counted_places(u: Floats, c: float) -> Floats:
    """Along a row from its first anchor, with each gap as far as it counts."""
    return np.append(0, np.cumsum(mechanisms.counted_gap(np.diff(u), c)))


class Runs:
    """All the runs of some rows at one edge, as arrays. A slot is one anchor of one row."""

    def __init__(self, geometry: Geometry, rows: Sequence[Row]) -> None:
        self.rows, side = rows, rows[0].side
        c, u = distances_to(geometry, side), along_edge(geometry, side)
        sizes = [len(row.anchors) for row in rows]
        self._first_slots = np.cumsum([0, *sizes])
        self.anchors = np.concatenate([row.anchors for row in rows])
        self.shares = np.concatenate([row.shares for row in rows])
        self.sharing = np.repeat(
            [len(r.anchors) if r.is_front else geometry.size for r in rows], sizes
        )
        """Among how many the shear towards the edge is shared."""
        self.places = np.concatenate([counted_places(u[r.anchors], c[r.leader]) for r in rows])
        spans = [_spans(row, u[row.anchors], c[row.leader], geometry.is_grid) for row in rows]
        self._row = np.repeat(range(len(rows)), [len(each) for each in spans])
        start, stop, is_source = np.concatenate(spans).T
        self.start, self.stop = (each + self._first_slots[self._row] for each in (start, stop))
        self.is_source = is_source.astype(bool)
        """Whether the source itself verifies it: the front row, and the parts of that."""
        self.c: Floats = c[[row.leader for row in rows]][self._row]
        self.length: Floats = self.places[self.stop - 1] - self.places[self.start]
        self.count = self.total(np.ones(len(self.anchors)))
        self.towards = self.total(1 / self.sharing)
        """Its share of the shear towards the edge."""
        self.middle = self.total(self.places) / self.count
        ends = dict(zip(ENDS[ACROSS[AXIS[side]]], (self.start, self.stop - 1), strict=True))
        self.flanks = [
            distances_to(geometry, end)[self.anchors[slots]]
            for end, slots in ends.items()
            if end in geometry.edges
        ]
        self.arms = np.array(arms(geometry, side))[:, self.anchors]

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, index: int) -> Run:
        number = self._row[index]
        start, stop = (
            int(each[index] - self._first_slots[number]) for each in (self.start, self.stop)
        )
        return Run(self.rows[number], start, stop)

    def total(self, of_slots: Floats) -> Floats:
        """Over each run, with each anchor by its share. The slots are the last axis."""
        sums = np.zeros((*of_slots.shape[:-1], len(self.anchors) + 1))
        np.cumsum(of_slots * self.shares, axis=-1, out=sums[..., 1:])
        found: Floats = sums[..., self.stop] - sums[..., self.start]
        return found

    def resultant(self, of_slots: Floats) -> tuple[Floats, Floats]:
        """The total, and its moment about the middle of the run."""
        total = self.total(of_slots)
        return total, self.total(of_slots * self.places) - total * self.middle


def _spans(row: Row, u: Floats, c: float, is_even: bool) -> np.ndarray:
    """Rows of start, stop, and whether it is the source's. Those come first."""
    size = len(u)
    breaks = np.flatnonzero(np.diff(u) > 3 * c * (1 + TOLERANCE)) + 1
    own = [*pairwise([0, *breaks.tolist(), size]), (0, size)] if row.is_front else []
    # Along an even row the forces are linear, so the worst run of each length is at an end.
    others = (
        (start, start + length)
        for length in sizes_up_to(size)
        for start in ((0, size - length) if is_even else range(size - length + 1))
    )
    # One that has no anchor of the leader's line belongs to another row.
    in_line = np.cumsum([0, *(share == 1 for share in row.shares)]).tolist()
    spans = dict.fromkeys(own, 1)
    spans |= {(a, b): 0 for a, b in others if (a, b) not in spans and in_line[b] > in_line[a]}
    return np.array([(*span, is_source) for span, is_source in spans.items()])
