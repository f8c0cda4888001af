"""Inertia treated as a load: one offset force for a link, and the links' effects one at a time."""

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError
from mechlib.model.parts import link_number
from mechlib.problem.result import Result, check_solved
from mechlib.solver.chain import GROUND, body_of
from mechlib.units.quantities import Array, from_si


def inertia_offset(result: Result, link: int) -> Quantity:
    """How far to shift a link's inertia force from its CG, so that it supplies the inertia torque too.

    It is the vector from the CG to the nearest point of the new line of action, IG α / (m aG) long.
    """
    check_solved(result)
    chain, motion = result._state.chain, result._state.motion
    if not body_of(chain.bodies, link_number(link)).mass:
        reason = "is the ground" if link == GROUND else "has no mass"
        raise MechlibError(f"link {link} {reason}, so it has no inertia force to offset.")
    cg, alpha = motion.accelerations[link]
    turning = np.abs(alpha) + (motion.speed * motion.rates[link].angular) ** 2
    typical = turning * chain.size + max(np.abs(motion.accelerations[n].cg).max() for n in chain.moving)
    steady = np.abs(cg) <= 1e-9 * typical
    if steady.any():
        raise MechlibError(
            f"at {chain.say(motion.position[steady][0])} the CG of link {link} does not accelerate, "
            "so there is no inertia force to offset: an inertia torque has to stay a couple."
        )
    force, torque = result._si(f"Fi{link}")[1], result._si(f"Ti{link}")[1]
    return from_si(moment_arm(force, torque).reshape(result._shape), "length", result.units)


def moment_arm(force: Array, torque: Array) -> Array:
    """The shortest arm at which `force` has the moment `torque`."""
    return -1j * torque / force.conjugate()


def superposition(result: Result) -> dict[int, Result]:
    """For each moving link, the result that its own inertia, weight and loads would cause alone.

    All parts have the motion of `result`, and their joint forces and drives add up to its own.
    """
    check_solved(result)
    problem, chain, motion = result.problem, result._state.chain, result._state.motion
    if any(joint.friction for joint in chain.joints):
        raise MechlibError(
            "superposition does not hold with friction, which depends on the size of the whole normal "
            "force: set the friction to zero, or solve for all the loads at once."
        )
    position = motion.position.reshape(result._shape)
    # Handed on as a table, in case the result's own motion came from one.
    table = {f"{key}{n}": result[f"{key}{n}"] for n in chain.moving for key in ("theta", "alpha", "aG")}

    def alone(link: int) -> Result:
        part = problem.replace(
            loads=[load for load in problem.loads if load.link == link],
            title=f"{problem.title or 'Linkage'}: link {link} alone",
        )
        for other in chain.moving:
            if other != link:
                part = part.with_link(other, mass=None, inertia=None)
        return part._solve(position, motion.acceleration, table).to(result.units)

    return {link: alone(link) for link in chain.moving}
