"""The one matrix behind velocities, accelerations and forces.

A force F at the arm r from a link's CG adds to that link's three equations

    ΣFx:  Fx          ΣFy:  Fy          ΣM:  r × F = rx Fy − ry Fx

and its reaction adds the opposite to the other link's. For an unknown of unit size, these numbers are one
column of the textbook's force matrix A. For F32x, the x part of the force of link 3 on link 2, they are

    link 2:  (1, 0, −R32y)          link 3:  (−1, 0, R23y)

Multiply the same numbers by the links' velocities (vx, vy, ω), and add them up:

    (vG2x − ω2 R32y) − (vG3x − ω3 R23y)

R32 runs to the pin from the CG of link 2, and R23 from that of link 3. The sum is therefore the x velocity of
the pin on link 2, less that of the same pin on link 3, and it must be zero. So a column of A is also a row
of the Jacobian J. Only the last row, for the driven joint, does not give zero:

    J = Aᵀ          J q̇ = (0, ..., 0, input speed)          A x = m a − known loads
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mechlib.solver.chain import GROUND, THETA, Chain, Joint, Poses, X, Y
from mechlib.solver.elimination import Factored
from mechlib.solver.vectors import cross
from mechlib.units.si import Array

Equation = tuple[int, int]
"""A link, and X, Y or THETA for its ΣFx, ΣFy or ΣM equation."""


class Action(NamedTuple):
    """A force or a couple on `link`, at `arm` from its CG. Link `by` feels the opposite at `by_arm`."""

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

    @property
    def symbol(self) -> str:
        """The letter of its name: F or T, or else one of these.

        N, f and M: a guide's normal force, friction and couple. P: the drive of a slider. W: a weight.
        """
        return self.name[0]

    def times(self, size: Array) -> "Action":
        force = 0j if self.is_couple else self.force * size
        couple = self.couple * size if self.is_couple else 0.0
        return Action(self.name, self.link, self.arm, force, couple, self.by, self.by_arm, self.joint)

    def reaction(self) -> "Action":
        """The same joint action as the other link feels it: F23 for F32."""
        assert self.joint is not None and self.by is not None
        name = self.symbol + self.joint.tag_on(self.by)
        return Action(name, self.by, self.by_arm, -self.force, -self.couple, self.link, self.arm, self.joint)

    def felt_by(self, link: int) -> "Action":
        """This action or its reaction, whichever acts on `link`."""
        return self if link == self.link else self.reaction()

    def entries(self) -> dict[Equation, Array]:
        """What this action adds to the equations of the moving links. Constant zeros are left out."""
        entries = {}
        for link, arm, force, couple in (
            (self.link, self.arm, self.force, self.couple),
            (self.by, self.by_arm, -self.force, -self.couple),
        ):
            if link is None or link == GROUND:
                continue
            moment = couple if self.is_couple else cross(arm, force)
            for axis, value in ((X, force.real), (Y, force.imag), (THETA, moment)):
                if isinstance(value, np.ndarray) or value != 0:
                    entries[link, axis] = value
        return entries


class Jacobian(NamedTuple):
    """J at each input position: one row for each of the `unknowns`, factored and ready to solve."""

    unknowns: list[Action]
    factors: Factored


def jacobian_at(chain: Chain, poses: Poses, count: int) -> Jacobian:
    """The Jacobian in `count` poses. At a toggle its factors are not finite."""
    unknowns = unit_actions(chain, poses)
    with np.errstate(all="ignore"):
        return Jacobian(unknowns, Factored([action.entries() for action in unknowns], chain.scales, count))


def unit_actions(chain: Chain, poses: Poses) -> list[Action]:
    """The unknown joint forces at unit size, in the textbook's order, and last the drive."""
    actions = []
    for joint in chain.joints:
        if joint.is_pin:  # a force in any direction
            arm = poses[joint.j].turn * joint.on_j
            by_arm = poses[joint.i].turn * joint.on_i
            actions.append(Action(f"F{joint.tag}x", joint.j, arm, 1 + 0j, 0.0, joint.i, by_arm, joint))
            actions.append(Action(f"F{joint.tag}y", joint.j, arm, 1j, 0.0, joint.i, by_arm, joint))
        elif joint.kind == "slot":  # a normal force
            actions.append(guide_force(f"N{joint.tag}", joint, poses, 1j))
        else:  # a slider: a normal force, and the couple that stops it from turning
            actions.append(guide_force(f"N{joint.tag}", joint, poses, 1j))
            actions.append(_couple(f"M{joint.tag}", joint))
    if chain.rotary:
        actions.append(_couple(f"T{chain.drive.tag}", chain.drive))
    else:
        actions.append(guide_force(f"P{chain.drive.tag}", chain.drive, poses))
    return actions


def guide_force(name: str, joint: Joint, poses: Poses, direction: complex = 1) -> Action:
    """A unit force of a guide on its slider: along the guide, or with `direction` 1j normal to it."""
    guide, slider = poses[joint.i], poses[joint.j]
    arm = slider.turn * joint.on_j
    force = guide.turn * (joint.along * direction)
    return Action(name, joint.j, arm, force, 0.0, joint.i, slider.cg + arm - guide.cg, joint)


def _couple(name: str, joint: Joint) -> Action:
    return Action(name, joint.j, couple=1.0, by=joint.i, joint=joint)


def equations(chain: Chain) -> list[Equation]:
    """The rows of the force matrix, in order."""
    return [(link, axis) for link in chain.moving for axis in (X, Y, THETA)]


def force_matrix(chain: Chain, actions: Sequence[Action], count: int) -> np.ndarray:
    """A written out, for each of `count` input positions: rows are equations, columns `actions`."""
    rows = {equation: row for row, equation in enumerate(equations(chain))}
    matrix = np.zeros((count, len(rows), len(actions)))
    for column, action in enumerate(actions):
        for equation, value in action.entries().items():
            matrix[:, rows[equation], column] = value
    return matrix
