"""The vector loops of a linkage.

The attachments join every link to the ground in exactly one way. So each other joint closes one loop.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from mechlib.homework.attachments import attachments
from mechlib.solver.chain import GROUND, Chain, Joint


class Leg(NamedTuple):
    """One vector of a loop: across `link`, from one point to another."""

    link: int
    start: str
    end: str


def vector_loops(chain: Chain) -> list[list[Leg]]:
    attached = attachments(chain)
    closing_joints = [joint for joint in chain.joints if joint not in attached.values()]
    return [_legs(_joints_round(closing, attached)) for closing in closing_joints]


def _joints_round(closing: Joint, attached: Mapping[int, Joint]) -> list[Joint]:
    """Out from the ground by the longer way, across `closing`, and back by the other way."""
    ways = _way_to_ground(closing.i, attached), _way_to_ground(closing.j, attached)
    out, back = sorted(ways, key=lambda way: (-len(way), [joint.tag for joint in way]))
    # A joint that is on both ways lies outside the loop.
    only_out = [joint for joint in reversed(out) if joint not in back]
    only_back = [joint for joint in back if joint not in out]
    return [*only_out, closing, *only_back]


def _way_to_ground(link: int, attached: Mapping[int, Joint]) -> list[Joint]:
    way = []
    while link != GROUND:
        way.append(attached[link])
        link = attached[link].other(link)
    return way


def _legs(joints: Sequence[Joint]) -> list[Leg]:
    """From each joint of a loop to the next, across the link that has both."""
    legs = []
    for start, end in pairwise([*joints, joints[0]]):
        shared = {start.i, start.j} & {end.i, end.j}
        # In a loop of two joints, both links have both. It goes out by one link and back by the other.
        link = max(shared) if start is joints[0] else min(shared)
        if start.point != end.point:
            legs.append(Leg(link, start.point, end.point))
    return legs
