"""Coulomb friction in sliders: a force μ|N| along the guide, against the sliding.

Friction is a load like any other, so it changes the very normal forces that cause it:

    N = N₀ − C |N|

N₀ holds the normal forces without friction, and C what one unit of each |N| takes from them through its
friction. This is linear once we know the sign s of each N: which side of its guide each slider presses on.

    (1 + C s) N = N₀

So every choice of sides is tried, and the right one is that whose N has those signs. There is exactly one
if the determinant is positive for every choice; otherwise the linkage jams.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import product

import numpy as np

from mechlib.errors import MechlibError
from mechlib.solver.chain import Chain
from mechlib.solver.jacobian import Action, Equation, guide_force
from mechlib.solver.kinematics import Motion
from mechlib.units.si import Array

MAX_SLIDERS_WITH_FRICTION = 8  # every combination of their sides is tried

ForceSolver = Callable[[Mapping[Equation, Array]], list[Array]]
"""Gives x in A x = b, for any right-hand side b."""


def unit_friction(unknowns: Sequence[Action], motion: Motion) -> dict[int, Action]:
    """The friction force for |N| = 1, by the place of each N that has friction among the `unknowns`."""
    drags = {}
    for index, action in enumerate(unknowns[:-1]):
        joint = action.joint
        if joint and joint.friction and not action.is_couple:
            along = guide_force(f"f{joint.tag}", joint, motion.poses)
            drags[index] = along.times(-joint.friction * motion.heading(along))
    return drags


def with_friction(
    chain: Chain, position: np.ndarray, sizes: list[Array], drags: Mapping[int, Action], solve: ForceSolver
) -> list[Array]:
    """The `sizes` of the unknowns without friction, changed by the friction of each of the `drags`."""
    if len(drags) > MAX_SLIDERS_WITH_FRICTION:
        raise MechlibError(f"{len(drags)} sliders have friction; the limit is {MAX_SLIDERS_WITH_FRICTION}.")

    def normal_forces(solution: Sequence[Array]) -> np.ndarray:
        return np.stack([np.broadcast_to(solution[index], position.shape) for index in drags], axis=-1)

    effects = [solve(drag.entries()) for drag in drags.values()]
    frictionless = normal_forces(sizes)
    coupling = np.stack([normal_forces(effect) for effect in effects], axis=-1)

    pressing = np.zeros(frictionless.shape)  # |N| of each slider, at each position
    best = np.full(position.shape, -np.inf)
    for sides in product((1.0, -1.0), repeat=len(drags)):
        matrix = np.eye(len(drags)) + coupling * sides
        _check_not_jammed(chain, position, matrix, drags)
        trial = np.linalg.solve(matrix, frictionless[..., None])[..., 0] * sides
        least = trial.min(axis=1)  # the right sides make every |N| positive
        better = least > best
        pressing[better], best[better] = trial[better], least[better]

    for effect, normal in zip(effects, pressing.T, strict=True):
        sizes = [size - normal * part for size, part in zip(sizes, effect, strict=True)]
    return sizes


def _check_not_jammed(
    chain: Chain, position: np.ndarray, matrix: np.ndarray, drags: Mapping[int, Action]
) -> None:
    jammed = np.linalg.det(matrix) < 1e-9
    if jammed.any():
        links = " and ".join(f"link {drag.link}" for drag in drags.values())
        raise MechlibError(
            f"at {chain.position_text(position[jammed][0])} friction on {links} locks the linkage: "
            "the harder it is driven, the harder it jams; use less friction or a better angle.",
            jammed,
        )
