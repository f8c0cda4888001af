"""What the proportions of a fourbar or slider-crank say about it."""

import math

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result, check_solved
from mechlib.solver.chain import GROUND, Chain, Joint
from mechlib.units.quantities import from_si


def grashof(problem: Problem) -> str:
    """The Grashof class of a fourbar, seen from its input link.

    One of "crank-rocker", "rocker-crank", "double-crank", "double-rocker", "change-point" and
    "triple-rocker"; the last is the only one that fails Grashof's condition.
    """
    if not isinstance(problem, Problem):
        raise MechlibError(f"grashof() takes a fourbar's Problem, not {quote(problem)}.")
    chain = problem._chain
    links, joints = _loop(chain)
    if any(joint.kind != "pin" for joint in joints):
        raise MechlibError("the Grashof class is for a fourbar with four pins; this linkage has a slider.")
    lengths = [chain.span(link) for link in links]
    shortest, p, q, longest = sorted(lengths)
    if math.isclose(shortest + longest, p + q, rel_tol=1e-10):
        return "change-point"
    if shortest + longest > p + q:
        return "triple-rocker"
    return ("double-crank", "crank-rocker", "double-rocker", "rocker-crank")[lengths.index(shortest)]


def transmission_angle(result: Result) -> Quantity:
    """The acute angle between the coupler and the rocker: 90° is ideal and 0° is a toggle.

    For a slider-crank it is the angle between the rod and the normal to the slide.
    """
    check_solved(result)
    chain, poses = result._state.chain, result._state.motion.poses
    (_, _, coupler, output), (_, first, second, last) = _loop(chain)
    if first.kind != "pin" or second.kind != "pin" or last.kind == "slot":
        raise MechlibError("the transmission angle needs a coupler with a pin at each end.")

    def pin(link: int, joint: Joint) -> np.ndarray:
        return poses[link].place(joint.on_i if joint.i == link else joint.on_j)

    rod = pin(coupler, second) - pin(coupler, first)
    arm = (
        pin(output, second) - pin(output, last)
        if last.kind == "pin"
        else 1j * poses[last.i].turn * last.along
    )
    angle = np.abs(np.angle(rod / arm))
    return from_si(np.minimum(angle, np.pi - angle).reshape(result._shape), "angle", result.units)


def _loop(chain: Chain) -> tuple[list[int], list[Joint]]:
    """The links of a four-link loop from the ground through the input, and the joint after each."""
    drive = chain.drive
    pairs = {frozenset((joint.i, joint.j)): joint for joint in chain.joints}
    if len(chain.bodies) == 4 and len(pairs) == 4 and GROUND in (drive.i, drive.j):
        crank = drive.i + drive.j - GROUND
        others = [link for link in chain.moving if link != crank]
        for links in ([GROUND, crank, *others], [GROUND, crank, *reversed(others)]):
            sides = [frozenset((links[k], links[(k + 1) % 4])) for k in range(4)]
            if all(side in pairs for side in sides):
                return links, [pairs[side] for side in sides]
    raise MechlibError("this needs a loop of four links that is driven from the ground, such as a fourbar.")
