"""A linkage in SI numbers, checked as a whole: its bodies, its joints and its input."""

import cmath
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.model.parts import Input, Link, Slider
from mechlib.units.formatting import si_text
from mechlib.units.quantities import Array, to_complex, to_si

GROUND = 1


class Pose(NamedTuple):
    """Where a body is: the place of its CG, and its rotation as the unit complex number e^(iθ)."""

    cg: Array
    turn: Array

    def place(self, local: Array) -> Array:
        return self.cg + self.turn * local


Poses = Mapping[int, Pose]
STILL = Pose(0j, 1 + 0j)


@dataclass(frozen=True)
class Body:
    """A link in SI. Its `points` are measured from its CG, which lies at `cg` in the link's own frame.

    The ground uses its origin in place of a CG, and a massless link the middle of its points.
    """

    points: Mapping[str, complex]
    cg: complex
    mass: float
    inertia: float


@dataclass(frozen=True)
class Joint:
    """A joint between links i and j. Its unknown is the force of i on j; a slider's guide is i."""

    kind: str  # "pin", "slider", or "slot" for a pin in a slot
    i: int
    j: int
    point: str
    on_i: complex  # the pin, or the point that the guide line passes through
    on_j: complex
    along: complex = 1 + 0j  # the guide line's direction on link i
    friction: float = 0.0
    suffix: str = ""  # tells apart two joints of the same links

    @property
    def tag(self) -> str:
        """The subscript of this joint's quantities: '32' in F32."""
        return self.tag_on(self.j)

    def tag_on(self, link: int) -> str:
        """The subscript of the force that this joint puts on `link`."""
        other = self.i + self.j - link
        return f"{other}{'_' if max(other, link) > 9 else ''}{link}{self.suffix}"


@dataclass(frozen=True)
class Chain:
    bodies: Mapping[int, Body]  # in order, the ground first
    joints: tuple[Joint, ...]
    drive: Joint  # the input is the motion of its link j relative to its link i
    system: str

    @property
    def moving(self) -> list[int]:
        return list(self.bodies)[1:]

    @property
    def rotary(self) -> bool:
        return self.drive.kind == "pin"

    @property
    def crank(self) -> int | None:
        """The link whose angle is the input position, if there is one."""
        return self.drive.j if self.rotary and self.drive.i == GROUND else None

    @property
    def input_kinds(self) -> tuple[str, str, str]:
        if self.rotary:
            return "angle", "angular velocity", "angular acceleration"
        return "length", "velocity", "acceleration"

    @cached_property
    def size(self) -> float:
        """A length typical of the linkage, against which others count as small or large."""
        return max(self.span(n) for n in self.bodies) or 1.0

    @cached_property
    def scales(self) -> Mapping[tuple[int, int], float]:
        """For each link's x, y and angle (0, 1, 2), how far a unit change of it moves the link."""
        spans = {link: (1.0, 1.0, self.span(link) or self.size) for link in self.moving}
        return {(link, axis): spans[link][axis] for link in self.moving for axis in range(3)}

    def span(self, link: int) -> float:
        """About the distance between the farthest joints of one link."""
        places = [j.on_i if j.i == link else j.on_j for j in self.joints if link in (j.i, j.j)]
        return max((abs(place - places[0]) for place in places), default=0.0)

    def owner(self, point: str) -> int:
        """The lowest-numbered link that carries `point`."""
        for number, body in self.bodies.items():
            if point in body.points:
                return number
        names = dict.fromkeys(name for body in self.bodies.values() for name in body.points)
        raise MechlibError(f"no link has a point {quote(point)}; {suggest(point, names)}")

    def say(self, position: float) -> str:
        """An input position as text."""
        return si_text(position, self.input_kinds[0], self.system)


def build(links: Mapping[int, Link], sliders: Sequence[Slider], drive: Input, system: str) -> Chain:
    if GROUND not in links or len(links) < 2:
        raise MechlibError("a linkage needs link 1, the ground, and at least one moving link.")
    bodies = {number: _body(number, link) for number, link in links.items()}
    joints = _pins(bodies)
    for count, slider in enumerate(sliders, 1):
        with within(f"slider {count}"):
            joints.append(_slider(bodies, slider))
    _check_mobility(bodies, joints)
    pairs = Counter(frozenset((joint.i, joint.j)) for joint in joints)
    joints = [replace(j, suffix=f"@{j.point}") if pairs[frozenset((j.i, j.j))] > 1 else j for j in joints]
    with within("input"):
        return Chain(bodies, tuple(joints), _driven(bodies, joints, drive), system)


