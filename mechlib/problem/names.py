"""The textbook's name for every quantity in a solution, and how each is worked out when asked for.

Each `yield` adds one name. This one says that "Fi3" is a force, and is −m aG in any solution s:

    yield "Fi3", Formula("force", lambda s: -body.mass * s.motion.accelerations[3].cg)
"""

import cmath
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from mechlib.solver.chain import GROUND, Chain, Joint
from mechlib.solver.dynamics import shaking_force, shaking_moment
from mechlib.solver.jacobian import Action, guide_force
from mechlib.solver.linkage import Solution
from mechlib.solver.loads import Load, Loading
from mechlib.solver.vectors import dot
from mechlib.units.si import Array


class Formula(NamedTuple):
    """A kind of quantity, and how to get its SI value from a solution."""

    kind: str
    value: Callable[[Solution], Array]


Formulas = Iterator[tuple[str, Formula]]


def formulas_by_name(chain: Chain, loading: Loading) -> dict[str, Formula]:
    """Every name of a problem's results. Of two that clash, the first is kept."""
    formulas: dict[str, Formula] = {}
    for name, formula in _all_formulas(chain, loading):
        formulas.setdefault(name, formula)
    return formulas


def _all_formulas(chain: Chain, loading: Loading) -> Formulas:
    yield from _input(chain, loading)
    for link in chain.moving:
        yield from _link(chain, loading, link)
    for joint in chain.joints:
        yield from _joint_force(joint, joint.j)
        yield from _joint_force(joint, joint.i)
        if not joint.is_pin:
            yield from _sliding(joint)
    for load in loading.loads:
        yield from _load(load)
    for link, body in chain.bodies.items():
        for name in body.points:
            yield from _point(link, name)


def _input(chain: Chain, loading: Loading) -> Formulas:
    position, velocity, acceleration = chain.input_kinds
    yield "input", Formula(position, lambda s: s.motion.position)
    yield "input_velocity", Formula(velocity, lambda s: s.motion.speed)
    yield "input_acceleration", Formula(acceleration, lambda s: s.motion.acceleration)

    joint = chain.drive
    kind = "torque" if chain.rotary and not loading.effort else "force"
    drive = Formula(kind, lambda s: s.forces.sizes[-1])
    reaction = Formula(kind, lambda s: -s.forces.sizes[-1])
    yield "drive", drive
    if loading.effort:
        yield "Fe", Formula("force", lambda s: s.forces.drive.force)
        yield "Re", Formula("length", lambda s: s.forces.drive.arm)
    else:
        letter = "T" if chain.rotary else "P"
        yield letter + joint.tag, drive
        yield letter + joint.tag_on(joint.i), reaction
    yield "power", Formula("power", lambda s: s.motion.speed * s.motion.virtual_work(s.forces.drive))

    yield "Fs", Formula("force", lambda s: shaking_force(chain, s.forces))
    if kind == "torque" and joint.joins(GROUND):
        yield "Ts", reaction if joint.i == GROUND else drive
    yield "Ms", Formula("torque", lambda s: shaking_moment(chain, s.forces))


def _link(chain: Chain, loading: Loading, n: int) -> Formulas:
    body = chain.bodies[n]
    yield f"theta{n}", Formula("angle", lambda s: _theta(s, n))
    yield f"omega{n}", Formula("angular velocity", lambda s: s.motion.omega(n))
    yield f"alpha{n}", Formula("angular acceleration", lambda s: s.motion.alpha(n))
    yield f"RG{n}", Formula("length", lambda s: s.motion.poses[n].cg)
    yield f"vG{n}", Formula("velocity", lambda s: s.motion.speed * s.motion.ratios[n].cg)
    yield f"aG{n}", Formula("acceleration", lambda s: s.motion.accelerations[n].cg)
    yield f"m{n}", Formula("mass", lambda s: body.mass)
    yield f"IG{n}", Formula("inertia", lambda s: body.inertia)
    yield f"Fi{n}", Formula("force", lambda s: -body.mass * s.motion.accelerations[n].cg)
    yield f"Ti{n}", Formula("torque", lambda s: -body.inertia * s.motion.alpha(n))
    if loading.gravity and body.mass:
        yield f"W{n}", Formula("force", lambda s: body.mass * loading.gravity)


