"""Velocity and acceleration polygons, to scale, beside the linkage they belong to."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from mechlib.errors import MechlibError
from mechlib.model.parts import point_name
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Chain, Joint
from mechlib.view.figures.assembled import assembled, fit
from mechlib.view.figures.canvas import Sheet, caption, flowed, stacked
from mechlib.view.figures.diagram import noise, pose_at, solved
from mechlib.view.figures.lettering import Words, notation, words
from mechlib.view.figures.page import WIDTH, Picture, heading, page
from mechlib.view.figures.scales import bar, figures, key, measure, sample
from mechlib.view.scene.sprites import scene
from mechlib.view.style import ARROWS, INK, PAPER

_KINDS = ("velocity", "acceleration")
_ROLES = {
    "relative": (INK, "rotation of a link (n normal, t tangential)"),
    "slip": (ARROWS["drive"], "slip"),
    "Coriolis": (ARROWS["inertia"], "Coriolis"),
}


class Side(NamedTuple):
    """One vector of a polygon, in SI. `part` is "n", "t", "slip", "cor", or empty for a whole vector."""

    subscript: str
    part: str
    role: str  # "absolute", or a key of _ROLES
    start: complex
    value: complex


def polygons(subject: Any, *points: str, title: str | None = None) -> Picture:
    """The velocity and acceleration polygons of a linkage's joints, and of any other `points`."""
    result = solved(subject, "polygons")
    chain, poses = result._state.chain, result._state.motion.poses
    for name in points:
        if point_name(name) not in (f"G{link}" for link in chain.moving):
            chain.owner(name)
    floor = noise(result)
    found = {kind: [s for s in sides(result, kind, points) if abs(s.value) > floor[kind]] for kind in _KINDS}
    every = [side for kind in _KINDS for side in found[kind]]
    if not every:
        raise MechlibError("no point moves, so there are no polygons: give the input a velocity.")
    look = scene(result.problem, poses)
    sketch = assembled(look, pose_at(poses, 0), fit(look.points(poses), 300 + 150j))
    drawn = flowed(
        [_panel(found[kind], kind, result.units) for kind in _KINDS if found[kind]], WIDTH, 30 + 18j, level=1
    )
    rows = max(4, -(-len(every) // 3))
    columns = [
        _values(found[k][n : n + rows], k, result.units)
        for k in _KINDS
        for n in range(0, len(found[k]), rows)
    ]
    entries = [
        sample(words(text), colour)
        for role, (colour, text) in _ROLES.items()
        if any(s.role == role for s in every)
    ]
    for joint in _moving_guides(chain):
        meaning = f"{_under(joint.point, joint.i)}: the point of link {joint.i} that is now at {joint.point}"
        entries.append(caption(words(meaning), INK, 8.5))
    values = flowed(columns, WIDTH, 22 + 8j, level=1)
    return page(
        heading(title), "velocity and acceleration polygons", sketch, drawn, values, key(entries, drawn)
    )


def sides(result: Result, kind: str, points: Sequence[str] = ()) -> Iterator[Side]:
    """Every vector of the "velocity" or the "acceleration" polygon."""
    chain, motion = result._state.chain, result._state.motion
    fixed, seen = chain.bodies[GROUND].points, set()

    def value(link: int, arm: complex) -> complex:
        rate = motion.speed * motion.rate_at(link, arm)
        return np.ravel(rate if kind == "velocity" else motion.acceleration_at(link, arm))[0]

    for link in chain.moving:
        (base, origin), *others = (arms := _arms(result, link, points)).items()
        for name in (name for name in arms if name not in seen):
            seen.add(name)
            yield Side(name, "", "absolute", 0j, value(link, arms[name]))
        omega, alpha = motion.speed * motion.rates[link].angular[0], motion.accelerations[link].angular[0]
        for name, arm in others:
            subscript, start = name if base in fixed else f"{name}/{base}", value(link, origin)
            normal, tangential = -(omega**2) * (arm - origin), 1j * alpha * (arm - origin)
            if kind == "velocity" and base not in fixed:
                yield Side(subscript, "", "relative", start, 1j * omega * (arm - origin))
            elif kind == "acceleration" and (base not in fixed or _both(normal, tangential)):
                yield Side(subscript, "n", "relative", start, normal)
                yield Side(subscript, "t", "relative", start + normal, tangential)
    for joint in _moving_guides(chain):
        under = _under(joint.point, joint.i)
        start, subscript = value(joint.i, _arms(result, joint.i, ())[under]), joint.tag
        along = motion.poses[joint.i].turn[0] * joint.along
        if kind == "velocity":
            yield Side(subscript, "slip", "slip", start, along * result._si(f"sdot{joint.tag}")[1][0])
        else:
            coriolis, slip = (result._si(name + joint.tag)[1][0] for name in ("coriolis", "sddot"))
            yield Side(subscript, "cor", "Coriolis", start, coriolis)
            yield Side(subscript, "slip", "slip", start + coriolis, along * slip)


def _both(normal: complex, tangential: complex) -> bool:
    return min(abs(normal), abs(tangential)) > 1e-9 * abs(normal + tangential)


def _under(point: str, link: int) -> str:
    """The name of a link's own point that lies at a sliding `point` at this instant: A4, or O2′."""
    return point + ("′" if point[-1].isdigit() else str(link))


def _arms(result: Result, link: int, points: Sequence[str]) -> dict[str, complex]:
    """From a link's CG to each of its points in the polygons. The others are measured from the first."""
    chain = result._state.chain
    poses, body = result._state.motion.poses, chain.bodies[link]
    joints = [joint for joint in chain.joints if link in (joint.i, joint.j)]
    held = sorted(
        (j for j in joints if j.kind == "pin" or j.j == link), key=lambda j: (j.kind != "pin", j.i + j.j)
    )
    own = {**body.points, f"G{link}": 0j}
    if len(chain.joints) == 1:  # a single link has no moving joint to show
        points = [*points, *body.points, *[f"G{link}"] * bool(body.mass)]
    arms = {name: poses[link].turn * own[name] for name in [*(j.point for j in held), *points] if name in own}
    for joint in (joint for joint in joints if joint.kind != "pin" and joint.i == link):
        arms[_under(joint.point, link)] = poses[joint.j].place(joint.on_j) - poses[link].cg
    return {name: np.ravel(arm)[0] for name, arm in arms.items()}


def _name(side: Side, kind: str) -> Words:
    return notation((kind[0], side.subscript), side.part)


def _panel(found: list[Side], kind: str, system: str) -> Sheet:
    ends = np.array([0j, *(side.start + side.value for side in found)])
    zoom, sheet = fit(ends, 260 + 220j), Sheet()
    for side in sorted(found, key=lambda side: side.role != "absolute"):
        colour = ARROWS[kind] if side.role == "absolute" else _ROLES[side.role][0]
        tail, tip = zoom * side.start, zoom * (side.start + side.value)
        sheet.arrow([tail, tip], colour, 1.8 if side.role == "absolute" else 1.1)
        anchors = tail + (tip - tail) * np.array([0.55, 0.7, 0.4, 0.85])
        outward = anchors[0] - zoom * ends.mean()
        sheet.label(_name(side, kind), *anchors, colour=colour, prefer=outward / (abs(outward) or 1))
    sheet.dot(0j, 2.4, PAPER)
    sheet.label(notation(("O", kind[0])), 0j, clear=4)
    return stacked(caption(words(kind.capitalize(), "bold")), sheet, bar(kind, zoom, system))


def _values(found: list[Side], kind: str, system: str) -> Sheet:
    sheet = Sheet()
    for count, side in enumerate(found):
        angle = round(float(np.degrees(np.angle(side.value))), 1)
        size = f" = {measure(abs(side.value), kind, system)} ∠ {figures(180 if angle == -180 else angle)}°"
        sheet.write(_name(side, kind) + words(size), -14j * count, INK, 8.5)
    return sheet


def _moving_guides(chain: Chain) -> list[Joint]:
    return [joint for joint in chain.joints if joint.kind != "pin" and joint.i != GROUND]
