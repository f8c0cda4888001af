"""Velocity and acceleration polygons, to scale, beside the linkage they belong to."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mechlib.errors import MechlibError
from mechlib.model.fields import point_name
from mechlib.problem.interface import si_value, solution_of
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Chain, Joint
from mechlib.solver.kinematics import Motion
from mechlib.solver.linkage import Solution
from mechlib.view.figures.assembled import assembled, fit
from mechlib.view.figures.canvas import Canvas, caption, flowed, stacked
from mechlib.view.figures.diagram import one_position, pose_at
from mechlib.view.figures.lettering import Words, notation, words
from mechlib.view.figures.page import WIDTH, Picture, heading, page
from mechlib.view.figures.scales import (
    arrow_sample,
    key_under,
    label_number,
    label_quantity,
    noise_levels,
    scale_bar,
)
from mechlib.view.scene.sprites import build_scene
from mechlib.view.style import ARROWS, INK, PAPER

_ROLES = {
    "relative": (INK, "rotation of a link (n normal, t tangential)"),
    "slip": (ARROWS["drive"], "slip"),
    "Coriolis": (ARROWS["inertia"], "Coriolis"),
}


class PolygonSide(NamedTuple):
    """One vector of a polygon, in SI. `part` is "n", "t", "slip", "cor", or empty for a whole vector."""

    subscript: str
    part: str
    role: str  # "absolute", or a key of _ROLES
    start: complex
    value: complex


def polygons(subject: Problem | Result, *points: str, title: str | None = None) -> Picture:
    """The velocity and acceleration polygons of a linkage, to scale.

    Parameters
    ----------
    subject : Problem or Result
        At one position, with an input that moves.
    *points : str
        Any points to show beside the joints, such as "P" or "G3".
    title : str, optional
        Shown over the picture.

    Returns
    -------
    matplotlib Figure
        A notebook shows it, and ``savefig`` keeps it.

    Examples
    --------
    >>> import mechlib as ml
    >>> ml.polygons(ml.example("11-3a"), "G3")
    <Figure: velocity and acceleration polygons>
    """
    result = one_position(subject, "polygons")
    chain, poses = solution_of(result).chain, solution_of(result).motion.poses
    for name in points:
        if point_name(name) not in (f"G{link}" for link in chain.moving):
            chain.owner(name)  # refuses an unknown one
    noise, by_kind = noise_levels(result), {}
    for kind in ("velocity", "acceleration"):
        if not_zero := [side for side in sides(result, kind, points) if abs(side.value) > noise[kind]]:
            by_kind[kind] = not_zero
    if not by_kind:
        raise MechlibError("no point moves, so there are no polygons: give the input a velocity.")
    every_side = [side for polygon in by_kind.values() for side in polygon]

    scene = build_scene(result.problem, poses)
    sketch = assembled(scene, pose_at(poses, 0), fit(scene.points(poses), 300 + 150j))
    panels, columns = [], []
    rows = max(4, math.ceil(len(every_side) / 3))
    for kind, polygon in by_kind.items():
        panels.append(_panel(polygon, kind, result.units))
        for first in range(0, len(polygon), rows):
            columns.append(_values(polygon[first : first + rows], kind, result.units))
    drawn = flowed(panels, WIDTH, 30 + 18j, level=1)
    values = flowed(columns, WIDTH, 22 + 8j, level=1)
    key = key_under(drawn, _key(chain, every_side))
    return page(heading(title), "velocity and acceleration polygons", sketch, drawn, values, key)


def sides(result: Result, kind: str, points: Sequence[str] = ()) -> Iterator[PolygonSide]:
    """Every vector of the "velocity" or the "acceleration" polygon."""
    solution = solution_of(result)
    seen = set()
    for link in solution.chain.moving:
        arms = _arms(solution, link, points)
        for name, arm in arms.items():
            if name not in seen:
                seen.add(name)
                yield PolygonSide(name, "", "absolute", 0j, _at(solution.motion, kind, link, arm))
        yield from _by_rotation(solution, kind, link, arms)
    for joint in solution.chain.moving_slides:
        yield from _by_sliding(result, kind, joint)


def _at(motion: Motion, kind: str, link: int, arm: complex) -> complex:
    value = motion.velocity_at(link, arm) if kind == "velocity" else motion.acceleration_at(link, arm)
    return np.ravel(value)[0]


def _by_rotation(solution: Solution, kind: str, link: int, arms: dict[str, complex]) -> Iterator[PolygonSide]:
    """The motion of a link's points relative to its first, unless that only repeats their absolute one."""
    (base, base_arm), *others = arms.items()
    is_pivot = base in solution.chain.bodies[GROUND].points
    omega, alpha = solution.motion.omega(link)[0], solution.motion.alpha(link)[0]
    start = _at(solution.motion, kind, link, base_arm)
    for name, arm in others:
        subscript, radius = name if is_pivot else f"{name}/{base}", arm - base_arm
        normal, tangential = -(omega**2) * radius, 1j * alpha * radius
        has_both = min(abs(normal), abs(tangential)) > 1e-9 * abs(normal + tangential)
        if kind == "velocity" and not is_pivot:
            yield PolygonSide(subscript, "", "relative", start, 1j * omega * radius)
        elif kind == "acceleration" and (has_both or not is_pivot):
            yield PolygonSide(subscript, "n", "relative", start, normal)
            yield PolygonSide(subscript, "t", "relative", start + normal, tangential)


