"""Slips in the free bodies, in the shaking force and in virtual work."""

from collections.abc import Callable
from itertools import combinations_with_replacement, permutations

import numpy as np

from mechlib.homework.checker.by_hand.other_methods import (
    by_virtual_work,
    friction_afterwards,
    friction_by_weight,
    reactions_unreversed,
)
from mechlib.homework.checker.by_hand.worksheet import Change
from mechlib.homework.checker.slips.slip import (
    COMMON,
    RARE,
    Slip,
    Slips,
    on_all_and_each,
    plus,
    plus_multiple_of,
    times,
)
from mechlib.problem.interface import solution_of
from mechlib.problem.names import arm_name
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Body
from mechlib.solver.linkage import Solution
from mechlib.solver.loads import Load
from mechlib.solver.vectors import cross
from mechlib.units.si import Array

MomentRule = Callable[[Array, Array], Array]

_WRONG_RULES: dict[str, MomentRule] = {
    "Rx·Fx − Ry·Fy": lambda r, f: (r * f).real,
    "Rx·Fy + Ry·Fx": lambda r, f: (r * f).imag,
}


def inertia_force_slips(result: Result) -> Slips:
    bodies = solution_of(result).chain.bodies
    links = [n for n in bodies if bodies[n].mass or bodies[n].inertia]
    for factor, cause, terms, max_chance in (
        (0, "the inertia of {} is left out, as in statics", ("Fi", "Ti"), COMMON),
        (0, "the inertia torque IG α of {} is left out", ("Ti",), COMMON),
        (0, "the inertia force m aG of {} is left out", ("Fi",), RARE),
        (-1, "the inertia terms of {} have the wrong sign: ΣF = m aG, or ΣF − m aG = 0", ("Fi", "Ti"), RARE),
        (-1, "the inertia force of {} has the wrong sign; it is −m aG", ("Fi",), RARE),
        (-1, "the inertia torque IG α of {} has the wrong sign", ("Ti",), RARE),
    ):
        by_link = {n: times(factor, [f"{term}{n}" for term in terms]) for n in links}
        yield from on_all_and_each(cause, by_link, max_chance)


def load_slips(result: Result) -> Slips:
    solution = solution_of(result)
    # Loads of one name are one cell.
    by_name = {load.name: load for load in solution.loading.loads_and_effort}
    for name, load in by_name.items():
        what = f"the force at {load.point}" if load.point else f"the torque on link {load.link}"
        if load is not solution.loading.effort:
            yield Slip(f"{what} is left out", times(0, [name]))
            yield Slip(f"{what} has the wrong sign", times(-1, [name]))
        if load.point:
            yield from _of_a_force(solution, load, what)


def _of_a_force(solution: Solution, load: Load, what: str) -> Slips:
    """In its direction, its place and its moment."""
    force = "#Fe" if load is solution.loading.effort else load.name
    arm, moment = arm_name(load.name), f"#moment{load.name}"
    body, turn = solution.chain.bodies[load.link], solution.motion.poses[load.link].turn

    yield Slip(f"sine and cosine are swapped in {what}", {force: lambda s, value: 1j * np.conj(value)})
    yield Slip(f"the moment of {what} is left out", times(0, [moment]))
    yield Slip(f"the moment of {what} has the wrong sign; it is Rx·Fy − Ry·Fx", times(-1, [moment]))
    for centre in _moment_centres(body) * turn:
        for words, rule in _WRONG_RULES.items():
            cause = f"the moment of {what} is taken as {words}, not Rx·Fy − Ry·Fx"
            yield Slip(cause, {moment: _wrong_moment(rule, arm, force, centre)})

    place = f"the place of {load.point} is measured from"
    yield Slip(f"{place} the link's CG, not from its origin", {arm: plus(body.cg * turn)})
    yield Slip(f"{place} the link's origin, not from its CG", {arm: plus(-body.cg * turn)})
    direction = f"the direction of {what} is measured from"
    if load.follows:
        yield Slip(f"{direction} the x axis, not from link {load.link}", times(1 / turn, [force]))
    else:
        yield Slip(f"{direction} link {load.link}, not from the x axis", times(turn, [force]))


def _moment_centres(body: Body) -> np.ndarray:
    """Where moments may be taken: about the CG; without mass, about any point or midway between two."""
    points = [] if body.mass else list(body.points.values())[:4]
    return np.array([0j, *((p + q) / 2 for p, q in combinations_with_replacement(points, 2))])


def _wrong_moment(rule: MomentRule, arm: str, force: str, centre: complex) -> Change:
    return lambda s, _: rule(s[arm] - centre, s[force]) + cross(centre, s[force])


def joint_slips(result: Result) -> Slips:
    solution = solution_of(result)
    chain = solution.chain
    if rubbing := [joint for joint in chain.joints if joint.friction]:
        drags = [f"#drag{joint.tag}" for joint in rubbing]
        yield Slip("friction is left out", times(0, drags), COMMON)
        yield Slip("friction points the wrong way; it opposes the sliding", times(-1, drags), COMMON)
        cause = "the normal force is found without friction, which changes it; solve for both together"
        yield Slip(cause, friction_afterwards(solution), COMMON)
        if all(chain.bodies[joint.j].mass for joint in rubbing):
            cause = "friction is taken as μ m g; it is μ times the guide's normal force"
            yield Slip(cause, friction_by_weight(solution), COMMON)
    cause = "a pin's force has the same sign on both of its links; F23 = −F32"
    yield Slip(cause, reactions_unreversed(solution))
    arms = [f"R{joint.tag_on(n)}" for n in chain.moving for joint in chain.joints_of(n)]
    yield Slip("the position vectors are reversed; each runs from the CG to the joint", times(-1, arms))
    for joint in chain.joints_of(GROUND):
        right, wrong = f"F{joint.tag_on(GROUND)}", f"F{joint.tag_on(joint.other(GROUND))}"
        cause = f"{wrong} is added where {right} belongs; the shaking force sums the forces on the ground"
        yield Slip(cause, {"Fs": plus_multiple_of(2, wrong)}, COMMON)


def virtual_work_slips(result: Result) -> Slips:
    solution = solution_of(result)
    if not solution.motion.speed or len(solution.chain.moving) > 7:  # there is one for each pair of links
        return
    forces = {"W": "weight", "Fi": "inertia force"} if solution.loading.gravity else {"Fi": "inertia force"}
    for symbol, words in forces.items():
        for n, other in permutations(solution.chain.with_mass, 2):
            cause = f"in the virtual work, the {words} of link {n} is multiplied by vG{other}, not vG{n}"
            yield Slip(cause, by_virtual_work(solution, {f"{symbol}{n}": f"vG{other}"}), RARE / 3)
