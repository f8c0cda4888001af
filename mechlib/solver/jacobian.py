"""The one matrix behind velocities, accelerations and forces.

Each unknown joint force is an `Action` of unit size. Its effect on the ΣFx, ΣFy and ΣM equations of
the links is one column of the textbook's force matrix. Read as a row, the same numbers say that the
joint allows no relative motion in the direction of that force: they are the constraint Jacobian.
"""

from dataclasses import dataclass

import numpy as np

from mechlib.solver.chain import GROUND, Chain, Joint, Poses
from mechlib.units.quantities import Array

Equation = tuple[int, int]
"""A link, and 0, 1 or 2 for its x, y or angle; that is, for its ΣFx, ΣFy or ΣM equation."""


def dot(a: Array, b: Array) -> Array:
    return (a.conjugate() * b).real


def cross(a: Array, b: Array) -> Array:
    if type(b) is complex and not (b.real and b.imag):  # along an axis, as a pin's unknowns are
        return a.real * b.imag if b.imag else a.imag * -b.real
    return (a.conjugate() * b).imag


@dataclass(frozen=True)
class Action:
    """A force and a couple on `link`, at `arm` from its CG. Link `by` feels the opposite at `by_arm`."""

    name: str
    link: int
    arm: Array = 0j
    force: Array = 0j
    couple: Array = 0.0
    by: int | None = None
    by_arm: Array = 0j
    joint: Joint | None = None

    @property
    def is_couple(self) -> bool:
        return isinstance(self.force, complex) and self.force == 0

    def times(self, size: Array) -> "Action":
        force, couple = (0j, self.couple * size) if self.is_couple else (self.force * size, 0.0)
        return Action(self.name, self.link, self.arm, force, couple, self.by, self.by_arm, self.joint)

    def reaction(self) -> "Action":
        """The same joint action as the other link feels it: F23 for F32."""
        assert self.joint is not None and self.by is not None
        name = self.name[0] + self.joint.tag_on(self.by)
        return Action(name, self.by, self.by_arm, -self.force, -self.couple, self.link, self.arm, self.joint)

    def entries(self) -> dict[Equation, Array]:
        """What this action adds to the equations of the moving links."""
        entries = {}
        for link, arm, force, couple in (
            (self.link, self.arm, self.force, self.couple),
            (self.by, self.by_arm, -self.force, -self.couple),
        ):
            if link is not None and link != GROUND:
                moment = couple if self.is_couple else cross(arm, force)
                for axis, value in enumerate((force.real, force.imag, moment)):
                    if isinstance(value, np.ndarray) or value:
                        entries[link, axis] = value
        return entries


def equations(chain: Chain) -> list[Equation]:
    return [(link, axis) for link in chain.moving for axis in range(3)]


def unknowns(chain: Chain, poses: Poses) -> list[Action]:
    """Unit actions for the unknown joint forces, in the textbook's order, and last for the drive."""
    actions = []
    for joint in chain.joints:
        if joint.kind == "pin":
            arm, by_arm = poses[joint.j].turn * joint.on_j, poses[joint.i].turn * joint.on_i
            for axis, force in (("x", 1 + 0j), ("y", 1j)):
                actions.append(
                    Action(f"F{joint.tag}{axis}", joint.j, arm, force, 0.0, joint.i, by_arm, joint)
                )
        else:
            actions.append(on_guide(f"N{joint.tag}", joint, poses, 1j))
        if joint.kind == "slider":
            actions.append(_couple(f"M{joint.tag}", joint))
    drive = chain.drive
    actions.append(
        _couple(f"T{drive.tag}", drive) if chain.rotary else on_guide(f"P{drive.tag}", drive, poses)
    )
    return actions


def on_guide(name: str, joint: Joint, poses: Poses, direction: complex = 1) -> Action:
    """A unit force of a guide on its slider: along the guide, or with `direction` 1j square to it."""
    guide, link = poses[joint.i], poses[joint.j]
    arm = link.turn * joint.on_j
    force = guide.turn * (joint.along * direction)
    return Action(name, joint.j, arm, force, 0.0, joint.i, link.cg + arm - guide.cg, joint)


def _couple(name: str, joint: Joint) -> Action:
    return Action(name, joint.j, couple=1.0, by=joint.i, joint=joint)


def dense(chain: Chain, actions: list[Action], count: int) -> np.ndarray:
    """The force matrix written out, one per input position: rows are equations, columns `actions`."""
    rows = {equation: row for row, equation in enumerate(equations(chain))}
    matrix = np.zeros((count, len(rows), len(actions)))
    for column, action in enumerate(actions):
        for equation, value in action.entries().items():
            matrix[:, rows[equation], column] = value
    return matrix


def slide(joint: Joint, poses: Poses) -> Array:
    """How far a slider's point is along its guide."""
    guide = poses[joint.i]
    return dot(guide.turn * joint.along, poses[joint.j].place(joint.on_j) - guide.place(joint.on_i))
