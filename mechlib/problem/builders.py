"""The usual linkages in one line. Each works out roughly where B is, to pick the assembly."""

import cmath
import math

from pint import Quantity

from mechlib.errors import within
from mechlib.model.fields import true_or_false
from mechlib.model.parts import Input, Link, Slider
from mechlib.problem.problem import Problem
from mechlib.units.quantities import Given, argument, polar
from mechlib.units.si import from_si, system_of, to_si


def fourbar(
    a: Given,
    b: Given,
    c: Given,
    d: Given,
    *,
    position: Given,
    velocity: Given = 0,
    acceleration: Given = 0,
    crossed: bool = False,
    ground_angle: Given = 0,
    title: str = "Fourbar",
) -> Problem:
    """A fourbar linkage, without mass or loads. Add those with ``with_link`` and ``with_loads``.

    Link 2 is the crank from O2, at the origin, to A. Link 3 is the coupler from A to B, and link 4 the
    rocker from O4 to B. Each link's own frame has its origin at its first pin, and its x axis
    towards its second.

    Parameters
    ----------
    a, b, c, d : length
        The crank, the coupler, the rocker, and the ground from O2 to O4.
    position : angle
        The crank's angle θ2, from the x axis.
    velocity : angular velocity, default 0
        Its ω2, such as "20 rad/s" or "800 rpm cw".
    acceleration : angular acceleration, default 0
        Its α2.
    crossed : bool, default False
        Which assembly. In the open one, B lies to the left of the line from A to O4. The exception is a
        linkage with a = c and b = d: there, open means the parallelogram at every crank angle.
    ground_angle : angle, default 0
        The direction from O2 to O4.
    title : str, default "Fourbar"
        Shown over its tables and pictures.

    Returns
    -------
    Problem
        Ready to ``solve()``, ``sweep()`` or draw.

    Examples
    --------
    >>> import mechlib as ml
    >>> result = ml.fourbar("2 in", "7 in", "9 in", "6 in", position="30 deg", velocity="10 rad/s").solve()
    >>> print(ml.text(result["theta4"], 4), ml.text(result["omega4"], 4))
    117.3° -3.992 rad/s
    """
    a, b, c, d = _lengths(a=a, b=b, c=c, d=d)
    slope = argument("ground_angle", ground_angle, "angle")
    pin_a = _crank_pin(a, position)
    pivot = to_si(d) * cmath.exp(1j * to_si(slope))
    side = _side(crossed)
    is_parallelogram = math.isclose(to_si(a), to_si(c)) and math.isclose(to_si(b), to_si(d))
    if is_parallelogram and (pin_a / pivot).imag < 0:  # below the ground line, its B is on the other side
        side = -side
    links = {
        1: Link({"O2": 0 * d, "O4": polar(d, slope)}),
        2: Link({"O2": 0 * a, "A": a}),
        3: Link({"A": 0 * b, "B": b}),
        4: Link({"O4": 0 * c, "B": c}),
    }
    # Where B is, by the law of cosines in the triangle A, B, O4.
    gap = pivot - pin_a
    coupler, rocker, diagonal = to_si(b), to_si(c), abs(gap) or 1.0
    cosine = (coupler**2 + diagonal**2 - rocker**2) / (2 * coupler * diagonal)
    angle_at_a = math.acos(max(-1.0, min(1.0, cosine)))
    pin_b = pin_a + coupler * gap / diagonal * cmath.exp(1j * side * angle_at_a)
    near = {"B": _in_units_of(a, pin_b)}
    return Problem(links, _crank(position, velocity, acceleration), near=near, title=title)


def slider_crank(
    a: Given,
    b: Given,
    offset: Given = 0,
    *,
    position: Given,
    velocity: Given = 0,
    acceleration: Given = 0,
    friction: float = 0.0,
    crossed: bool = False,
    title: str = "Slider-crank",
) -> Problem:
    """A slider-crank, without mass or loads. Add those with ``with_link`` and ``with_loads``.

    Link 2 is the crank from O2, at the origin, to A. Link 3 is the rod from A to B, and link 4 the slider
    at B, which runs parallel to the x axis. Each link's own frame has its origin at its first pin, and its
    x axis towards its second.

    Parameters
    ----------
    a, b : length
        The crank and the rod.
    offset : length, default 0
        The height of the slider's line above O2.
    position : angle
        The crank's angle θ2, from the x axis.
    velocity : angular velocity, default 0
        Its ω2, such as "20 rad/s" or "800 rpm cw".
    acceleration : angular acceleration, default 0
        Its α2.
    friction : float, default 0
        The coefficient of friction between the slider and its guide, a plain number. With no velocity
        and no acceleration, the crank is taken to be about to turn counter-clockwise.
    crossed : bool, default False
        Whether the slider is on the -x side of the crank pin, and not on the +x side.
    title : str, default "Slider-crank"
        Shown over its tables and pictures.

    Returns
    -------
    Problem
        Ready to ``solve()``, ``sweep()`` or draw.

    Examples
    --------
    >>> import mechlib as ml
    >>> result = ml.slider_crank("3 in", "5 in", position="90 deg", velocity="10 rad/s").solve()
    >>> print(ml.text(result["RB"]), ml.text(result["vB"]))
    (4, 0) in (-30, 0) in/s
    """
    a, b = _lengths(a=a, b=b)
    offset = argument("offset", offset, "length")
    ground = {"O2": 0 * a}
    through = "O2"
    if offset.magnitude:
        ground["S"] = [0 * offset, offset]
        through = "S"
    links = {
        1: Link(ground),
        2: Link({"O2": 0 * a, "A": a}),
        3: Link({"A": 0 * b, "B": b}),
        4: Link({"B": 0 * b}),
    }
    slider = Slider(guide=1, through=through, link=4, point="B", friction=friction)
    near = {"B": _in_units_of(a, complex(_side(crossed) * to_si(a + b), to_si(offset)))}
    return Problem(links, _crank(position, velocity, acceleration), sliders=[slider], near=near, title=title)


