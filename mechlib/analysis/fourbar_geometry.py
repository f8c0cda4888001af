"""What the proportions of a fourbar or slider-crank say about it."""

import math

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote
from mechlib.problem.interface import as_quantity, check_solved, linkage_of, solution_of
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Chain, Joint

# The class of a Grashof fourbar, by its shortest link: the ground, the input, the coupler or the output.
_CLASSES = ("double-crank", "crank-rocker", "double-rocker", "rocker-crank")


def grashof(problem: Problem) -> str:
    """The Grashof class of a fourbar, seen from its input link.

    Some link can turn fully if the shortest and the longest together are no longer than the other two.

    Parameters
    ----------
    problem : Problem
        A fourbar with four pins.

    Returns
    -------
    str
        "crank-rocker", "rocker-crank", "double-crank", "double-rocker", "change-point" or
        "triple-rocker". The last is the only one that fails Grashof's condition.

    Examples
    --------
    >>> import mechlib as ml
    >>> ml.grashof(ml.fourbar("2 in", "7 in", "9 in", "6 in", position="30 deg"))
    'crank-rocker'
    """
    if not isinstance(problem, Problem):
        raise MechlibError(f"grashof() takes a fourbar's Problem, not {quote(problem)}.")
    chain = linkage_of(problem).chain
    links, joints = _loop(chain)
    if not all(joint.is_pin for joint in joints):
        raise MechlibError("the Grashof class is for a fourbar with four pins; this linkage has a slider.")
    lengths = [chain.span(link) for link in links]
    shortest, p, q, longest = sorted(lengths)
    if math.isclose(shortest + longest, p + q, rel_tol=1e-10):
        return "change-point"
    if shortest + longest > p + q:
        return "triple-rocker"
    return _CLASSES[lengths.index(shortest)]


def transmission_angle(result: Result) -> Quantity:
    """The acute angle between the coupler and the rocker: 90° is ideal and 0° is a toggle.

    For a slider-crank it is the angle between the rod and the normal to the slide.

    Parameters
    ----------
    result : Result
        Of a fourbar or a slider-crank, at one position or many.

    Returns
    -------
    Quantity
        The angle at each position, from 0° to 90°.

    Examples
    --------
    >>> import mechlib as ml
    >>> engine = ml.slider_crank("1 m", "2 m", position="0 deg")
    >>> print(ml.text(ml.transmission_angle(engine.sweep()).min()))
    60°
    """
    check_solved(result)
    solution = solution_of(result)
    poses = solution.motion.poses
    (_, _, coupler, output), (_, crank_pin, output_pin, ground_joint) = _loop(solution.chain)
    if not crank_pin.is_pin or not output_pin.is_pin or ground_joint.kind == "slot":
        raise MechlibError("the transmission angle needs a coupler with a pin at each end.")

    def place(link: int, joint: Joint) -> np.ndarray:
        return poses[link].place(joint.place_on(link))

    rod = place(coupler, output_pin) - place(coupler, crank_pin)
    if ground_joint.is_pin:
        rocker = place(output, output_pin) - place(output, ground_joint)
    else:  # a slider is a rocker of endless length, normal to the slide
        rocker = 1j * poses[ground_joint.i].turn * ground_joint.along
    angle = np.abs(np.angle(rod / rocker))
    return as_quantity(result, np.minimum(angle, np.pi - angle), "angle")


def _loop(chain: Chain) -> tuple[list[int], list[Joint]]:
    """The links of a four-link loop from the ground through the input, and the joint after each."""
    drive = chain.drive
    pairs = {frozenset((joint.i, joint.j)): joint for joint in chain.joints}
    if len(chain.bodies) == 4 and len(pairs) == 4 and drive.joins(GROUND):
        crank = drive.other(GROUND)
        others = [link for link in chain.moving if link != crank]
        for links in ([GROUND, crank, *others], [GROUND, crank, *reversed(others)]):
            sides = [frozenset((links[k], links[(k + 1) % 4])) for k in range(4)]
            if all(side in pairs for side in sides):
                return links, [pairs[side] for side in sides]
    raise MechlibError("this needs a loop of four links that is driven from the ground, such as a fourbar.")
