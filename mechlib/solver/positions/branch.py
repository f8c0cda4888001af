"""One branch of a linkage's motion: one assembly, followed over all the input positions it can reach.

a crank that turns fully      poses(θ + period) = poses(θ)
any other input               low ≤ position ≤ high, with a toggle at each finite end
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mechlib.errors import MechlibError
from mechlib.solver.chain import Chain, Poses
from mechlib.units.si import TURN

MAX_TURNS = 8  # how far a crank is followed in search of its first pose


@dataclass(frozen=True)
class Branch:
    """`place` gives the poses at input positions from `low` to `high`, whatever their order or spacing.

    A crank that turns fully has a `period`: one turn, or more if it takes more to return to its first
    pose. At the `change_points`, another assembly touches this one.
    """

    chain: Chain
    place: Callable[[np.ndarray], Poses]
    start: float
    low: float
    high: float
    period: float | None
    change_points: np.ndarray

    def poses(self, position: np.ndarray) -> Poses:
        return self.place(self.within_reach(position))

    @cached_property
    def stated(self) -> Poses:
        """The poses at `start`, the position at which the problem is stated."""
        return self.poses(np.array([self.start]))

    def within_reach(self, position: np.ndarray) -> np.ndarray:
        """`position`, moved by whole turns into the reach where need be. Refuses one that stays outside."""
        if self.period:
            return position - self.period * np.floor((position - self.low) / self.period)
        slack = 1e-9 * self.chain.input_size
        low, high = self.low - slack, self.high + slack
        moved = position
        if self.chain.rotary:
            moved = np.where((position < low) | (position > high), low + (position - low) % TURN, position)
        outside = (moved < low) | (moved > high)
        if outside.any():
            wanted = self.chain.position_text(position[outside][0])
            raise MechlibError(f"the input cannot reach {wanted}: it moves only {self._reach_text()}.")
        return np.clip(moved, self.low, self.high)

    def distance_to_change_point(self, position: np.ndarray) -> np.ndarray:
        """How far each position is from the nearest one, in radians or in sizes of the linkage."""
        gaps = np.abs(self.within_reach(position)[:, None] - self.change_points)
        if self.period:
            gaps = np.minimum(gaps, np.abs(self.period - gaps))
        return gaps.min(axis=1, initial=np.inf) / self.chain.input_size

    def _reach_text(self) -> str:
        text = self.chain.position_text
        if math.isinf(self.high):
            return f"from {text(self.low)} up"
        if math.isinf(self.low):
            return f"up to {text(self.high)}"
        return f"from {text(self.low)} to {text(self.high)}"
