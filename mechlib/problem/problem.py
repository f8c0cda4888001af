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

from mechlib.display import ShownAsHtml
from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.model.fields import check_field, check_units_and_title, limited_list, link_number, named_points
from mechlib.model.parts import Force, Input, Link, Slider, Torque
from mechlib.model.shapes import Shape, outlines_of, point_mass
from mechlib.problem.given_motion import with_given_motion
from mechlib.problem.names import Formula, formulas_by_name
from mechlib.problem.result import Result
from mechlib.solver.chain import Chain, Poses, body_of, build_chain
from mechlib.solver.linkage import Linkage
from mechlib.solver.loads import build_loading, input_positions
from mechlib.units.quantities import Given, quantity, scalar, vector
from mechlib.units.si import TURN, Array, from_si, to_complex, to_si

MAX_LINKS = 60
MAX_LOADS = 200
MAX_POSITIONS = 2_000_000  # for a fourbar; fewer in proportion for more links


@dataclass(frozen=True, eq=False, repr=False)
class Problem(ShownAsHtml):
    """A planar linkage of one degree of freedom, with its loads and its input.

    A problem never changes: `with_link` and the like return a new one. For the usual linkages, start from
    `fourbar`, `slider_crank` or `inverted_slider_crank`.

    Parameters
    ----------
    links : dict of int to Link
        Link 1 is the ground. A point name that two links share is a pin between them.
    input : Input
        The driven joint, and its motion.
    sliders : list of Slider, optional
        The sliding joints.
    loads : list of Force and Torque, optional
        The known loads.
    gravity : acceleration vector, optional
        Such as "9.81 m/s^2 @ -90 deg". Left out, the links have mass but no weight.
    near : dict of str to length vector, optional
        Rough places of some points at the input position, in the ground's frame. They pick the assembly
        if the links fit together in more than one way.
    title : str, optional
        Shown over its tables and pictures.
    units : {"SI", "ips", "fps"}, optional
        The system of its results. Left out, it is that of the link lengths.

    Examples
    --------
    An arm of 2 kg, with its CG 0.5 m from the pivot, is held level:

    >>> import mechlib as ml
    >>> problem = ml.Problem(
    ...     {1: ml.Link({"O": "0 m"}), 2: ml.Link({"O": "0 m"}, mass="2 kg", cg="0.5 m")},
    ...     ml.Input((1, 2), "0 deg"),
    ...     gravity="9.81 m/s^2 @ -90 deg",
    ... )
    >>> print(ml.text(problem.solve()["T12"]))
    9.81 N·m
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
        check_field(self, "links", _links)
        check_field(self, "sliders", _parts, (Slider,))
        check_field(self, "loads", _parts, (Force, Torque))
        check_field(self, "gravity", _gravity, optional=True)
        check_field(self, "near", lambda near: named_points({} if near is None else near))
        places = [place for link in self.links.values() for place in link.points.values()]
        check_units_and_title(self, places)
        if not isinstance(self.input, Input):
            raise MechlibError(f"input should be an Input, not {quote(self.input)}.")
        if not 1e-9 < self._chain.size < 1e9:
            raise MechlibError("the linkage is too small or too large to be a machine: check its units.")
        check_field(self, "input", self._checked_input)
        with within("near"):
            for name in self.near or ():
                self._chain.owner(name)
        _ = self._linkage  # building it checks the loads

    def solve(self, at: Given = None, *, motion: Mapping[str, Given] | None = None) -> Result:
        """The motion and the forces at one input position, or at many.

        Parameters
        ----------
        at : angle or length, or an array of them, optional
            The input position: an angle for a crank, a length for a slider. Left out, it is the stated one.
        motion : dict of str to value, optional
            Values from a table, to use in place of the computed ones: ``{"alpha3": "-2.4 rad/s^2"}``. For
            a link such as 3, give the angle theta3, its rates omega3 and alpha3, or the vectors vG3 and aG3.
            For a point such as P, give the velocity vector vP. The rest stays as computed.

        Returns
        -------
        Result
            Every quantity by its name, such as "T12", "F32" or "alpha3".

        Examples
        --------
        >>> import mechlib as ml
        >>> problem = ml.example("11-3a")
        >>> print(ml.text(problem.solve()["T12"]))
        98.698 lbf·in
        >>> print(ml.text(problem.solve(at="0 deg")["RB"]))
        (16, 0) in
        """
        with within("at"):
            position = to_si(self.input.position if at is None else quantity(at, self._chain.position_kind))
        self._check_count(np.size(position))
        return self._solve(position, to_si(self.input.acceleration), motion)

    def sweep(self, steps: int = 360) -> Result:
        """A whole cycle at steady speed. Any acceleration of the input is left out.

        It covers the input's `travel`, if one is given. Otherwise a crank that turns fully goes from 0°
        until its motion and its loads repeat, which may take two turns. Any other input covers its reach.

        Parameters
        ----------
        steps : int, default 360
            The number of input positions. They are equally spaced, and stay half a step clear of toggles
            and change points.

        Returns
        -------
        Result
            Every quantity as an array, with one entry for each position in ``result["input"]``.

        Examples
        --------
        >>> import mechlib as ml
        >>> cycle = ml.slider_crank("4 in", "12 in", position="45 deg", velocity="10 rad/s").sweep()
        >>> print(ml.text(cycle["RBx"].min()), ml.text(cycle["RBx"].max()))
        8 in 16 in
        """
        self._check_count(steps)
        branch = self._linkage.branch
        if self.input.travel is not None:
            low, high = input_positions(self._chain, self.input.travel)
            return self._solve(np.linspace(low, high, steps), 0.0)
        if branch.period:
            low, high, shifts = 0.0, self._linkage.cycle, (0.0, 0.5, 0.25)
        else:  # each end is a toggle
            low, high, shifts = branch.low, branch.high, (0.5, 0.25, 0.4)
        if math.isinf(high - low):
            raise MechlibError("the input can slide without end: give it a travel, from and to, to sweep.")
        for shift in shifts:  # the part of a step by which the first position lies past `low`
            position = low + (np.arange(steps) + shift) * ((high - low) / steps)
            if not branch.change_points.size or branch.distance_to_change_point(position).min() > 1e-3:
                break
        return self._solve(position, 0.0)

    @property
    def turns_fully(self) -> bool:
        """Whether the input is a crank that can go all the way round.

        Examples
        --------
        >>> import mechlib as ml
        >>> ml.fourbar("2 in", "7 in", "9 in", "6 in", position="30 deg").turns_fully
        True
        """
        return self._linkage.branch.period is not None

    @property
    def reach(self) -> Quantity:
        """The lowest and highest input position of this assembly; from 0° for a crank that turns fully.

        Examples
        --------
        A rod that is half as long as its crank:

        >>> import mechlib as ml
        >>> print(ml.text(ml.slider_crank("2 m", "1 m", position="0 deg").reach))
        (-30, 30)°
        """
        branch = self._linkage.branch
        ends = [0.0, branch.period] if branch.period else [branch.low, branch.high]
        return from_si(np.array(ends), self._chain.position_kind, self.units)

    def with_link(self, number: int, **changes: Given) -> "Problem":
        """A copy with some arguments of one link changed.

        Parameters
        ----------
        number : int
            The link's number.
        **changes
            Any arguments of `Link`: `mass` or `weight` (a force), `cg` (a length vector), `inertia` or
            `radius_of_gyration` (a length), `shape`, `outline`. New `points` join or move the old ones.
            Places are in the link's own frame. A link that has never been given an inertia has IG = 0.

        Returns
        -------
        Problem
            The changed copy.

        Examples
        --------
        >>> import mechlib as ml
        >>> engine = ml.slider_crank("0.1 m", "0.4 m", position="0 deg", velocity="100 rad/s")
        >>> engine = engine.with_link(4, mass="2 kg")
        >>> print(ml.text(engine.solve()["Fs"]))
        (2500, 0) N

        To load a new point of a link, name the point first. This P is 3 m from A, at 30° to the line AB:

        >>> linkage = ml.fourbar("1 m", "4 m", "1 m", "4 m", position="90 deg")
        >>> linkage = linkage.with_link(3, points={"P": "3 m @ 30 deg"}).with_loads(ml.Force(3, "P", "50 N"))
        >>> print(ml.text(linkage.solve()["T12"]))
        50 N·m
        """
        _check_names(changes, [*(field.name for field in fields(Link)), "weight", "radius_of_gyration"])
        body_of(self._chain.bodies, link_number(number))
        old = self.links[number]
        with within(f"link {number}"):
            arguments = _kept_arguments(old, changes) | changes
            arguments["points"] = {**old.points, **named_points(changes.get("points", {}))}
            link = Link(**arguments)
        return self.replace(links={**self.links, number: link})

    def with_mass(self, number: int, shape: Shape) -> "Problem":
        """A copy with a shape, such as a counterweight or a flywheel, added to what one link has.

        Parameters
        ----------
        number : int
            The link's number.
        shape : Shape
            From `point_mass`, `disc`, `bar`, `rod` or `plate`, placed in the link's own frame.

        Returns
        -------
        Problem
            The copy, with that link's mass, CG and inertia worked out again.

        Examples
        --------
        >>> import mechlib as ml
        >>> engine = ml.slider_crank("0.1 m", "0.4 m", position="0 deg").with_link(2, mass="1 kg", cg="0.1 m")
        >>> crank = engine.with_mass(2, ml.point_mass("1 kg", at="-0.1 m")).links[2]
        >>> print(ml.text(crank.mass), ml.text(crank.cg))
        2 kg (0, 0) m
        """
        body = body_of(self._chain.bodies, link_number(number))
        if not isinstance(shape, Shape):
            raise MechlibError(f"with_mass adds a shape, such as point_mass(...), not {quote(shape)}.")
        old = self.links[number]
        old_inertia = from_si(body.inertia, "inertia", self.units)
        if old.shape is not None:
            whole = old.shape + shape
        elif body.mass:
            whole = point_mass(old.mass, old.cg, inertia=old_inertia) + shape
        elif body.inertia:  # an inertia with no mass, which no shape can stand for
            return self.with_link(number, mass=shape.mass, cg=shape.cg, inertia=old_inertia + shape.inertia)
        else:
            whole = shape
        outline = (*old.outline, *outlines_of(shape)) if old.outline else ()
        return self.with_link(number, shape=whole, outline=outline)

    def with_input(self, **changes: Given) -> "Problem":
        """A copy with some arguments of the input changed. At a new position it keeps its assembly.

        Parameters
        ----------
        **changes
            Any arguments of `Input`, such as `position` (an angle, or a length for a slider), `velocity`,
            `acceleration` or `travel`.

        Returns
        -------
        Problem
            The changed copy.

        Examples
        --------
        >>> import mechlib as ml
        >>> faster = ml.example("11-3a").with_input(position="90 deg", velocity="20 rad/s")
        >>> print(ml.text(faster.solve()["vB"]))
        (-80, 0) in/s
        """
        _check_names(changes, [field.name for field in fields(Input)])
        with within("input"):
            changed = replace_fields(self.input, **changes)
        moved = self.replace(input=changed)
        if "position" not in changes or moved._chain.drive != self._chain.drive:  # noqa: SLF001
            return moved
        try:
            branch = self._linkage.branch
        except MechlibError:  # there was no assembly to keep
            return moved
        return moved.replace(near=self._near(branch.poses(np.array([to_si(moved.input.position)]))))

    def with_loads(self, *added: Force | Torque) -> "Problem":
        """A copy with more forces and torques.

        Parameters
        ----------
        *added : Force or Torque
            The loads to add. To take loads away, use ``replace(loads=...)``.

        Returns
        -------
        Problem
            The loaded copy.

        Examples
        --------
        >>> import mechlib as ml
        >>> press = ml.slider_crank("0.1 m", "0.4 m", position="90 deg")
        >>> press = press.with_loads(ml.Force(4, "B", "500 N"), ml.Torque(2, "10 N*m cw"))
        >>> print(ml.text(press.solve()["T12"]))
        60 N·m
        """
        return self.replace(loads=(*self.loads, *added))

    def replace(self, **changes: Any) -> "Problem":
        """A copy with some arguments of `Problem` changed.

        Parameters
        ----------
        **changes
            Any arguments of `Problem`, such as `gravity` (an acceleration vector), `loads` or `units`.

        Returns
        -------
        Problem
            The changed copy.

        Examples
        --------
        >>> import mechlib as ml
        >>> problem = ml.example("11-3a").replace(gravity="386 in/s^2 @ -90 deg")
        >>> print(ml.text(problem.solve()["W4"]))
        (0, -23.16) lbf
        """
        _check_names(changes, [field.name for field in fields(self)])
        return replace_fields(self, **changes)

    @cached_property
    def _chain(self) -> Chain:
        return build_chain(self.links, self.sliders, self.input, self.units)

    @cached_property
    def _linkage(self) -> Linkage:
        return Linkage(
            self._chain,
            build_loading(self._chain, self.loads, self.gravity, self.input.effort),
            start=to_si(self.input.position),
            speed=to_si(self.input.velocity),
            near={name: to_complex(place) for name, place in (self.near or {}).items()},
        )

    @cached_property
    def _formulas(self) -> Mapping[str, Formula]:
        return formulas_by_name(self._chain, self._linkage.loading)

    def _solve(self, at: Array, acceleration: float, table: Mapping[str, Given] | None = None) -> Result:
        position, linkage = np.ravel(at), self._linkage
        if table is None:
            solution = linkage.solve(position, acceleration)
        else:
            motion = with_given_motion(self._chain, linkage.motion(position, acceleration), table)
            solution = linkage.solve_with(motion, position)
        return Result(self, self.units, solution, self._formulas, np.shape(at))

    def _near(self, poses: Poses) -> dict[str, Quantity]:
        """The `near` that picks the assembly in `poses`: the joints, and the points that it named before."""
        wanted = {joint.point for joint in self._chain.joints} | set(self.near or ())
        near = {}
        for link in self._chain.moving:
            for name, local in self._chain.bodies[link].points.items():
                if name in wanted:
                    near[name] = from_si(poses[link].place(local)[0], "length", self.units)
        return near

    def _checked_input(self, given: Input) -> Input:
        checked = replace_fields(given)
        for name, kind in zip(("position", "velocity", "acceleration"), self._chain.input_kinds, strict=True):
            check_field(checked, name, scalar, kind)
        if given.travel is not None:
            with within("travel"):
                low, high = input_positions(self._chain, given.travel)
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


def _kept_arguments(link: Link, changes: Mapping[str, Given]) -> dict[str, Any]:
    """The arguments that would make `link` again, less those that the `changes` stand in for."""
    kept = {field.name: getattr(link, field.name) for field in fields(Link)}
    changes_mass = bool(changes.keys() - {"points", "outline", "shape"})
    if link.shape is not None and changes_mass:  # from now on the shape is only how the link looks
        kept["outline"] = link.outline or outlines_of(link.shape)
        kept["shape"] = None
    elif link.shape is not None or changes.get("shape") is not None:
        kept["mass"] = kept["cg"] = kept["inertia"] = None
    if "weight" in changes:
        kept["mass"] = None
    if "radius_of_gyration" in changes:
        kept["inertia"] = None
    return kept


def _links(links: Any) -> Mapping[int, Link]:
    if not isinstance(links, Mapping) or not all(isinstance(link, Link) for link in links.values()):
        raise MechlibError(
            "it should map each link's number to a Link, such as {1: Link(...), 2: Link(...)}."
        )
    if len(links) > MAX_LINKS:
        raise MechlibError(f"there are {len(links)} links; the limit is {MAX_LINKS}.")
    return MappingProxyType({number: links[number] for number in sorted(map(link_number, links))})


def _parts(parts: Any, kinds: tuple[type, ...]) -> tuple:
    for part in limited_list(parts, MAX_LOADS):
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
