"""The picture of an assembled linkage, with its arrows, angles and dimensions."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from mechlib.analysis.rotors import Balance, Rotor
from mechlib.analysis.torque_pulses import Pulses
from mechlib.errors import MechlibError, quote, suggest
from mechlib.problem.interface import linkage_of, solution_of
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Chain, Poses
from mechlib.solver.linkage import Solution
from mechlib.solver.vectors import dot
from mechlib.units.si import TURN
from mechlib.view.figures.assembled import ROOM, assembled, fit
from mechlib.view.figures.canvas import Canvas
from mechlib.view.figures.diagram import Diagram, arrows_at, name_of, pose_at
from mechlib.view.figures.lettering import notation, words
from mechlib.view.figures.page import Picture, heading, page
from mechlib.view.figures.rotors import rotor_figure
from mechlib.view.figures.scales import Scales, key_under, label_quantity, scale_bar
from mechlib.view.figures.torque_pulses import pulses_figure
from mechlib.view.notation import symbol
from mechlib.view.scene import arrows
from mechlib.view.scene.arrows import Arrow
from mechlib.view.scene.sprites import Scene, build_scene, cycle_positions
from mechlib.view.style import CURVES, FAINT, INK

_SHOWN = ("forces", "velocities", "accelerations", "inertia", "offset inertia", "angles", "dimensions")
_GHOSTS = 8  # the most positions that one picture shows


def draw(
    subject: Problem | Result | Rotor | Balance | Pulses,
    show: str | Sequence[str] = (),
    *,
    trace: str | Sequence[str] = (),
    title: str | None = None,
) -> Picture:
    """A linkage to scale, with its applied loads; or a rotor, with its vector polygons.

    Parameters
    ----------
    subject : Problem, Result, Rotor, a rotor's Balance, or Pulses
        A result of many positions shows one, with some of the others faintly. Pulses show their torque
        curve, as they do with `plot`.
    show : str or list of str, optional
        For a linkage, any of "forces", "velocities", "accelerations", "inertia" (d'Alembert's forces and
        torques), "offset inertia" (each pair as one force), "angles" and "dimensions".
    trace : str or list of str, optional
        The points of a linkage whose paths are drawn, such as "P" or "G3".
    title : str, optional
        Left out, it is the problem's own.

    Returns
    -------
    matplotlib Figure
        A notebook shows it, and ``savefig`` keeps it.

    Examples
    --------
    >>> import mechlib as ml
    >>> ml.draw(ml.example("11-3a"), show=["forces", "angles"], trace="G3", title="An engine")
    <Figure: An engine>
    """
    if isinstance(subject, Rotor | Balance | Pulses):
        return own_figure(subject, title)
    if not isinstance(subject, Problem | Result):
        raise MechlibError(f"draw() takes a problem or a result, not {quote(subject)}.")
    show = _names(show, "show")
    for layer in show:
        if layer not in _SHOWN:
            raise MechlibError(f"draw() cannot show {quote(layer)}; {suggest(layer, _SHOWN)}")
    has_arrows = bool(set(show) - {"angles", "dimensions"})
    problem = subject.problem if isinstance(subject, Result) else subject
    result = subject if isinstance(subject, Result) else _solved(problem, needed=has_arrows)
    linkage = linkage_of(problem)
    if result is not None:
        position, poses = solution_of(result).motion.position, solution_of(result).motion.poses
    else:
        position, poses = np.array([linkage.start]), linkage.branch.stated
    if has_arrows and len(position) > 1:
        raise MechlibError(
            "arrows are drawn for one position: use problem.solve(at=...) with a single value."
        )

    paths = [_path(problem, name) for name in _names(trace, "trace")]
    first = int(np.abs(position - linkage.start).argmin())
    diagram = _with_ghosts(problem, poses, _evenly_spread(first, len(position)), paths)
    if "angles" in show or not show:
        _angles(diagram, linkage.chain, position[first], every="angles" in show)
    if "dimensions" in show:
        _dimensions(diagram, linkage.chain, subject.units)
    entries = [scale_bar("length", diagram.zoom, subject.units)]
    if result is not None and len(position) == 1:
        entries += _arrows(diagram, result, show)
    return page(heading(title, problem.title), "linkage", diagram, key_under(diagram, entries))


def own_figure(subject: Rotor | Balance | Pulses, title: str | None) -> Picture:
    """These have one picture each, which both draw() and plot() give."""
    if isinstance(subject, Pulses):
        return pulses_figure(subject, title)
    if isinstance(subject, Rotor):
        return rotor_figure(subject.solve(), title, corrected=False)
    return rotor_figure(subject, title, corrected=True)


def _names(given: Any, argument: str) -> tuple[str, ...]:
    names = [given] if isinstance(given, str) else given
    if not isinstance(names, list | tuple | set) or not all(isinstance(name, str) for name in names):
        raise MechlibError(f"{argument} takes a name or a list of names, not {quote(given)}.")
    return tuple(names)


def _solved(problem: Problem, needed: bool) -> Result | None:
    """A linkage that is jammed by friction has no solution, but it can still be drawn."""
    try:
        return problem.solve()
    except MechlibError:
        if needed:
            raise
        return None


def _path(problem: Problem, point: str) -> np.ndarray:
    """Where a point goes over the cycle, less any part that runs off to infinity."""
    linkage = linkage_of(problem)
    chain, poses = linkage.chain, linkage.branch.poses(cycle_positions(problem, 361))
    cgs = {f"G{link}": link for link in chain.moving}
    link = cgs.get(point) or chain.owner(point)
    path = np.ravel(poses[link].place(chain.bodies[link].points.get(point, 0j)))
    return path[np.abs(path - np.median(path.real) - 1j * np.median(path.imag)) < 6 * chain.size]


def _evenly_spread(first: int, count: int) -> np.ndarray:
    """Which of `count` positions to show: `first`, and others in equal steps from it round the cycle."""
    steps = np.unique(np.arange(_GHOSTS) * count // _GHOSTS)
    return (first + steps) % count


def _with_ghosts(problem: Problem, poses: Poses, indices: np.ndarray, paths: list[np.ndarray]) -> Diagram:
    """The linkage in the first of some of its `poses`, the others faintly, and the `paths` of points."""
    scene = build_scene(problem, poses)
    shown = [pose_at(poses, index) for index in indices]
    diagram = assembled(scene, shown[0], fit(np.concatenate([*map(scene.points, shown), *paths]), ROOM))
    for ghost in shown[1:]:
        for link in linkage_of(problem).chain.moving:
            diagram.ghost(link, ghost[link])
    for count, path in enumerate(paths):
        diagram.line(diagram.zoom * path, CURVES[count % len(CURVES)], 1.0, dashed=True, weight=1)
    return diagram


def _arrows(diagram: Diagram, result: Result, show: Sequence[str]) -> list[Canvas]:
    """Draw the loads and the layers in `show`. Returns the entries of their key."""
    solution = solution_of(result)
    chosen = arrows_at(_asked_for(solution, diagram.scene, show))
    only_loads = all(arrow.role == "load" for arrow in chosen)
    scales = Scales(chosen, result, longest=55 if only_loads else 85)
    if "offset inertia" in show:
        chosen = diagram.offset_inertia(chosen, scales)
    diagram.to_scale(chosen, scales)
    unit_drive = solution.forces.unit_drive
    if chosen and only_loads and not unit_drive.is_couple:  # show where the unknown force acts
        (drive,) = arrows_at([arrows.of_action(unit_drive, "drive", solution, diagram.scene)])
        diagram.vector(drive, 36, name_of(drive) + words(" = ?"))
    return scales.key()


def _asked_for(solution: Solution, scene: Scene, show: Collection[str]) -> list[Arrow]:
    """The arrows that `show` asks for. The applied loads are there unless it asks only for motion."""
    has_inertia = "inertia" in show or "offset inertia" in show
    has_motion = "velocities" in show or "accelerations" in show
    chosen = []
    if "forces" in show or has_inertia or not has_motion:
        chosen += arrows.loads(solution, scene)
    if "forces" in show:
        chosen += arrows.forces(solution, scene)
    if has_inertia:
        chosen += arrows.inertia(solution)
    if "velocities" in show:
        chosen += arrows.motion(solution, scene, "velocity")
    if "accelerations" in show:
        chosen += arrows.motion(solution, scene, "acceleration")
    return chosen


def _angles(diagram: Diagram, chain: Chain, position: float, every: bool) -> None:
    """Each link's angle from the x axis, at its first point; or only that of a crank."""
    for link in chain.moving:
        angle = float(np.angle(diagram.poses[link].turn))
        if link == chain.crank:
            if abs(position) < TURN:  # in the turn in which it was given
                angle += TURN * round((position - angle) / TURN)
            _angle(diagram, link, chain.drive.on_j, angle)
        elif every and link not in chain.blocks:
            _angle(diagram, link, next(iter(chain.bodies[link].points.values())), angle)


