"""The groups of a cone-like mode, and the reduction for a cluster that is worse than they are."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import FACTOR, LENGTH, at_most
from anchorcalcs.equations import annex_c, mechanisms
from anchorcalcs.methods.concrete.cluster_search import Cluster, ClusterSearch, Intruder
from anchorcalcs.methods.concrete.cone import eccentricity_factors, projected, pull
from anchorcalcs.methods.concrete.groups import Group, link, longest_link, separate
from anchorcalcs.statics.cases import Cases, alike
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import Floats
from anchorcalcs.working.working import Value, Working, subscripted


class _Found(NamedTuple):
    """For each case."""

    psi: Floats
    clusters: dict[int, Cluster]


@dataclass(frozen=True)
class Clusters(ClusterSearch):
    @cached_property
    def groups(self) -> list[Group]:
        """Of all the anchors."""
        return separate(self.geometry, range(self.geometry.size), self.s_cr)

    def in_tension(self, forces: Forces, cases: Cases) -> Iterator[tuple[Group, Cases]]:
        if not forces.is_bent(cases):
            yield from ((group, cases) for group in self.groups)
            return
        stretched, rows_by_group = forces.in_tension(cases), dict[Group, list[int]]()
        for rows in alike(stretched):
            pulled = np.flatnonzero(stretched[rows[0]]).tolist()
            for group in separate(self.geometry, pulled, self.s_cr):
                rows_by_group.setdefault(group, []).extend(rows.tolist())
        yield from ((group, cases.where(rows)) for group, rows in rows_by_group.items())

    def resistance(self, w: Working, forces: Forces, cases: Cases, group: Group) -> list[Value]:
        """A group's tension, and its characteristic resistance."""
        load = pull(w, forces, cases, group)
        N_Rk = self.mode.N_Rk(w, group, load.eccentricity)
        return [load.N, self.reduced(w, N_Rk, (forces, cases))]

    @cached_property
    def utilisations(self) -> Callable[[Forces], Floats]:
        """In each case, the tension over N_Rk of the group that each anchor is in."""

        def of(forces: Forces) -> Floats:
            found = np.zeros((len(forces.cases), forces.geometry.size))
            for batch in forces.cases.grouped(forces.bent):
                pulled = batch.where(forces.in_tension(batch).any(axis=1))
                for group, cases in self.in_tension(forces, pulled) if len(pulled) else ():
                    N, N_Rk = self.resistance(Working(), forces, cases, group)
                    used = np.reshape(N.number / N_Rk.number, (-1, 1))
                    found[cases.index[:, None], list(group.anchors)] = used
            return found

        return cache(of)

    @cached_property
    def _found(self) -> Callable[[Forces | None], _Found]:
        """Without forces there is one case, which loads all anchors alike."""

        def of(forces: Forces | None) -> _Found:
            N = forces.table_of_tensions if forces else np.ones((1, self.geometry.size))
            found, bent = _Found(np.ones(len(N)), {}), np.flatnonzero(forces.bent if forces else 1)
            for same in (bent[rows] for rows in alike(N[bent] > 0)):
                for cluster, rows, psi in self.worst(N[same]):
                    found.psi[same[rows]] = psi
                    found.clusters.update(dict.fromkeys(same[rows].tolist(), cluster))
            return found

        return cache(of)

    def reduced(
        self, w: Working, F_Rk: Value, pulling: tuple[Forces, Cases] | None = None
    ) -> Value:
        """Without `pulling`, or without a moment in it, the anchors are loaded alike."""
        bent = pulling if pulling and pulling[0].is_bent(pulling[1]) else None
        found, index = self._found(bent[0] if bent else None), bent[1].index if bent else 0
        if not found.clusters or np.min(found.psi[index]) == 1:
            return F_Rk
        w.rely("clusters", "group-spacing" * bool(self.mode.psi_g and not self.geometry.is_grid))
        psi = Value("ψ_cl", found.psi[index], FACTOR)
        if w.prints:
            cluster = found.clusters[int(np.min(index))]
            w.say(
                "Far from edges, the cluster of {} would be worse alone than the group of {}. Each "
                "is measured by what it puts on one whole cone.",
                str(cluster.part),
                str(Group(cluster.whole.anchors)),
            )
            q = (self._on_one_cone(w, g, cluster, bent) for g in (cluster.whole, cluster.part))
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
            if eccentricity and (gap or cluster.intruder):
                k_gap = gap and w.solve(mechanisms.hanging_together, gap)
                k_out = cluster.intruder and _standing_apart(w, cluster.intruder)
                eccentricity = {
                    axis: w.solve(
                        mechanisms.counted_eccentricity, e, k_out, k_gap, name=f"e'_{axis}"
                    )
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
        return w.solve(mechanisms.gap_ratio, s_gap, s_cr)


def _standing_apart(w: Working, intruder: Intruder) -> Value:
    named = f"anchor {intruder.anchor + 1}"
    lengths = (
        ("s_box", intruder.s_box, f"how far {named} lies outside the rectangle around the cluster"),
        ("s_near", intruder.s_near, f"from {named} to the nearest of the cluster"),
    )
    stated = (
        Value(name, s, LENGTH, about, GEOMETRY, is_rounded=True) for name, s, about in lengths
    )
    return w.solve(mechanisms.standing_apart, *stated)
