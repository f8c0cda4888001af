"""A kinematic chain in SI numbers, checked as a whole: its bodies, its joints and its input.

One input drives it only if it has one degree of freedom. By Gruebler's count, that number is

    3 × moving links − 2 × (pins + sliders) − pins in slots

A body is a link whose frame has the same axes, but has its origin moved to the CG. Its pose is the place R_G
of that CG and its angle θ. The point at r in the body's own frame is then at

    R = R_G + e^(iθ) r
"""

import cmath
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.model.parts import Input, Link, Slider
from mechlib.solver.vectors import dot
from mechlib.units.formatting import si_text
from mechlib.units.si import Array, to_complex, to_si

GROUND = 1
X, Y, THETA = 0, 1, 2  # a link's three freedoms, and its three equations ΣFx, ΣFy and ΣM


class Pose(NamedTuple):
    """Where a body is: the place of its CG, and its rotation as the unit complex number e^(iθ)."""

    cg: Array
    turn: Array

    def place(self, local: Array) -> Array:
        """Where a point is that lies at `local` from the CG, in the body's own frame."""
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
    def is_pin(self) -> bool:
        return self.kind == "pin"

    @property
    def is_ground_pivot(self) -> bool:
        """Whether it pins link j to the ground."""
        return self.is_pin and self.i == GROUND

    def joins(self, link: int) -> bool:
        return link in (self.i, self.j)

    def other(self, link: int) -> int:
        """The link on the other side of this joint from `link`."""
        return self.j if link == self.i else self.i

    def place_on(self, link: int) -> complex:
        """Where the joint is on one of its two links, from that link's CG."""
        return self.on_i if link == self.i else self.on_j

    def distance(self, poses: Poses) -> Array:
        """How far a slide's point is along its guide."""
        guide = poses[self.i]
        return dot(guide.turn * self.along, poses[self.j].place(self.on_j) - guide.place(self.on_i))

    @cached_property
    def tag(self) -> str:
        """The subscript of this joint's quantities: '32' in F32."""
        return self.tag_on(self.j)

    def tag_on(self, link: int) -> str:
        """The subscript of the force that this joint puts on `link`."""
        other = self.other(link)
        separator = "_" if max(other, link) > 9 else ""
        return f"{other}{separator}{link}{self.suffix}"


@dataclass(frozen=True)
class Chain:
    bodies: Mapping[int, Body]  # in order, the ground first
    joints: tuple[Joint, ...]
    drive: Joint  # the input is the motion of its link j relative to its link i
    system: str  # the units in which messages are worded

    @property
    def moving(self) -> list[int]:
        """The numbers of all links but the ground."""
        return list(self.bodies)[1:]

    @property
    def with_mass(self) -> list[int]:
        return [link for link in self.moving if self.bodies[link].mass]

    @property
    def slides(self) -> list[Joint]:
        """The sliders and the pins in slots."""
        return [joint for joint in self.joints if not joint.is_pin]

    @property
    def moving_slides(self) -> list[Joint]:
        """The slides whose guide is not the ground. Only these have a Coriolis acceleration."""
        return [joint for joint in self.slides if joint.i != GROUND]

    @property
    def blocks(self) -> set[int]:
        """The links that ride on a slider, and so turn only as their guide does."""
        return {joint.j for joint in self.joints if joint.kind == "slider"}

    def joints_of(self, link: int) -> list[Joint]:
        return [joint for joint in self.joints if joint.joins(link)]

    @property
    def rotary(self) -> bool:
        """Whether the input is an angle, and not a distance."""
        return self.drive.is_pin

    @property
    def crank(self) -> int | None:
        """The link whose angle is the input position, if there is one."""
        return self.drive.j if self.rotary and self.drive.i == GROUND else None

    @property
    def input_pivot(self) -> complex:
        """Where the input is pivoted on the ground; the origin if it is not."""
        return self.drive.place_on(GROUND) if self.rotary and self.drive.joins(GROUND) else 0j

    @property
    def input_kinds(self) -> tuple[str, str, str]:
        """The kinds of quantity of the input's position and of its two rates."""
        if self.rotary:
            return "angle", "angular velocity", "angular acceleration"
        return "length", "velocity", "acceleration"

    @property
    def position_kind(self) -> str:
        return self.input_kinds[0]

    @cached_property
    def size(self) -> float:
        """A length typical of the linkage, against which others count as small or large."""
        return max(self.span(link) for link in self.bodies) or 1.0

    @property
    def input_size(self) -> float:
        """The same for the input position: one radian, or the size of the linkage."""
        return 1.0 if self.rotary else self.size

    @cached_property
    def scales(self) -> Mapping[tuple[int, int], float]:
        """For each link's X, Y and THETA, how far a unit change of it moves the link."""
        scales = {}
        for link in self.moving:
            scales[link, X] = scales[link, Y] = 1.0
            scales[link, THETA] = self.span(link) or self.size
        return scales

    def span(self, link: int) -> float:
        """About the distance between the farthest joints of one link."""
        places = [joint.place_on(link) for joint in self.joints_of(link)]
        return max((abs(place - places[0]) for place in places), default=0.0)

    def owner(self, point: str) -> int:
        """The lowest-numbered link that carries `point`."""
        for number, body in self.bodies.items():
            if point in body.points:
                return number
        names = dict.fromkeys(name for body in self.bodies.values() for name in body.points)
        raise MechlibError(f"no link has a point {quote(point)}; {suggest(point, names)}")

    def position_text(self, position: float) -> str:
        """An input position as it stands in a message."""
        return si_text(position, self.position_kind, self.system)