def inverted_slider_crank(
    a: Given,
    d: Given,
    c: Given = 0,
    gamma: Given = None,
    *,
    position: Given,
    velocity: Given = 0,
    acceleration: Given = 0,
    friction: float = 0.0,
    crossed: bool = False,
    title: str = "Inverted slider-crank",
) -> Problem:
    """An inverted slider-crank, without mass or loads. Add those with ``with_link`` and ``with_loads``.

    Link 2 is the crank from O2, at the origin, to A. Link 3 is a block at A, and it slides on link 4,
    which is pivoted at O4.

    Parameters
    ----------
    a : length
        The crank.
    d : length
        The ground, from O2 along the x axis to O4.
    c : length, default 0
        The distance along link 4 from O4 to B, the point that the slide passes through.
    gamma : angle, optional
        The angle of the slide to link 4, so that θ3 = θ4 + gamma. Left out, it is 90°, or 0° if c is zero.
    position : angle
        The crank's angle θ2, from the x axis.
    velocity : angular velocity, default 0
        Its ω2, such as "20 rad/s" or "800 rpm cw".
    acceleration : angular acceleration, default 0
        Its α2.
    friction : float, default 0
        The coefficient of friction between the block and link 4, a plain number.
    crossed : bool, default False
        Whether A lies behind O4 in the direction θ3, and not ahead of it.
    title : str, default "Inverted slider-crank"
        Shown over its tables and pictures.

    Returns
    -------
    Problem
        Ready to ``solve()``, ``sweep()`` or draw.

    Examples
    --------
    >>> import mechlib as ml
    >>> result = ml.inverted_slider_crank("3 m", "4 m", position="90 deg", velocity="5 rad/s").solve()
    >>> print(ml.text(result["s43"]), ml.text(result["omega4"]))
    5 m 1.8 rad/s
    """
    a, d = _lengths(a=a, d=d)
    c = argument("c", c, "length", "not negative")
    if gamma is None:
        gamma = "90 deg" if c.magnitude else 0
    gamma = argument("gamma", gamma, "angle")
    rocker = {"O4": 0 * d, "B": c if c.magnitude else a + d}
    links = {
        1: Link({"O2": 0 * d, "O4": d}),
        2: Link({"O2": 0 * a, "A": a}),
        3: Link({"A": 0 * a}),
        4: Link(rocker),
    }
    through = "B" if c.magnitude else "O4"
    slider = Slider(guide=4, through=through, angle=gamma, link=3, point="A", friction=friction)
    # Seen along the slide, A is `ahead` of O4 and `beside` it.
    gap = _crank_pin(a, position) - to_si(d)
    beside = -to_si(c) * math.sin(to_si(gamma))
    ahead = _side(crossed) * math.sqrt(max(abs(gap) ** 2 - beside**2, 0.0))
    theta4 = cmath.phase(gap) - math.atan2(beside, ahead) - to_si(gamma)
    near = {"B": _in_units_of(a, to_si(d) + cmath.rect(to_si(rocker["B"]), theta4))}
    return Problem(links, _crank(position, velocity, acceleration), sliders=[slider], near=near, title=title)


def _side(crossed: bool) -> int:
    with within("crossed"):
        return -1 if true_or_false(crossed) else 1


def _lengths(**lengths: Given) -> list[Quantity]:
    return [argument(name, value, "length", "positive") for name, value in lengths.items()]


def _crank_pin(crank: Quantity, position: Given) -> complex:
    return cmath.rect(to_si(crank), to_si(argument("position", position, "angle")))


def _in_units_of(like: Quantity, place: complex) -> Quantity:
    return from_si(place, "length", system_of(like))


def _crank(position: Given, velocity: Given, acceleration: Given) -> Input:
    return Input((1, 2), position, velocity, acceleration)
