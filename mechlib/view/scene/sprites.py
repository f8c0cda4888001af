"""What a linkage looks like, whatever draws it.

Each link is a rigid `Sprite`, in metres from its CG, so `pose.place(points)` puts it in the picture.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mechlib.problem.interface import linkage_of
from mechlib.problem.problem import Problem
from mechlib.solver.chain import GROUND, Chain, Poses
from mechlib.units.si import to_si
from mechlib.view.scene.link_bodies import ground_parts, moving_parts, pins_of
from mechlib.view.scene.machine_parts import Part, Sliding, sliding
from mechlib.view.scene.outlines import area, nearest


class Marker(NamedTuple):
    kind: str  # "pin", "point" or "cg"
    name: str
    at: complex


class Sprite(NamedTuple):
    parts: tuple[Part, ...]  # back to front
    markers: tuple[Marker, ...]  # drawn over the parts of all links
    middle: complex  # a place on the link for its number

    @property
    def points(self) -> np.ndarray:
        """Every corner and marker."""
        return np.concatenate([*(part.points for part in self.parts), [marker.at for marker in self.markers]])

    @property
    def bodies(self) -> list[np.ndarray]:
        """The polygons that are filled with the link's own colour."""
        return [part.points for part in self.parts if part.role == "body"]


@dataclass(frozen=True)
class Scene:
    sprites: Mapping[int, Sprite]  # back to front, the ground first
    half_width: float  # of a bar, the unit of every other size; a pin's radius is about 0.6 of it

    def points(self, poses: Poses) -> np.ndarray:
        """Every corner and marker of the links in `poses`, in every pose, to find how much room they need."""
        drawn = [link for link in poses if link in self.sprites]  # and not the imaginary blocks in slots
        placed = [poses[link].place(self.sprites[link].points[:, None]).ravel() for link in drawn]
        return np.concatenate(placed)


def build_scene(problem: Problem, shown: Poses | None = None) -> Scene:
    """The look of a problem. Guides are long enough for its whole cycle, and for the poses `shown`."""
    chain, branch = linkage_of(problem).chain, linkage_of(problem).branch
    poses = branch.poses(cycle_positions(problem))
    half_width = _half_width(chain, poses)
    slides = [sliding(branch, joint, poses, shown, half_width) for joint in chain.slides]
    parts = {link: moving_parts(problem, link, slides, half_width) for link in chain.moving}
    parts[GROUND] = ground_parts(problem, slides, parts, poses, half_width)
    sprites = {n: Sprite(tuple(parts[n]), _markers(problem, n), _middle(parts[n])) for n in chain.bodies}

    def back_to_front(link: int) -> tuple[int, float]:
        """Within one layer, large links lie under small ones."""
        bulk = sum(map(area, sprites[link].bodies)) / half_width**2
        return _layer(link, slides), -(bulk // 400)

    return Scene({link: sprites[link] for link in sorted(sprites, key=back_to_front)}, half_width)


def cycle_positions(problem: Problem, steps: int = 181) -> np.ndarray:
    """Input positions from end to end of the travel or the reach. An endless slide is cut short."""
    linkage = linkage_of(problem)
    low, high = to_si(problem.reach)
    if problem.input.travel is not None:
        first, last = (to_si(end) for end in problem.input.travel)
        if problem.turns_fully or low <= first < last <= high:
            low, high = first, last
    if np.isinf(low):
        low = linkage.start - linkage.chain.size
    if np.isinf(high):
        high = linkage.start + linkage.chain.size
    return np.linspace(low, high, steps)


def _layer(link: int, slides: list[Sliding]) -> int:
    """From the back: the ground, guides and rods, the blocks on them, and all other links."""
    if link == GROUND:
        return 0
    for slide in slides:
        is_guide_or_rod = link == slide.joint.i or (slide.block and link == slide.joint.j)
        if is_guide_or_rod and link != slide.block:
            return 1
    return 2 if any(link == slide.block for slide in slides) else 3


def _half_width(chain: Chain, poses: Poses) -> float:
    """Bars are slim beside the whole linkage, and slimmer still if one of its links is short."""
    paths = []  # of every point and every CG
    for link, body in chain.bodies.items():
        paths += [poses[link].place(point) for point in body.points.values()]
        if link != GROUND:
            paths.append(poses[link].cg)
    places = np.array(np.broadcast_arrays(*paths))
    whole = np.nanmedian(np.hypot(np.ptp(places.real, axis=0), np.ptp(places.imag, axis=0))) or chain.size
    shortest = min((chain.span(link) for link in chain.moving if chain.span(link)), default=whole)
    return float(np.clip(shortest / 7, whole / 100, whole / 55))


def _markers(problem: Problem, link: int) -> tuple[Marker, ...]:
    """A point of the ground that only says where a guide runs is left out."""
    chain = linkage_of(problem).chain
    body, pins, cg_name = chain.bodies[link], pins_of(chain, link), f"G{link}"
    on_fixed_guides = {slider.through for slider in problem.sliders if slider.guide == link == GROUND}
    markers = []
    for name, at in body.points.items():
        if name == cg_name:
            continue
        if name in pins:
            markers.append(Marker("pin", name, at))
        elif name not in on_fixed_guides:
            markers.append(Marker("point", name, at))
    if link != GROUND and (body.mass or cg_name in body.points):
        markers.append(Marker("cg", cg_name, 0j))
    return tuple(markers)


def _middle(parts: list[Part]) -> complex:
    """The middle of the longest body."""
    bodies = [part for part in parts if part.role == "body"] or parts
    longest = max(bodies, key=lambda part: np.abs(part.points - part.points[0]).max()).points
    edges = np.roll(longest, -1) - longest
    return nearest(np.average(longest + edges / 2, weights=np.abs(edges)), longest)
