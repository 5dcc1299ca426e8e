"""Under a profile each anchor hangs on a cantilever strip of the plate, which bends and pries."""

from dataclasses import dataclass
from functools import cached_property
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import LENGTH
from anchorcalcs.equations import flexible_plate as flexible
from anchorcalcs.project.profile import Profile
from anchorcalcs.statics.geometry import Floats, Geometry
from anchorcalcs.working.working import Value, Working


class Strip(NamedTuple):
    """`s` is None for a single anchor. Without bearing there is no prying, and no `n` or `p`."""

    m: Value
    e: Value
    s: Value | None
    l: Value
    n: Value | None
    g: Value
    k: Value
    p: Value | None


def _letters(number: int) -> str:
    before, last = divmod(number, len(ascii_uppercase))
    return (_letters(before - 1) if before else "") + ascii_uppercase[last]


def _measured(name: str, length: float, meaning: str) -> Value:
    return Value(name, float(length), LENGTH, meaning, GEOMETRY, is_rounded=True)


@dataclass(frozen=True)
class Strips:
    """Anchors whose strips are alike share a letter."""

    profile: Profile
    geometry: Geometry
    d: Value
    A_s: Value
    bears: bool

    @cached_property
    def roots(self) -> Floats:
        """For each anchor, the nearest point of a wall."""
        return np.array([self.profile.nearest_point(*at) for at in self.geometry.points.tolist()])

    @cached_property
    def _distances(self) -> Floats:
        """A row of m, e and s for each anchor."""
        points, plate = self.geometry.points, [b.number for b in self.geometry.outline.values()]
        apart = np.hypot(*(along[:, None] - along for along in points.T))
        np.fill_diagonal(apart, np.inf)
        m, e = np.hypot(*(points - self.roots).T), (np.divide(plate, 2) - abs(points)).min(axis=1)
        return np.column_stack([m, e, apart.min(axis=1)])

    @cached_property
    def kinds(self) -> dict[str, list[int]]:
        """The anchors of each letter."""
        alike: dict[tuple[float, ...], list[int]] = {}
        for anchor, row in enumerate(self._distances.round(7).tolist()):
            alike.setdefault(tuple(row), []).append(anchor)
        return {_letters(number): anchors for number, anchors in enumerate(alike.values())}

    @cached_property
    def letters(self) -> list[str]:
        of = {anchor: letter for letter, anchors in self.kinds.items() for anchor in anchors}
        return [of[anchor] for anchor in range(self.geometry.size)]

    @cached_property
    def _quiet(self) -> dict[str, Strip]:
        return {letter: self._worked(Working(), letter) for letter in self.kinds}

    def of(self, w: Working, anchor: int) -> Strip:
        letter = self.letters[anchor]
        return self._worked(w, letter) if w.prints else self._quiet[letter]

    @cached_property
    def k(self) -> Floats:
        return np.array([self._quiet[letter].k.number for letter in self.letters])

    @cached_property
    def p(self) -> Floats:
        return np.array([float(self._quiet[letter].p or 1) for letter in self.letters])

    @cached_property
    def pries(self) -> bool:
        return bool((self.p > 1).any())

    def _worked(self, w: Working, letter: str) -> Strip:
        """The first that a page asks for is worked from the coordinates, too."""
        geometry, anchor = self.geometry, self.kinds[letter][0]
        meanings = {
            "m": "from the anchor to the nearest wall",
            "e": "from the anchor to the nearest side of the plate",
            "s": f"from anchor {anchor + 1} to the nearest other",
        }
        m, e, s = (
            _measured(f"{name}_{letter}", length, meanings[name])
            for name, length in zip(meanings, self._distances[anchor], strict=True)
        )
        if w.introduce("strip", letter)[0] == 1:
            x, y = (geometry.coordinate(anchor, axis) for axis in "xy")
            x_w, y_w = (
                _measured(f"{axis}_w", at, f"the point of a wall nearest to anchor {anchor + 1}")
                for axis, at in zip("xy", self.roots[anchor], strict=True)
            )
            m = w.solve(flexible.to_wall, x, x_w, y, y_w, name=m.symbol)
            b_x, b_y = geometry.outline.values()
            e = w.solve(flexible.to_side, b_x, x, b_y, y, name=e.symbol)
        if geometry.size > 1:
            l = w.solve(flexible.strip_width, m, s, e, name=f"l_{letter}")
        else:
            l = w.solve(flexible.lone_strip_width, m, e, name=f"l_{letter}")
        L_b = w.solve(flexible.stretching_length, self.d, geometry.clamped)
        t = geometry.clamped[0]
        g = w.solve(flexible.stiffness_ratio, l, t, L_b, self.A_s, name=f"g_{letter}")
        k, n, p = w.solve(flexible.remaining_stiffness, m, g, name=f"k_{letter}"), None, None
        if self.bears:
            n = w.solve(flexible.prying_arm, e, m, name=f"n_{letter}")
            p = w.solve(flexible.prying, m, n, g, name=f"p_{letter}")
        return Strip(m, e, s if geometry.size > 1 else None, l, n, g, k, p)