def build_chain(links: Mapping[int, Link], sliders: Sequence[Slider], given: Input, system: str) -> Chain:
    if GROUND not in links or len(links) < 2:
        raise MechlibError("a linkage needs link 1, the ground, and at least one moving link.")
    bodies = {number: _body(number, link) for number, link in links.items()}
    joints = _pins(bodies)
    for count, slider in enumerate(sliders, 1):
        with within(f"slider {count}"):
            joints.append(_slider(bodies, slider))
    _check_mobility(bodies, joints)
    joints = _told_apart(joints)
    with within("input"):
        return Chain(bodies, tuple(joints), _driven(bodies, joints, given), system)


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
    middle = sum(points.values()) / len(points)
    cg = points.get(own_name, middle) if link.cg is None else to_complex(link.cg)
    if abs(points.get(own_name, cg) - cg) > 1e-9 * abs(cg):
        raise MechlibError(f"{own_name} is the name of link {number}'s CG, but that point lies elsewhere.")
    mass = 0.0 if link.mass is None else to_si(link.mass)
    inertia = 0.0 if link.inertia is None else to_si(link.inertia)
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


def _told_apart(joints: Sequence[Joint]) -> list[Joint]:
    """Two joints between the same links take their point's name: F12@A and F12@B."""
    between = Counter(frozenset((joint.i, joint.j)) for joint in joints)
    named = []
    for joint in joints:
        has_twin = between[frozenset((joint.i, joint.j))] > 1
        named.append(replace(joint, suffix=f"@{joint.point}") if has_twin else joint)
    return named


def _check_mobility(bodies: Mapping[int, Body], joints: Sequence[Joint]) -> None:
    """Gruebler's count: each moving link has three freedoms, a pin or slider takes two, a slot one."""
    for number in bodies:
        if not any(joint.joins(number) for joint in joints):
            raise MechlibError(f"link {number} is joined to nothing: a pin is one point name on two links.")
    moving = len(bodies) - 1
    slots = sum(joint.kind == "slot" for joint in joints)
    full_joints = len(joints) - slots
    freedom = 3 * moving - 2 * full_joints - slots
    if freedom == 1:
        return
    count = f"3 × {moving} moving links − 2 × {full_joints} pins and sliders"
    if slots:
        count += f" − {slots} pins in slots"
    advice = "a joint is missing, or a pin's name is misspelt" if freedom > 1 else "it has too many joints"
    raise MechlibError(f"the linkage has {freedom} degrees of freedom, not one ({count}): {advice}.")


def _driven(bodies: Mapping[int, Body], joints: Sequence[Joint], given: Input) -> Joint:
    """The joint that the input names. A pin is made anew, to have its links in the input's order."""
    i, j = given.joint
    on_i, on_j = body_of(bodies, i).points, body_of(bodies, j).points
    found = [Joint("pin", i, j, name, on_i[name], on_j[name]) for name in on_i if name in on_j and i != j]
    found += [joint for joint in joints if not joint.is_pin and {joint.i, joint.j} == {i, j}]
    if given.point is not None:
        found = [joint for joint in found if joint.point == given.point]
    if not found:
        where = f" at {quote(given.point)}" if given.point else ""
        raise MechlibError(f"links {i} and {j} share no pin or slider{where}, so there is nothing to drive.")
    if len(found) > 1:
        names = " or ".join(quote(joint.point) for joint in found)
        raise MechlibError(f"links {i} and {j} share more than one joint; name the driven point, {names}.")
    return found[0]
