"""Coulomb friction in sliders: a force μ|N| along the guide, against the sliding.

Friction is a load like any other, so it changes the very normal force that causes it. Take a slider-crank
that is driven at its crank, with its rod at the angle φ to the guide. Friction changes the force in the
rod, and that changes the normal force by ±μ |N| tan φ. In general,

    N = N₀ − C |N|

N₀ holds the normal forces without friction, and C what one unit of each |N| takes from them through its
friction; for that slider-crank C = ±μ tan φ. This is linear once we know the sign of each N: which side of
its guide each slider presses on. With those signs on the diagonal of S, and 1 for the identity matrix,

    (1 + C S) N = N₀

So every choice of sides is tried, and the right one is that whose N has those signs. There is exactly one
if the determinant is positive for every choice: for the slider-crank, if μ |tan φ| < 1. Otherwise there are
none or several, and the linkage is refused as locked.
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


def unit_frictions(unknowns: Sequence[Action], motion: Motion) -> dict[int, Action]:
    """The friction force for |N| = 1, by the place of each N that has friction among the `unknowns`."""
    frictions = {}
    for index, action in enumerate(unknowns[:-1]):
        joint = action.joint
        if joint and joint.friction and not action.is_couple:
            along = guide_force(f"f{joint.tag}", joint, motion.poses)
            frictions[index] = along.times(-joint.friction * motion.heading(along))
    return frictions


def with_friction(
    chain: Chain,
    position: np.ndarray,
    sizes: list[Array],
    frictions: Mapping[int, Action],
    solve: ForceSolver,
) -> list[Array]:
    """The `sizes` of the unknowns without friction, changed by each of the unit `frictions`."""
    if len(frictions) > MAX_SLIDERS_WITH_FRICTION:
        raise MechlibError(
            f"{len(frictions)} sliders have friction; the limit is {MAX_SLIDERS_WITH_FRICTION}."
        )

    def normal_forces(solution: Sequence[Array]) -> np.ndarray:
        return np.stack([np.broadcast_to(solution[index], position.shape) for index in frictions], axis=-1)

    effects = [solve(friction.entries()) for friction in frictions.values()]
    frictionless = normal_forces(sizes)
    coupling = np.stack([normal_forces(effect) for effect in effects], axis=-1)

    pressing = np.zeros(frictionless.shape)  # |N| of each slider, at each position
    best = np.full(position.shape, -np.inf)
    for sides in product((1.0, -1.0), repeat=len(frictions)):
        matrix = np.eye(len(frictions)) + coupling * sides
        _check_not_jammed(chain, position, matrix, frictions)
        trial = np.linalg.solve(matrix, frictionless[..., None])[..., 0] * sides
        least = trial.min(axis=1)  # the right sides make every |N| positive
        better = least > best
        pressing[better], best[better] = trial[better], least[better]

    for effect, normal in zip(effects, pressing.T, strict=True):
        sizes = [size - normal * part for size, part in zip(sizes, effect, strict=True)]
    return sizes


def _check_not_jammed(
    chain: Chain, position: np.ndarray, matrix: np.ndarray, frictions: Mapping[int, Action]
) -> None:
    jammed = np.linalg.det(matrix) < 1e-9
    if jammed.any():
        links = " and ".join(f"link {friction.link}" for friction in frictions.values())
        raise MechlibError(
            f"at {chain.position_text(position[jammed][0])} friction on {links} locks the linkage: "
            "the harder it is driven, the harder it jams; use less friction or a better angle.",
            jammed,
        )
