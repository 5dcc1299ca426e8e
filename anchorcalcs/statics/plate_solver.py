"""Find the plane of strain under a rigid plate, for many load cases at once.

The anchors take only tension and the concrete only compression, so the potential energy is convex
and Newton's method with a line search finds its minimum from any start.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.basics.units import TOLERANCE
from anchorcalcs.statics.geometry import Floats

_ROWS, _COLUMNS = np.triu_indices(3)
"""A stiffness is symmetric, and is kept as these six of its entries."""
_SQUARE = np.array([[0, 1, 2], [1, 3, 4], [2, 4, 5]])
_ITERATIONS = 200
_RESIDUAL = 1e-11
_SLACK = 1e-13
"""A trace of stiffness for the turns that nothing resists until the plate touches."""


@dataclass(frozen=True)
class Solution:
    plane: Floats
    """ε₀, κ_x and κ_y for each case: the strain is ε₀ + κ_x·x + κ_y·y."""
    converged: NDArray[np.bool_]


def solve_plate(
    anchors: Floats, corners: Floats, anchor_stiffness: Floats | float, E_c: float, loads: Floats
) -> Solution:
    """`anchors` are rows of x, y, and `loads` rows of N, Mx, My.

    `corners` are those of the rectangles that bear, four of each in turn, anticlockwise.
    """
    size, stiffest = float(np.abs(corners).max()), float(np.max(anchor_stiffness))
    scale, shares = np.array([1, size, size]), np.ones(len(anchors)) * anchor_stiffness / stiffest
    system = _System(
        _lifted(anchors / size), shares, _lifted(corners / size), E_c * size**2 / stiffest
    )
    force = loads[:, [0, 2, 1]] * [1, -1, 1] / scale
    # Strain is proportional to the load, so every case is solved at unit size.
    magnitude = np.maximum(np.abs(force).max(axis=1, keepdims=True), np.finfo(float).tiny)
    found, converged = system.solve(np.ascontiguousarray((force / magnitude).T))
    plane = _without_traces(found.T) * magnitude / stiffest / scale
    if np.linalg.matrix_rank(system.anchors, TOLERANCE) < 3:
        # A plate that hangs on one line of anchors can turn about it, and would do so by noise.
        hung = solve_on_anchors(anchors, anchor_stiffness, loads)
        strains = hung.plane @ _lifted(corners).T
        is_clear = hung.converged & (strains.min(axis=1) >= -TOLERANCE * strains.max(axis=1))
        plane[is_clear] = hung.plane[is_clear]
    return Solution(plane, converged)


def solve_on_anchors(anchors: Floats, anchor_stiffness: Floats | float, loads: Floats) -> Solution:
    """With no concrete. A case that would push on an anchor, or tip the plate, has no solution.

    Of the planes that anchors in one line allow, this is the one that slopes least.
    """
    scale = np.array([1, *[max(float(np.abs(anchors).max()), 1)] * 2])
    points, force = _lifted(anchors) / scale, loads[:, [0, 2, 1]] * [1, -1, 1] / scale
    to_centre = np.eye(3)
    to_centre[0, 1:] = -points[:, 1:].mean(axis=0)
    centred, stiffest = points @ to_centre, float(np.max(anchor_stiffness))
    shares = np.ones(len(anchors)) * anchor_stiffness / stiffest
    flexibility = np.linalg.pinv(centred.T * shares @ centred, rcond=1e-12)
    plane = force @ to_centre @ flexibility @ to_centre.T
    tensions, noise = plane @ points.T * shares, 1e-9 * np.abs(force).max(axis=1)
    is_held = np.abs(tensions @ points - force).max(axis=1) <= noise
    is_held &= tensions.min(axis=1) >= -noise
    return Solution(_without_traces(plane) / stiffest / scale, is_held)


def _without_traces(plane: Floats) -> Floats:
    sizes = np.abs(plane)
    return np.where(sizes > TOLERANCE * sizes.max(axis=1, keepdims=True), plane, 0.0)


def _lifted(points: Floats) -> Floats:
    return np.column_stack([np.ones(len(points)), points])


@dataclass(frozen=True)
class _System:
    """Its arrays have a column for each case."""

    anchors: Floats
    shares: Floats
    """Each anchor's stiffness, over that of the stiffest."""
    corners: Floats
    bedding: float

    @cached_property
    def _products(self) -> Floats:
        return (self.anchors[:, _ROWS] * self.anchors[:, _COLUMNS]).T * self.shares

    @cached_property
    def _next(self) -> NDArray[np.intp]:
        return np.roll(np.arange(len(self.corners)).reshape(-1, 4), -1, axis=1).ravel()

    @cached_property
    def _sides(self) -> tuple[Floats, Floats]:
        """Each side's start and its run to the end, by coordinate, side and case."""
        start = self.corners.T[1:, :, None]
        return start, start[:, self._next] - start

    def stiffness(self, plane: Floats) -> Floats:
        steel = self._products @ (self.anchors @ plane > 0)
        total: Floats = steel + self.bedding * self._compressed_moments(plane)
        return total

    def _compressed_moments(self, plane: Floats) -> Floats:
        """∫(1, x, y)ᵀ(1, x, y) dA over the compressed zone, as a fan of triangles.

        The fan's apex lies on the neutral axis, so the sides along that axis add nothing.
        """
        (start, run), strain = self._sides, self.corners @ plane
        pressed, beyond = strain < 0, strain[self._next]
        crosses = pressed != (beyond < 0)
        along = np.divide(strain, strain - beyond, out=np.zeros_like(strain), where=crosses)
        side = crosses.argmax(axis=0)
        share = along[side, np.arange(len(side))]
        x, y = apex = start[..., 0].take(side, axis=1) + share * run[..., 0].take(side, axis=1)
        start = start - apex[:, None]
        u, v = start + run * (along * ~pressed), start + run * np.where(beyond < 0, 1, along)
        double, w = u[0] * v[1] - u[1] * v[0], u + v
        # About the apex, and then moved to the origin.
        A, (S_x, S_y) = double.sum(axis=0) / 2, (w * double).sum(axis=1) / 6
        I_x, I_y = ((w * w - u * v) * double).sum(axis=1) / 12
        I_xy = ((u[0] * u[1] + v[0] * v[1] + w[0] * w[1]) * double).sum(axis=0) / 24
        Q_x, Q_y = S_x + A * x, S_y + A * y
        return np.array(
            [A, Q_x, Q_y, I_x + x * (S_x + Q_x), I_xy + x * S_y + y * Q_x, I_y + y * (S_y + Q_y)]
        )

    def solve(self, force: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        elastic = self.anchors.T * self.shares @ self.anchors + 1e-3 * np.eye(3)
        plane: Floats = np.linalg.inv(elastic) @ force
        found, active = np.empty_like(plane), np.arange(len(plane[0]))
        stiffness = self.stiffness(plane)
        for _ in range(_ITERATIONS):
            residual = force - _times(stiffness, plane)
            tension = self.shares @ np.maximum(self.anchors @ plane, 0)
            settled = np.sqrt((residual * residual).sum(axis=0)) <= _RESIDUAL * (1 + tension)
            if settled.any():
                found[:, active[settled]], going = plane[:, settled], np.flatnonzero(~settled)
                active = active.take(going)
                plane, force, stiffness, residual = (
                    each.take(going, axis=-1) for each in (plane, force, stiffness, residual)
                )
            if not len(active):
                break
            plane, stiffness = self._descend(plane, stiffness, force, residual)
        converged = np.ones(len(found[0]), dtype=bool)
        found[:, active], converged[active] = plane, False
        return found, converged

    def _descend(
        self, plane: Floats, stiffness: Floats, force: Floats, residual: Floats
    ) -> tuple[Floats, Floats]:
        """Shorten each case's step until it no longer raises the energy."""
        before, step = -((force + residual) * plane).sum(axis=0) / 2, _step(stiffness, residual)
        moved, stiffness, waiting = plane.copy(), stiffness.copy(), np.arange(len(before))
        for _ in range(60):
            found = self.stiffness(trial := plane + step)
            rise = _energy(trial, found, force) - before
            if not (better := rise <= 0).all():
                better = rise <= 1e-14 * _energy(np.abs(trial), np.abs(found), 0 * trial)
            if len(waiting) == len(moved[0]) and better.all():
                return trial, found
            moved[:, waiting[better]] = trial[:, better]
            stiffness[:, waiting[better]] = found[:, better]
            if better.all():
                break
            waiting = waiting.compress(~better)
            plane, force, before, step = (
                each[..., ~better] for each in (plane, force, before, step / 4)
            )
        return moved, stiffness


def _step(stiffness: Floats, residual: Floats) -> Floats:
    """By elimination, which a positive definite matrix allows in any order."""
    (a, b, c, d, e, f), (p, q, r) = stiffness, residual
    slack = _SLACK * (1 + a + d + f)
    a = a + slack
    second, third = b / a, c / a
    d, e, q = d + slack - second * b, e - second * c, q - second * p
    last = e / d
    z = (r - third * p - last * q) / (f + slack - third * c - last * e)
    y = q / d - last * z
    return np.array([p / a - second * y - third * z, y, z])


def _times(stiffness: Floats, plane: Floats) -> Floats:
    product: Floats = np.einsum("ijn,jn->in", stiffness.take(_SQUARE, axis=0), plane)
    return product


def _energy(plane: Floats, stiffness: Floats, force: Floats) -> Floats:
    energy: Floats = ((_times(stiffness, plane) / 2 - force) * plane).sum(axis=0)
    return energy
