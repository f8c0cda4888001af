"""A problem: a linkage with its loads and its input, and the two ways to solve it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from dataclasses import replace as replace_fields
from functools import cached_property
from numbers import Integral
from types import MappingProxyType
from typing import Any

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.model.parts import (
    Force,
    Input,
    Link,
    Slider,
    Torque,
    check,
    check_units_and_title,
    link_number,
    listed,
    named_points,
)
from mechlib.model.shapes import Shape, point_mass
from mechlib.problem import given_motion
from mechlib.problem.names import Entry, State, catalogue
from mechlib.problem.result import Result
from mechlib.solver import chain, dynamics, kinematics
from mechlib.solver.loads import Loading, build_loading, input_positions
from mechlib.solver.positions.assembly import assemble
from mechlib.solver.positions.branch import TURN, Path
from mechlib.units.quantities import Given, from_si, quantity, scalar, to_complex, to_si, vector

MAX_LINKS = 60
MAX_LOADS = 200
MAX_POSITIONS = 2_000_000  # for a fourbar; fewer in proportion for more links


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A planar linkage of one degree of freedom. It never changes: the with_ methods make new ones.

    `links` maps numbers to links, and link 1 is the ground. A point name on two links is a pin.
    `near` gives rough global places of some points at the input position, to pick the assembly.
    `units` is the system of the results: "SI", "ips" or "fps"; left out, that of the link lengths.
    """

    links: Mapping[int, Link]
    input: Input
    _: KW_ONLY
    sliders: Sequence[Slider] = ()
    loads: Sequence[Force | Torque] = ()
    gravity: Given = None
    near: Mapping[str, Given] | None = None
    title: str = ""
    units: str = ""

    def __post_init__(self) -> None:
        check(self, "links", _links)
        check(self, "sliders", _parts, (Slider,))
        check(self, "loads", _parts, (Force, Torque))
        check(self, "gravity", _gravity, optional=True)
        check(self, "near", lambda near: named_points({} if near is None else near))
        places = [place for link in self.links.values() for place in link.points.values()]
        check_units_and_title(self, places)
        if not isinstance(self.input, Input):
            raise MechlibError(f"input should be an Input, not {quote(self.input)}.")
        if not 1e-9 < self._chain.size < 1e9:
            raise MechlibError("the linkage is too small or too large to be a machine: check its units.")
        check(self, "input", self._checked_input)
        with within("near"):
            for name in self.near or ():
                self._chain.owner(name)
        _ = self._loading

    def solve(self, at: Given = None, *, motion: Mapping[str, Given] | None = None) -> Result:
        """Motion and forces at the input's position, or `at` one or many other positions.

        `motion` holds tabulated values to use in place of the computed ones: any of thetaN, omegaN,
        alphaN, vGN and aGN for a link N, and the velocity of a point, such as vP.
        """
        with within("at"):
            position = to_si(self.input.position if at is None else quantity(at, self._chain.input_kinds[0]))
        self._check_count(np.size(position))
        return self._solve(position, to_si(self.input.acceleration), motion)

    def sweep(self, steps: int = 360) -> Result:
        """A whole cycle at steady speed: one turn from 0°, or else the input's travel or reach.

        The steps are equal. They stay half a step clear of toggles and change points.
        """
        self._check_count(steps)
        path = self._path
        low, high = (0.0, self._cycle) if path.period else (path.low, path.high)
        if self.input.travel is not None:
            low, high = input_positions(self._chain, self.input.travel)
            return self._solve(np.linspace(low, high, steps), 0.0)
        if math.isinf(high - low):
            raise MechlibError("the input can slide without end: give it a travel, from and to, to sweep.")
        for shift in (0.0, 0.5, 0.25) if path.period else (0.5, 0.25, 0.4):
            position = low + (np.arange(steps) + shift) * ((high - low) / steps)
            if not path.crossings.size or path.from_crossing(position).min() > 1e-3:
                break
        return self._solve(position, 0.0)

    @property
    def turns_fully(self) -> bool:
        """Whether the input is a crank that can go all the way round."""
        return self._path.period is not None

    @property
    def reach(self) -> Quantity:
        """The lowest and highest input position of this assembly; from 0° for a crank that turns fully."""
        path = self._path
        ends = np.array([0.0, path.period] if path.period else [path.low, path.high])
        return from_si(ends, self._chain.input_kinds[0], self.units)

    def with_link(self, number: int, **changes: Given) -> "Problem":
        """A copy with some arguments of one Link changed. New `points` join or move the old ones."""
        _check_names(changes, [*(field.name for field in fields(Link)), "weight", "radius_of_gyration"])
        chain.body_of(self._chain.bodies, link_number(number))
        old = self.links[number]
        kept = {field.name: getattr(old, field.name) for field in fields(Link)}
        if old.shape is not None and changes.keys() - {"points", "outline", "shape"}:
            kept["outline"] = old.outline or old.shape._outlines
            kept["shape"] = None
        elif old.shape is not None or changes.get("shape") is not None:
            kept |= {"mass": None, "cg": None, "inertia": None}
        for given, replaced in (("weight", "mass"), ("radius_of_gyration", "inertia")):
            kept[replaced] = None if given in changes else kept[replaced]
        with within(f"link {number}"):
            changes["points"] = {**old.points, **named_points(changes.get("points", {}))}
            link = Link(**(kept | changes))
        return self.replace(links={**self.links, number: link})

    def with_mass(self, number: int, shape: Shape) -> "Problem":
        """A copy with a shape, such as a counterweight or a flywheel, added to what one link has."""
        chain.body_of(self._chain.bodies, link_number(number))
        if not isinstance(shape, Shape):
            raise MechlibError(f"with_mass adds a shape, such as point_mass(...), not {quote(shape)}.")
        old, inertia = self.links[number], self._chain.bodies[number].inertia
        own = from_si(inertia, "inertia", self.units)
        if old.shape is not None:
            whole = old.shape + shape
        elif self._chain.bodies[number].mass:
            whole = point_mass(old.mass, old.cg, inertia=own) + shape
        elif inertia:
            return self.with_link(number, mass=shape.mass, cg=shape.cg, inertia=own + shape.inertia)
        else:
            whole = shape
        return self.with_link(number, shape=whole, outline=old.outline and (*old.outline, *shape._outlines))

    def with_input(self, **changes: Given) -> "Problem":
        """A copy with some arguments of the Input changed. At a new position it keeps its assembly."""
        _check_names(changes, [field.name for field in fields(Input)])
        with within("input"):
            drive = replace_fields(self.input, **changes)
        moved = self.replace(input=drive)
        if "position" not in changes or moved._chain.drive != self._chain.drive:
            return moved
        try:
            path = self._path
        except MechlibError:  # there was no assembly to keep
            return moved
        poses, bodies = path.poses(np.array([to_si(moved.input.position)])), self._chain.bodies
        pins = {joint.point for joint in self._chain.joints} | set(self.near or ())
        places = {k: poses[n].place(p)[0] for n in self._chain.moving for k, p in bodies[n].points.items()}
        near = {name: from_si(place, "length", self.units) for name, place in places.items() if name in pins}
        return moved.replace(near=near)

    def with_loads(self, *added: Force | Torque) -> "Problem":
        """A copy with more forces and torques."""
        return self.replace(loads=(*self.loads, *added))

    def replace(self, **changes: Any) -> "Problem":
        """A copy with some arguments of Problem changed, such as gravity=... or loads=[]."""
        _check_names(changes, [field.name for field in fields(self)])
        return replace_fields(self, **changes)

    @cached_property
    def _chain(self) -> chain.Chain:
        return chain.build(self.links, self.sliders, self.input, self.units)

    @cached_property
    def _loading(self) -> Loading:
        return build_loading(self._chain, self.loads, self.gravity, self.input.effort)

    @cached_property
    def _path(self) -> Path:
        near = {name: to_complex(place) for name, place in (self.near or {}).items()}
        return assemble(self._chain, to_si(self.input.position), near)

    @property
    def _cycle(self) -> float:
        """The angle after which the motion and the loads of a fully turning crank both repeat."""
        turns = round((self._path.period or TURN) / TURN)
        return TURN * math.lcm(turns, *(load.turns for load in self._loading.loads))

    @cached_property
    def _names(self) -> Mapping[str, Entry]:
        return catalogue(self._chain, self._loading)

    def _solve(self, at: Any, acceleration: float, table: Mapping[str, Given] | None = None) -> Result:
        position, path = np.ravel(at), self._path
        poses = path.poses(position)
        unknowns, jacobian = kinematics.factor(path, poses, position)
        state = position, to_si(self.input.velocity), acceleration
        motion = kinematics.move(self._chain, poses, unknowns, jacobian, state)
        if table is not None:
            motion = given_motion.overlay(self._chain, motion, table)
            unknowns, jacobian = kinematics.factor(path, motion.poses, position)
        forces = dynamics.balance(self._chain, self._loading, motion, unknowns, jacobian)
        solved = State(self._chain, self._loading, motion, forces, path)
        return Result(self, self.units, solved, np.shape(at))

    def _checked_input(self, drive: Input) -> Input:
        checked = replace_fields(drive)
        for name, kind in zip(("position", "velocity", "acceleration"), self._chain.input_kinds, strict=True):
            check(checked, name, scalar, kind)
        if drive.travel is not None:
            with within("travel"):
                low, high = input_positions(self._chain, drive.travel)
                if low >= high:
                    raise MechlibError("it should give the lower position first.")
        if self._chain.rotary and abs(to_si(checked.position)) > 1000 * TURN:
            raise MechlibError("the position is more than a thousand turns: check its unit.")
        return checked

    def _check_count(self, count: Any) -> None:
        most = MAX_POSITIONS * 4 // max(4, len(self.links))
        if isinstance(count, bool) or not isinstance(count, Integral) or not 1 <= int(count) <= most:
            raise MechlibError(f"the number of positions must be from 1 to {most}, not {quote(count)}.")

    def __deepcopy__(self, memo: dict) -> "Problem":
        return self  # it cannot change, so it is its own copy

    def __repr__(self) -> str:
        return f"<Problem: {self.title or 'linkage'}, {len(self.links)} links>"

    def _repr_html_(self) -> str:
        from mechlib.view.html.problems import problem_html

        return problem_html(self)


