"""Inertia treated as a load: one offset force for a link, and the links' effects one at a time.

    Fi = −m aG          Ti = −IG α          |offset| = IG |α| / (m |aG|)

The offset is at right angles to aG, on the side for which offset × Fi = Ti.
"""

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError
from mechlib.model.fields import link_number
from mechlib.problem.interface import as_quantity, check_solved, si_value, solution_of, solve_with_motion_of
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, body_of
from mechlib.units.si import Array


def inertia_offset(result: Result, link: int) -> Quantity:
    """How far to shift a link's inertia force from its CG, so that it supplies the inertia torque too.

    Parameters
    ----------
    result : Result
        From ``solve()`` or ``sweep()``.
    link : int
        The number of a link that has mass.

    Returns
    -------
    Quantity
        The vector from the CG to the nearest point of the new line of action. It is IG |α| / (m |aG|) long.

    Examples
    --------
    A rod of 1 m starts to turn about one end. Its centre of percussion is 1/6 m beyond its CG:

    >>> import mechlib as ml
    >>> rod = ml.Link({"O": "0 m"}, mass="12 kg", cg="0.5 m", inertia="1 kg*m^2")
    >>> problem = ml.Problem({1: ml.Link({"O": "0 m"}), 2: rod}, ml.Input((1, 2), "0 deg", 0, "5 rad/s^2"))
    >>> print(ml.text(ml.inertia_offset(problem.solve(), 2)))
    (0.16667, 0) m
    """
    check_solved(result)
    solution = solution_of(result)
    chain, motion = solution.chain, solution.motion
    if not body_of(chain.bodies, link_number(link)).mass:
        reason = "is the ground" if link == GROUND else "has no mass"
        raise MechlibError(f"link {link} {reason}, so it has no inertia force to offset.")
    from_turning = (np.abs(motion.alpha(link)) + motion.omega(link) ** 2) * chain.size
    typical = from_turning + max(np.abs(motion.accelerations[n].cg).max() for n in chain.moving)
    steady = np.abs(motion.accelerations[link].cg) <= 1e-9 * typical
    if steady.any():
        raise MechlibError(
            f"at {chain.position_text(motion.position[steady][0])} the CG of link {link} does not "
            "accelerate, so there is no inertia force to offset: an inertia torque has to stay a couple."
        )
    offset = moment_arm(si_value(result, f"Fi{link}"), si_value(result, f"Ti{link}"))
    return as_quantity(result, offset, "length")


def moment_arm(force: Array, torque: Array) -> Array:
    """The shortest arm at which `force` has the moment `torque`."""
    return -1j * torque / force.conjugate()


def superposition(result: Result) -> dict[int, Result]:
    """For each moving link, the result that its own inertia, weight and loads would cause alone.

    Parameters
    ----------
    result : Result
        From ``solve()`` or ``sweep()``, of a linkage without friction.

    Returns
    -------
    dict of int to Result
        By link number. All have the motion of `result`, and their joint forces and drives add up to its own.

    Examples
    --------
    >>> import mechlib as ml
    >>> parts = ml.superposition(ml.example("11-3a").solve())
    >>> print(ml.text(parts[2]["T12"] + parts[3]["T12"] + parts[4]["T12"]))
    98.698 lbf·in
    """
    check_solved(result)
    chain = solution_of(result).chain
    if any(joint.friction for joint in chain.joints):
        raise MechlibError(
            "superposition does not hold with friction, which depends on the size of the whole normal "
            "force: set the friction to zero, or solve for all the loads at once."
        )
    return {link: solve_with_motion_of(_alone(result.problem, link), result) for link in chain.moving}


def _alone(problem: Problem, link: int) -> Problem:
    """The problem with no mass or load on any other link."""
    part = problem.replace(
        loads=[load for load in problem.loads if load.link == link],
        title=f"{problem.title or 'Linkage'}: link {link} alone",
    )
    for other in problem.links:
        if other not in (GROUND, link):
            part = part.with_link(other, mass=None, inertia=None)
    return part
