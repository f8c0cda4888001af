"""Other ways to a linkage's forces, each as changes to its hand solution. The first is right."""

from collections.abc import Mapping

import numpy as np

from mechlib.homework.checker.by_hand.forces import force_equation, solve_equation
from mechlib.homework.checker.by_hand.motion import motion_at, point_cell, solve_or_nan
from mechlib.homework.checker.by_hand.worksheet import Change, Worksheet
from mechlib.problem.names import arm_name
from mechlib.solver.chain import GROUND, Joint
from mechlib.solver.jacobian import equations
from mechlib.solver.linkage import Solution
from mechlib.solver.vectors import dot
from mechlib.units.si import Array, G


def by_virtual_work(
    solution: Solution, wrong_velocities: Mapping[str, str] | None = None
) -> dict[str, Change]:
    """The drive from the balance of power. `wrong_velocities` names other cells for some forces."""
    chain, loads = solution.chain, {load.name: load for load in solution.loading.loads}

    def velocity(s: Worksheet, force: str, link: int) -> Array:
        if wrong_velocities and force in wrong_velocities:
            return s[wrong_velocities[force]]
        if force not in loads:
            return s[f"vG{link}"]
        if loads[force].carrier == link and loads[force].point != f"G{link}":
            return s[point_cell("v", str(loads[force].point))]
        return motion_at(s, "v", link, s[arm_name(force)])

    def power(s: Worksheet, name: str, link: int) -> Array:
        is_torque = name[0] == "T"
        return s[name] * s[f"omega{link}"] if is_torque else dot(s[name], velocity(s, name, link))

    def drive(s: Worksheet, _: Array) -> Array:
        terms = [power(s, f"{symbol}{n}", n) for symbol in ("Fi", "Ti") for n in chain.moving]
        terms += [power(s, action.name, action.link) for action in solution.forces.applied]
        terms += [s[f"f{joint.tag}"] * s[f"sdot{joint.tag}"] for joint in chain.joints if joint.friction]
        return -sum(terms) / (s["input_velocity"] * solution.motion.virtual_work(solution.forces.unit_drive))

    return {"drive": drive}


def friction_afterwards(solution: Solution) -> dict[str, Change]:
    """Each normal force as if there were no friction, and then μ|N| as a known load."""

    def forces(s: Worksheet, _: Array) -> dict[str, Array]:
        equation = force_equation(s, solution)
        frictionless = solve_or_nan(equation.a, equation.b)
        friction = np.einsum("nij,nj->ni", equation.c, np.abs(frictionless))
        is_normal_force = [name[0] == "N" for name in equation.names]
        with_friction = solve_or_nan(equation.a, equation.b - friction)
        return equation.named(np.where(is_normal_force, frictionless, with_friction))

    return {"#forces": forces}


def friction_by_weight(solution: Solution) -> dict[str, Change]:
    """Each friction force is μ m g, as for a block on a table."""
    joints = {k: drag.joint for k, drag in solution.forces.friction.items() if drag.joint}

    def forces(s: Worksheet, _: Array) -> dict[str, Array]:
        equation = force_equation(s, solution)
        friction = sum(equation.c[..., k] * G * s[f"m{joint.j}"][:, None] for k, joint in joints.items())
        return equation.named(solve_or_nan(equation.a, equation.b - friction))

    def friction_force(joint: Joint) -> Change:
        return lambda s, _: s[f"#drag{joint.tag}"] * G * s[f"m{joint.j}"]

    return {"#forces": forces} | {f"f{joint.tag}": friction_force(joint) for joint in joints.values()}


def reactions_unreversed(solution: Solution) -> dict[str, Change]:
    """At each pin between moving links, Fji is taken to be Fij."""
    pins = [joint for joint in solution.chain.joints if joint.is_pin and joint.i != GROUND]
    rows = equations(solution.chain)
    signs = np.ones((len(rows), len(rows)))
    for column, action in enumerate(solution.forces.unknowns):
        if action.joint in pins and not action.is_couple:
            signs[[link == action.by for link, _ in rows], column] = -1

    def forces(s: Worksheet, _: Array) -> dict[str, Array]:
        equation = force_equation(s, solution)
        return solve_equation(equation._replace(a=signs * equation.a), solution)

    changes: dict[str, Change] = {f"F{pin.tag_on(pin.i)}": lambda s, value: -value for pin in pins}
    return changes | {"#forces": forces}