def _links(links: Any) -> Mapping[int, Link]:
    if not isinstance(links, Mapping) or not all(isinstance(link, Link) for link in links.values()):
        raise MechlibError(
            "it should map each link's number to a Link, such as {1: Link(...), 2: Link(...)}."
        )
    if len(links) > MAX_LINKS:
        raise MechlibError(f"there are {len(links)} links; the limit is {MAX_LINKS}.")
    return MappingProxyType({number: links[number] for number in sorted(map(link_number, links))})


def _parts(parts: Any, kinds: tuple[type, ...]) -> tuple:
    for part in listed(parts, MAX_LOADS):
        if not isinstance(part, kinds):
            raise MechlibError(f"{quote(part)} is not a {' or '.join(kind.__name__ for kind in kinds)}.")
    return tuple(parts)


def _gravity(value: Given) -> Quantity:
    found = quantity(value, "acceleration")
    if np.ndim(found.magnitude) == 0 and found.magnitude:
        raise MechlibError(f"{quote(value)} needs a direction, such as '9.81 m/s^2 @ -90 deg'.")
    return vector(found, "acceleration")


def _check_names(changes: Mapping[str, Any], known: Sequence[str]) -> None:
    for name in changes:
        if name not in known:
            raise MechlibError(f"there is no {quote(name)} to change; {suggest(name, known)}")


def solved_at(subject: Any, at: Given) -> Any:
    """A Problem's result `at` a position. Anything else is passed on as it is, and takes no position."""
    if isinstance(subject, Problem):
        return subject.solve(at)
    if at is not None:
        raise MechlibError("at= goes with a Problem; a result or a rotor has its position already.")
    return subject
