"""Which arrows a solution has: their names, kinds, places and values in SI, whatever draws them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mechlib.solver.chain import GROUND
from mechlib.solver.dynamics import inertia_actions
from mechlib.solver.jacobian import Action, guide_force
from mechlib.solver.linkage import Solution
from mechlib.units.si import Array
from mechlib.view.scene.sprites import Marker, Scene, Sprite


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
    def is_curved(self) -> bool:
        return self.kind == "torque" or self.kind.startswith("angular")

    @property
    def is_guide_couple(self) -> bool:
        """Whether it is the couple with which a guide stops its block from turning, such as M14."""
        return self.name.startswith("M")


def of_action(action: Action, role: str, solution: Solution, scene: Scene) -> Arrow:
    if action.is_couple:
        centre = _centre(action, solution, scene)
        return Arrow(action.name, role, "torque", action.link, centre, action.couple)
    joint = action.joint
    if joint and joint.kind == "slider" and joint.j == action.link and action.symbol in ("F", "N"):
        drawn = "to"  # a guide pushes on the face of its block
    elif role == "load" and (action.symbol == "W" or action.link not in solution.chain.blocks):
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
        middle = turn * sprite.middle
        if kind == "velocity":
            yield Arrow(f"omega{link}", kind, "angular velocity", link, middle, motion.omega(link))
        else:
            yield Arrow(f"alpha{link}", kind, "angular acceleration", link, middle, motion.alpha(link))
    for marker in _one_in_each_place(sprite.markers):
        if marker.name in chain.bodies[GROUND].points:
            continue
        arm = turn * marker.at
        if kind == "velocity":
            name, value = f"v{marker.name}", motion.velocity_at(link, arm, marker.name)
        else:
            name, value = f"a{marker.name}", motion.acceleration_at(link, arm)
        yield Arrow(name, kind, kind, link, arm, value, "from")


def _one_in_each_place(markers: Sequence[Marker]) -> list[Marker]:
    """The first marker in each place: a CG at a named point needs no arrow of its own."""
    by_place = {}
    for marker in reversed(markers):  # so that an earlier one replaces a later one
        by_place[marker.at] = marker
    return list(reversed(by_place.values()))
