"""Plane shapes for pictures. A polygon is an array of complex corners."""

from collections.abc import Iterable

import numpy as np

from mechlib.solver.vectors import cross, dot

CIRCLE = np.exp(2j * np.pi * np.arange(24) / 24)


def rounded(points: Iterable[complex], radius: float) -> np.ndarray:
    """The convex shape that reaches `radius` beyond `points`: a disc, a bar or a plate."""
    centres = np.array(list(points), dtype=complex)
    farthest = centres[np.argmax(np.abs(centres - centres[0]))] - centres[0]
    return _hull((centres[:, None] + radius * CIRCLE * np.exp(1j * np.angle(farthest))).ravel())


def box(low: complex, high: complex) -> np.ndarray:
    return np.array([low, complex(high.real, low.imag), high, complex(low.real, high.imag)])


def corners(points: np.ndarray) -> tuple[complex, complex]:
    """The lower left and upper right corners of the box round `points`."""
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())


def area(polygon: np.ndarray) -> float:
    return abs(cross(polygon, np.roll(polygon, -1)).sum()) / 2


def inside(points: np.ndarray, polygon: np.ndarray) -> np.ndarray:
    """Which of `points` lie in `polygon`: those round which its edge makes a whole turn."""
    rays = polygon - points[..., None]
    return np.abs(np.angle(np.roll(rays, -1, axis=-1) * rays.conj()).sum(axis=-1)) > np.pi


def nearest(point: complex, polygon: np.ndarray) -> complex:
    """The place in `polygon` that is nearest to `point`."""
    return point if inside(np.array(point), polygon) else _foot(point, polygon)


def depth(point: complex, polygon: np.ndarray) -> float:
    """How far inside `polygon` a point is; zero if it is outside."""
    return abs(_foot(point, polygon) - point) if inside(np.array(point), polygon) else 0.0


def _foot(point: complex, polygon: np.ndarray) -> complex:
    edges = np.roll(polygon, -1) - polygon
    lengths = np.where(edges == 0, 1.0, np.abs(edges) ** 2)
    feet = polygon + edges * np.clip(dot(edges, point - polygon) / lengths, 0, 1)
    return feet[np.argmin(np.abs(feet - point))]


def _hull(points: np.ndarray) -> np.ndarray:
    """Andrew's monotone chain."""

    def half(ordered: list[complex]) -> list[complex]:
        kept: list[complex] = []
        for point in ordered:
            while len(kept) > 1 and cross(kept[-1] - kept[-2], point - kept[-2]) <= 0:
                kept.pop()
            kept.append(point)
        return kept[:-1]

    ordered = np.unique(points).tolist()
    return np.array(half(ordered) + half(ordered[::-1]))
