"""Find the plane of strain under a rigid plate, for many load cases at once.

The anchors take only tension and the concrete only compression, so the potential energy is convex
and Newton's method with a line search finds its minimum from any start.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.methods.geometry import Floats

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
    anchors: Floats, corners: Floats, anchor_stiffness: float, E_c: float, loads: Floats
) -> Solution:
    """`anchors` and the anticlockwise `corners` are rows of x, y; `loads` rows of N, Mx, My."""
    size = float(np.abs(corners).max())
    scale = np.array([1, size, size])
    system = _System(
        _lifted(anchors / size), _lifted(corners / size), E_c * size**2 / anchor_stiffness
    )
    force = loads[:, [0, 2, 1]] * [1, -1, 1] / scale
    # Strain is proportional to the load, so every case is solved at unit size.
    magnitude = np.maximum(np.abs(force).max(axis=1, keepdims=True), np.finfo(float).tiny)
    plane, converged = system.solve(force / magnitude)
    plane[np.abs(plane) < 1e-12 * np.abs(plane).max(axis=1, keepdims=True)] = 0
    return Solution(plane * magnitude / anchor_stiffness / scale, converged)


def _lifted(points: Floats) -> Floats:
    return np.column_stack([np.ones(len(points)), points])


@dataclass(frozen=True)
class _System:
    anchors: Floats
    corners: Floats
    bedding: float

    def stiffness(self, plane: Floats) -> Floats:
        products = (self.anchors[:, :, None] * self.anchors[:, None, :]).reshape(-1, 9)
        steel = ((plane @ self.anchors.T > 0) @ products).reshape(-1, 3, 3)
        total: Floats = steel + self.bedding * self._compressed_moments(plane)
        return total

    def _compressed_moments(self, plane: Floats) -> Floats:
        """∫(1, x, y)ᵀ(1, x, y) dA over the compressed zone, as a fan of triangles.

        The fan's apex lies on the neutral axis, so the side along that axis adds nothing.
        """
        start, end = self.corners, np.roll(self.corners, -1, axis=0)
        at_start, at_end = plane @ start.T, plane @ end.T
        crosses = (at_start < 0) != (at_end < 0)
        along = np.divide(at_start, at_start - at_end, out=np.zeros_like(at_start), where=crosses)
        crossing = start + along[..., None] * (end - start)
        a = np.where((at_start < 0)[..., None], start, crossing)
        b = np.where((at_end < 0)[..., None], end, crossing)
        apex = np.broadcast_to(
            crossing[np.arange(len(plane)), crosses.argmax(axis=1), None], a.shape
        )
        u, v = a - apex, b - apex
        area = (u[..., 1] * v[..., 2] - u[..., 2] * v[..., 1]) / 2
        points = np.concatenate([apex, a, b, apex + a + b], axis=1)
        moments: Floats = (points * np.tile(area / 12, 4)[..., None]).transpose(0, 2, 1) @ points
        return moments

    def solve(self, force: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        elastic = self.anchors.T @ self.anchors + 1e-3 * np.eye(3)
        plane: Floats = force @ np.linalg.inv(elastic)
        stiffness = self.stiffness(plane)
        active = np.arange(len(force))
        for _ in range(_ITERATIONS):
            residual = force[active] - _times(stiffness, plane[active])
            tension = np.maximum(plane[active] @ self.anchors.T, 0).sum(axis=1)
            unsettled = ~(np.abs(residual).max(axis=1) <= _RESIDUAL * (1 + tension))
            active, stiffness, residual = (x[unsettled] for x in (active, stiffness, residual))
            if not len(active):
                break
            slack = _SLACK * (1 + np.trace(stiffness, axis1=1, axis2=2))[:, None, None] * np.eye(3)
            step = np.linalg.solve(stiffness + slack, residual[..., None])[..., 0]
            plane[active], stiffness = self._descend(plane[active], stiffness, step, force[active])
        return plane, ~np.isin(np.arange(len(force)), active)

    def _descend(
        self, plane: Floats, stiffness: Floats, step: Floats, force: Floats
    ) -> tuple[Floats, Floats]:
        """Shorten each case's step until it no longer raises the energy."""
        before = _energy(plane, stiffness, force)
        moved, waiting = plane.copy(), np.arange(len(plane))
        for _ in range(60):
            trial = plane[waiting] + step[waiting]
            found = self.stiffness(trial)
            rounding = 1e-14 * _energy(np.abs(trial), np.abs(found), 0 * trial)
            better = _energy(trial, found, force[waiting]) <= before[waiting] + rounding
            moved[waiting[better]], stiffness[waiting[better]] = trial[better], found[better]
            waiting = waiting[~better]
            if not len(waiting):
                break
            step[waiting] /= 4
        return moved, stiffness


def _times(matrices: Floats, vectors: Floats) -> Floats:
    product: Floats = np.einsum("nij,nj->ni", matrices, vectors)
    return product


def _energy(plane: Floats, stiffness: Floats, force: Floats) -> Floats:
    energy: Floats = ((_times(stiffness, plane) / 2 - force) * plane).sum(axis=1)
    return energy
