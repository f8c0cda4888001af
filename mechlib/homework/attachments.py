"""The joint from which a hand solution reckons the motion of each link."""

from typing import NamedTuple

from mechlib.solver.chain import GROUND, Chain, Joint


class _Way(NamedTuple):
    """From a `parent` that is attached already to a `link` that is not. The least way is the best."""

    slides: bool
    joints_from_ground: int
    parent: int
    link: int


def attachments(chain: Chain) -> dict[int, Joint]:
    """For each moving link, in the order to work them: a pin near the ground if it has one, or a slide."""
    joints_from_ground = {GROUND: 0}
    attached: dict[int, Joint] = {}
    while len(attached) < len(chain.moving):
        ways: dict[_Way, Joint] = {}
        for parent, count in joints_from_ground.items():
            for joint in chain.joints_of(parent):
                link = joint.other(parent)
                if link not in joints_from_ground:
                    ways.setdefault(_Way(not joint.is_pin, count + 1, parent, link), joint)
        best = min(ways)
        attached[best.link] = ways[best]
        joints_from_ground[best.link] = best.joints_from_ground
    return attached