def _by_sliding(result: Result, kind: str, joint: Joint) -> Iterator[PolygonSide]:
    """The motion of a slider relative to the point of its guide that lies under it."""
    solution, tag = solution_of(result), joint.tag
    arm = _arms(solution, joint.i, ())[_under(joint.point, joint.i)]
    start = _at(solution.motion, kind, joint.i, arm)
    along = solution.motion.poses[joint.i].turn[0] * joint.along
    if kind == "velocity":
        yield PolygonSide(tag, "slip", "slip", start, along * si_value(result, f"sdot{tag}")[0])
    else:
        coriolis = si_value(result, f"coriolis{tag}")[0]
        yield PolygonSide(tag, "cor", "Coriolis", start, coriolis)
        yield PolygonSide(tag, "slip", "slip", start + coriolis, along * si_value(result, f"sddot{tag}")[0])


def _under(point: str, link: int) -> str:
    """The name of a link's own point that lies at a sliding `point` at this instant: A4, or O2′."""
    return point + ("′" if point[-1].isdigit() else str(link))


def _arms(solution: Solution, link: int, points: Sequence[str]) -> dict[str, complex]:
    """From a link's CG to each of its points in the polygons. The others are measured from the first."""
    chain, poses = solution.chain, solution.motion.poses
    body = chain.bodies[link]
    held = [joint for joint in chain.joints_of(link) if joint.is_pin or joint.j == link]
    held.sort(key=lambda joint: (not joint.is_pin, joint.other(link)))
    names = [*(joint.point for joint in held), *points]
    if len(chain.joints) == 1:  # a single link has no moving joint to show
        names += body.points
        if body.mass:
            names.append(f"G{link}")
    own = {**body.points, f"G{link}": 0j}
    arms = {name: poses[link].turn * own[name] for name in names if name in own}
    for joint in chain.slides:
        if joint.i == link:
            arms[_under(joint.point, link)] = poses[joint.j].place(joint.on_j) - poses[link].cg
    return {name: np.ravel(arm)[0] for name, arm in arms.items()}


def _name(side: PolygonSide, kind: str) -> Words:
    return notation((kind[0], side.subscript), side.part)


def _panel(polygon: list[PolygonSide], kind: str, system: str) -> Canvas:
    ends = np.array([0j, *(side.start + side.value for side in polygon)])
    zoom, canvas = fit(ends, 260 + 220j), Canvas()
    for side in sorted(polygon, key=lambda side: side.role != "absolute"):
        colour = ARROWS[kind] if side.role == "absolute" else _ROLES[side.role][0]
        tail, tip = zoom * side.start, zoom * (side.start + side.value)
        canvas.arrow([tail, tip], colour, 1.8 if side.role == "absolute" else 1.1)
        anchors = tail + (tip - tail) * np.array([0.55, 0.7, 0.4, 0.85])
        outward = anchors[0] - zoom * ends.mean()
        canvas.label(_name(side, kind), *anchors, colour=colour, prefer=outward / (abs(outward) or 1))
    canvas.dot(0j, 2.4, PAPER)
    canvas.label(notation(("O", kind[0])), 0j, clear=4)
    return stacked(caption(words(kind.capitalize(), "bold")), canvas, scale_bar(kind, zoom, system))


def _values(polygon: list[PolygonSide], kind: str, system: str) -> Canvas:
    canvas = Canvas()
    for count, side in enumerate(polygon):
        degrees = round(float(np.degrees(np.angle(side.value))), 1)
        size = label_quantity(abs(side.value), kind, system)
        angle = label_number(180 if degrees == -180 else degrees)
        canvas.write(_name(side, kind) + words(f" = {size} ∠ {angle}°"), -14j * count, INK, 8.5)
    return canvas


def _key(chain: Chain, every_side: list[PolygonSide]) -> list[Canvas]:
    roles = {side.role for side in every_side}
    entries = [arrow_sample(words(text), colour) for role, (colour, text) in _ROLES.items() if role in roles]
    for joint in chain.moving_slides:
        meaning = f"{_under(joint.point, joint.i)}: the point of link {joint.i} that is now at {joint.point}"
        entries.append(caption(words(meaning), INK, 8.5))
    return entries
