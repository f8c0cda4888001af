"""The parts of a problem, as the user states them: links, sliders, loads and the input.

A link has mass m and inertia IG about its centre of gravity, or what gives them:

    m = W / g          from its weight W
    IG = m k²          from its radius of gyration k

Each part checks its own values and keeps them as quantities. solver/chain checks how they fit together.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, InitVar, dataclass
from typing import Any

from pint import Quantity

from mechlib.errors import MechlibError, quote, within
from mechlib.model.fields import (
    MAX_POINTS,
    check_field,
    coefficient,
    interval,
    limited_list,
    link_number,
    named_points,
    pair_of,
    point_name,
    polygon,
    true_or_false,
)
from mechlib.model.shapes import Shape
from mechlib.units.quantities import Given, quantity, scalar, vector
from mechlib.units.si import from_si, system_of, to_si

MAX_TABLE = 5000


@dataclass(frozen=True, eq=False)
class Link:
    """A rigid link: named points and mass properties, all in the link's own frame.

    Give a `mass` or `weight`, with a `cg` and an `inertia` or `radius_of_gyration`; or give a `shape`;
    or give none of them, for a massless link. A mass with no inertia is concentrated at its CG: IG = 0.

    Parameters
    ----------
    points : dict of str to length vector
        The place of each point. One value, such as "4 in", lies on the link's x axis. A name that two
        links share is a pin between them.
    mass : mass, optional
        Such as "2 kg" or "0.02 blob". A blob is 1 lbf·s²/in, the mass that weighs 386.09 lbf.
    cg : length vector, optional
        The place of the centre of gravity. A link of one point has it there unless you say otherwise.
    inertia : inertia, optional
        The moment of inertia about the CG, such as "0.2 blob*in^2".
    shape : Shape, optional
        From `bar`, `rod`, `disc`, `plate` or `point_mass`. It sets the mass, the CG and the inertia.
    outline : list of lists of length vectors, optional
        The corners of polygons that only the pictures use.
    weight : force, optional
        In place of the mass.
    radius_of_gyration : length, optional
        About the CG, in place of the inertia.

    Examples
    --------
    >>> import mechlib as ml
    >>> rod = ml.Link({"A": "0 m", "B": "1 m"}, mass="2 kg", cg="0.4 m", radius_of_gyration="0.3 m")
    >>> print(ml.text(rod.inertia))
    0.18 kg·m²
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
        check_field(self, "points", named_points)
        if not self.points:
            raise MechlibError("a link needs at least one point.")
        check_field(self, "outline", _polygons)
        if self.shape is not None:
            self._take_shape(self.mass, self.cg, self.inertia, weight, radius_of_gyration)
        if weight is not None:
            if self.mass is not None:
                raise MechlibError("give a link's mass or its weight, not both.")
            object.__setattr__(self, "mass", weight)
        check_field(self, "mass", scalar, "mass", "not negative", optional=True)
        check_field(self, "cg", vector, "length", optional=True)
        if radius_of_gyration is not None:
            self._take_gyration(radius_of_gyration)
        check_field(self, "inertia", scalar, "inertia", "not negative", optional=True)
        if self.cg is None and self.mass is not None and self.mass.magnitude:
            if len(self.points) > 1:
                raise MechlibError("a link with mass needs a cg, the place of its centre of gravity.")
            (only_point,) = self.points.values()
            object.__setattr__(self, "cg", only_point)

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
            inertia = to_si(self.mass) * to_si(scalar(radius, "length", "not negative")) ** 2
        object.__setattr__(self, "inertia", from_si(inertia, "inertia", system_of(self.mass)))


# These two are only ways to give mass and inertia. Left on the class, they would read as None.
del Link.weight, Link.radius_of_gyration  # type: ignore[attr-defined]


