"""The groups of a cone-like mode, and the cluster among them that is worse than they are.

Far from edges, every subset of the anchors is measured by the load that it puts on one whole cone.
Screening has that from `_loads`, and the page works it again step by step.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import FACTOR, LENGTH, at_most
from anchorcalcs.equations import annex_c, mechanisms
from anchorcalcs.methods.concrete import subsets
from anchorcalcs.methods.concrete.cone import ConeMode, eccentricity_factors, projected, pull
from anchorcalcs.methods.concrete.groups import Group, link, longest_link, separate
from anchorcalcs.methods.concrete.subsets import Measures
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import Floats, Geometry
from anchorcalcs.working.working import Value, Working, first_of_worst, subscripted

_WORSE_BY = 1e-4
"""A cluster that is worse by less would print as a factor of 1."""
_TERMS_AT_ONCE = 500_000
_SMALL_GRID = 16
_RATIO = attrgetter("ratio")


class Looseness(NamedTuple):
    """Two lengths. The further their ratio is above 1, the less a subset is a cluster."""

    inner: float
    outer: float
    meanings: tuple[str, str]

    @property
    def ratio(self) -> float:
        return self.inner / self.outer


@dataclass(frozen=True)
class Cluster:
    part: Group
    whole: Group
    """The worst of the source's own groups."""
    looseness: Looseness
    measures: Measures = field(compare=False)
    """Of the whole, then the part."""


class Loaded(NamedTuple):
    group: Group
    cluster: Cluster | None

    def __str__(self) -> str:
        return str(self.group) + (
            f", with the cluster of {self.cluster.part}" if self.cluster else ""
        )


