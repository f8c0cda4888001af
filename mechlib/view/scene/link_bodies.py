"""The parts that make up the drawing of one link, in metres from its CG. `half_width` is that of a bar."""

from collections.abc import Mapping

import numpy as np

from mechlib.model.shapes import solids_of
from mechlib.problem.interface import linkage_of
from mechlib.problem.problem import Problem
from mechlib.solver.chain import GROUND, Body, Chain, Poses
from mechlib.units.si import to_complex
from mechlib.view.scene.machine_parts import Part, Sliding, pedestal
from mechlib.view.scene.outlines import inside, nearest, rounded


def ground_parts(
    problem: Problem, slides: list[Sliding], links: Mapping[int, list[Part]], poses: Poses, half_width: float
) -> list[Part]:
    """The ground's outline, its guides, and a symbol at each pivot that the outline does not hold."""
    chain, outline = linkage_of(problem).chain, _outline(problem, GROUND)
    parts = outline + _sliding_parts(slides, GROUND)
    for pivot in dict.fromkeys(joint.point for joint in chain.joints_of(GROUND) if joint.is_pin):
        if _gap(chain.bodies[GROUND].points[pivot], outline) > half_width:
            parts += pedestal(chain, pivot, poses, half_width, links)
    return parts


def moving_parts(problem: Problem, link: int, slides: list[Sliding], half_width: float) -> list[Part]:
    """A link's outline, or else its shape, or else a plain body; then its counterweights."""
    chain = linkage_of(problem).chain
    body, solids = chain.bodies[link], solids_of(problem.links[link].shape)
    point_masses = [solid.cg - body.cg for solid in solids if not solid.outline and not solid.inertia]
    if parts := _outline(problem, link):
        for slide in slides:
            if slide.joint.kind == "slot" and slide.joint.i == link:
                parts.append(slide.parts[link][-1])  # the hole alone
        point_masses = [at for at in point_masses if _gap(at, parts) > 0]
    else:
        guides = _sliding_parts(slides, link)
        shape = [Part("body", np.array(solid.outline) - body.cg) for solid in solids if solid.outline]
        if shape and all(_gap(at, shape) <= half_width for at in pins_of(chain, link).values()):
            parts = _joined([], shape, half_width) + guides
        else:
            plain = _plain_body(chain, link, guides, half_width, holds_cg=not solids)
            parts = _joined(plain + guides, shape, half_width)
    parts = _joined(parts, [Part("body", rounded([at], 2.6 * half_width)) for at in point_masses], half_width)
    return _struts(_points(body, with_cg=True), parts, half_width) + parts


def pins_of(chain: Chain, link: int) -> dict[str, complex]:
    """The points of a link that are drawn as pins."""
    hinges = {joint.point for joint in chain.joints if joint.is_pin}
    in_slots = {joint.point for joint in chain.slides if joint.kind == "slot" and joint.j == link}
    return {name: at for name, at in chain.bodies[link].points.items() if name in hinges | in_slots}


def _points(body: Body, with_cg: bool) -> list[complex]:
    return [*body.points.values(), 0j] if with_cg and body.mass else list(body.points.values())


def _outline(problem: Problem, link: int) -> list[Part]:
    cg = linkage_of(problem).chain.bodies[link].cg
    return [Part("body", np.array([*map(to_complex, edge)]) - cg) for edge in problem.links[link].outline]


def _sliding_parts(slides: list[Sliding], link: int) -> list[Part]:
    return [part for slide in slides for part in slide.parts.get(link, [])]


def _plain_body(chain: Chain, link: int, guides: list[Part], half_width: float, holds_cg: bool) -> list[Part]:
    """A body for a link that has no outline: a bar or plate between its joints, and a web to its points."""
    held = [joint.place_on(link) for joint in chain.joints_of(link)]
    points = _points(chain.bodies[link], holds_cg)
    if any(all(_gap(point, [part]) <= 0.1 * half_width for point in held) for part in guides):
        return []  # its rail or its block is body enough
    if not chain.span(link):
        held = points
    is_disc = max(abs(point - held[0]) for point in held) < half_width
    body = Part("body", rounded(held, 4 * half_width if is_disc else half_width))
    beyond = [point for point in points if _gap(point, [body, *guides]) > 0]
    return [Part("web", rounded(held + beyond, 0.7 * half_width)), body] if beyond else [body]


def _struts(points: list[complex], parts: list[Part], half_width: float) -> list[Part]:
    """A thin arm from `parts` to each point that lies off them."""
    off = [point for point in points if _gap(point, parts) > half_width]
    return [Part("web", rounded([point, _nearest(point, parts)], 0.5 * half_width)) for point in off]


def _joined(parts: list[Part], added: list[Part], half_width: float) -> list[Part]:
    """`parts` with more solids `added`, each on an arm if it lies apart."""
    for part in added:
        if parts and not any(inside(part.points, other.points).any() for other in parts):
            parts = _struts([part.points.mean()], parts, half_width) + parts
        parts = [*parts, part]
    return parts


def _nearest(point: complex, parts: list[Part]) -> complex:
    return min((nearest(point, part.points) for part in parts), key=lambda place: abs(place - point))


def _gap(point: complex, parts: list[Part]) -> float:
    """How far a point lies outside the nearest of `parts`."""
    return abs(_nearest(point, parts) - point) if parts else np.inf
