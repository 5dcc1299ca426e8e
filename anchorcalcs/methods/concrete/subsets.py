"""The subsets of a layout that are tried as clusters, and their measures far from edges."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.statics.geometry import Floats

Mask = NDArray[np.bool_]
"""A row for each subset, a column for each anchor."""

ALL_UP_TO = 12
"""A layout of more anchors has its subsets grown from each anchor by nearness."""
_NEAR, _GROWTH = 12, 1.25
ALL_SEEDS_UP_TO = 40


class Measures(NamedTuple):
    """Each has a row for each subset."""

    members: Mask
    area: Floats
    link: Floats
    """The longest of the shortest tree that joins them."""
    gap: Floats
    """The same by the larger of x and y, which is what parts their squares."""

    def take(self, rows: Mask | Sequence[int]) -> "Measures":
        return Measures._make(each[rows] for each in self)


def sizes_up_to(most: int) -> list[int]:
    """Those that a search tries: every small one, and then in steps."""
    sizes = [*range(1, min(_NEAR, most) + 1)]
    while sizes[-1] < most:
        sizes.append(min(round(sizes[-1] * _GROWTH), most))
    return sizes


def joined(parts: Sequence[Measures]) -> Measures:
    return Measures._make(np.concatenate(columns) for columns in zip(*parts, strict=True))


def distances(points: Floats, order: float = 2) -> Floats:
    x, y = (np.abs(along[:, None] - along) for along in points.T)
    found: Floats = np.sqrt(x**2 + y**2) if order == 2 else np.maximum(x, y)
    return found


def longest_links(apart: Floats, members: Mask) -> Floats:
    """Prim's algorithm, on all subsets at once."""
    rows, left, longest = np.arange(len(members)), members.copy(), np.zeros(len(members))
    nearest = np.where(members, 0.0, np.inf)
    for step in range(int(members.sum(axis=1).max())):
        chosen = np.where(left, nearest, np.inf).argmin(axis=1)
        longest = np.maximum(longest, np.where(left[rows, chosen], nearest[rows, chosen], 0))
        left[rows, chosen] = False
        nearest = np.minimum(nearest, apart[chosen]) if step else apart[chosen]
    return longest


def areas(points: Floats, members: Mask, side: float) -> Floats:
    """Of the union of the members' squares, in strips along y."""
    used = np.flatnonzero(members.any(axis=0))
    used = used[np.argsort(points[used, 1], kind="stable")]
    x, y = points[used].T
    cuts = np.unique([x - side / 2, x + side / 2])
    crosses = np.abs((cuts[:-1] + cuts[1:])[:, None] / 2 - x) < side / 2
    present = members[:, None, used] & crosses
    highest = np.maximum.accumulate(np.where(present, y, -np.inf), axis=2)
    added = np.minimum(y[1:] - highest[..., :-1], side) * present[..., 1:]
    found: Floats = (added.sum(axis=2) + side * present[..., 0]) @ np.diff(cuts)
    return found


def measured(points: Floats, members: Mask, side: float) -> Measures:
    links = (longest_links(distances(points, order), members) for order in (2, np.inf))
    return Measures(members, areas(points, members, side), *links)


@lru_cache(maxsize=32)
def tried(places: bytes, side: float, seeds: tuple[int, ...]) -> Measures:
    """`places` are rows of x, y. Of a small layout, row i has the anchors of the bits of i + 1."""
    points = np.frombuffer(places).reshape(-1, 2)
    if len(points) <= ALL_UP_TO:
        members = (np.arange(1, 2 ** len(points))[:, None] >> np.arange(len(points))) & 1 > 0
        return measured(points, members, side)
    links = distances(points), distances(points, np.inf)
    apart = np.round(links[0], 6)
    far_reaching = set(seeds if len(seeds) <= ALL_SEEDS_UP_TO else _spread_out(apart))
    found = joined(
        [
            _grown(points, links, apart[seed], len(points) if seed in far_reaching else _NEAR, side)
            for seed in seeds
        ]
    )
    packed = np.packbits(found.members, axis=1)
    return found.take(np.sort(np.unique(packed.view(f"V{packed.shape[1]}"), return_index=True)[1]))


def _spread_out(apart: Floats) -> Iterator[int]:
    """One anchor of each neighbourhood, the densest first."""
    reach, covered = np.sort(apart, axis=1)[:, _NEAR], np.zeros(len(apart), dtype=bool)
    for seed in np.argsort(reach, kind="stable").tolist():
        if not covered[seed]:
            covered |= apart[seed] <= reach[seed]
            yield seed


def _grown(
    points: Floats, links: Sequence[Floats], apart: Floats, most: int, side: float
) -> Measures:
    """The anchors nearest a seed. Equally near ones come in together, so mirror images agree."""
    order = np.argsort(apart, kind="stable")
    sizes = np.unique(
        np.searchsorted(apart[order], apart[order][np.array(sizes_up_to(most)) - 1], "right")
    )
    members = np.argsort(order) < sizes[:, None]
    # The cost of an area grows with the square of the most anchors that are measured with it.
    parts = np.split(members, range(int((sizes <= ALL_SEEDS_UP_TO).sum()) or 1, len(sizes)))
    # Each anchor's link to a nearer one stands for the tree, which is found for the worst alone.
    nearer, near = np.tri(sizes[-1], k=-1, dtype=bool), order[: sizes[-1]]
    longest = (
        np.maximum.accumulate(np.append(0, np.where(nearer, each, np.inf)[1:].min(axis=1)))
        for each in (each[near][:, near] for each in links)
    )
    area = np.concatenate([areas(points, part, side) for part in parts])
    return Measures(members, area, *(each[sizes - 1] for each in longest))