@dataclass(frozen=True)
class Clusters:
    mode: ConeMode
    geometry: Geometry

    @cached_property
    def s_cr(self) -> float:
        return float(self.mode.spread(Working()).s_cr.number)

    @cached_property
    def evenly(self) -> list[Loaded]:
        """With the same force on every anchor."""
        anchors = list(range(self.geometry.size))
        groups = separate(self.geometry, anchors, self.s_cr)
        ((cluster, _),) = self._worst(anchors, groups, np.ones((1, len(anchors))))
        return [Loaded(group, cluster) for group in groups]

    def in_tension(self, forces: Forces, cases: Cases) -> Iterator[tuple[Loaded, Cases]]:
        if not forces.is_bent(cases):
            yield from ((loaded, cases) for loaded in self.evenly)
            return
        stretched = forces.in_tension(cases)
        packed = np.packbits(stretched, axis=1)
        patterns = np.ascontiguousarray(packed).view(f"V{packed.shape[1]}").ravel()
        _, firsts, which = np.unique(patterns, return_index=True, return_inverse=True)
        rows_by_place: dict[Loaded, list[int]] = {}
        for rows in (np.flatnonzero(which == each) for each in np.argsort(firsts)):
            pulled = np.flatnonzero(stretched[rows[0]]).tolist()
            groups = separate(self.geometry, pulled, self.s_cr)
            N = forces.table_of_tensions[cases.index[rows]]
            for cluster, alike in self._worst(pulled, groups, N):
                for group in groups:
                    rows_by_place.setdefault(Loaded(group, cluster), []).extend(
                        rows[alike].tolist()
                    )
        yield from ((place, cases.where(rows)) for place, rows in rows_by_place.items())

    def resistance(self, w: Working, forces: Forces, cases: Cases, place: Loaded) -> list[Value]:
        """A group's tension, and its characteristic resistance."""
        load = pull(w, forces, cases, place.group)
        N_Rk = self.mode.N_Rk(w, place.group, load.eccentricity)
        return [load.N, self.reduced(w, N_Rk, place.cluster, (forces, cases))]

    @cached_property
    def utilisations(self) -> Callable[[Forces], Floats]:
        """In each case, the tension over N_Rk of the group that each anchor is in."""

        def of(forces: Forces) -> Floats:
            found = np.zeros((len(forces.cases), forces.geometry.size))
            for batch in forces.cases.grouped(forces.bent):
                pulled = batch.where(forces.in_tension(batch).any(axis=1))
                for place, cases in self.in_tension(forces, pulled) if len(pulled) else ():
                    N, N_Rk = self.resistance(Working(), forces, cases, place)
                    used = np.reshape(N.number / N_Rk.number, (-1, 1))
                    found[cases.index[:, None], list(place.group.anchors)] = used
            return found

        return cache(of)

    def reduced(
        self, w: Working, F_Rk: Value, cluster: Cluster | None, pulling: tuple[Forces, Cases] | None
    ) -> Value:
        """Without `pulling`, or without a moment in it, the anchors are loaded evenly."""
        if not cluster:
            return F_Rk
        w.say(
            "Far from edges, {} would be worse alone than {}. Each is measured by what it puts on "
            "one whole cone.",
            f"the cluster of {cluster.part}",
            f"the group of {Group(cluster.whole.anchors)}",
        )
        bent = pulling if pulling and pulling[0].is_bent(pulling[1]) else None
        if w.prints:
            q = [
                self._on_one_cone(w, each, cluster, bent) for each in (cluster.whole, cluster.part)
            ]
        else:
            N = (
                bent[0].table_of_tensions[bent[1].index]
                if bent
                else np.ones((1, self.geometry.size))
            )
            w.rely("group-spacing" * bool(self.mode.psi_g and not self.geometry.is_grid))
            found = self._loads(cluster.measures, N, np.array([1, cluster.looseness.ratio]))
            q = [Value("q", each if bent else float(each[0]), FACTOR) for each in found.T]
        psi = w.solve(mechanisms.psi_cluster, *q, name=f"ψ_cl,{self.mode.mark}")
        name = subscripted(F_Rk.symbol.removesuffix(f",{F_Rk.state}"), "cl")
        return w.solve(mechanisms.reduced_by, F_Rk, psi, name=name)

    def _on_one_cone(
        self, w: Working, group: Group, cluster: Cluster, bent: tuple[Forces, Cases] | None
    ) -> Value:
        load, geometry = pull(w, *bent, group) if bent else None, self.geometry
        F, eccentricity = (load.N, load.eccentricity) if load else (group.count(), {})
        if len(group.anchors) == 1:
            return F
        (_, s_cr, reach), mark = self.mode.spread(w), self.mode.mark
        own = "cluster" * (group.role == "cluster")
        A0 = w.solve(annex_c.A0_c_N, s_cr, name=f"A^0_c,{mark}")
        A, gap, psi_g = projected(w, geometry, group, reach, mark), None, None
        if own:
            mark, gap = f"{mark},cl", self._parting(w, group, s_cr)
            looseness = [gap] if gap else []
            if eccentricity and not at_most(cluster.looseness.ratio, 1):
                *lengths, meanings = cluster.looseness
                stated = (
                    Value(name, length, LENGTH, meaning, GEOMETRY, is_rounded=True)
                    for name, length, meaning in zip(
                        ("s_in", "s_out"), lengths, meanings, strict=True
                    )
                )
                title = "How loosely it stands among the others"
                looseness.append(
                    w.solve(mechanisms.length_ratio, *stated, name="ρ_out", title=title)
                )
            if eccentricity and looseness:
                k_e = w.solve(mechanisms.closeness, looseness)
                eccentricity = {
                    axis: w.solve(mechanisms.counted_eccentricity, k_e, e, name=f"e'_{axis}")
                    for axis, e in eccentricity.items()
                }
        psi_ec = eccentricity_factors(w, eccentricity, s_cr, mark)
        if self.mode.psi_g:
            psi_g = self.mode.psi_g(w, group.count(), link(geometry, group), "cl" * bool(own))
        title = f"{'Tension' if bent else 'Anchors'} on one whole cone, in the {own or 'group'}"
        name = "q_cl" if own else "q_g"
        q = w.solve(mechanisms.on_one_cone, F, A, A0, *psi_ec, psi_g, name=name, title=title)
        return w.solve(mechanisms.parted, q, gap, name="q'_cl") if gap else q

    def _parting(self, w: Working, group: Group, s_cr: Value) -> Value | None:
        if at_most(widest := longest_link(self.geometry, group, np.inf), s_cr.number):
            return None
        meaning = "widest spacing, along $x$ or $y$, between the cluster's parts"
        s_gap = Value("s_gap", widest, LENGTH, meaning, GEOMETRY, is_rounded=True)
        title = "How far its squares have parted"
        return w.solve(mechanisms.length_ratio, s_gap, s_cr, name="ρ_gap", title=title)

    @cached_property
    def tried(self) -> Measures:
        # On a grid the forces are greatest at a corner, so a large one is grown from those alone.
        seeds = self.geometry.near_corners(2 if self.geometry.size <= _SMALL_GRID else 1)
        return subsets.tried(self.geometry.points.tobytes(), self.s_cr, tuple(seeds))

    @cached_property
    def _apart(self) -> Floats:
        return subsets.distances(self.geometry.points)

    def _measured(self, groups: list[Group]) -> Measures:
        geometry = self.geometry
        if geometry.size <= subsets.ALL_UP_TO:
            return self.tried.take([sum(1 << i for i in group.anchors) - 1 for group in groups])
        members = np.zeros((len(groups), geometry.size), dtype=bool)
        for row, group in zip(members, groups, strict=True):
            row[list(group.anchors)] = True
        area = [subsets.areas(geometry.points, row[None], self.s_cr)[0] for row in members]
        is_needed = self.mode.psi_g or len(groups) > 1
        links = (
            [longest_link(geometry, group, order) if is_needed else 0 for group in groups]
            for order in (2, np.inf)
        )
        return Measures(members, np.array(area), *map(np.array, links))

    def _worst(
        self, loaded: list[int], groups: list[Group], N: Floats
    ) -> Iterator[tuple[Cluster | None, np.ndarray]]:
        """With the rows of `N` that it is the worst in. All of these load the same anchors."""
        if len(loaded) < 2:
            yield None, np.arange(len(N))
            return
        is_loaded, tried = N[0] > 0, self.tried
        own = self._measured(groups + [Group(tuple(loaded))] * (len(groups) > 1))
        found = subsets.joined([own, tried.take(~(tried.members & ~is_loaded).any(axis=1))])
        step = 1 + _TERMS_AT_ONCE // len(found.area)
        pairs = np.concatenate(
            [self._pairs(found, len(groups), N[i : i + step]) for i in range(0, len(N), step)]
        )
        for code in sorted(set(pairs.tolist())):
            part, whole = divmod(code, len(groups))
            cluster = self._cluster(found.take([whole, part]), is_loaded) if code >= 0 else None
            yield cluster, np.flatnonzero(pairs == code)

    def _cluster(self, both: Measures, is_loaded: np.ndarray) -> Cluster:
        whole, part = (tuple(np.flatnonzero(row).tolist()) for row in both.members)
        group = Group(part, "cluster")
        if self.geometry.size > subsets.ALL_UP_TO:  # Its links were estimates.
            both.link[1], both.gap[1] = (longest_link(self.geometry, group, o) for o in (2, np.inf))
        loose = self._looseness(both.members[1], float(both.link[1]), is_loaded)
        return Cluster(group, Group(whole, "far"), loose, both)

    def _looseness(self, members: np.ndarray, link: float, is_loaded: np.ndarray) -> Looseness:
        """Of a subset that skips a neighbour; or that is no ball around one of its anchors,
        while the others are near."""
        from_members = self._apart[members]
        nearest = from_members[:, is_loaded & ~members].min(axis=1, initial=np.inf)
        furthest, outside = from_members[:, members].max(axis=1), float(nearest.min())
        centre = int((furthest / nearest).argmin())
        other = "the nearest other anchor in tension"
        named = f"from anchor {np.flatnonzero(members)[centre] + 1} to"
        skipping = Looseness(link, outside, ("the cluster's longest link", f"from it to {other}"))
        ball = f"{named} the furthest of the cluster", f"{named} {other}"
        near = Looseness(
            self.s_cr, outside, ("the critical spacing", f"from the cluster to {other}")
        )
        ragged = min(
            Looseness(float(furthest[centre]), float(nearest[centre]), ball), near, key=_RATIO
        )
        return max(skipping, ragged, key=_RATIO)

    def _pairs(self, found: Measures, groups: int, N: Floats) -> np.ndarray:
        """For each row of `N`, its cluster times `groups` plus its worst group; or else -1."""
        q = self._loads(found, N, np.ones(len(found.area)))
        whole, least = first_of_worst(q[:, :groups]), (1 + _WORSE_BY) * q[:, :groups].max(axis=1)
        if not len(rivals := np.flatnonzero((q > least[:, None]).any(axis=0))):
            return np.full(len(N), -1)
        # A loose subset owes its eccentricity to the anchors that it leaves out.
        loose = [self._looseness(found.members[i], found.link[i], N[0] > 0).ratio for i in rivals]
        q = self._loads(found.take(rivals.tolist()), N, np.array(loose))
        return np.where(q.max(axis=1) > least, rivals[first_of_worst(q)] * groups + whole, -1)

    def _loads(self, found: Measures, N: Floats, looseness: Floats) -> Floats:
        """On one whole cone: a row for each row of forces, and a column for each subset."""
        s_cr, members = self.s_cr, found.members.T.astype(float)
        F, count, gap = N @ members, members.sum(axis=0), np.maximum(found.gap / s_cr, 1)
        k_e, psi_ec, psi_g = mechanisms.closeness([gap, looseness]), [], None
        for along in self.geometry.points.T:
            e = annex_c.eccentricity((N * along) @ members, F, along @ members / count)
            psi_ec.append(annex_c.psi_ec_N(mechanisms.counted_eccentricity(k_e, e), s_cr))
        if self.mode.psi_g:
            arguments = Value("n", count, FACTOR), Value("s", found.link, LENGTH)
            psi_g = self.mode.psi_g(Working(), *arguments, "").number
        q = mechanisms.on_one_cone(F, found.area, annex_c.A0_c_N(s_cr), *psi_ec, psi_g)
        loads: Floats = mechanisms.parted(q, gap)
        return loads