def _theta(solution: Solution, link: int) -> Array:
    """A crank's angle as given; any other within half a turn of its value in the problem as stated."""
    if link == solution.chain.crank:
        return solution.motion.position
    stated = complex(solution.branch.stated[link].turn[0])
    return cmath.phase(stated) + np.angle(solution.motion.poses[link].turn * stated.conjugate())


def _joint_force(joint: Joint, link: int) -> Formulas:
    """What a joint puts on one of its two links."""

    def force(s: Solution) -> Action:
        return s.forces.at_joint(joint)[0].felt_by(link)

    def couple(s: Solution) -> Action:
        return s.forces.at_joint(joint)[1].felt_by(link)

    tag = joint.tag_on(link)
    yield f"F{tag}", Formula("force", lambda s: force(s).force)
    if joint.kind == "slider":
        yield f"M{tag}", Formula("torque", lambda s: couple(s).couple)
    if link != GROUND:
        yield f"R{tag}", Formula("length", lambda s: force(s).arm)


def _sliding(joint: Joint) -> Formulas:
    def along(s: Solution) -> Action:
        return guide_force("", joint, s.motion.poses)

    def normal_force(s: Solution) -> Array:
        return dot(along(s).force * 1j, s.forces.at_joint(joint)[0].force)

    def friction_force(s: Solution) -> Array:
        return dot(along(s).force, s.forces.at_joint(joint)[0].force) if joint.friction else 0.0

    def slip_velocity(s: Solution) -> Array:
        return s.motion.speed * s.motion.virtual_work(along(s))

    def slip_acceleration(s: Solution) -> Array:
        unit = along(s)
        of_slider = s.motion.acceleration_at(joint.j, unit.arm)
        of_guide = s.motion.acceleration_at(joint.i, unit.by_arm)
        return dot(unit.force, of_slider - of_guide)

    def coriolis(s: Solution) -> Array:
        return 2j * s.motion.speed * s.motion.ratios[joint.i].angular * slip_velocity(s) * along(s).force

    yield f"N{joint.tag}", Formula("force", normal_force)
    yield f"f{joint.tag}", Formula("force", friction_force)
    yield f"s{joint.tag}", Formula("length", lambda s: joint.distance(s.motion.poses))
    yield f"sdot{joint.tag}", Formula("velocity", slip_velocity)
    yield f"sddot{joint.tag}", Formula("acceleration", slip_acceleration)
    yield f"coriolis{joint.tag}", Formula("acceleration", coriolis)


def _load(load: Load) -> Formulas:
    def applied(s: Solution) -> Action:
        return next(action for action in s.forces.applied if action.name == load.name)

    if load.point is None:
        yield load.name, Formula("torque", lambda s: applied(s).couple)
    else:
        yield load.name, Formula("force", lambda s: applied(s).force)
        yield arm_name(load.name), Formula("length", lambda s: applied(s).arm)


def _point(link: int, name: str) -> Formulas:
    def arm(s: Solution) -> Array:
        return s.motion.poses[link].turn * s.chain.bodies[link].points[name]

    yield f"R{name}", Formula("length", lambda s: s.motion.poses[link].cg + arm(s))
    yield f"v{name}", Formula("velocity", lambda s: s.motion.velocity_at(link, arm(s), name))
    yield f"a{name}", Formula("acceleration", lambda s: s.motion.acceleration_at(link, arm(s)))


def arm_name(force: str) -> str:
    """The name of the vector from a CG to where a force acts: R32 for F32, and R_P for F_P."""
    return "R" + force[1:]
