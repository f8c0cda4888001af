"""Which arrows a solution has: their names, kinds, places and values in SI, whatever draws them."""

import math
from typing import NamedTuple

from mechlib.problem.names import State
from mechlib.solver.chain import GROUND
from mechlib.solver.jacobian import Action, on_guide
from mechlib.units.quantities import Array
from mechlib.view.scene.sprites import Scene


class Arrow(NamedTuple):
    """A vector (a complex `value`) or a turning arrow (a real one) on `link`, at `arm` from its CG."""

    name: str
    role: str  # a key of style.ARROWS
    kind: str  # a key of units.KINDS
    link: int
    arm: Array
    value: Array
    drawn: str = "either"  # "from" its point, "to" the face of a block, or "either" from or to its point

    @property
    def turns(self) -> bool:
        return self.kind == "torque" or self.kind.startswith("angular")


def of_action(action: Action, role: str, state: State, scene: Scene) -> Arrow:
    """A couple is drawn round its joint, and an applied torque round the middle of its link."""
    joint, centre = action.joint, scene.sprites[action.link].middle
    if not action.is_couple:
        slides = any((j.kind, j.j) == ("slider", action.link) for j in state.chain.joints)
        drawn = "from" if role == "load" and (action.name[0] == "W" or not slides) else "either"
        if joint and (joint.kind, joint.j) == ("slider", action.link) and action.name[0] in "FN":
            drawn = "to"
        return Arrow(action.name, role, "force", action.link, action.arm, action.force + 0j, drawn)
    if joint:
        centre = joint.on_j if action.link == joint.j else joint.on_i
    arm = state.motion.poses[action.link].turn * centre
    if joint and (joint.kind, joint.i) == ("slider", action.link):
        arm = on_guide("", joint, state.motion.poses).by_arm
    return Arrow(action.name, role, "torque", action.link, arm, action.couple)


def loads(state: State, scene: Scene) -> list[Arrow]:
    """The applied forces and torques, and the weights."""
    return [of_action(action, "load", state, scene) for action in state.forces.applied]


def forces(state: State, scene: Scene) -> list[Arrow]:
    """The drive and each joint's force, once: F32 but not F23."""
    joints = [action for joint in state.chain.joints for action in state.forces.at_joint(joint)]
    drive = of_action(state.forces.drive, "drive", state, scene)
    return [drive, *(of_action(action, "joint", state, scene) for action in joints)]


def free_body(state: State, scene: Scene, link: int) -> list[Arrow]:
    """Everything that acts on one link."""
    drive, arrows = state.forces.drive, []
    drives = {drive.name, drive.reaction().name if drive.joint else ""}
    for action in state.forces.on_link(state.chain, link):
        role = "drive" if action.name in drives else "joint" if action.joint else "load"
        arrows.append(of_action(action, role, state, scene))
    return arrows


def inertia(state: State) -> list[Arrow]:
    """d'Alembert's force −m aG and torque −IG α of each link that has them."""
    arrows = []
    for n in state.chain.moving:
        body, (cg, alpha) = state.chain.bodies[n], state.motion.accelerations[n]
        arrows += [Arrow(f"Fi{n}", "inertia", "force", n, 0j, -body.mass * cg)] * bool(body.mass)
        arrows += [Arrow(f"Ti{n}", "inertia", "torque", n, 0j, -body.inertia * alpha)] * bool(body.inertia)
    return arrows


def motion(state: State, scene: Scene, kind: str) -> list[Arrow]:
    """The "velocity" or "acceleration" of every moving link, point and CG."""
    chain, moving, arrows = state.chain, state.motion, {}
    for n in chain.moving:
        turn, sprite = moving.poses[n].turn, scene.sprites[n]
        if kind == "velocity":
            name, spin = f"omega{n}", moving.speed * moving.rates[n].angular
        else:
            name, spin = f"alpha{n}", moving.accelerations[n].angular
        if not any((j.kind, j.j) == ("slider", n) for j in chain.joints):  # a slider turns with its guide
            arrows[name] = Arrow(name, kind, f"angular {kind}", n, turn * sprite.middle, spin)
        places = {
            mark.at: mark for mark in reversed(sprite.marks)
        }  # a CG at a named point needs no second arrow
        for mark in (m for m in reversed(places.values()) if m.name not in chain.bodies[GROUND].points):
            name, arm = kind[0] + mark.name, turn * mark.at
            value = moving.acceleration_at(n, arm)
            if kind == "velocity":
                value = moving.speed * moving.point_rates.get(mark.name, moving.rate_at(n, arm))
            arrows.setdefault(name, Arrow(name, kind, kind, n, arm, value, "from"))
    return list(arrows.values())


def round_number(limit: float) -> float:
    """The largest of 1, 2, 5, 10, 20, ... that is no more than `limit`."""
    power = 10.0 ** math.floor(math.log10(limit) + 1e-9)
    return max(step * power for step in (1, 2, 5) if step * power <= limit * (1 + 1e-8))