def body_of(bodies: Mapping[int, Body], link: int) -> Body:
    if link not in bodies:
        raise MechlibError(f"there is no link {link}; the links are {', '.join(map(str, bodies))}.")
    return bodies[link]


def locate(bodies: Mapping[int, Body], link: int, point: str) -> complex:
    """A named point of a link, from its CG. 'G3' names the CG of link 3."""
    points = body_of(bodies, link).points
    if point not in points and point != f"G{link}":
        raise MechlibError(f"link {link} has no point {quote(point)}; {suggest(point, points)}")
    return points.get(point, 0j)


def _body(number: int, link: Link) -> Body:
    points = {name: to_complex(place) for name, place in link.points.items()}
    if number == GROUND:
        return Body(points, 0j, 0.0, 0.0)
    own_name = f"G{number}"
    cg = points.get(own_name, sum(points.values()) / len(points)) if link.cg is None else to_complex(link.cg)
    if abs(points.get(own_name, cg) - cg) > 1e-9 * abs(cg):
        raise MechlibError(f"{own_name} is the name of link {number}'s CG, but that point lies elsewhere.")
    mass, inertia = (0.0 if value is None else to_si(value) for value in (link.mass, link.inertia))
    return Body({name: place - cg for name, place in points.items()}, cg, mass, inertia)


def _pins(bodies: Mapping[int, Body]) -> list[Joint]:
    """One joint from each pin's owner to each other link on it, named as usual: F12, F32, F43, F14."""
    owners: dict[str, int] = {}
    pins = []
    for number, body in bodies.items():
        for name in body.points:
            if name != f"G{number}" and name in (f"G{other}" for other in bodies):
                raise MechlibError(f"{name} is the name of another link's CG; rename link {number}'s point.")
            owner = owners.setdefault(name, number)
            if owner != number:
                i, j = (GROUND, number) if owner == GROUND else (number, owner)
                pins.append(Joint("pin", i, j, name, bodies[i].points[name], bodies[j].points[name]))
    return sorted(pins, key=lambda pin: (max(pin.i, pin.j), pin.i == GROUND))


def _slider(bodies: Mapping[int, Body], slider: Slider) -> Joint:
    through = locate(bodies, slider.guide, slider.through)
    point = locate(bodies, slider.link, slider.point)
    along = cmath.exp(1j * to_si(slider.angle))
    kind = "slot" if slider.turns else "slider"
    return Joint(kind, slider.guide, slider.link, slider.point, through, point, along, slider.friction)


def _check_mobility(bodies: Mapping[int, Body], joints: Sequence[Joint]) -> None:
    """Gruebler's count: each moving link has three freedoms, a pin or slider takes two, a slot one."""
    for number in bodies:
        if not any(number in (joint.i, joint.j) for joint in joints):
            raise MechlibError(f"link {number} is joined to nothing: a pin is one point name on two links.")
    slots = sum(joint.kind == "slot" for joint in joints)
    moving, full = len(bodies) - 1, len(joints) - slots
    freedom = 3 * moving - 2 * full - slots
    if freedom != 1:
        advice = (
            "a joint is missing, or a pin's name is misspelt" if freedom > 1 else "it has too many joints"
        )
        raise MechlibError(
            f"the linkage has {freedom} degrees of freedom, not one (3 × {moving} moving links − 2 × {full} "
            f"pins and sliders{f' − {slots} pins in slots' if slots else ''}): {advice}."
        )


def _driven(bodies: Mapping[int, Body], joints: Sequence[Joint], drive: Input) -> Joint:
    i, j = drive.joint
    on_i, on_j = body_of(bodies, i).points, body_of(bodies, j).points
    found = [Joint("pin", i, j, name, on_i[name], on_j[name]) for name in on_i if name in on_j and i != j]
    found += [joint for joint in joints if joint.kind != "pin" and {joint.i, joint.j} == {i, j}]
    found = [joint for joint in found if drive.point in (None, joint.point)]
    if not found:
        where = f" at {quote(drive.point)}" if drive.point else ""
        raise MechlibError(f"links {i} and {j} share no pin or slider{where}, so there is nothing to drive.")
    if len(found) > 1:
        names = " or ".join(quote(joint.point) for joint in found)
        raise MechlibError(f"links {i} and {j} share more than one joint; name the driven point, {names}.")
    return found[0]
