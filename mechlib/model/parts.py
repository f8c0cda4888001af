"""The parts of a problem, as the user states them: links, sliders, loads and the input.

Each part checks its own values and keeps them as quantities. `chain` checks how they fit together.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, InitVar, dataclass
from numbers import Integral, Real
from types import MappingProxyType
from typing import Any

from pint import Quantity

from mechlib.errors import MechlibError, quote, within
from mechlib.model.shapes import Shape, polygon
from mechlib.units.quantities import Given, from_si, quantity, scalar, system_named, system_of, to_si, vector

MAX_POINTS = 100
MAX_NAME = 60
MAX_TABLE = 5000


@dataclass(frozen=True, eq=False)
class Link:
    """A rigid link: named points and mass properties, all in the link's own frame.

    Give `mass` or `weight`, with `cg` and with `inertia` or `radius_of_gyration` (both about the CG);
    or give a `shape`; or none of them, for a massless link. `outline` is a list of polygons that
    only the pictures use.
    """

    points: Mapping[str, Given]
    _: KW_ONLY
    mass: Given = None
    cg: Given = None
    inertia: Given = None
    shape: Shape | None = None
    outline: Sequence[Sequence[Given]] = ()
    weight: InitVar[Given] = None
    radius_of_gyration: InitVar[Given] = None

    def __post_init__(self, weight: Given, radius_of_gyration: Given) -> None:
        check(self, "points", named_points)
        if not self.points:
            raise MechlibError("a link needs at least one point.")
        check(self, "outline", lambda polygons: tuple(polygon(p) for p in listed(polygons, MAX_POINTS)))
        if self.shape is not None:
            self._take_shape(self.mass, self.cg, self.inertia, weight, radius_of_gyration)
        if weight is not None:
            if self.mass is not None:
                raise MechlibError("give a link's mass or its weight, not both.")
            object.__setattr__(self, "mass", weight)
        check(self, "mass", scalar, "mass", "zero", optional=True)
        check(self, "cg", vector, "length", optional=True)
        if radius_of_gyration is not None:
            self._take_gyration(radius_of_gyration)
        check(self, "inertia", scalar, "inertia", "zero", optional=True)
        if self.cg is None and self.mass is not None and self.mass.magnitude:
            if len(self.points) > 1:
                raise MechlibError("a link with mass needs a cg, the place of its centre of gravity.")
            object.__setattr__(self, "cg", *self.points.values())

    def _take_shape(self, *others: Given) -> None:
        if not isinstance(self.shape, Shape):
            raise MechlibError("shape should come from bar(), rod(), disc(), plate() or point_mass().")
        if any(other is not None for other in others):
            raise MechlibError("a shape sets the link's mass, cg and inertia: give it or them, not both.")
        for name in ("mass", "cg", "inertia"):
            object.__setattr__(self, name, getattr(self.shape, name))

    def _take_gyration(self, radius: Given) -> None:
        if self.mass is None or self.inertia is not None:
            raise MechlibError("a radius of gyration goes with a mass or weight, in place of the inertia.")
        with within("radius_of_gyration"):
            inertia = to_si(self.mass) * to_si(scalar(radius, "length", "zero")) ** 2
        object.__setattr__(self, "inertia", from_si(inertia, "inertia", system_of(self.mass)))


# These two are only ways to give mass and inertia. Left on the class, they would read as None.
del Link.weight, Link.radius_of_gyration  # type: ignore[attr-defined]


@dataclass(frozen=True, eq=False, kw_only=True)
class Slider:
    """`point` of `link` moves on the line of link `guide` that passes `through` a point at `angle`.

    The link keeps its x axis along that line, unless it `turns`: then it is a pin in a slot.
    `friction` is the Coulomb coefficient.
    """

    guide: int
    through: str
    link: int
    point: str
    angle: Given = 0
    friction: float = 0.0
    turns: bool = False

    def __post_init__(self) -> None:
        check(self, "guide", link_number)
        check(self, "link", link_number)
        check(self, "through", point_name)
        check(self, "point", point_name)
        check(self, "angle", scalar, "angle")
        check(self, "friction", _coefficient)
        check(self, "turns", flag)
        if self.guide == self.link:
            raise MechlibError(f"link {self.link} cannot slide on itself.")


@dataclass(frozen=True, eq=False)
class Force:
    """A force on `link` at `point`: one `value`, or a `table` of (input position, value) rows.

    Its direction is global, or in the link's own frame if it `follows` the link. It can be limited to
    input positions `between` two values, and to the stroke on which its point is `moving` towards an
    angle. With `point_on`, it acts wherever that other link's point is, like a cable on an arc.
    """

    link: int
    point: str
    value: Given = None
    _: KW_ONLY
    follows: bool = False
    table: Sequence[tuple[Given, Given]] | None = None
    between: Given = None
    moving: Given = None
    point_on: int | None = None

    def __post_init__(self) -> None:
        _check_load(self, lambda value: vector(value, "force"))
        check(self, "point", point_name)
        check(self, "follows", flag)
        check(self, "moving", scalar, "angle", optional=True)
        check(self, "point_on", link_number, optional=True)


@dataclass(frozen=True, eq=False)
class Torque:
    """A torque on `link`, counter-clockwise positive: one `value`, or a `table` as for a force.

    It can be limited to input positions `between` two values, and to the link `moving` "cw" or "ccw".
    """

    link: int
    value: Given = None
    _: KW_ONLY
    table: Sequence[tuple[Given, Given]] | None = None
    between: Given = None
    moving: str | None = None

    def __post_init__(self) -> None:
        _check_load(self, lambda value: scalar(value, "torque"))
        if self.moving not in (None, "cw", "ccw"):
            raise MechlibError(f"a torque's moving is 'cw' or 'ccw', not {quote(self.moving)}.")


@dataclass(frozen=True, eq=False)
class Effort:
    """A force of unknown size that drives the linkage in place of a motor, such as a hand on a lever.

    It acts on `link` at `point` towards `angle`, which is measured on the link if it `follows` it.
    """

    link: int
    point: str
    angle: Given
    _: KW_ONLY
    follows: bool = False

    def __post_init__(self) -> None:
        check(self, "link", link_number)
        check(self, "point", point_name)
        check(self, "angle", scalar, "angle")
        check(self, "follows", flag)


@dataclass(frozen=True, eq=False)
class Input:
    """The driven `joint`, as its two links (i, j), and its motion.

    At a pin the position is the angle of j from i; at a slider, the distance from `through`.
    `travel` limits a sweep to part of the reach. `point` tells apart two joints of the same links.
    """

    joint: Sequence[int]
    position: Given
    velocity: Given = 0
    acceleration: Given = 0
    _: KW_ONLY
    travel: Given = None
    effort: Effort | None = None
    point: str | None = None

    def __post_init__(self) -> None:
        check(self, "joint", lambda pair: tuple(link_number(n) for n in _pair(pair, "two link numbers")))
        check(self, "point", point_name, optional=True)
        check(self, "travel", _interval, optional=True)
        if not isinstance(self.effort, Effort | None):
            raise MechlibError(f"effort should be an Effort, not {quote(self.effort)}.")
        # Whether these are angles or lengths depends on the joint, so the problem checks their units.
        for name in ("position", "velocity", "acceleration"):
            check(self, name, quantity)


def check(part: object, field: str, read: Callable[..., Any], *args: Any, optional: bool = False) -> None:
    """Replace a field of a frozen dataclass with its checked form."""
    value = getattr(part, field)
    if not (optional and value is None):
        with within(field):
            object.__setattr__(part, field, read(value, *args))


def check_units_and_title(problem: Any, places: Sequence[Quantity]) -> None:
    """The two labels of a Problem or a Rotor. Units left out are those of its `places`."""
    check(problem, "units", lambda name: system_of(*places) if name == "" else system_named(name))
    if not isinstance(problem.title, str):
        raise MechlibError(f"the title should be text, not {quote(problem.title)}.")


def named_points(points: Any) -> Mapping[str, Quantity]:
    if not isinstance(points, Mapping):
        raise MechlibError(f"{quote(points)} should give each point a name and a place, such as A = '4 in'.")
    if len(points) > MAX_POINTS:
        raise MechlibError(f"there are {len(points)} points; the limit is {MAX_POINTS}.")
    checked = {}
    for name, place in points.items():
        with within(point_name(name)):
            checked[name] = vector(place, "length")
    return MappingProxyType(checked)


def point_name(name: Any) -> str:
    if not isinstance(name, str) or not name.strip() or name.isdigit() or not name.isprintable():
        raise MechlibError(f"{quote(name)} cannot name a point: use text such as 'A' or 'O2'.")
    if len(name) > MAX_NAME:
        raise MechlibError(f"{quote(name)} is too long for a name (the limit is {MAX_NAME} characters).")
    return name


def link_number(number: Any) -> int:
    if isinstance(number, bool) or not isinstance(number, Integral) or not 1 <= int(number) <= 999:
        raise MechlibError(f"{quote(number)} is not a link number: use a whole number from 1 to 999.")
    return int(number)


def flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise MechlibError(f"{quote(value)} should be true or false.")
    return value


def listed(items: Any, most: int) -> tuple:
    if not isinstance(items, list | tuple):
        raise MechlibError(f"{quote(items)} should be a list.")
    if len(items) > most:
        raise MechlibError(f"there are {len(items)} entries; the limit is {most}.")
    return tuple(items)


def _pair(value: Any, of: str) -> tuple:
    if isinstance(value, Quantity) and getattr(value.magnitude, "shape", None) == (2,):
        return tuple(value)
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise MechlibError(f"{quote(value)} should be {of}.")
    return tuple(value)


def _interval(value: Any) -> tuple[Quantity, ...]:
    return tuple(quantity(end) for end in _pair(value, "two input positions, from and to"))


def _coefficient(value: Any) -> float:
    if isinstance(value, Quantity) and value.unitless:
        value = value.magnitude
    if isinstance(value, bool) or not isinstance(value, Real) or value < 0 or not value < 1e3:
        raise MechlibError(f"{quote(value)} should be a plain number from zero up, such as 0.2.")
    return math.fabs(value)


def _check_load(load: Force | Torque, read: Callable[[Given], Quantity]) -> None:
    def rows(table: Any) -> tuple[tuple[Quantity, Quantity], ...]:
        pairs = [_pair(row, "an input position and a value") for row in listed(table, MAX_TABLE)]
        if len(pairs) < 2:
            raise MechlibError("it needs at least two rows.")
        return tuple((quantity(position), read(value)) for position, value in pairs)

    check(load, "link", link_number)
    if isinstance(load, Force) and load.value is None and load.table is None:
        raise MechlibError("a force needs its link, its point and then a value, such as '40 N @ -30 deg'.")
    if (load.value is None) == (load.table is None):
        raise MechlibError("a load needs a value or a table, and not both.")
    check(load, "value", read, optional=True)
    check(load, "table", rows, optional=True)
    check(load, "between", _interval, optional=True)
