"""The standard parts of a picture: blocks, guides, slots, cylinders and ground symbols.

Each is laid out along x, in half-widths of a bar, and then put in place on its link.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mechlib.solver.chain import GROUND, Chain, Joint, Poses
from mechlib.solver.positions.branch import Branch
from mechlib.solver.vectors import cross
from mechlib.view.scene.outlines import CIRCLE, box, depth, rounded

FACE = 2.2  # from the middle of a block to the side that it slides on


class Part(NamedTuple):
    """A polygon in the link's colour ("body"), a paler one ("web") or that of paper ("hole"); or a "line"."""

    role: str
    points: np.ndarray


_BLOCK = Part("body", box(-3.5 - 1j * FACE, 3.5 + 1j * FACE))


class Sliding(NamedTuple):
    """A slider or a slot: the parts of its two links, and which of them is the block, if either is."""

    joint: Joint
    parts: Mapping[int, list[Part]]
    block: int | None


def sliding(branch: Branch, joint: Joint, poses: Poses, shown: Poses | None, half_width: float) -> Sliding:
    """A joint's parts, long enough for the cycle's `poses` and for those `shown`."""
    chain = branch.chain
    low, high = _stroke(chain, joint, poses, shown) / half_width
    has_rod = len(chain.bodies[joint.j].points) > 1
    block_link = None
    if joint.kind == "slot":
        guide, slider = _slot(chain, joint, low, high, half_width), []
    elif joint.i == GROUND:
        guide, slider, block_link = _wall(chain, joint, branch.stated, low, high), [_BLOCK], joint.j
    elif joint == chain.drive and low * high > 0:
        guide, slider = _cylinder(low, high, has_rod)
    elif has_rod and len(chain.bodies[joint.i].points) == 1:  # the guide is only a swivel for a long rod
        rod = _rail(chain, joint, joint.j, [4.5 - low, -4.5 - high], half_width)
        guide, slider, block_link = [_BLOCK], [rod], joint.i
    else:
        rail = _rail(chain, joint, joint.i, [low - 4, high + 4], half_width)
        guide, slider, block_link = [rail], [_BLOCK], joint.j
        if joint.j == GROUND:
            slider += _hatched(-3.5, 3.5, -FACE)
    parts = {
        joint.i: [Part(role, joint.on_i + joint.along * half_width * points) for role, points in guide],
        joint.j: [Part(role, joint.on_j + half_width * points) for role, points in slider],
    }
    return Sliding(joint, parts, block_link)


def pedestal(
    chain: Chain, pin: str, poses: Poses, half_width: float, links: Mapping[int, Sequence[Part]]
) -> list[Part]:
    """The ground symbol at a pivot, tall enough to show past its `links`, and over them if they hang."""
    at = chain.bodies[GROUND].points[pin]
    arms, hub = [], 0.0  # to the middle of each link on this pivot; and how far they reach round it
    for link, parts in links.items():
        points = chain.bodies[link].points
        if pin in points:
            arms.append(np.ravel(poses[link].place(np.mean([*points.values()]))) - at)
            hub = max([hub, *(depth(points[pin], part.points) for part in parts if part.role == "body")])
    arm = np.concatenate(arms)
    links_hang = np.mean(np.where(np.abs(arm) > half_width, np.sin(np.angle(arm)), 0)) < -0.5
    up = -1 if links_hang else 1

    height = np.clip(hub / half_width + 1.8, 3.2, 16)
    base = 1.5 + 0.28 * height
    stand = Part("body", np.append(1.5 * CIRCLE[1:12], np.array([-base, base]) - 1j * height))
    floor = _hatched(-base - 1.2, base + 1.2, -height)
    return [Part(role, at + up * half_width * points) for role, points in (stand, *floor)]


def _stroke(chain: Chain, joint: Joint, poses: Poses, shown: Poses | None) -> np.ndarray:
    """The ends of a slider's travel along its guide. One that runs off to infinity is cut short."""
    distances = np.ravel(joint.distance(poses))
    distances = distances[np.abs(distances - np.nanmedian(distances)) <= 3 * chain.size]
    if shown:
        distances = np.append(distances, joint.distance(shown))
    return np.array([distances.min(), distances.max()])


def _rail(chain: Chain, joint: Joint, link: int, ends: list[float], half_width: float) -> Part:
    """A bar on the line of a slide, between `ends` and on to any of its link's points on that line."""
    origin, way = (joint.on_i, joint.along) if link == joint.i else (joint.on_j, 1)
    points = (np.array(list(chain.bodies[link].points.values())) - origin) / (way * half_width)
    reach = [0, *ends, *points.real[np.abs(points.imag) < 0.1]]
    return Part("body", rounded([min(reach), max(reach)], 1))


def _slot(chain: Chain, joint: Joint, low: float, high: float, half_width: float) -> list[Part]:
    slot = [Part("body", rounded([low, high], 1.7)), Part("hole", rounded([low, high], 0.7))]
    if joint.i == GROUND:
        return [*_hatched(low - 1, high + 1, -1.7), *slot]
    return [_rail(chain, joint, joint.i, [low, high], half_width), *slot]


def _wall(chain: Chain, joint: Joint, poses: Poses, low: float, high: float) -> list[Part]:
    side = _wall_side(chain, joint, poses)
    left, right = sorted((side * low, side * high))
    return [Part(role, side * line) for role, line in _hatched(left - 4.5, right + 4.5, -FACE)]


def _wall_side(chain: Chain, joint: Joint, poses: Poses) -> int:
    """1 if a fixed guide lies to the right of its direction, else -1: below, or away from the other links."""
    if abs(joint.along.real) > 0.5:
        return 1 if joint.along.real > 0 else -1
    pinned = [pin.other(joint.j) for pin in chain.joints_of(joint.j) if pin.is_pin]
    beside = sum(np.median(cross(joint.along, poses[link].cg - joint.on_i)) for link in pinned)
    return -1 if beside < -1e-9 * chain.size else 1


def _cylinder(low: float, high: float, has_rod: bool) -> tuple[list[Part], list[Part]]:
    """A barrel, and a piston. If the sliding point is the eye of the rod, the piston is behind it."""
    way = np.sign(low)
    near, far = sorted((abs(low), abs(high)))
    back = 0.0 if has_rod else max(near - 4, near / 2)
    end = far - back + 2
    barrel = [
        Part("body", rounded([0], 1.5)),
        Part("body", way * box(1 - 2.2j, end + 0.6 + 2.2j)),
        Part("hole", way * box(1.8 - 1.6j, end + 1.6j)),
    ]
    piston = Part("body", way * box(-back - 0.8 - 1.6j, -back + 0.8 + 1.6j))
    if has_rod:
        return barrel, [piston]
    return barrel, [Part("body", way * rounded([-back, 0], 0.7)), piston]


def _hatched(left: float, right: float, level: float) -> Iterator[Part]:
    yield Part("line", np.array([left, right]) + 1j * level)
    for x in np.linspace(left + 1, right, min(200, round((right - left) / 1.1))):
        yield Part("line", np.array([x, x - 1 - 1.1j]) + 1j * level)
