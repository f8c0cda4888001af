"""Joint forces and the drive, by Newton and Euler: ΣF = m aG and ΣM = IG α on every link."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from mechlib.errors import MechlibError
from mechlib.solver.chain import GROUND, Chain, Joint
from mechlib.solver.elimination import Factored
from mechlib.solver.jacobian import Action, Equation, cross, on_guide
from mechlib.solver.kinematics import Motion
from mechlib.solver.loads import Loading
from mechlib.units.quantities import Array

MAX_RUBBING = 8  # sliders with friction; every combination of their sides is tried

Solver = Callable[[Mapping[Equation, Array]], list[Array]]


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
    def drive(self) -> Action:
        return self.unknowns[-1].times(self.sizes[-1])

    def rubbing(self) -> list[Action]:
        return [action.times(self.sizes[k]) for k, action in self.friction.items()]

    def at_joint(self, joint: Joint) -> list[Action]:
        """The joint's whole force, friction included, and for a slider its couple."""
        k = next(k for k, action in enumerate(self.unknowns) if action.joint is joint)
        first = self.unknowns[k]
        if joint.kind == "pin":
            force = self.sizes[k] + 1j * self.sizes[k + 1]
        else:
            force = self.sizes[k] * (first.force + (self.friction[k].force if joint.friction else 0))
        found = [Action(f"F{joint.tag}", joint.j, first.arm, force, 0.0, joint.i, first.by_arm, joint)]
        if joint.kind == "slider":
            found.append(replace(first, name=f"M{joint.tag}", force=0j, couple=self.sizes[k + 1]))
        return found

    def on_link(self, chain: Chain, link: int) -> list[Action]:
        """Everything that acts on one link: its free-body diagram."""
        joints = [a for joint in chain.joints if link in (joint.i, joint.j) for a in self.at_joint(joint)]
        return [
            action if action.link == link else action.reaction()
            for action in (*joints, self.drive, *self.applied)
            if link in (action.link, action.by)
        ]


def known_side(chain: Chain, motion: Motion, applied: Sequence[Action]) -> dict[Equation, Array]:
    """The right-hand side of the matrix equation: m aG and IG α, less the known loads."""
    known: dict[Equation, Array] = defaultdict(float)
    for link in chain.moving:
        body, (cg, alpha) = chain.bodies[link], motion.accelerations[link]
        known[link, 0], known[link, 1] = body.mass * cg.real, body.mass * cg.imag
        known[link, 2] = body.inertia * alpha
    for action in applied:
        for equation, value in action.entries().items():
            known[equation] = known[equation] - value
    return known


def balance(
    chain: Chain, loading: Loading, motion: Motion, unknowns: list[Action], jacobian: Factored
) -> Forces:
    applied = loading.actions(chain, motion)
    solve: Solver = jacobian.solve_transposed
    if loading.effort:
        effort = loading.effort.action(chain, motion)
        unknowns, solve = [*unknowns[:-1], effort], _with_effort(chain, motion, effort, solve)
    sizes = solve(known_side(chain, motion, applied))
    drags = {}
    for k, action in enumerate(unknowns[:-1]):
        if action.joint and action.joint.friction and not action.is_couple:
            along = on_guide(f"f{action.joint.tag}", action.joint, motion.poses)
            drags[k] = along.times(-action.joint.friction * motion.heading(along))
    if drags:
        sizes = _with_friction(chain, motion, sizes, drags, solve)
    friction = {k: drag.times(np.where(sizes[k] < 0, -1.0, 1.0)) for k, drag in drags.items()}
    return Forces(unknowns, sizes, applied, friction)


def shaking(chain: Chain, forces: Forces) -> tuple[Array, Array]:
    """The force on the ground, and its moment about the input's ground pivot (or else the origin)."""
    drive = chain.drive
    pivot = {drive.i: drive.on_i, drive.j: drive.on_j}.get(GROUND, 0j) if chain.rotary else 0j
    on_ground = forces.on_link(chain, GROUND)
    return sum(a.force for a in on_ground), sum(cross(a.arm - pivot, a.force) + a.couple for a in on_ground)


def _with_effort(chain: Chain, motion: Motion, effort: Action, solve: Solver) -> Solver:
    """A solver whose last unknown is the effort: as much of it as leaves the motor nothing to do."""
    relief = solve(effort.entries())
    typical = chain.size if chain.rotary else 1.0
    idle = np.broadcast_to(np.abs(relief[-1]) < 1e-9 * typical, motion.position.shape)
    if idle.any():
        raise MechlibError(
            f"at {chain.say(motion.position[idle][0])} the effort cannot drive the linkage: "
            "its point does not move along its line of action.",
            idle,
        )

    def solve_for_effort(known: Mapping[Equation, Array]) -> list[Array]:
        *joints, motor = solve(known)
        size = motor / relief[-1]
        return [*(force - size * part for force, part in zip(joints, relief, strict=False)), size]

    return solve_for_effort


def _with_friction(
    chain: Chain, motion: Motion, sizes: list[Array], drags: Mapping[int, Action], solve: Solver
) -> list[Array]:
    """Add friction μ|N| to the frictionless `sizes`.

    Friction changes the normal forces that cause it: N = N₀ − C|N|. That is linear once we know which
    side of its guide each slider presses on, so each choice of sides is tried. It has exactly one
    answer if no choice makes the determinant change sign; otherwise the linkage jams.
    """
    if len(drags) > MAX_RUBBING:
        raise MechlibError(f"{len(drags)} sliders have friction; the limit is {MAX_RUBBING}.")
    shape = motion.position.shape
    effects = [solve(drag.entries()) for drag in drags.values()]
    free = np.stack([np.broadcast_to(sizes[k], shape) for k in drags], axis=-1)
    coupling = np.array([[np.broadcast_to(effect[k], shape) for k in drags] for effect in effects]).T
    pressing, best = np.zeros(free.shape), np.full(shape, -np.inf)
    for sides in product((1.0, -1.0), repeat=len(drags)):
        matrix = np.eye(len(drags)) + coupling * sides
        jammed = np.linalg.det(matrix) < 1e-9
        if jammed.any():
            links = " and ".join(f"link {drag.link}" for drag in drags.values())
            raise MechlibError(
                f"at {chain.say(motion.position[jammed][0])} friction on {links} locks the linkage: "
                "the harder it is driven, the harder it jams; use less friction or a better angle.",
                jammed,
            )
        trial = np.linalg.solve(matrix, free[..., None])[..., 0] * sides
        better = trial.min(axis=1) > best  # the right sides make every |N| positive
        pressing[better], best[better] = trial[better], trial.min(axis=1)[better]
    for effect, normal in zip(effects, pressing.T, strict=True):
        sizes = [size - normal * part for size, part in zip(sizes, effect, strict=True)]
    return sizes
