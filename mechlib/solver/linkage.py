"""The four steps that solve any linkage.

q lists three numbers for every moving link: two for the place of its CG, and its angle θ. Φ(q) lists the
gaps at the joints. A pin has two: the two parts of the vector from its place on one link to its place on the
other. So has a slider: its distance off its line, and its angle to it. A pin in a slot has only that
distance. The last entry of Φ is the angle or the distance at the driven joint.

    1. positions        Φ(q) = (0, ..., 0, input position)        no gaps, and the input where it is set
    2. the Jacobian     J = ∂Φ/∂q                                 how each gap changes as each link moves
    3. motion           J q̇ = (0, ..., 0, input speed)            step 1, differentiated once
                        J q̈ = (0, ..., 0, input acceleration) − J̇ q̇                    and twice
    4. forces           Jᵀ x = M q̈ − known loads                  Newton's law for every link

x lists the joint forces and the drive, as in chapter 3. M has m, m and IG for each link on its diagonal.

Step 1 has several answers, such as the open and the crossed fourbar. Each is an *assembly*, and the rough
places in `near` pick one. Followed as the input moves, it is a *branch*; the positions that it passes
through are the input's *reach*.

J has no inverse in two kinds of pose, so there steps 3 and 4 have no answer. In a *toggle* the input is at
an end of its reach. At a *change point* two branches cross, as when a parallelogram lies flat.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mechlib.errors import MechlibError
from mechlib.solver.chain import Chain, Poses
from mechlib.solver.dynamics import Forces, solve_forces
from mechlib.solver.jacobian import Jacobian, jacobian_at
from mechlib.solver.kinematics import Motion, solve_motion
from mechlib.solver.loads import Loading
from mechlib.solver.positions.assembly import assemble
from mechlib.solver.positions.branch import Branch
from mechlib.units.si import TURN

# Past this amplification by J's inverse, rounding in the positions would show in the forces.
TOGGLE = 2e4


@dataclass(frozen=True)
class Linkage:
    """A problem in SI. It is stated at the input position `start`, where `near` picks its assembly."""

    chain: Chain
    loading: Loading
    start: float
    speed: float
    near: Mapping[str, complex]

    def solve(self, position: np.ndarray, acceleration: float) -> "Solution":
        poses = self.branch.poses(position)
        jacobian = self._jacobian(poses, position)
        motion = solve_motion(self.chain, poses, jacobian, position, self.speed, acceleration)
        forces = solve_forces(self.chain, self.loading, motion, jacobian)
        return Solution(self, motion, forces)

    def motion(self, position: np.ndarray, acceleration: float) -> Motion:
        """Steps 1 to 3 alone."""
        poses = self.branch.poses(position)
        jacobian = self._jacobian(poses, position)
        return solve_motion(self.chain, poses, jacobian, position, self.speed, acceleration)

    def solve_with(self, motion: Motion, position: np.ndarray) -> "Solution":
        """Step 4 alone, for a motion that may have been changed since it was solved at `position`."""
        jacobian = self._jacobian(motion.poses, position)
        return Solution(self, motion, solve_forces(self.chain, self.loading, motion, jacobian))

    @cached_property
    def branch(self) -> Branch:
        """The assembly and its reach, found once."""
        return assemble(self.chain, self.start, self.near)

    @cached_property
    def cycle(self) -> float:
        """The angle after which the motion and the loads of a fully turning crank both repeat."""
        turns = round((self.branch.period or TURN) / TURN)
        return TURN * math.lcm(turns, *(load.turns for load in self.loading.loads))

    def _jacobian(self, poses: Poses, position: np.ndarray) -> Jacobian:
        jacobian = jacobian_at(self.chain, poses, len(position))
        singular = ~(jacobian.factors.amplification < TOGGLE)  # written so that NaN counts too
        if not singular.any():
            return jacobian
        first = position[singular][:1]
        if self.branch.distance_to_change_point(first)[0] < 1e-2:
            reason = (
                "the links line up in a change point, where the forces have no "
                "single finite value: use a position a little to either side."
            )
        else:
            reason = (
                "the linkage is in a toggle position, where the input cannot move it "
                "and the forces have no finite value: use a position a little away from it."
            )
        raise MechlibError(f"at {self.chain.position_text(first[0])} {reason}", singular)


@dataclass(frozen=True)
class Solution:
    """A linkage's motion and forces in SI, with one entry for each input position."""

    linkage: Linkage
    motion: Motion
    forces: Forces

    @property
    def chain(self) -> Chain:
        return self.linkage.chain

    @property
    def loading(self) -> Loading:
        return self.linkage.loading

    @property
    def branch(self) -> Branch:
        return self.linkage.branch