def _angle(diagram: Diagram, link: int, at: complex, angle: float) -> None:
    pose = diagram.poses[link]
    centre = diagram.zoom * pose.place(at)
    bend = np.exp(1j * np.linspace(0, angle, 31))
    radii = np.array([26, 20, 34, 42]) * (1 if abs(angle) > 0.5 else 1.6)
    radius = min(radii, key=lambda r: diagram.placer.crowding(centre + r * bend[10:]) // 30)
    arc = centre + radius * bend
    for way in (1, pose.turn):
        diagram.line([centre, centre + way * (radius + 8)], FAINT, 0.6)
    if abs(angle) > 0.05:
        diagram.arrow(arc, INK, 0.7)
    text = notation(symbol(f"theta{link}")) + words(f" = {label_quantity(round(angle, 9), 'angle', 'SI')}")
    diagram.label(text, *arc[[15, 8, 22]], prefer=np.exp(0.5j * angle))


def _dimensions(diagram: Diagram, chain: Chain, system: str) -> None:
    """The distance from each link's first point to each of its others, and to each guide of the ground."""
    for link in chain.bodies:
        places = [marker.at for marker in diagram.scene.sprites[link].markers if marker.kind != "cg"]
        if not places:
            continue
        first, *others = places
        for joint in chain.slides:
            if joint.i == link == GROUND:
                foot = joint.on_i + joint.along * dot(joint.along, first - joint.on_i)
                others.append(foot)
                line_of_travel = np.array([foot, diagram.poses[joint.j].place(joint.on_j)])
                diagram.line(diagram.zoom * line_of_travel, FAINT, 0.6, dashed=True)
        start = diagram.zoom * diagram.poses[link].place(first)
        for place in others:
            if abs(place - first) > 1e-9 * chain.size:
                end = diagram.zoom * diagram.poses[link].place(place)
                diagram.line([start, end], FAINT, 0.6, dashed=True)
                text = words(label_quantity(abs(place - first), "length", system))
                diagram.label(text, *(start + (end - start) * np.array([0.5, 0.62, 0.38])), clear=5)
