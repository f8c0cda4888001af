"""Follow one assembly of a chain of dyads: choose each dyad's sign, then find its limits.

A dyad's margin crosses zero at a limit of the input's reach. At a change point it only touches zero,
and there the smooth motion carries on with the other sign. So a parallelogram stays a parallelogram.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from mechlib.solver.chain import Chain, Pose, Poses
from mechlib.solver.positions.branch import MAX_TURNS, TURN, Path, closest, misses, nearest
from mechlib.solver.positions.splitting import Split
from mechlib.units.quantities import Array

Margin = Callable[[np.ndarray], np.ndarray]

TOUCH = 1e-10  # a margin this near zero is zero
FAR = 1e4  # a slider that gets this many sizes away has no limit
KEPT = 256  # the assemblies kept in hand while choosing


def follow(
    chain: Chain, split: Split, start: float, near: Mapping[str, complex], strict: bool
) -> Path | None:
    """The path through `start`, or None if the links do not clearly assemble there."""
    signs = _choose(chain, split, start, near, strict)
    if signs is None:
        return None
    window = TURN if chain.rotary else FAR * chain.size
    while True:
        low, high, flips = _scan(chain, split, start, signs, window)
        open_low, open_high = low == start - window, high == start + window
        returns = all(np.count_nonzero(at > start) % 2 == 0 for at in flips)
        turns_fully = chain.rotary and open_low and open_high and returns
        if turns_fully or not chain.rotary or not (open_low or open_high) or window >= MAX_TURNS * TURN:
            break
        window *= 2

    def place(position: np.ndarray) -> Poses:
        poses = split.place(position, _signs_at(position, start, signs, flips))[0]
        return poses | {link: _spread(poses[link], position) for link in chain.moving}

    crossings = np.concatenate([[], *flips])
    if turns_fully:
        return Path(chain, place, start, start - window / 2, start + window / 2, window, crossings)
    if not chain.rotary:
        low, high = -np.inf if open_low else low, np.inf if open_high else high
    return Path(chain, place, start, low, high, None, crossings)


def _spread(pose: Pose, position: np.ndarray) -> Pose:
    """A pose with one entry per position, also where it never changes."""
    return Pose(*(part if np.ndim(part) else np.full(position.shape, part) for part in pose))


def _choose(chain: Chain, split: Split, start: float, near: Mapping[str, complex], strict: bool) -> Array:
    """Try both signs of each dyad in turn, keeping those that close and that `near` cannot tell apart.

    A choice once made stands: a later dyad that will not close does not send us to another assembly.
    """
    signs = np.empty((0, 1))
    for _ in split.dyads:
        signs = np.vstack([np.repeat(signs, 2, axis=1), np.tile([1.0, -1.0], signs.shape[1])])
        poses, margins = split.place(np.full(signs.shape[1], start), list(signs))
        closes = margins[-1] > 10 * TOUCH
        if not closes.any():
            return None
        with np.errstate(all="ignore"):
            miss = np.where(closes, misses(chain, poses, near, len(closes)), np.inf)
        signs = signs[:, closest(miss)[:KEPT]]
    count = signs.shape[1]
    poses, _ = split.place(np.full(count, start), list(signs))
    return signs[:, nearest(chain, poses, near, count, strict)]


def _signs_at(position: np.ndarray, start: float, signs: Array, flips: Sequence[np.ndarray]) -> list[Array]:
    return [
        sign * (1 - 2 * ((at.searchsorted(position) - at.searchsorted(start)) % 2)) if at.size else sign
        for sign, at in zip(signs, flips, strict=False)
    ]


def _scan(
    chain: Chain, split: Split, start: float, signs: Array, window: float
) -> tuple[float, float, list[np.ndarray]]:
    """The reach within `window` of `start`, and each dyad's change points in it."""
    low, high = start - window, start + window
    flips: list[np.ndarray] = []

    def margin(known: Sequence[np.ndarray], position: np.ndarray) -> np.ndarray:
        return split.place(position, _signs_at(position, start, signs, [*known, np.empty(0)]))[1][-1]

    for dyad in split.dyads:
        if chain.rotary:
            grid = np.linspace(low, high, round(720 * window / TURN) + 1)
        else:  # fine near the start, coarse far away
            first, last = np.arcsinh((np.array([low, high]) - start) / chain.size)
            grid = start + chain.size * np.sinh(np.linspace(first, last, 4001))
            grid[[0, -1]] = low, high
        # Two slides that become parallel end the motion, even if they would part again.
        passes = dyad.kind not in ("PRP", "RPP")
        low, high, touches = _limits(partial(margin, flips), grid, start, passes)
        flips.append(touches)
    return low, high, flips


def _limits(margin: Margin, grid: np.ndarray, start: float, passes: bool) -> tuple[float, float, np.ndarray]:
    values = margin(grid)
    before, middle, after = values[:-2], values[1:-1], values[2:]
    # A dip may reach zero between two samples only if it is low beside its own curvature.
    dips = (middle <= before) & (middle < after) & (middle > -TOUCH) & (middle < before + after - 2 * middle)
    blocked, touches = list(grid[values < -TOUCH]), []
    for index in np.flatnonzero(dips):
        at, least = _bottom(margin, grid[index], grid[index + 2])
        if least < -TOUCH or (least < TOUCH and not passes):
            blocked.append(at)
        elif least < TOUCH:
            touches.append(at)
    below, above = [at for at in blocked if at < start], [at for at in blocked if at > start]
    low = _edge(margin, min(start, grid[grid > max(below)][0]), max(below)) if below else grid[0]
    high = _edge(margin, max(start, grid[grid < min(above)][-1]), min(above)) if above else grid[-1]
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
        fails = np.append(margin(grid)[1:-1] < 0, True).argmax()
        good, bad = grid[fails], grid[fails + 1]
    return good
