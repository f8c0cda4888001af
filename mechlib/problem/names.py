"""The textbook's name for every quantity in a solution, and how each is worked out when asked for."""

import cmath
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from mechlib.solver.chain import GROUND, Chain, Joint
from mechlib.solver.dynamics import Forces, shaking
from mechlib.solver.jacobian import Action, dot, on_guide, slide
from mechlib.solver.kinematics import Motion
from mechlib.solver.loads import Loading
from mechlib.solver.positions.branch import Path
from mechlib.units.quantities import Array


@dataclass(frozen=True)
class State:
    """A solution in SI, with one entry per input position."""

    chain: Chain
    loading: Loading
    motion: Motion
    forces: Forces
    path: Path


class Entry(NamedTuple):
    kind: str
    get: Callable[[State], Array]


Entries = Iterator[tuple[str, Entry]]


def catalogue(chain: Chain, loading: Loading) -> dict[str, Entry]:
    """Every name of a problem's results. Of two that clash, the first is kept."""
    groups = [_input(chain, loading), *(_link(chain, loading, link) for link in chain.moving)]
    groups += [_joint(joint) for joint in chain.joints]
    groups += [
        _loads(loading),
        *(_point(link, name) for link, b in chain.bodies.items() for name in b.points),
    ]
    entries: dict[str, Entry] = {}
    for group in groups:
        for name, entry in group:
            entries.setdefault(name, entry)
    return entries


def _input(chain: Chain, loading: Loading) -> Entries:
    position, velocity, acceleration = chain.input_kinds
    yield "input", Entry(position, lambda s: s.motion.position)
    yield "input_velocity", Entry(velocity, lambda s: s.motion.speed)
    yield "input_acceleration", Entry(acceleration, lambda s: s.motion.acceleration)
    drive = chain.drive
    kind = "torque" if chain.rotary and not loading.effort else "force"
    forward, back = Entry(kind, lambda s: s.forces.sizes[-1]), Entry(kind, lambda s: -s.forces.sizes[-1])
    yield "drive", forward
    if loading.effort:
        yield "Fe", Entry("force", lambda s: s.forces.drive.force)
        yield "Re", Entry("length", lambda s: s.forces.drive.arm)
    else:
        letter = "T" if chain.rotary else "P"
        yield letter + drive.tag, forward
        yield letter + drive.tag_on(drive.i), back
    yield "power", Entry("power", lambda s: s.motion.speed * s.motion.work_rate(s.forces.drive))
    yield "Fs", Entry("force", lambda s: shaking(s.chain, s.forces)[0])
    if kind == "torque" and GROUND in (drive.i, drive.j):
        yield "Ts", back if drive.i == GROUND else forward
    yield "Ms", Entry("torque", lambda s: shaking(s.chain, s.forces)[1])


def _link(chain: Chain, loading: Loading, n: int) -> Entries:
    body = chain.bodies[n]
    yield f"theta{n}", Entry("angle", partial(_theta, n))
    yield f"omega{n}", Entry("angular velocity", lambda s: s.motion.speed * s.motion.rates[n].angular)
    yield f"alpha{n}", Entry("angular acceleration", lambda s: s.motion.accelerations[n].angular)
    yield f"RG{n}", Entry("length", lambda s: s.motion.poses[n].cg)
    yield f"vG{n}", Entry("velocity", lambda s: s.motion.speed * s.motion.rates[n].cg)
    yield f"aG{n}", Entry("acceleration", lambda s: s.motion.accelerations[n].cg)
    yield f"m{n}", Entry("mass", lambda s: body.mass)
    yield f"IG{n}", Entry("inertia", lambda s: body.inertia)
    yield f"Fi{n}", Entry("force", lambda s: -body.mass * s.motion.accelerations[n].cg)
    yield f"Ti{n}", Entry("torque", lambda s: -body.inertia * s.motion.accelerations[n].angular)
    if loading.gravity and body.mass:
        yield f"W{n}", Entry("force", lambda s: body.mass * loading.gravity)


def _theta(link: int, state: State) -> Array:
    """A crank's angle as given; any other within half a turn of its value in the problem as stated."""
    chain, motion = state.chain, state.motion
    if link == chain.crank:
        return motion.position
    stated = complex(state.path.stated[link].turn[0])
    return cmath.phase(stated) + np.angle(motion.poses[link].turn * stated.conjugate())


def _joint(joint: Joint) -> Entries:
    def felt(link: int, part: int, state: State) -> Action:
        action = state.forces.at_joint(joint)[part]
        return action if link == joint.j else action.reaction()

    def side(link: int) -> Entries:
        tag = joint.tag_on(link)
        yield f"F{tag}", Entry("force", lambda s: felt(link, 0, s).force)
        if joint.kind == "slider":
            yield f"M{tag}", Entry("torque", lambda s: felt(link, 1, s).couple)
        if link != GROUND:
            yield f"R{tag}", Entry("length", lambda s: felt(link, 0, s).arm)

    yield from side(joint.j)
    yield from side(joint.i)
    if joint.kind != "pin":
        yield from _sliding(joint)


def _sliding(joint: Joint) -> Entries:
    def along(s: State) -> Action:
        return on_guide("", joint, s.motion.poses)

    def slip(s: State) -> Array:
        return s.motion.speed * s.motion.work_rate(along(s))

    def slip_rate(s: State) -> Array:
        unit, at = along(s), s.motion.acceleration_at
        return dot(unit.force, at(joint.j, unit.arm) - at(joint.i, unit.by_arm))

    def coriolis(s: State) -> Array:
        return 2j * s.motion.speed * s.motion.rates[joint.i].angular * slip(s) * along(s).force

    def force(direction: complex, s: State) -> Array:
        return dot(along(s).force * direction, s.forces.at_joint(joint)[0].force)

    yield f"N{joint.tag}", Entry("force", partial(force, 1j))
    yield f"f{joint.tag}", Entry("force", partial(force, 1) if joint.friction else lambda s: 0.0)
    yield f"s{joint.tag}", Entry("length", lambda s: slide(joint, s.motion.poses))
    yield f"sdot{joint.tag}", Entry("velocity", slip)
    yield f"sddot{joint.tag}", Entry("acceleration", slip_rate)
    yield f"coriolis{joint.tag}", Entry("acceleration", coriolis)


def _loads(loading: Loading) -> Entries:
    def part(name: str, field: str, state: State) -> Array:
        return next(getattr(action, field) for action in state.forces.applied if action.name == name)

    for load in loading.loads:
        if load.point is None:
            yield load.name, Entry("torque", partial(part, load.name, "couple"))
        else:
            yield load.name, Entry("force", partial(part, load.name, "force"))
            yield "R" + load.name[1:], Entry("length", partial(part, load.name, "arm"))


def _point(link: int, name: str) -> Entries:
    def arm(s: State) -> Array:
        return s.motion.poses[link].turn * s.chain.bodies[link].points[name]

    def velocity(s: State) -> Array:
        return s.motion.speed * s.motion.point_rates.get(name, s.motion.rate_at(link, arm(s)))

    yield f"R{name}", Entry("length", lambda s: s.motion.poses[link].cg + arm(s))
    yield f"v{name}", Entry("velocity", velocity)
    yield f"a{name}", Entry("acceleration", lambda s: s.motion.acceleration_at(link, arm(s)))