@dataclass(frozen=True, eq=False, kw_only=True)
class Slider:
    """A sliding joint: a point of one link moves along a straight line on another.

    Parameters
    ----------
    guide : int
        The number of the link that carries the line; 1 is the ground.
    through : str
        The point of the guide that the line passes through. The sliding is measured from it.
    link : int
        The number of the link that slides.
    point : str
        The point of that link which stays on the line.
    angle : angle, default 0
        The direction of the line, in the guide's own frame.
    friction : float, default 0
        The coefficient of Coulomb friction, a plain number. It opposes the sliding. If the input is at
        rest, it opposes a start in the direction of the input's acceleration, or else a forward one.
    turns : bool, default False
        Whether the link is free to turn, as a pin in a slot is. If not, its x axis stays along the line.

    Examples
    --------
    A block of 2 kg is pushed up a rough slope of 30° at a steady speed:

    >>> import mechlib as ml
    >>> slope = ml.Slider(guide=1, through="O", link=2, point="B", angle="30 deg", friction=0.2)
    >>> problem = ml.Problem(
    ...     {1: ml.Link({"O": "0 m"}), 2: ml.Link({"B": "0 m"}, mass="2 kg")},
    ...     ml.Input((1, 2), "1 m", "1 m/s"),
    ...     sliders=[slope],
    ...     gravity="10 m/s^2 @ -90 deg",
    ... )
    >>> print(ml.text(problem.solve()["drive"]))
    13.464 N
    """

    guide: int
    through: str
    link: int
    point: str
    angle: Given = 0
    friction: float = 0.0
    turns: bool = False

    def __post_init__(self) -> None:
        check_field(self, "guide", link_number)
        check_field(self, "link", link_number)
        check_field(self, "through", point_name)
        check_field(self, "point", point_name)
        check_field(self, "angle", scalar, "angle")
        check_field(self, "friction", coefficient)
        check_field(self, "turns", true_or_false)
        if self.guide == self.link:
            raise MechlibError(f"link {self.link} cannot slide on itself.")


