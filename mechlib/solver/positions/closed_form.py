"""Follow one assembly of a chain of dyads: choose each dyad's sign, then find its limits.

    margin > 0      the dyad assembles, in two ways: sign = ±1
    margin = 0      the two ways meet
    margin < 0      it is out of reach

Where a margin crosses zero, the input's reach ends. At a change point it only touches zero, and there the
smooth motion carries on with the other sign. So a parallelogram stays a parallelogram.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mechlib.solver.chain import Chain, Pose, Poses
from mechlib.solver.positions.branch import MAX_TURNS, Branch
from mechlib.solver.positions.nearest import misses, nearest_assembly, tied_for_least
from mechlib.solver.positions.splitting import Split
from mechlib.units.si import TURN, Array

Margin = Callable[[np.ndarray], np.ndarray]

TOUCH = 1e-10  # a margin this near zero is zero
FAR = 1e4  # a slider that gets this many sizes away has no limit
KEPT = 256  # the assemblies kept in hand while choosing


class _Reach(NamedTuple):
    low: float
    high: float
    change_points: list[np.ndarray]  # those of each dyad, in increasing order


def follow(
    chain: Chain, split: Split, start: float, near: Mapping[str, complex], strict: bool
) -> Branch | None:
    """The branch through `start`, or None if the links do not clearly assemble there."""
    signs = _choose_signs(chain, split, start, near, strict)
    if signs is None:
        return None
    find_reach = _crank_reach if chain.rotary else _slider_reach
    reach, period = find_reach(chain, split, start, signs)

    def place(position: np.ndarray) -> Poses:
        poses, _ = split.place(position, _signs_at(position, start, signs, reach.change_points))
        return poses | {link: _for_each_position(poses[link], position) for link in chain.moving}

    change_points = np.concatenate([[], *reach.change_points])
    return Branch(chain, place, start, reach.low, reach.high, period, change_points)


def _for_each_position(pose: Pose, position: np.ndarray) -> Pose:
    """A pose with one entry per position, also where it never changes."""
    return Pose(*(part if np.ndim(part) else np.full(position.shape, part) for part in pose))


def _choose_signs(
    chain: Chain, split: Split, start: float, near: Mapping[str, complex], strict: bool
) -> Array:
    """Try both signs of each dyad in turn, keeping those that close and that `near` cannot tell apart.

    A choice once made stands: a later dyad that will not close does not send us to another assembly.
    """
    signs = np.empty((0, 1))  # a row for each dyad so far, and a column for each assembly in hand
    for _ in split.dyads:
        signs = np.vstack([np.repeat(signs, 2, axis=1), np.tile([1.0, -1.0], signs.shape[1])])
        poses, margins = split.place(np.full(signs.shape[1], start), list(signs))
        closes = margins[-1] > 10 * TOUCH
        if not closes.any():
            return None
        with np.errstate(all="ignore"):
            miss = np.where(closes, misses(chain, poses, near, len(closes)), np.inf)
        signs = signs[:, tied_for_least(miss)[:KEPT]]
    count = signs.shape[1]
    poses, _ = split.place(np.full(count, start), list(signs))
    return signs[:, nearest_assembly(chain, poses, near, count, strict)]


def _signs_at(
    position: np.ndarray, start: float, signs: Array, change_points: Sequence[np.ndarray]
) -> list[Array]:
    """Each dyad's sign at `start`, reversed at each of its change points on the way to `position`."""
    found = []
    for sign, points in zip(signs, change_points, strict=False):
        if points.size:
            passed = points.searchsorted(position) - points.searchsorted(start)
            sign = np.where(passed % 2 == 0, sign, -sign)
        found.append(sign)
    return found


