"""The usual linkages in one line. They are massless and unloaded: go on with with_link and with_loads.

The crank is link 2, from O2 at the origin to A. Each link's x axis runs from its first pin to its second.
"""

import cmath
import math

from pint import Quantity

from mechlib.errors import within
from mechlib.model.parts import Input, Link, Slider, flag
from mechlib.problem.problem import Problem
from mechlib.units.quantities import Given, from_si, polar, scalar, system_of, to_si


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
    """Crank `a` (O2-A), coupler `b` (A-B), rocker `c` (O4-B) and ground `d` (O2-O4, at `ground_angle`).

    In the open circuit B lies to the left of the line from A to O4; an open parallelogram is the
    parallelogram. `position` is measured from the x axis.
    """
    a, b, c, d = _lengths(a=a, b=b, c=c, d=d)
    slope = _argument("ground_angle", ground_angle, "angle")
    crank, ground = _tip(a, position), to_si(d) * cmath.exp(1j * to_si(slope))
    gap = ground - crank
    side = _side(crossed)
    if math.isclose(to_si(a), to_si(c)) and math.isclose(to_si(b), to_si(d)) and (crank / ground).imag < 0:
        side = -side
    links = {
        1: Link({"O2": 0 * d, "O4": polar(d, slope)}),
        2: Link({"O2": 0 * a, "A": a}),
        3: Link({"A": 0 * b, "B": b}),
        4: Link({"O4": 0 * c, "B": c}),
    }
    coupler, rocker, apart = to_si(b), to_si(c), abs(gap) or 1.0
    cosine = max(-1.0, min(1.0, (coupler**2 + apart**2 - rocker**2) / (2 * coupler * apart)))
    near = {"B": _place(crank + coupler * gap / apart * cmath.exp(1j * side * math.acos(cosine)), a)}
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
    """Crank `a` (O2-A) and rod `b` (A-B); the slider, link 4, runs along x at `offset` above O2.

    The slider is on the +x side of the crank pin, or on the -x side if `crossed`.
    """
    a, b = _lengths(a=a, b=b)
    offset = _argument("offset", offset, "length")
    ground = {"O2": 0 * a} | ({"S": [0 * offset, offset]} if offset.magnitude else {})
    links = {
        1: Link(ground),
        2: Link({"O2": 0 * a, "A": a}),
        3: Link({"A": 0 * b, "B": b}),
        4: Link({"B": 0 * b}),
    }
    slider = Slider(guide=1, through=list(ground)[-1], link=4, point="B", friction=friction)
    near = {"B": _place(complex(_side(crossed) * to_si(a + b), to_si(offset)), a)}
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
    """Crank `a` carries link 3 at A, which slides on link 4, pivoted at O4, `d` along x.

    The slide passes through B, `c` along link 4 from O4, at the angle `gamma` to it, so that
    θ3 = θ4 + gamma. Left out, gamma is 90°, or 0° if c is zero. A lies ahead of O4 in the direction
    θ3, or behind it if `crossed`.
    """
    a, d = _lengths(a=a, d=d)
    c = _argument("c", c, "length", "zero")
    gamma = _argument("gamma", ("90 deg" if c.magnitude else 0) if gamma is None else gamma, "angle")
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
    gap, beside = _tip(a, position) - to_si(d), -to_si(c) * math.sin(to_si(gamma))
    ahead = _side(crossed) * math.sqrt(max(abs(gap) ** 2 - beside**2, 0.0))
    theta4 = cmath.phase(gap) - math.atan2(beside, ahead) - to_si(gamma)
    near = {"B": _place(to_si(d) + cmath.rect(to_si(rocker["B"]), theta4), a)}
    return Problem(links, _crank(position, velocity, acceleration), sliders=[slider], near=near, title=title)


def _argument(name: str, value: Given, kind: str, least: str | None = None) -> Quantity:
    with within(name):
        return scalar(value, kind, least)


def _side(crossed: bool) -> int:
    with within("crossed"):
        return -1 if flag(crossed) else 1


def _lengths(**lengths: Given) -> list[Quantity]:
    return [_argument(name, value, "length", "positive") for name, value in lengths.items()]


def _tip(crank: Quantity, position: Given) -> complex:
    return cmath.rect(to_si(crank), to_si(_argument("position", position, "angle")))


def _place(place: complex, like: Quantity) -> Quantity:
    return from_si(place, "length", system_of(like))


def _crank(position: Given, velocity: Given, acceleration: Given) -> Input:
    return Input((1, 2), position, velocity, acceleration)
