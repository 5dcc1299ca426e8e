"""Find the plane of strain under a rigid plate, for many load cases at once.

The anchors take only tension and the concrete only compression, so the potential energy is convex
and Newton's method with a line search finds its minimum from any start.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.statics.geometry import Floats

_IDENTITY = np.eye(3)
_NEXT = np.array([1, 2, 3, 0])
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


def solve_on_anchors(anchors: Floats, anchor_stiffness: float, loads: Floats) -> Solution:
    """With no concrete. A case that would push on an anchor, or tip the plate, has no solution."""
    scale = np.array([1, *[max(float(np.abs(anchors).max()), 1)] * 2])
    points, force = _lifted(anchors) / scale, loads[:, [0, 2, 1]] * [1, -1, 1] / scale
    plane = force @ np.linalg.pinv(points.T @ points, rcond=1e-12)
    tensions, noise = plane @ points.T, 1e-9 * np.abs(force).max(axis=1)
    is_held = np.abs(tensions @ points - force).max(axis=1) <= noise
    plane[np.abs(plane) < 1e-12 * np.abs(plane).max(axis=1, keepdims=True)] = 0
    return Solution(plane / anchor_stiffness / scale, is_held & (tensions.min(axis=1) >= -noise))


def _lifted(points: Floats) -> Floats:
    return np.column_stack([np.ones(len(points)), points])


@dataclass(frozen=True)
class _System:
    anchors: Floats
    corners: Floats
    bedding: float

    @cached_property
    def _products(self) -> Floats:
        return (self.anchors[:, :, None] * self.anchors[:, None, :]).reshape(-1, 9)

    @cached_property
    def _sides(self) -> tuple[Floats, Floats]:
        """Each side's start and end, by coordinate, side and case."""
        start = self.corners.T[1:, :, None]
        return start, start[:, _NEXT]

    def stiffness(self, plane: Floats) -> Floats:
        steel = (plane @ self.anchors.T > 0) @ self._products
        total: Floats = (steel + self.bedding * self._compressed_moments(plane)).reshape(-1, 3, 3)
        return total

    def _compressed_moments(self, plane: Floats) -> Floats:
        """∫(1, x, y)ᵀ(1, x, y) dA over the compressed zone, as a fan of triangles.

        The fan's apex lies on the neutral axis, so the side along that axis adds nothing.
        """
        (start, end), strain = self._sides, self.corners @ plane.T
        pressed = strain < 0
        crosses = pressed != pressed[_NEXT]
        along = np.divide(strain, strain - strain[_NEXT], out=np.zeros_like(strain), where=crosses)
        crossing = start + along * (end - start)
        apex = crossing[:, None, crosses.argmax(axis=0), np.arange(len(plane))]
        a, b = np.where(pressed, start, crossing), np.where(pressed[_NEXT], end, crossing)
        u, v, whole = a - apex, b - apex, apex + a + b
        twelfth = (u[0] * v[1] - u[1] * v[0]) / 24
        squares = ((apex**2 + a**2 + b**2 + whole**2) * twelfth).sum(axis=1)
        mixed = apex[0] * apex[1] + a[0] * a[1] + b[0] * b[1] + whole[0] * whole[1]
        A, (S_x, S_y) = 12 * twelfth.sum(axis=0), 4 * (whole * twelfth).sum(axis=1)
        I_xy = (mixed * twelfth).sum(axis=0)
        return np.array([A, S_x, S_y, S_x, squares[0], I_xy, S_y, I_xy, squares[1]]).T

    def solve(self, force: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        elastic = self.anchors.T @ self.anchors + 1e-3 * np.eye(3)
        plane: Floats = force @ np.linalg.inv(elastic)
        stiffness = self.stiffness(plane)
        active = np.arange(len(force))
        for _ in range(_ITERATIONS):
            residual = force[active] - _times(stiffness, plane[active])
            tension = np.maximum(self.anchors @ plane[active].T, 0).sum(axis=0)
            settled = np.sqrt(np.einsum("ni,ni->n", residual, residual)) <= _RESIDUAL * (
                1 + tension
            )
            if settled.any():
                active, stiffness, residual = (x[~settled] for x in (active, stiffness, residual))
            if not len(active):
                break
            slack = _SLACK * (1 + np.einsum("nii->n", stiffness))[:, None, None] * _IDENTITY
            step = np.linalg.solve(stiffness + slack, residual[..., None])[..., 0]
            plane[active], stiffness = self._descend(plane[active], stiffness, step, force[active])
        converged = np.ones(len(force), dtype=bool)
        converged[active] = False
        return plane, converged

    def _descend(
        self, plane: Floats, stiffness: Floats, step: Floats, force: Floats
    ) -> tuple[Floats, Floats]:
        """Shorten each case's step until it no longer raises the energy."""
        before = _energy(plane, stiffness, force)
        moved, waiting = plane.copy(), np.arange(len(plane))
        for _ in range(60):
            trial = plane[waiting] + step[waiting]
            found = self.stiffness(trial)
            rise = _energy(trial, found, force[waiting]) - before[waiting]
            if not (better := rise <= 0).all():
                better = rise <= 1e-14 * _energy(np.abs(trial), np.abs(found), 0 * trial)
            if len(waiting) == len(plane) and better.all():
                return trial, found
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
    energy: Floats = np.einsum("ni,ni->n", _times(stiffness, plane) / 2 - force, plane)
    return energy
