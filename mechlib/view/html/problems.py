"""A problem and a shape as tables of their data."""

import numpy as np
from pint import Quantity

from mechlib.display import to_html
from mechlib.model.parts import Effort, Force, Link, Slider, Torque
from mechlib.model.shapes import Shape
from mechlib.problem.interface import linkage_of
from mechlib.problem.problem import Problem
from mechlib.solver.chain import GROUND
from mechlib.units.formatting import number, text
from mechlib.units.quantities import direction, has_round_angle, magnitude
from mechlib.view.html.markup import grid, safe, typeset


@to_html.register
def problem_html(problem: Problem) -> str:
    links = [_link_row(number, link) for number, link in problem.links.items()]
    notes = [["input", _input_text(problem)]]
    if problem.input.effort:
        notes.append(["effort", _effort_text(problem.input.effort)])
    for slider in problem.sliders:
        notes.append(["pin in slot" if slider.turns else "slider", _slider_text(slider)])
    for load in problem.loads:
        notes.append([type(load).__name__.lower(), _load_text(load)])
    notes.append(["gravity", "none" if problem.gravity is None else _polar_text(problem.gravity)])
    header = ["link", "points, in the link's own frame", "mass", "CG", typeset("I", "G")]
    return grid(safe(problem.title), header, links, (0, 1)) + grid("", [], notes, (0, 1))


@to_html.register
def shape_html(shape: Shape) -> str:
    values = {
        "mass": shape.mass,
        "weight": shape.weight,
        "CG": shape.cg,
        "inertia about the CG": shape.inertia,
        "radius of gyration": shape.radius_of_gyration,
    }
    return grid("", [], [[name, text(value)] for name, value in values.items()])


def _link_row(number: int, link: Link) -> list[str]:
    points = []
    for name, place in link.points.items():
        points.append(f"{safe(name)}&nbsp;{_place_text(place).replace(' ', '&nbsp;')}")
    return [
        f"{number}&nbsp;(ground)" if number == GROUND else str(number),
        ", ".join(points),
        "" if link.mass is None else text(link.mass),
        "" if link.cg is None else _place_text(link.cg),
        "" if link.inertia is None else text(link.inertia),
    ]


def _input_text(problem: Problem) -> str:
    given = problem.input
    joint = "pin" if linkage_of(problem).chain.rotary else "slider"
    motion = f"{text(given.position)}, {text(given.velocity)}, {text(given.acceleration)}"
    return f"{joint} of links {given.joint[0]} and {given.joint[1]}: {motion}"


def _effort_text(effort: Effort) -> str:
    words = f"unknown, on link {effort.link} at {safe(effort.point)}, towards {text(effort.angle)}"
    return f"{words} on the link" if effort.follows else words


def _slider_text(slider: Slider) -> str:
    words = (
        f"{safe(slider.point)} of link {slider.link} on link {slider.guide}, "
        f"along the line through {safe(slider.through)} at {text(slider.angle)}"
    )
    return f"{words}; friction {number(slider.friction)}" if slider.friction else words


def _load_text(load: Force | Torque) -> str:
    if load.table:
        words = [f"a table of {len(load.table)} values"]
    else:
        words = [_polar_text(load.value) if isinstance(load, Force) else text(load.value)]
    if isinstance(load, Force) and load.follows:
        words.append("in the link's frame")
    words.append(f"on link {load.link}")
    if isinstance(load, Force):
        words.append(f"at {safe(load.point)}")
        if load.point_on:
            words.append(f"of link {load.point_on}")
    if load.between:
        words.append(f"for inputs from {text(load.between[0])} to {text(load.between[1])}")
    if load.moving is not None and isinstance(load, Force):
        words.append(f"while it moves towards {text(load.moving)}")
    elif load.moving is not None:
        words.append(f"while it turns {load.moving}")
    return " ".join(words)


def _place_text(place: Quantity) -> str:
    """As x and y; or as a size and a round angle, if it is off the axes and that is shorter."""
    if has_round_angle(place) and np.all(place.magnitude):
        return min(text(place), _polar_text(place), key=len)
    return text(place)


def _polar_text(value: Quantity) -> str:
    size = magnitude(value)
    return f"{text(size)} @ {text(direction(value))}" if size.magnitude else text(size)
