"""Which arrows a solution has: their names, kinds, places and values in SI, whatever draws them."""

from collections.abc import Iterator
from typing import NamedTuple

from mechlib.solver.chain import GROUND
from mechlib.solver.dynamics import inertia_actions
from mechlib.solver.jacobian import Action, guide_force
from mechlib.solver.linkage import Solution
from mechlib.units.si import Array
from mechlib.view.scene.sprites import Scene, Sprite


class Arrow(NamedTuple):
    """A vector (a complex `value`) or a turning arrow (a real one) on `link`, at `arm` from its CG."""

    name: str
    role: str  # a key of style.ARROWS
    kind: str  # a key of si.KINDS
    link: int
    arm: Array
    value: Array
    drawn: str = "either"  # "from" its point, "to" the face of a block, or "either" from or to its point

    @property
    def turns(self) -> bool:
        return self.kind == "torque" or self.kind.startswith("angular")


def of_action(action: Action, role: str, solution: Solution, scene: Scene) -> Arrow:
    if action.is_couple:
        return Arrow(
            action.name, role, "torque", action.link, _centre(action, solution, scene), action.couple
        )
    joint = action.joint
    if joint and joint.kind == "slider" and joint.j == action.link and action.name[0] in "FN":
        drawn = "to"  # a guide pushes on the face of its block
    elif role == "load" and (action.name[0] == "W" or action.link not in solution.chain.blocks):
        drawn = "from"
    else:
        drawn = "either"
    return Arrow(action.name, role, "force", action.link, action.arm, action.force + 0j, drawn)


def _centre(couple: Action, solution: Solution, scene: Scene) -> Array:
    """A couple is drawn round its joint, and an applied torque round the middle of its link."""
    joint, poses = couple.joint, solution.motion.poses
    if joint and joint.kind == "slider" and joint.i == couple.link:  # wherever the block is on this guide
        return guide_force("", joint, poses).by_arm
    local = joint.place_on(couple.link) if joint else scene.sprites[couple.link].middle
    return poses[couple.link].turn * local


def loads(solution: Solution, scene: Scene) -> list[Arrow]:
    """The applied forces and torques, and the weights."""
    return [of_action(action, "load", solution, scene) for action in solution.forces.applied]


def forces(solution: Solution, scene: Scene) -> list[Arrow]:
    """The drive and each joint's force, once: F32 but not F23."""
    arrows = [of_action(solution.forces.drive, "drive", solution, scene)]
    for joint in solution.chain.joints:
        arrows += [of_action(action, "joint", solution, scene) for action in solution.forces.at_joint(joint)]
    return arrows


def free_body(solution: Solution, scene: Scene, link: int) -> list[Arrow]:
    """Everything that acts on one link."""
    drive = solution.forces.drive
    drive_names = (drive.name, drive.reaction().name) if drive.joint else (drive.name,)
    arrows = []
    for action in solution.forces.on_link(solution.chain, link):
        if action.name in drive_names:
            role = "drive"
        elif action.joint:
            role = "joint"
        else:
            role = "load"
        arrows.append(of_action(action, role, solution, scene))
    return arrows


def inertia(solution: Solution) -> list[Arrow]:
    """d'Alembert's force −m aG and torque −IG α of each link that has them, at its CG."""
    arrows = []
    for link in solution.chain.moving:
        for action in inertia_actions(solution.chain, solution.motion, link):
            if action.is_couple:
                arrows.append(Arrow(action.name, "inertia", "torque", link, 0j, action.couple))
            else:
                arrows.append(Arrow(action.name, "inertia", "force", link, 0j, action.force))
    return arrows


def motion(solution: Solution, scene: Scene, kind: str) -> list[Arrow]:
    """The "velocity" or "acceleration" of every moving link, point and CG. A pin has only one arrow."""
    arrows: dict[str, Arrow] = {}
    for link in solution.chain.moving:
        for arrow in _motion_of_link(solution, scene.sprites[link], link, kind):
            arrows.setdefault(arrow.name, arrow)
    return list(arrows.values())


def _motion_of_link(solution: Solution, sprite: Sprite, link: int, kind: str) -> Iterator[Arrow]:
    chain, motion = solution.chain, solution.motion
    turn = motion.poses[link].turn
    if link not in chain.blocks:  # a block turns with its guide
        if kind == "velocity":
            yield Arrow(
                f"omega{link}", kind, "angular velocity", link, turn * sprite.middle, motion.omega(link)
            )
        else:
            yield Arrow(
                f"alpha{link}", kind, "angular acceleration", link, turn * sprite.middle, motion.alpha(link)
            )
    # Marks in one place share the arrow of the first of them: a CG at a named point needs no second one.
    first_marks = {mark.at: mark for mark in reversed(sprite.marks)}
    for mark in reversed(first_marks.values()):
        if mark.name in chain.bodies[GROUND].points:
            continue
        arm = turn * mark.at
        value = (
            motion.velocity_at(link, arm, mark.name)
            if kind == "velocity"
            else motion.acceleration_at(link, arm)
        )
        yield Arrow(kind[0] + mark.name, kind, kind, link, arm, value, "from")
