"""Room for labels: near what they name, clear of the drawing if possible, and never on each other."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from mechlib.view.scene.outlines import corners, inside

LEADER = 10.0  # points; a label farther than this from its anchor needs a line to it
_ATTEMPTS = 3
_STEP = 2.5  # points between the samples of a line
_MARGIN = 2 + 1j  # kept clear round a label
_WAYS = np.exp(2j * np.pi * np.arange(24) / 24)
_GAPS = np.array([0.0, 3, 7, 12, 19, 28, 40])


Box = tuple[complex, complex]
"""A centre and a size."""


class Request(NamedTuple):
    """A label is to keep `clear` of one of its `anchors`, in the direction `prefer` if all else is equal."""

    size: complex
    anchors: np.ndarray
    clear: float
    prefer: complex


class Spot(NamedTuple):
    """A place for a label, or arrays of many. Its `edge` is where it comes nearest to its anchor."""

    centre: Any
    anchor: Any
    edge: Any
    cost: Any


class LabelPlacer:
    """Knows what is drawn as weighted samples, and the labels placed so far as boxes."""

    def __init__(self) -> None:
        self._samples = [np.empty(0, complex)]
        self._weights = [np.empty(0)]
        self._bold_lines = [np.empty(0, complex)]
        self._boxes: list[Box] = []

    def avoid_line(self, points: np.ndarray, weight: float) -> None:
        samples = along(points)
        if weight >= 1:
            self._bold_lines.append(samples)
        self._avoid(samples, weight)

    def avoid_area(self, polygon: np.ndarray, weight: float) -> None:
        low, high = corners(polygon)
        step = 2 * _STEP
        x, y = np.arange(low.real, high.real, step), np.arange(low.imag, high.imag, step)
        grid = (x[:, None] + 1j * y).ravel()
        self._avoid(grid[inside(grid, polygon)], 4 * weight)

    def crowding(self, line: np.ndarray) -> float:
        """How much of the drawing a line would run through."""
        return float(self._covered(along(line), 7 + 7j).sum())

    def crossed(self, low: complex, size: complex) -> bool:
        """Whether any bold line runs through a box."""
        return bool(_within(np.concatenate(self._bold_lines) - low - size / 2, size - 1 - 2j).any())

    def reserve(self, low: complex, size: complex) -> None:
        self._boxes.append((low + size / 2, size))

    def place(self, requests: Sequence[Request]) -> list[Spot]:
        """A spot for each label. Short ones choose first; then those that fared worst get first choice."""
        bounds = corners(np.concatenate([*self._samples, *(request.anchors for request in requests)]))
        options = [self._options(request, _GAPS, bounds) for request in requests]
        order = sorted(range(len(requests)), key=lambda k: requests[k].size.real > 30)
        attempts = []
        for _ in range(_ATTEMPTS):
            spots, taken = {}, list(self._boxes)
            for k in order:
                spots[k] = self._free_spot(requests[k], options[k], taken, bounds)
                taken.append((spots[k].centre, requests[k].size))
            attempts.append([spots[k] for k in range(len(requests))])
            regret = {k: spots[k].cost - options[k].cost.min() for k in order}
            worst = max(regret.values())
            if worst < 8:
                break
            order = [k for k in order if regret[k] >= worst / 2] + [k for k in order if regret[k] < worst / 2]
        best = min(attempts, key=lambda attempt: sum(spot.cost**1.5 for spot in attempt))
        self._boxes += [(spot.centre, request.size) for spot, request in zip(best, requests, strict=True)]
        return best

    def _free_spot(
        self, request: Request, options: Spot, taken: list[Box], bounds: tuple[complex, complex]
    ) -> Spot:
        """The best of a label's `options`; if all are taken, one ever farther from its anchors."""
        spot, gaps = _best(options, request.size, taken), _GAPS
        while np.isinf(spot.cost):
            gaps = gaps + _GAPS[-1]
            spot = _best(self._options(request, gaps, bounds), request.size, taken)
        return spot

    def _options(self, request: Request, gaps: np.ndarray, bounds: tuple[complex, complex]) -> Spot:
        """Spots all round a label's anchors. Distance, hiding things and widening the picture all cost."""
        low, high = bounds
        choice, way, gap = (a.ravel() for a in np.meshgrid(np.arange(len(request.anchors)), _WAYS, gaps))
        anchor = request.anchors[choice]
        edge = anchor + way * (request.clear + gap)
        centre = edge + _to_centre(way, request.size)
        widening = np.abs(centre.real - (low + high).real / 2) + (request.size - high + low).real / 2
        cost = gap + np.where(gap > LEADER, 6, 0) + choice
        cost += 2.5 * np.abs(way - request.prefer)
        cost += 0.15 * np.maximum(widening, 0)
        cost += np.maximum(self._covered(centre, request.size + 2 * _MARGIN), 0)
        return Spot(centre, anchor, edge, cost.round(6))

    def _avoid(self, samples: np.ndarray, weight: float) -> None:
        self._samples.append(samples)
        self._weights.append(np.full(len(samples), weight))

    def _covered(self, centres: np.ndarray, size: complex) -> np.ndarray:
        """The weight of the samples under a box of `size` at each of `centres`, from a table of sums."""
        samples, weights = np.concatenate(self._samples), np.concatenate(self._weights)
        low, high = corners(centres)
        low, span = low - size / 2, high - low + size
        near = _within(samples - low - span / 2, span)
        table, cells = np.zeros((int(span.real) + 3, int(span.imag) + 3)), samples[near] - low
        np.add.at(table, (cells.real.astype(int) + 1, cells.imag.astype(int) + 1), weights[near])
        table = table.cumsum(axis=0).cumsum(axis=1)
        x0, y0 = _whole_parts(centres - low - size / 2)
        x1, y1 = _whole_parts(centres - low + size / 2)
        return table[x1, y1] - table[x0, y1] - table[x1, y0] + table[x0, y0]


def along(points: np.ndarray) -> np.ndarray:
    """Evenly spaced samples of a line."""
    distances = np.append(0, np.abs(np.diff(points)).cumsum())
    return np.interp(np.linspace(0, distances[-1], int(distances[-1] / _STEP) + 2), distances, points)


def _best(options: Spot, size: complex, taken: list[Box]) -> Spot:
    """The cheapest spot that overlaps no box `taken`. One that has to reach across a box costs more."""
    centres, sizes = np.array(taken, complex).reshape(-1, 2).T[:, :, None]
    cost = options.cost.copy()
    cost[_within((options.anchor + options.edge) / 2 - centres, sizes).any(axis=0)] += 40
    cost[_within(options.centre - centres, sizes + size + 2 * _MARGIN).any(axis=0)] = np.inf
    best = cost.argmin()
    return Spot(options.centre[best], options.anchor[best], options.edge[best], cost[best])


def _within(offsets: np.ndarray, size: complex | np.ndarray) -> np.ndarray:
    return (np.abs(offsets.real) < size.real / 2) & (np.abs(offsets.imag) < size.imag / 2)


def _to_centre(way: np.ndarray, size: complex) -> np.ndarray:
    """To the centre of a box that lies in the direction `way`, from the nearest place on its edge."""
    return np.clip(2 * way.real, -1, 1) * size.real / 2 + 1j * np.clip(2 * way.imag, -1, 1) * size.imag / 2


def _whole_parts(places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.rint(places.real).astype(int), np.rint(places.imag).astype(int)
