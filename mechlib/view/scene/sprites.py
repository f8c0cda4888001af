"""What a linkage looks like, whatever draws it.

Each link is a rigid `Sprite`, in metres from its CG, so `pose.place(points)` puts it in the picture.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mechlib.problem.problem import Problem
from mechlib.solver.chain import GROUND, Chain, Poses
from mechlib.units.quantities import to_complex, to_si
from mechlib.view.scene.machine_parts import Part, Sliding, pedestal, sliding
from mechlib.view.scene.outlines import area, inside, nearest, rounded


class Mark(NamedTuple):
    kind: str  # "pin", "point" or "cg"
    name: str
    at: complex


class Sprite(NamedTuple):
    parts: tuple[Part, ...]  # back to front
    marks: tuple[Mark, ...]  # drawn over the parts of all links
    middle: complex  # a place on the link for its number


@dataclass(frozen=True)
class Scene:
    sprites: Mapping[int, Sprite]  # back to front, the ground first
    unit: float  # half the width of a bar; a pin's radius is about 0.6 of it

    def points(self, poses: Poses) -> np.ndarray:
        """Every corner and mark of the links in `poses`, in every pose, to find how much room they need."""
        placed = []
        for link, sprite in ((link, self.sprites[link]) for link in poses if link in self.sprites):
            local = np.concatenate([*(p.points for p in sprite.parts), [m.at for m in sprite.marks]])
            placed.append(poses[link].place(local[:, None]).ravel())
        return np.concatenate(placed)


def scene(problem: Problem, shown: Poses | None = None) -> Scene:
    """The look of a problem. Guides are long enough for its whole cycle, and for the poses `shown`."""
    chain, poses = problem._chain, problem._path.poses(cycle(problem))
    unit = _unit(chain, poses)
    slides = [
        sliding(problem._path, joint, poses, shown, unit) for joint in chain.joints if joint.kind != "pin"
    ]
    parts = {link: _moving(problem, link, slides, unit) for link in chain.moving}
    parts[GROUND] = _ground(problem, slides, parts, poses, unit)
    sprites = {n: Sprite(tuple(parts[n]), _marks(problem, n), _middle(parts[n])) for n in chain.bodies}

    def depth(link: int) -> tuple[int, float]:
        """Guides lie under their blocks, blocks under the other links, and large links under small ones."""
        blocks = [
            s.block == link for s in slides if link in (s.block, s.joint.i) or (s.block and link == s.joint.j)
        ]
        bulk = sum(area(part.points) for part in sprites[link].parts if part.role == "body") / unit**2
        return -1 if link == GROUND else min(blocks, default=2), -(bulk // 400)

    return Scene({link: sprites[link] for link in sorted(sprites, key=depth)}, unit)


def cycle(problem: Problem, steps: int = 181) -> np.ndarray:
    """Input positions from end to end of the travel or the reach. An endless slide is cut short."""
    low, high = to_si(problem.reach)
    start, size = to_si(problem.input.position), problem._chain.size
    if problem.input.travel is not None:
        first, last = (to_si(end) for end in problem.input.travel)
        if problem.turns_fully or low <= first < last <= high:
            low, high = first, last
    return np.linspace(
        start - size if np.isinf(low) else low, start + size if np.isinf(high) else high, steps
    )


def _unit(chain: Chain, poses: Poses) -> float:
    """Bars are slim beside the whole linkage, and slimmer still if one of its links is short."""
    local = {n: [*body.points.values(), *[0j] * (n != GROUND)] for n, body in chain.bodies.items()}
    places = np.array(np.broadcast_arrays(*(poses[n].place(p) for n in local for p in local[n])))
    whole = np.nanmedian(np.hypot(np.ptp(places.real, axis=0), np.ptp(places.imag, axis=0))) or chain.size
    shortest = min((chain.span(n) for n in chain.moving if chain.span(n)), default=whole)
    return float(np.clip(shortest / 7, whole / 100, whole / 55))


def _marks(problem: Problem, link: int) -> tuple[Mark, ...]:
    """A point of the ground that only says where a guide runs is left out."""
    body, pins = problem._chain.bodies[link], _pins(problem._chain, link)
    hidden = {f"G{link}"} | {s.through for s in problem.sliders if s.guide == link == GROUND} - pins.keys()
    marks = [Mark("pin" if name in pins else "point", name, at) for name, at in body.points.items()]
    cg = [Mark("cg", f"G{link}", 0j)] * (link != GROUND and bool(body.mass or f"G{link}" in body.points))
    return (*(mark for mark in marks if mark.name not in hidden), *cg)


def _pins(chain: Chain, link: int) -> dict[str, complex]:
    names = {j.point for j in chain.joints if j.kind == "pin" or (j.kind, j.j) == ("slot", link)}
    return {name: at for name, at in chain.bodies[link].points.items() if name in names}


def _outline(problem: Problem, link: int) -> list[Part]:
    cg = problem._chain.bodies[link].cg
    return [Part("body", np.array([*map(to_complex, edge)]) - cg) for edge in problem.links[link].outline]


def _ground(
    problem: Problem, slides: list[Sliding], links: Mapping[int, list[Part]], poses: Poses, unit: float
) -> list[Part]:
    """The ground's outline, its guides, and a symbol at each pivot that the outline does not hold."""
    chain, own = problem._chain, _outline(problem, GROUND)
    pivots = dict.fromkeys(j.point for j in chain.joints if j.kind == "pin" and GROUND in (j.i, j.j))
    free = [name for name in pivots if _gap(chain.bodies[GROUND].points[name], own) > unit]
    guides = [part for slide in slides for part in slide.parts.get(GROUND, [])]
    return own + guides + [part for name in free for part in pedestal(chain, name, poses, unit, links)]


