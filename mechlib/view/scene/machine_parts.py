"""The standard parts of a picture: blocks, guides, slots, cylinders and ground symbols.

Each is laid out along x, in half-widths of a bar, and then put in place on its link.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mechlib.solver.chain import GROUND, Chain, Joint, Poses
from mechlib.solver.jacobian import cross, slide
from mechlib.solver.positions.branch import Path
from mechlib.view.scene.outlines import CIRCLE, box, depth, rounded

FACE = 2.2  # from the middle of a block to the side that it slides on


class Part(NamedTuple):
    """A polygon in the link's colour ("body"), a paler one ("web") or that of paper ("hole"); or a "line"."""

    role: str
    points: np.ndarray


class Sliding(NamedTuple):
    """A slider or a slot: the parts of its two links, and which of them is the block, if either is."""

    joint: Joint
    parts: Mapping[int, list[Part]]
    block: int | None


def sliding(path: Path, joint: Joint, poses: Poses, shown: Poses | None, unit: float) -> Sliding:
    """A joint's parts, long enough for the cycle's `poses` and for those `shown`."""
    chain = path.chain
    low, high = _stroke(chain, joint, poses, shown) / unit
    block, rider = Part("body", box(-3.5 - 1j * FACE, 3.5 + 1j * FACE)), None
    has_rod = len(chain.bodies[joint.j].points) > 1
    if joint.kind == "slot":
        guide = (
            list(_hatched(low - 1, high + 1, -1.7))
            if joint.i == GROUND
            else [_rail(chain, joint, joint.i, [low, high], unit)]
        )
        guide += [Part("body", rounded([low, high], 1.7)), Part("hole", rounded([low, high], 0.7))]
        slider = []
    elif joint.i == GROUND:
        side = _wall_side(chain, joint, path.stated)
        left, right = sorted((side * low, side * high))
        guide = [Part(role, side * line) for role, line in _hatched(left - 4.5, right + 4.5, -FACE)]
        slider, rider = [block], joint.j
    elif joint == chain.drive and low * high > 0:
        guide, slider = _cylinder(low, high, has_rod)
    elif has_rod and len(chain.bodies[joint.i].points) == 1:  # the guide is only a swivel for a long rod
        guide, slider, rider = (
            [block],
            [_rail(chain, joint, joint.j, [4.5 - low, -4.5 - high], unit)],
            joint.i,
        )
    else:
        guide, slider, rider = [_rail(chain, joint, joint.i, [low - 4, high + 4], unit)], [block], joint.j
        slider += _hatched(-3.5, 3.5, -FACE) if joint.j == GROUND else []
    parts = {
        joint.i: [Part(role, joint.on_i + joint.along * unit * points) for role, points in guide],
        joint.j: [Part(role, joint.on_j + unit * points) for role, points in slider],
    }
    return Sliding(joint, parts, rider)


def pedestal(
    chain: Chain, pin: str, poses: Poses, unit: float, links: Mapping[int, Sequence[Part]]
) -> list[Part]:
    """The ground symbol at a pivot, tall enough to show past its `links`, and over them if they hang."""
    at = chain.bodies[GROUND].points[pin]
    carried = {n: chain.bodies[n].points for n in links if pin in chain.bodies[n].points}
    arms = np.concatenate(
        [np.ravel(poses[n].place(np.mean([*on.values()]))) - at for n, on in carried.items()]
    )
    way = -1 if np.mean(np.sin(np.angle(arms)) * (np.abs(arms) > unit)) < -0.5 else 1
    hub = max(depth(on[pin], p.points) * (p.role == "body") for n, on in carried.items() for p in links[n])
    height = np.clip(hub / unit + 1.8, 3.2, 16)
    base = 1.5 + 0.28 * height
    stand = Part("body", np.append(1.5 * CIRCLE[1:12], np.array([-base, base]) - 1j * height))
    return [
        Part(role, at + way * unit * p) for role, p in (stand, *_hatched(-base - 1.2, base + 1.2, -height))
    ]


def _stroke(chain: Chain, joint: Joint, poses: Poses, shown: Poses | None) -> np.ndarray:
    """The ends of a slider's travel along its guide. One that runs off to infinity is cut short."""
    distances = np.ravel(slide(joint, poses))
    distances = distances[np.abs(distances - np.nanmedian(distances)) <= 3 * chain.size]
    distances = np.append(distances, slide(joint, shown) if shown else [])
    return np.array([distances.min(), distances.max()])


def _rail(chain: Chain, joint: Joint, link: int, ends: list[float], unit: float) -> Part:
    """A bar on the line of a slide, between `ends` and on to any of its link's points on that line."""
    origin, way = (joint.on_i, joint.along) if link == joint.i else (joint.on_j, 1)
    points = (np.array(list(chain.bodies[link].points.values())) - origin) / (way * unit)
    reach = [0, *ends, *points.real[np.abs(points.imag) < 0.1]]
    return Part("body", rounded([min(reach), max(reach)], 1))


def _wall_side(chain: Chain, joint: Joint, poses: Poses) -> int:
    """1 if a fixed guide lies to the right of its direction, else -1: below, or away from the other links."""
    if abs(joint.along.real) > 0.5:
        return 1 if joint.along.real > 0 else -1
    pinned = [j.i + j.j - joint.j for j in chain.joints if j.kind == "pin" and joint.j in (j.i, j.j)]
    beside = sum(np.median(cross(joint.along, poses[link].cg - joint.on_i)) for link in pinned)
    return -1 if beside < -1e-9 * chain.size else 1


def _cylinder(low: float, high: float, has_rod: bool) -> tuple[list[Part], list[Part]]:
    """A barrel, and a piston. If the sliding point is the eye of the rod, the piston is behind it."""
    way, (near, far) = np.sign(low), sorted((abs(low), abs(high)))
    back = 0.0 if has_rod else max(near - 4, near / 2)
    end = far - back + 2
    barrel = [Part("body", rounded([0], 1.5)), Part("body", way * box(1 - 2.2j, end + 0.6 + 2.2j))]
    barrel.append(Part("hole", way * box(1.8 - 1.6j, end + 1.6j)))
    rod = [Part("body", way * rounded([-back, 0], 0.7))] * (not has_rod)
    return barrel, [*rod, Part("body", way * box(-back - 0.8 - 1.6j, -back + 0.8 + 1.6j))]


def _hatched(left: float, right: float, level: float) -> Iterator[Part]:
    yield Part("line", np.array([left, right]) + 1j * level)
    for x in np.linspace(left + 1, right, min(200, round((right - left) / 1.1))):
        yield Part("line", np.array([x, x - 1 - 1.1j]) + 1j * level)
