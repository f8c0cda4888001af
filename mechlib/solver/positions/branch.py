"""One assembly of a linkage, followed over all the input positions it can reach."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mechlib.errors import MechlibError, quote
from mechlib.solver.chain import Chain, Poses
from mechlib.solver.jacobian import slide
from mechlib.units.formatting import si_text

TURN = 2 * math.pi
MAX_TURNS = 8  # how far a crank is followed in search of its first pose


@dataclass(frozen=True)
class Path:
    """`place` gives the poses at input positions from `low` to `high`, whatever their order or spacing.

    A crank that turns fully has a `period`: one turn, or more if it takes more to return to its first
    pose. `crossings` are the change points, where another assembly touches this one.
    """

    chain: Chain
    place: Callable[[np.ndarray], Poses]
    start: float
    low: float
    high: float
    period: float | None
    crossings: np.ndarray

    def poses(self, position: np.ndarray) -> Poses:
        return self.place(self.reached(position))

    @cached_property
    def stated(self) -> Poses:
        """The poses at `start`, the position at which the problem is stated."""
        return self.poses(np.array([self.start]))

    def reached(self, position: np.ndarray) -> np.ndarray:
        """`position`, moved by whole turns into the range where need be."""
        if self.period:
            return position - self.period * np.floor((position - self.low) / self.period)
        slack = 1e-9 * (1 if self.chain.rotary else self.chain.size)
        low, high, inside = self.low - slack, self.high + slack, position
        if self.chain.rotary:
            inside = np.where((position < low) | (position > high), low + (position - low) % TURN, position)
        outside = (inside < low) | (inside > high)
        if outside.any():
            raise MechlibError(
                f"the input cannot reach {self.chain.say(position[outside][0])}: it moves only {self.range}."
            )
        return np.clip(inside, self.low, self.high)

    def from_crossing(self, position: np.ndarray) -> np.ndarray:
        """How far each position is from a change point, in radians or in sizes of the linkage."""
        gaps = np.abs(self.reached(position)[:, None] - self.crossings)
        gaps = np.minimum(gaps, np.abs(self.period - gaps)) if self.period else gaps
        return gaps.min(axis=1, initial=np.inf) / (1 if self.chain.rotary else self.chain.size)

    @property
    def range(self) -> str:
        if math.isinf(self.high):
            return f"from {self.chain.say(self.low)} up"
        if math.isinf(self.low):
            return f"up to {self.chain.say(self.high)}"
        return f"from {self.chain.say(self.low)} to {self.chain.say(self.high)}"


def misses(chain: Chain, poses: Poses, near: Mapping[str, complex], count: int) -> np.ndarray:
    """For each of `count` assemblies, how far the points placed so far are from where `near` has them."""
    total = np.zeros(count)
    for name, wanted in near.items():
        link = next((n for n in poses if n > 0 and name in chain.bodies[n].points), None)
        if link is not None:
            total += np.abs(poses[link].place(chain.bodies[link].points[name]) - wanted) ** 2
    return total / chain.size**2


def closest(miss: np.ndarray) -> np.ndarray:
    return np.flatnonzero(miss <= miss.min() * (1 + 1e-9) + 1e-12)


def nearest(chain: Chain, poses: Poses, near: Mapping[str, complex], count: int, strict: bool) -> int:
    """Which of `count` assemblies `near` picks. If `strict`, it may not leave a visible choice open."""
    tied = closest(misses(chain, poses, near, count))
    for link in chain.moving if strict else ():
        for name, local in chain.bodies[link].points.items():
            places = np.broadcast_to(poses[link].place(local), count)[tied]
            other = places[np.abs(places - places[0]).argmax()]
            if abs(other - places[0]) > 1e-5 * chain.size:
                one, two = (si_text(place, "length", chain.system) for place in (places[0], other))
                raise MechlibError(
                    f"the links fit together in more than one way, with point {quote(name)} at {one} or at "
                    f"{two}: give its rough place under 'near' to choose."
                )
    # Assemblies that differ only in which way a link faces: take the one whose slides point forward.
    slides = [slide(joint, poses) for joint in chain.joints if joint.kind != "pin"]
    forward = sum((np.sign(distance) for distance in slides), np.zeros(count))
    return int(tied[forward[tied].argmax()])
