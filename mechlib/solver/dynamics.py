"""Joint forces and the drive, by Newton and Euler. On every moving link, with moments about its CG,

    ΣF = m aG          ΣM = IG α

Keep the unknown forces x on the left and move the known loads to the right, and these are

    A x = b            b = (m aGx, m aGy, IG α) − known loads

A is the transpose of the Jacobian that gave the motion, so it is factored already. It has no friction in it:
friction.py corrects x afterwards, where `ml.matrix` shows the same thing as a μ in the column of each N.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mechlib.errors import MechlibError
from mechlib.solver.chain import GROUND, THETA, Chain, Joint, X, Y
from mechlib.solver.friction import ForceSolver, unit_frictions, with_friction
from mechlib.solver.jacobian import Action, Equation, Jacobian
from mechlib.solver.kinematics import Motion
from mechlib.solver.loads import Loading
from mechlib.solver.vectors import cross
from mechlib.units.si import Array


@dataclass(frozen=True)
class Forces:
    """`sizes[k]` of each unit action `unknowns[k]` balance the `applied` loads and the inertia.

    The last unknown is the drive. `friction[k]` is the friction force for one unit of normal force k.
    """

    unknowns: Sequence[Action]
    sizes: Sequence[Array]
    applied: Sequence[Action]
    friction: Mapping[int, Action]

    @property
    def unit_drive(self) -> Action:
        return self.unknowns[-1]

    @property
    def drive(self) -> Action:
        return self.unit_drive.times(self.sizes[-1])

    def friction_forces(self) -> list[Action]:
        return [unit.times(self.sizes[k]) for k, unit in self.friction.items()]

    def at_joint(self, joint: Joint) -> list[Action]:
        """The joint's whole force, friction included, and for a slider its couple."""
        k = next(k for k, action in enumerate(self.unknowns) if action.joint is joint)
        first = self.unknowns[k]
        if joint.is_pin:
            force = self.sizes[k] + 1j * self.sizes[k + 1]
        elif joint.friction:
            force = self.sizes[k] * (first.force + self.friction[k].force)
        else:
            force = self.sizes[k] * first.force
        actions = [Action(f"F{joint.tag}", joint.j, first.arm, force, 0.0, joint.i, first.by_arm, joint)]
        if joint.kind == "slider":
            actions.append(first._replace(name=f"M{joint.tag}", force=0j, couple=self.sizes[k + 1]))
        return actions

    def on_link(self, chain: Chain, link: int) -> list[Action]:
        """Everything that acts on one link: its free-body diagram."""
        actions = []
        for joint in chain.joints_of(link):
            actions += self.at_joint(joint)
        actions += [self.drive, *self.applied]
        return [action.felt_by(link) for action in actions if link in (action.link, action.by)]


def solve_forces(chain: Chain, loading: Loading, motion: Motion, jacobian: Jacobian) -> Forces:
    applied = loading.actions(chain, motion)
    unknowns = jacobian.unknowns
    solve: ForceSolver = jacobian.factors.solve_transposed
    if loading.effort:
        effort = loading.effort.action(chain, motion)
        unknowns = [*unknowns[:-1], effort]
        solve = _driven_by_effort(chain, motion.position, effort, solve)

    sizes = solve(right_hand_side(chain, motion, applied))

    friction = {}
    if frictions := unit_frictions(unknowns, motion):
        sizes = with_friction(chain, motion.position, sizes, frictions, solve)
        for k, per_unit_size in frictions.items():
            friction[k] = per_unit_size.times(np.where(sizes[k] < 0, -1.0, 1.0))  # as |N| = ±N
    return Forces(unknowns, sizes, applied, friction)


def right_hand_side(chain: Chain, motion: Motion, applied: Sequence[Action]) -> dict[Equation, Array]:
    """b: m aG and IG α, less the known loads."""
    known: dict[Equation, Array] = defaultdict(float)
    for link in chain.moving:
        body, acceleration = chain.bodies[link], motion.accelerations[link]
        known[link, X] = body.mass * acceleration.cg.real
        known[link, Y] = body.mass * acceleration.cg.imag
        known[link, THETA] = body.inertia * acceleration.angular
    for action in applied:
        for equation, value in action.entries().items():
            known[equation] = known[equation] - value
    return known


def inertia_actions(chain: Chain, motion: Motion, link: int) -> list[Action]:
    """d'Alembert's force −m aG and torque −IG α on a link, if it has them."""
    body, acceleration = chain.bodies[link], motion.accelerations[link]
    actions = []
    if body.mass:
        actions.append(Action(f"Fi{link}", link, force=-body.mass * acceleration.cg))
    if body.inertia:
        actions.append(Action(f"Ti{link}", link, couple=-body.inertia * acceleration.angular))
    return actions


def shaking_force(chain: Chain, forces: Forces) -> Array:
    """The sum of the forces on the ground."""
    return sum(action.force for action in forces.on_link(chain, GROUND))


def shaking_moment(chain: Chain, forces: Forces) -> Array:
    """The moment of all that acts on the ground, about the input's pivot."""
    pivot, on_ground = chain.input_pivot, forces.on_link(chain, GROUND)
    return sum(cross(action.arm - pivot, action.force) + action.couple for action in on_ground)


def _driven_by_effort(chain: Chain, position: np.ndarray, effort: Action, solve: ForceSolver) -> ForceSolver:
    """A solver whose last unknown is the effort, and not a motor at the input.

    The equations are linear. So solve them with a motor, and see how much one unit of effort takes off the
    motor and off each joint. The effort that is needed takes all of the work off the motor.
    """
    *joint_relief, motor_relief = solve(effort.entries())
    typical = chain.size if chain.rotary else 1.0
    idle = np.broadcast_to(np.abs(motor_relief) < 1e-9 * typical, position.shape)
    if idle.any():
        raise MechlibError(
            f"at {chain.position_text(position[idle][0])} the effort cannot drive the linkage: "
            "its point does not move along its line of action.",
            idle,
        )

    def solve_for_effort(known: Mapping[Equation, Array]) -> list[Array]:
        *joint_forces, motor = solve(known)
        size = motor / motor_relief
        relieved = [force - size * relief for force, relief in zip(joint_forces, joint_relief, strict=True)]
        return [*relieved, size]

    return solve_for_effort
