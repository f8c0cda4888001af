"""How analysis, view and homework read a problem or a result. Nothing else may reach into the two.

A user sees quantities by name. The package needs what lies behind them, in SI:

    linkage_of(problem)     its chain, its loads and its branch; see solver/linkage
    solution_of(result)     those, with the motion and the forces
    si_value(result, name)  one named quantity, with kind_of(result, name)
    as_quantity(...)        the way back, for a value worked out from these

These are functions, not attributes, so that they add no public name to Problem or Result.
"""

# ruff: noqa: SLF001
from typing import Any

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.linkage import Linkage, Solution
from mechlib.units.quantities import Given
from mechlib.units.si import Array, from_si, to_si


def linkage_of(problem: Problem) -> Linkage:
    return problem._linkage


def solution_of(result: Result) -> Solution:
    return result._solution


def si_value(result: Result, name: str) -> Array:
    """A quantity in SI, in a flat array with one entry per input position. Vectors are complex."""
    return result._look_up(name)[1]


def kind_of(result: Result, name: str) -> str:
    """A quantity's kind, such as "force". Refuses a name that the result does not have."""
    return result._look_up(name)[0]


def is_sweep(result: Result) -> bool:
    """Whether a result is for an array of input positions, and not for a single one."""
    return result._shape != ()


def as_quantity(result: Result, values: Array, kind: str) -> Quantity:
    """SI values, one per input position or one for all, in the shape and units of the result's own."""
    each = values + np.zeros(result._solution.motion.position.shape)
    return from_si(each.reshape(result._shape), kind, result.units)


def solve_in_si(problem: Problem, position: np.ndarray) -> Result:
    """As problem.solve(at=...), at positions that are SI numbers already."""
    return problem._solve(position, to_si(problem.input.acceleration))


def solve_with_motion_of(problem: Problem, other: Result) -> Result:
    """A problem's result when it moves as `other` does. The two may differ only in masses and loads."""
    motion, moving = other._solution.motion, other._solution.chain.moving
    # Handed on as a table, in case that motion came from one.
    table = {f"{symbol}{n}": other[f"{symbol}{n}"] for n in moving for symbol in ("theta", "alpha", "aG")}
    return problem._solve(motion.position.reshape(other._shape), motion.acceleration, table).to(other.units)


def force_names(result: Result) -> list[str]:
    """The unknowns of the force analysis, as a result names them. The drive comes last."""
    joints = result._solution.chain.joints
    forces = [f"F{joint.tag}" for joint in joints]
    couples = [f"M{joint.tag}" for joint in joints if joint.kind == "slider"]
    friction = [f"f{joint.tag}" for joint in joints if joint.friction]
    return [*forces, *couples, *friction, drive_name(result)]


def drive_name(result: Result) -> str:
    """The textbook's name for "drive": T12, P14 or Fe."""
    return result._solution.forces.unit_drive.name


def typical_si(result: Result, kind: str) -> float:
    """A size that is usual for this kind in this result. A value far below it is only rounding noise."""
    solution = result._solution
    chain, motion, forces = solution.chain, solution.motion, solution.forces
    omega = abs(motion.speed) / chain.input_size
    alpha = omega**2 + abs(motion.acceleration) / chain.input_size
    force = 0.0
    for action, size in zip(forces.unknowns, forces.sizes, strict=True):
        median = np.median(np.abs(size))
        force = max(force, median / chain.size if action.is_couple else median)
    typical = {
        "length": chain.size,
        "velocity": chain.size * omega,
        "acceleration": chain.size * alpha,
        "angle": 1.0,
        "angular velocity": omega,
        "angular acceleration": alpha,
        "force": force,
        "torque": force * chain.size,
        "power": force * chain.size * omega,
    }
    return typical.get(kind, 0.0)


def typical_size(result: Result, kind: str) -> float:
    """The same as a number in the result's units."""
    return from_si(typical_si(result, kind), kind, result.units).magnitude


def check_solved(result: Result) -> None:
    if not isinstance(result, Result):
        raise MechlibError(f"this needs a result, from solve() or sweep(), not {quote(result)}.")


def solved_at(subject: Any, at: Given) -> Any:
    """A Problem's result `at` a position. Anything else is passed on as it is, and takes no position."""
    if isinstance(subject, Problem):
        return subject.solve(at)
    if at is not None:
        raise MechlibError("at= goes with a Problem; a result or a rotor has its position already.")
    return subject
