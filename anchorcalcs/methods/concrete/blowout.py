"""Where deep heads can burst the side of the member: runs of pulled anchors near an edge."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from anchorcalcs.basics.ties import first_of_worst
from anchorcalcs.equations import mechanisms
from anchorcalcs.methods.concrete import bodies
from anchorcalcs.methods.concrete.groups import Group
from anchorcalcs.methods.concrete.runs import Front, along_edge, distances_to, fronts
from anchorcalcs.methods.modes import Mode, Outcome
from anchorcalcs.statics.cases import Cases, alike
from anchorcalcs.statics.forces import Forces
from anchorcalcs.working.working import Value, Working


class Heads(NamedTuple):
    """In order along the edge, all taken at the distance of the `leader`."""

    side: str
    leader: int
    anchors: tuple[int, ...]
    is_alone: bool = False
    """One anchor of a longer run, as if it had no neighbours and no side edges."""

    @property
    def group(self) -> Group:
        return Group(tuple(sorted(self.anchors)))


class BlowOutPlace(NamedTuple):
    row: int
    worst: tuple[Heads | None, ...]
    """One run; or of a staggered row, that of each range of thresholds, if it is pulled."""

    def __str__(self) -> str:
        heads = next(filter(None, self.worst))
        which = "a staggered row" if len(self.worst) > 1 else str(heads.group)
        return f"{heads.side} edge, {which}" + " alone" * (heads.is_alone and len(self.worst) == 1)


@dataclass(frozen=True)
class BlowOut:
    forces: Forces
    is_near: Callable[[float], bool]
    """Of an edge distance."""
    joins: Callable[[float, float], bool]
    """Whether a gap, at that distance, lies within a run."""
    of_run: Callable[[Working, Cases, Heads, Value], Outcome]

    @property
    def mode(self) -> Mode:
        return Mode(self._verify, self._places)

    @cached_property
    def rows(self) -> list[list[Front]]:
        geometry, found = self.forces.geometry, []
        for side in geometry.edges:
            distances, leaders = np.unique(distances_to(geometry, side), return_index=True)
            near = (int(i) for c, i in zip(distances, leaders, strict=True) if self.is_near(c))
            found += [fronts(geometry, side, leader) for leader in near]
        return found

    def _runs(self, front: Front, is_pulled: np.ndarray) -> list[Heads]:
        geometry, side, leader = self.forces.geometry, front.row.side, front.row.leader
        u, c = along_edge(geometry, side), distances_to(geometry, side)[leader]
        pulled = [anchor for anchor in front.row.anchors if is_pulled[anchor]]
        runs = [pulled[:1]] if pulled else []
        for before, anchor in pairwise(pulled):
            runs += [] if self.joins(u[anchor] - u[before], c) else [[]]
            runs[-1].append(anchor)
        alone = (Heads(side, leader, (i,), True) for run in runs if run[1:] for i in run)
        return [*(Heads(side, leader, tuple(run)) for run in runs), *alone]

    def _places(self, batch: Cases) -> Iterator[tuple[BlowOutPlace, Cases]]:
        in_tension = self.forces.in_tension(batch)
        for rows in alike(in_tension) if self.rows else ():
            cases = batch.where(rows)
            for number, row in enumerate(self.rows):
                tried = [self._runs(front, in_tension[rows[0]]) for front in row]
                chosen = np.column_stack([self._worst(cases, runs) for runs in tried])
                for key in np.unique(chosen, axis=0) if any(tried) else ():
                    worst = tuple(r[i] if r else None for r, i in zip(tried, key, strict=True))
                    yield BlowOutPlace(number, worst), cases.where((chosen == key).all(axis=1))

    def _worst(self, cases: Cases, runs: list[Heads]) -> np.ndarray:
        used = [self._of(Working(), cases, run).utilisation.number for run in runs] or [0.0]
        by_case = np.column_stack([np.broadcast_to(each, len(cases)) for each in used])
        return np.asarray(first_of_worst(by_case))

    def _of(self, w: Working, cases: Cases, heads: Heads) -> Outcome:
        if heads.is_alone:
            w.rely("blow-out-alone")
            w.say("Anchor {} is worse on its own than its run is.", heads.anchors[0] + 1)
        c_1 = self.forces.geometry.edge_distance(w, heads.leader, heads.side)
        return self.of_run(w, cases, heads, c_1)

    def _verify(self, w: Working, cases: Cases, place: BlowOutPlace) -> Outcome:
        if len(place.worst) == 1 and (only := place.worst[0]):
            return self._of(w, cases, only)
        row, found = self.rows[place.row], []
        ends = bodies.thresholds(w, self.forces.geometry, row)
        for index, heads in enumerate(place.worst):
            if heads:
                bodies.announce(w, row[index].row, ends[index])
                found.append((index + 1, ends[index], outcome := self._of(w, cases, heads)))
        mean = bodies.mean(w, [(n, e, each.utilisation) for n, e, each in found], "β_N,cb")
        N = outcome.action
        return Outcome(mean, N, w.solve(mechanisms.equivalent_resistance, N, mean, name="N_Rd,eff"))
