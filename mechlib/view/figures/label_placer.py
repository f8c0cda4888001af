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


class Placer:
    """Knows what is drawn as weighted samples, and the labels placed so far as boxes."""

    def __init__(self) -> None:
        self._samples = [np.empty(0, complex)]
        self._weights = [np.empty(0)]
        self._lines = [np.empty(0, complex)]
        self._boxes: list[tuple[complex, complex]] = []

    def avoid_line(self, points: np.ndarray, weight: float) -> None:
        samples = along(points)
        self._lines += [samples] * (weight >= 1)
        self._avoid(samples, weight)

    def avoid_area(self, polygon: np.ndarray, weight: float) -> None:
        low, high = corners(polygon)
        step = 2 * _STEP
        grid = (
            np.arange(low.real, high.real, step)[:, None] + 1j * np.arange(low.imag, high.imag, step)
        ).ravel()
        self._avoid(grid[inside(grid, polygon)], 4 * weight)

    def crowding(self, line: np.ndarray) -> float:
        """How much of the drawing a line would run through."""
        return float(self._covered(along(line), 7 + 7j).sum())

    def crossed(self, low: complex, size: complex) -> bool:
        """Whether any bold line runs through a box."""
        return bool(_within(np.concatenate(self._lines) - low - size / 2, size - 1 - 2j).any())

    def reserve(self, low: complex, size: complex) -> None:
        self._boxes.append((low + size / 2, size))

    def place(self, requests: Sequence[Request]) -> list[Spot]:
        """A spot for each label. Short ones choose first; then those that fared worst get first choice."""
        bounds = corners(np.concatenate([*self._samples, *(request.anchors for request in requests)]))
        options = [self._options(request, _GAPS, bounds) for request in requests]
        order, attempts = sorted(range(len(requests)), key=lambda k: requests[k].size.real > 30), []
        for _ in range(_ATTEMPTS):
            spots: dict[int, Spot] = {}
            for k in order:
                taken = self._boxes + [(spot.centre, requests[n].size) for n, spot in spots.items()]
                spots[k], gaps = _best(options[k], requests[k].size, taken), _GAPS
                while np.isinf(spots[k].cost):
                    gaps = gaps + _GAPS[-1]
                    spots[k] = _best(self._options(requests[k], gaps, bounds), requests[k].size, taken)
            attempts.append([spots[k] for k in range(len(requests))])
            regrets = [
                spot.cost - option.cost.min() for spot, option in zip(attempts[-1], options, strict=True)
            ]
            if max(regrets) < 8:
                break
            order.sort(key=[regret < max(regrets) / 2 for regret in regrets].__getitem__)
        best = min(attempts, key=lambda attempt: sum(spot.cost**1.5 for spot in attempt))
        self._boxes += [(spot.centre, request.size) for spot, request in zip(best, requests, strict=True)]
        return best

    def _options(self, request: Request, gaps: np.ndarray, bounds: tuple[complex, complex]) -> Spot:
        """Spots all round a label's anchors. Distance, hiding things and widening the picture all cost."""
        (size, anchors, clear, prefer), (low, high) = request, bounds
        choice, way, gap = (a.ravel() for a in np.meshgrid(np.arange(len(anchors)), _WAYS, gaps))
        edge = anchors[choice] + way * (clear + gap)
        centre = edge + _to_centre(way, size)
        widening = np.abs(centre.real - (low + high).real / 2) + (size - high + low).real / 2
        cost = gap + 6 * (gap > LEADER) + choice + 2.5 * np.abs(way - prefer) + 0.15 * np.maximum(widening, 0)
        cost += np.maximum(self._covered(centre, size + 2 * _MARGIN), 0)
        return Spot(centre, anchors[choice], edge, cost.round(6))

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
        (x0, y0), (x1, y1) = (
            (np.rint(z.real).astype(int), np.rint(z.imag).astype(int))
            for z in (centres - low - size / 2, centres - low + size / 2)
        )
        return table[x1, y1] - table[x0, y1] - table[x1, y0] + table[x0, y0]


def along(points: np.ndarray) -> np.ndarray:
    """Evenly spaced samples of a line."""
    distances = np.append(0, np.abs(np.diff(points)).cumsum())
    return np.interp(np.linspace(0, distances[-1], int(distances[-1] / _STEP) + 2), distances, points)


def _best(options: Spot, size: complex, taken: list[tuple[complex, complex]]) -> Spot:
    """The cheapest spot that overlaps no box `taken`. One that has to reach across a box costs more."""
    centres, sizes = np.array(taken, complex).reshape(-1, 2).T[:, :, None]
    cost = options.cost + 40 * _within((options.anchor + options.edge) / 2 - centres, sizes).any(axis=0)
    cost[_within(options.centre - centres, sizes + size + 2 * _MARGIN).any(axis=0)] = np.inf
    best = cost.argmin()
    return Spot(options.centre[best], options.anchor[best], options.edge[best], cost[best])


def _within(offsets: np.ndarray, size: complex | np.ndarray) -> np.ndarray:
    return (np.abs(offsets.real) < size.real / 2) & (np.abs(offsets.imag) < size.imag / 2)


def _to_centre(way: np.ndarray, size: complex) -> np.ndarray:
    """To the centre of a box that lies in the direction `way`, from the nearest place on its edge."""
    return np.clip(2 * way.real, -1, 1) * size.real / 2 + 1j * np.clip(2 * way.imag, -1, 1) * size.imag / 2