@dataclass(frozen=True, eq=False)
class Force:
    """A known force on a link. Add it to a problem with ``problem.with_loads``.

    Parameters
    ----------
    link : int
        The number of the link that it acts on.
    point : str
        The point where it acts. "G3" is the CG of link 3. If that link has no mass and no `cg`, G3 is the
        mean of its points, and moves when you add one.
    value : force vector, optional
        Such as "40 lbf @ -30 deg" or ["3 N", "-4 N"]. Give this or a `table`.
    follows : bool, default False
        Whether its direction is measured on the link, and so turns with it.
    table : list of (input position, force vector), optional
        A force that changes, along straight lines from row to row. An input position is an angle for a
        crank, and a length for a slider. The rows must cover every position at which the force acts.
    between : pair of input positions, optional
        It acts only from the first to the second.
    moving : angle, optional
        It acts only on the stroke on which its point moves towards this direction.
    point_on : int, optional
        The link that carries `point`, if that is not `link`. The force then acts wherever that point
        is, like a cable on an arc.

    Examples
    --------
    >>> import mechlib as ml
    >>> press = ml.slider_crank("0.1 m", "0.4 m", position="90 deg", velocity="60 rpm")
    >>> press = press.with_loads(ml.Force(4, "B", "500 N @ 0 deg"))
    >>> print(ml.text(press.solve()["T12"]))
    50 N·m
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
        check_field(self, "point", point_name)
        check_field(self, "follows", true_or_false)
        check_field(self, "moving", scalar, "angle", optional=True)
        check_field(self, "point_on", link_number, optional=True)


@dataclass(frozen=True, eq=False)
class Torque:
    """A known torque on a link. Add it to a problem with ``problem.with_loads``.

    Parameters
    ----------
    link : int
        The number of the link that it acts on.
    value : torque, optional
        Counter-clockwise is positive: "-25 N*m" is the same as "25 N*m cw". Give this or a `table`.
    table : list of (input position, torque), optional
        A torque that changes, along straight lines from row to row. An input position is an angle for a
        crank, and a length for a slider. The rows must cover every position at which the torque acts.
    between : pair of input positions, optional
        It acts only from the first to the second.
    moving : {"cw", "ccw"}, optional
        It acts only while its link turns that way.

    Examples
    --------
    A parallelogram passes a torque on unchanged:

    >>> import mechlib as ml
    >>> linkage = ml.fourbar("1 m", "3 m", "1 m", "3 m", position="60 deg")
    >>> linkage = linkage.with_loads(ml.Torque(4, "25 N*m cw"))
    >>> print(ml.text(linkage.solve()["T12"]))
    25 N·m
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

    Give it to the `Input`. In the result, "drive" is its size and "Fe" the vector.

    Parameters
    ----------
    link : int
        The number of the link that it acts on.
    point : str
        The point where it acts.
    angle : angle
        The direction in which it is counted as positive.
    follows : bool, default False
        Whether `angle` is measured on the link, and so turns with it.

    Examples
    --------
    A hand 2 m from the pivot lifts a load 0.5 m from it:

    >>> import mechlib as ml
    >>> lever = ml.Problem(
    ...     {1: ml.Link({"O": "0 m"}), 2: ml.Link({"O": "0 m", "L": "0.5 m", "H": "2 m"})},
    ...     ml.Input((1, 2), "0 deg", effort=ml.Effort(2, "H", "90 deg")),
    ...     loads=[ml.Force(2, "L", "400 N @ -90 deg")],
    ... )
    >>> print(ml.text(lever.solve()["drive"]))
    100 N
    """

    link: int
    point: str
    angle: Given
    _: KW_ONLY
    follows: bool = False

    def __post_init__(self) -> None:
        check_field(self, "link", link_number)
        check_field(self, "point", point_name)
        check_field(self, "angle", scalar, "angle")
        check_field(self, "follows", true_or_false)


@dataclass(frozen=True, eq=False)
class Input:
    """The driven joint, and its motion.

    Parameters
    ----------
    joint : pair of int
        The two links (i, j) that the joint connects. (1, 2) drives link 2 from the ground.
    position : angle or length
        At a pin, the angle of link j from link i. At a slider, the distance along the guide.
    velocity : angular velocity or velocity, default 0
        The rate of the position, such as "800 rpm" or "2 m/s".
    acceleration : angular acceleration or acceleration, default 0
        The rate of the velocity.
    travel : pair of angles or of lengths, optional
        The lowest and highest position of a sweep, if it is not to cover the whole reach.
    effort : Effort, optional
        A force that drives the linkage, in place of a motor at this joint.
    point : str, optional
        The driven joint's point, if the two links share more than one joint.

    Examples
    --------
    >>> import mechlib as ml
    >>> wheel = ml.Problem(
    ...     {1: ml.Link({"O": "0 m"}), 2: ml.Link({"O": "0 m"}, inertia="3 kg*m^2")},
    ...     ml.Input((1, 2), "0 deg", "100 rpm", "5 rad/s^2"),
    ... )
    >>> print(ml.text(wheel.solve()["T12"]))
    15 N·m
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
        check_field(self, "joint", _two_links)
        check_field(self, "point", point_name, optional=True)
        check_field(self, "travel", interval, optional=True)
        if not isinstance(self.effort, Effort | None):
            raise MechlibError(f"effort should be an Effort, not {quote(self.effort)}.")
        # Whether these are angles or lengths depends on the joint, so the problem checks their units.
        for name in ("position", "velocity", "acceleration"):
            check_field(self, name, quantity)


def _polygons(polygons: Any) -> tuple[tuple[Quantity, ...], ...]:
    return tuple(polygon(corners) for corners in limited_list(polygons, MAX_POINTS))


def _two_links(pair: Any) -> tuple[int, ...]:
    return tuple(link_number(number) for number in pair_of(pair, "two link numbers"))


def _check_load(load: Force | Torque, read_value: Callable[[Given], Quantity]) -> None:
    """Check the fields that a force and a torque share."""
    check_field(load, "link", link_number)
    if isinstance(load, Force) and load.value is None and load.table is None:
        raise MechlibError("a force needs its link, its point and then a value, such as '40 N @ -30 deg'.")
    if (load.value is None) == (load.table is None):
        raise MechlibError("a load needs a value or a table, and not both.")
    check_field(load, "value", read_value, optional=True)
    check_field(load, "table", _table_rows, read_value, optional=True)
    check_field(load, "between", interval, optional=True)


def _table_rows(table: Any, read_value: Callable[[Given], Quantity]) -> tuple[tuple[Quantity, Quantity], ...]:
    rows = [pair_of(row, "an input position and a value") for row in limited_list(table, MAX_TABLE)]
    if len(rows) < 2:
        raise MechlibError("it needs at least two rows.")
    return tuple((quantity(position), read_value(value)) for position, value in rows)