def _moving(problem: Problem, link: int, slides: list[Sliding], unit: float) -> list[Part]:
    """A link's outline, or else its shape, or else a plain body; then its counterweights."""
    chain, shape = problem._chain, problem.links[link].shape
    body, solids = chain.bodies[link], shape._solids if shape else ()
    lumps = [solid.cg - body.cg for solid in solids if not solid.outline and not solid.inertia]
    if parts := _outline(problem, link):
        parts += [s.parts[link][-1] for s in slides if (s.joint.kind, s.joint.i) == ("slot", link)]
        lumps = [at for at in lumps if _gap(at, parts) > 0]
    else:
        slid = [part for slide in slides for part in slide.parts.get(link, [])]
        own = [Part("body", np.array(solid.outline) - body.cg) for solid in solids if solid.outline]
        if own and all(_gap(at, own) <= unit for at in _pins(chain, link).values()):
            parts = _joined([], own, unit) + slid
        else:
            parts = _joined(_frame(chain, link, slid, unit, cg=not solids) + slid, own, unit)
    parts = _joined(parts, [Part("body", rounded([at], 2.6 * unit)) for at in lumps], unit)
    return _struts([*body.points.values(), *[0j] * bool(body.mass)], parts, unit) + parts


def _frame(chain: Chain, link: int, slid: list[Part], unit: float, cg: bool) -> list[Part]:
    """A body for a link that has no outline: a bar or plate between its joints, and a web to its points."""
    body = chain.bodies[link]
    held = [j.on_i if j.i == link else j.on_j for j in chain.joints if link in (j.i, j.j)]
    points = [*body.points.values(), *[0j] * (cg and body.mass > 0)]
    if any(all(_gap(point, [part]) <= 0.1 * unit for point in held) for part in slid):
        return []
    if not chain.span(link):
        held = points
    alone = max(abs(point - held[0]) for point in held) < unit
    frame = [Part("body", rounded(held, 4 * unit if alone else unit))]
    beyond = [point for point in points if _gap(point, frame + slid) > 0]
    return [Part("web", rounded(held + beyond, 0.7 * unit))] * bool(beyond) + frame


def _struts(points: list[complex], parts: list[Part], unit: float) -> list[Part]:
    """A thin arm from `parts` to each point that lies off them."""
    off = [point for point in points if _gap(point, parts) > unit]
    return [Part("web", rounded([point, _nearest(point, parts)], 0.5 * unit)) for point in off]


def _joined(parts: list[Part], added: list[Part], unit: float) -> list[Part]:
    """`parts` with more solids `added`, each on an arm if it lies apart."""
    for part in added:
        apart = parts and not any(inside(part.points, other.points).any() for other in parts)
        parts = _struts([part.points.mean()] if apart else [], parts, unit) + parts + [part]
    return parts


def _nearest(point: complex, parts: list[Part]) -> complex:
    return min((nearest(point, part.points) for part in parts), key=lambda place: abs(place - point))


def _gap(point: complex, parts: list[Part]) -> float:
    return abs(_nearest(point, parts) - point) if parts else np.inf


def _middle(parts: list[Part]) -> complex:
    """The middle of the longest body."""
    bodies = [part for part in parts if part.role == "body"] or parts
    longest = max(bodies, key=lambda part: np.abs(part.points - part.points[0]).max()).points
    edges = np.roll(longest, -1) - longest
    return nearest(np.average(longest + edges / 2, weights=np.abs(edges)), longest)
