"""The pictures of a linkage: assembled here, and as free bodies and vector polygons in their own modules."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mechlib.errors import MechlibError, quote, suggest
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Chain
from mechlib.solver.jacobian import dot
from mechlib.units.quantities import to_si
from mechlib.view.figures.assembled import ROOM, assembled, fit, layers
from mechlib.view.figures.diagram import Diagram, instant, name_of, noise, pose_at
from mechlib.view.figures.free_bodies import free_bodies
from mechlib.view.figures.lettering import notation, words
from mechlib.view.figures.page import Picture, heading, page
from mechlib.view.figures.scales import Scales, bar, key, measure
from mechlib.view.figures.vector_polygons import polygons
from mechlib.view.notation import symbol
from mechlib.view.scene import arrows
from mechlib.view.scene.sprites import cycle, scene
from mechlib.view.style import CURVES, FAINT, INK

__all__ = ["draw", "free_bodies", "polygons"]

LAYERS = ("forces", "velocities", "accelerations", "inertia", "offset inertia", "angles", "dimensions")
_GHOSTS = 8


def draw(
    subject: Any, show: str | Sequence[str] = (), *, trace: str | Sequence[str] = (), title: str | None = None
) -> Picture:
    """A problem or a result to scale, with its applied loads.

    `show` adds any of "forces", "velocities", "accelerations", "inertia" (d'Alembert's forces and
    torques), "offset inertia" (each pair as one force), "angles" and "dimensions". `trace` names points
    whose paths are drawn. A result of many positions shows one, with some of the others faintly.
    """
    if hasattr(subject, "_figure"):
        return subject._figure(title)
    if not isinstance(subject, Problem | Result):
        raise MechlibError(f"draw() takes a problem or a result, not {quote(subject)}.")
    show = _names(show, "show")
    for layer in show:
        if layer not in LAYERS:
            raise MechlibError(f"draw() cannot show {quote(layer)}; {suggest(layer, LAYERS)}")
    problem = subject.problem if isinstance(subject, Result) else subject
    chain, moving = problem._chain, set(show) - {"angles", "dimensions"}
    result = subject if isinstance(subject, Result) else _solution(problem, needed=bool(moving))
    position = result._state.motion.position if result else np.array([to_si(problem.input.position)])
    poses = result._state.motion.poses if result else problem._path.poses(position)
    if moving and len(position) > 1:
        raise MechlibError(
            "arrows are drawn for one position: use problem.solve(at=...) with a single value."
        )

    paths = [_path(problem, name) for name in _names(trace, "trace")]
    look, first = scene(problem, poses), int(np.abs(position - to_si(problem.input.position)).argmin())
    ghosts = (first + np.unique(np.arange(_GHOSTS) * len(position) // _GHOSTS)) % len(position)
    shown = [pose_at(poses, index) for index in ghosts]
    diagram = assembled(look, shown[0], fit(np.concatenate([*map(look.points, shown), *paths]), ROOM))
    for others in shown[1:]:
        for link in chain.moving:
            diagram.ghost(link, others[link])
    for count, path in enumerate(paths):
        diagram.line(diagram.zoom * path, CURVES[count % len(CURVES)], 1.0, dashed=True, weight=1)
    if "angles" in show or not show:
        _angles(diagram, problem, position[first], every="angles" in show)
    if "dimensions" in show:
        _dimensions(diagram, chain, subject.units)
    entries = [bar("length", diagram.zoom, subject.units)]
    if result and len(position) == 1:
        entries += _arrows(diagram, result, show)
    return page(heading(title, problem.title), "linkage", diagram, key(entries, diagram))


def _names(given: Any, argument: str) -> tuple[str, ...]:
    names = [given] if isinstance(given, str) else given
    if not isinstance(names, list | tuple | set) or not all(isinstance(name, str) for name in names):
        raise MechlibError(f"{argument} takes a name or a list of names, not {quote(given)}.")
    return tuple(names)


def _solution(problem: Problem, needed: bool) -> Result | None:
    """A linkage that is jammed by friction has no solution, but it can still be drawn."""
    try:
        return problem.solve()
    except MechlibError:
        if needed:
            raise
        return None


def _path(problem: Problem, point: str) -> np.ndarray:
    chain, poses = problem._chain, problem._path.poses(cycle(problem, 361))
    cgs = {f"G{link}": link for link in chain.moving}
    link = cgs.get(point) or chain.owner(point)
    path = np.ravel(poses[link].place(chain.bodies[link].points.get(point, 0j)))
    return path[np.abs(path - np.median(path.real) - 1j * np.median(path.imag)) < 6 * chain.size]


def _arrows(diagram: Diagram, result: Result, show: Sequence[str]) -> list:
    """Draw the loads and the layers in `show`. Returns the entries of their key."""
    state, look = result._state, diagram.scene
    found = instant(layers(state, look, show))
    given = all(arrow.role == "load" for arrow in found)
    scales = Scales(found, result.units, 55 if given else 85, noise(result))
    if "offset inertia" in show:
        found = diagram.offset_inertia(found, scales)
    diagram.to_scale(found, scales)
    if given and found and (state.loading.effort or not state.chain.rotary):
        (drive,) = instant([arrows.of_action(state.forces.unknowns[-1], "drive", state, look)])
        diagram.vector(drive, 36, name_of(drive) + words(" = ?"))
    return scales.key()


def _angles(diagram: Diagram, problem: Problem, position: float, every: bool) -> None:
    """Each link's angle from the x axis, at its first point; or only that of a crank."""
    chain = problem._chain
    crank = chain.crank
    rails = {joint.j for joint in chain.joints if joint.kind == "slider"}
    for link in (n for n in chain.moving if n == crank or (every and n not in rails)):
        body, pose = chain.bodies[link], diagram.poses[link]
        centre = diagram.zoom * pose.place(
            chain.drive.on_j if link == crank else next(iter(body.points.values()))
        )
        angle = float(np.angle(pose.turn))
        if link == crank and abs(position) < 2 * np.pi:
            angle += 2 * np.pi * round((position - angle) / (2 * np.pi))
        bend = np.exp(1j * np.linspace(0, angle, 31))
        radii = np.array([26, 20, 34, 42]) * (1 if abs(angle) > 0.5 else 1.6)
        radius = min(radii, key=lambda r: diagram.placer.crowding(centre + r * bend[10:]) // 30)
        arc = centre + radius * bend
        for way in (1, pose.turn):
            diagram.line([centre, centre + way * (radius + 8)], FAINT, 0.6)
        if abs(angle) > 0.05:
            diagram.arrow(arc, INK, 0.7)
        text = notation(symbol(f"theta{link}")) + words(f" = {measure(round(angle, 9), 'angle', 'SI')}")
        diagram.label(text, *arc[[15, 8, 22]], prefer=np.exp(0.5j * angle))


def _dimensions(diagram: Diagram, chain: Chain, system: str) -> None:
    """The distance from each link's first point to each of its others, and to each guide of the ground."""
    for link in chain.bodies:
        places = [mark.at for mark in diagram.scene.sprites[link].marks if mark.kind != "cg"]
        for joint in (j for j in chain.joints if j.kind != "pin" and j.i == link == GROUND and places):
            places.append(joint.on_i + joint.along * dot(joint.along, places[0] - joint.on_i))
            path = np.array([places[-1], diagram.poses[joint.j].place(joint.on_j)])
            diagram.line(diagram.zoom * path, FAINT, 0.6, dashed=True)
        for place in (place for place in places[1:] if abs(place - places[0]) > 1e-9 * chain.size):
            start, end = (diagram.zoom * diagram.poses[link].place(at) for at in (places[0], place))
            diagram.line([start, end], FAINT, 0.6, dashed=True)
            text = words(measure(abs(place - places[0]), "length", system))
            diagram.label(text, *(start + (end - start) * np.array([0.5, 0.62, 0.38])), clear=5)