def _crank_reach(chain: Chain, split: Split, start: float, signs: Array) -> tuple[_Reach, float | None]:
    """A crank's reach, and its period if it turns fully. It is followed for 1, 2, 4, ... turns each way."""
    window = TURN
    while True:
        reach = _scan(chain, split, start, signs, window)
        free_below, free_above = reach.low == start - window, reach.high == start + window
        has_first_signs = all(np.count_nonzero(points > start) % 2 == 0 for points in reach.change_points)
        if free_below and free_above and has_first_signs:
            return _Reach(start - window / 2, start + window / 2, reach.change_points), window
        if not (free_below or free_above) or window >= MAX_TURNS * TURN:
            return reach, None
        window *= 2


def _slider_reach(chain: Chain, split: Split, start: float, signs: Array) -> tuple[_Reach, float | None]:
    """A slider's reach, which may be endless. It has no period."""
    window = FAR * chain.size
    reach = _scan(chain, split, start, signs, window)
    low = -np.inf if reach.low == start - window else reach.low
    high = np.inf if reach.high == start + window else reach.high
    return _Reach(low, high, reach.change_points), None


def _scan(chain: Chain, split: Split, start: float, signs: Array, window: float) -> _Reach:
    """The reach within `window` of `start`. Each dyad in turn narrows what those before it have left."""
    low, high = start - window, start + window
    change_points: list[np.ndarray] = []

    def next_margin(position: np.ndarray) -> np.ndarray:
        """The margin of the first dyad whose change points are not known yet."""
        _, margins = split.place(position, _signs_at(position, start, signs, [*change_points, np.empty(0)]))
        return margins[-1]

    for dyad in split.dyads:
        if chain.rotary:
            grid = np.linspace(low, high, round(720 * window / TURN) + 1)
        else:  # fine near the start, coarse far away
            first, last = np.arcsinh((np.array([low, high]) - start) / chain.size)
            grid = start + chain.size * np.sinh(np.linspace(first, last, 4001))
            grid[[0, -1]] = low, high
        # Two slides that become parallel end the motion, even if they would part again.
        may_touch = dyad.kind not in ("PRP", "RPP")
        low, high, touches = _limits(next_margin, grid, start, may_touch)
        change_points.append(touches)
    return _Reach(low, high, change_points)


def _limits(
    margin: Margin, grid: np.ndarray, start: float, may_touch: bool
) -> tuple[float, float, np.ndarray]:
    """The ends of the stretch round `start` where a margin is not negative, and where it touches zero."""
    values = margin(grid)
    blocked, touches = list(grid[values < -TOUCH]), []
    # A dip may reach zero between two samples only if it is low beside its own curvature.
    before, middle, after = values[:-2], values[1:-1], values[2:]
    dips = (middle <= before) & (middle < after) & (middle > -TOUCH) & (middle < before + after - 2 * middle)
    for index in np.flatnonzero(dips):
        at, least = _bottom(margin, grid[index], grid[index + 2])
        if least < -TOUCH or (least < TOUCH and not may_touch):
            blocked.append(at)
        elif least < TOUCH:
            touches.append(at)

    low, high = grid[0], grid[-1]
    if below := [at for at in blocked if at < start]:
        bad = max(below)
        low = _edge(margin, min(start, grid[grid > bad][0]), bad)
    if above := [at for at in blocked if at > start]:
        bad = min(above)
        high = _edge(margin, max(start, grid[grid < bad][-1]), bad)
    return float(low), float(high), np.array([at for at in touches if low < at < high])


def _bottom(margin: Margin, low: float, high: float) -> tuple[float, float]:
    """Where the margin is least between two positions, by looking ever closer."""
    for _ in range(5):
        grid = np.linspace(low, high, 65)
        values = margin(grid)
        best = int(values.argmin())
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, 64)]
    return grid[best], values[best]


def _edge(margin: Margin, good: float, bad: float) -> float:
    """The last position that assembles on the way from `good` to `bad`."""
    for _ in range(7):
        grid = np.linspace(good, bad, 65)
        next_fails = np.append(margin(grid)[1:-1] < 0, True)
        last_good = next_fails.argmax()
        good, bad = grid[last_good], grid[last_good + 1]
    return good
