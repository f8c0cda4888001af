"""The equations of a force analysis in symbols, read off the same joints and loads that the solver uses."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mechlib.problem.interface import solution_of
from mechlib.problem.names import arm_name
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, THETA, Joint, X, Y
from mechlib.solver.jacobian import Action, Equation, equations
from mechlib.solver.linkage import Solution
from mechlib.view.html.markup import name_html, typeset


class Product(NamedTuple):
    """One term of a sum: a sign, and a product of symbols as HTML, which is empty for 1."""

    sign: int
    factors: str = ""


Sum = list[Product]


def written_out(result: Result, link: int) -> list[str]:
    """The three equations of one link, as HTML."""
    solution = solution_of(result)
    names = [name_html(action.name) for action in solution.forces.unknowns]
    lines = []
    for equation, row in zip(equations(solution.chain), symbolic_matrix(solution), strict=True):
        if equation[0] != link:
            continue
        left = []
        for entry, name in zip(row, names, strict=True):
            if len(entry) == 1:
                left.append(Product(entry[0].sign, f"{entry[0].factors} {name}".strip()))
            elif entry:
                left.append(Product(1, f"({sum_html(entry)}) {name}"))
        lines.append(f"{sum_html(left)} = {sum_html(known_terms(solution, equation))}")
    return lines


def symbolic_matrix(solution: Solution) -> list[list[Sum]]:
    """A, row by row."""
    columns = [_column(solution, k, action) for k, action in enumerate(solution.forces.unknowns)]
    return [[column.get(equation, []) for column in columns] for equation in equations(solution.chain)]


def known_terms(solution: Solution, equation: Equation) -> Sum:
    """One entry of b: the link's inertia, less the loads on it."""
    link, axis = equation
    body = solution.chain.bodies[link]
    terms = []
    if axis in (X, Y) and body.mass:
        terms.append(Product(1, name_html(f"m{link}") + " " + name_html(f"aG{link}{'xy'[axis]}")))
    if axis == THETA and body.inertia:
        terms.append(Product(1, name_html(f"IG{link}") + " " + name_html(f"alpha{link}")))
    for action in solution.forces.applied:
        if action.link == link:
            terms += _times(_load_terms(action, solution.loading.gravity)[axis], sign=-1)
    return terms


def sum_html(terms: Sequence[Product]) -> str:
    if not terms:
        return "0"
    first, *others = terms
    written = (first.factors or "1") if first.sign > 0 else "−" + (first.factors or "1")
    for term in others:
        written += f" {'+' if term.sign > 0 else '−'} {term.factors or 1}"
    return written


def legend(solution: Solution) -> str:
    """What the symbols mean that a student may not have met."""
    notes = ["Moments are about each link's CG, and each <i>R</i> runs from that CG to where the force acts."]
    if solution.chain.with_mass != solution.chain.moving:
        notes.append("A massless link with no CG uses the middle of its points.")
    for k, action in enumerate(solution.forces.unknowns):
        joint, name = action.joint, name_html(action.name)
        if joint is None:
            notes.append(f"The effort {name} points at the angle {typeset('φ', 'e')}.")
        elif action.symbol == "N":
            slope = "" if _is_along_an_axis(joint) else f", whose angle is {typeset('φ', joint.tag)}"
            notes.append(f"{name} is the normal force, positive 90° counter-clockwise from the slide{slope}.")
        if joint and k in solution.forces.friction:
            notes.append(
                f"Its friction is {typeset('c', joint.tag)} {name} along the slide, with "
                f"{typeset('c', joint.tag)} = ±<i>μ</i> signed so that it opposes the sliding."
            )
    return " ".join(notes)


def _column(solution: Solution, k: int, action: Action) -> dict[Equation, Sum]:
    column: dict[Equation, Sum] = {}
    joint = action.joint
    for link, sign, arm in ((action.link, 1, action.arm), (action.by, -1, action.by_arm)):
        if link is None or link == GROUND:
            continue
        if action.is_couple:
            column[link, THETA] = [Product(sign)]
            continue
        x, y = _direction(action, has_friction=k in solution.forces.friction)
        column[link, X], column[link, Y] = _times(x, sign=sign), _times(y, sign=sign)
        is_guide = joint is not None and not joint.is_pin and link == joint.i
        if is_guide or np.any(arm):  # the arm on a guide is zero only by chance
            name = "R" + (joint.tag_on(link) if joint else "e")
            column[link, THETA] = _moment(name, column[link, X], column[link, Y])
    return column


def _direction(action: Action, has_friction: bool) -> tuple[Sum, Sum]:
    """The x and y parts of a unit unknown. A slider's include its friction."""
    joint = action.joint
    if joint is None:
        return [Product(1, "cos <i>φ</i><sub>e</sub>")], [Product(1, "sin <i>φ</i><sub>e</sub>")]
    if joint.is_pin:
        return ([Product(1)], []) if action.force == 1 else ([], [Product(1)])
    if _is_along_an_axis(joint):
        cos, sin = _whole_number(joint.along.real), _whole_number(joint.along.imag)
    else:
        angle = typeset("φ", joint.tag)
        cos, sin = [Product(1, f"cos {angle}")], [Product(1, f"sin {angle}")]
    if action.symbol == "P":  # the drive, along the slide
        return cos, sin
    x, y = _times(sin, sign=-1), cos
    if has_friction:
        coefficient = typeset("c", joint.tag)
        return x + _times(cos, coefficient), y + _times(sin, coefficient)
    return x, y


def _load_terms(action: Action, gravity: complex) -> tuple[Sum, Sum, Sum]:
    """What a known load adds to ΣFx, ΣFy and ΣM."""
    if action.is_couple:
        return [], [], [Product(1, name_html(action.name))]
    x, y = [Product(1, name_html(action.name + "x"))], [Product(1, name_html(action.name + "y"))]
    if action.symbol == "W":
        return x if gravity.real else [], y if gravity.imag else [], []
    return x, y, _moment(arm_name(action.name), x, y)


def _moment(arm: str, x: Sum, y: Sum) -> Sum:
    """R × F = Rx Fy − Ry Fx."""
    return _times(y, name_html(arm + "x")) + _times(x, name_html(arm + "y"), sign=-1)


def _times(terms: Sum, factor: str = "", sign: int = 1) -> Sum:
    return [Product(sign * term.sign, f"{factor} {term.factors}".strip()) for term in terms]


def _whole_number(value: float) -> Sum:
    """-1, 0 or 1."""
    return [Product(round(value))] if round(value) else []


def _is_along_an_axis(slide: Joint) -> bool:
    """Whether a slide lies along the x or y axis of the ground."""
    return slide.i == GROUND and abs(slide.along.real * slide.along.imag) < 1e-12
