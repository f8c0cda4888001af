"""Close the joints of any chain by Newton's method.

Φ(q) lists the gaps at the joints and then the input's position, and J = ∂Φ/∂q. From a guess, repeat

    q ← q − J⁻¹ (Φ(q) − (0, ..., 0, input position))

A state q is one row of x, y, θ for each moving link, with lengths in sizes of the linkage. Many states are
worked at once, one below another.
"""

from collections.abc import Mapping

import numpy as np

from mechlib.solver.chain import GROUND, STILL, Chain, Pose, Poses
from mechlib.solver.jacobian import force_matrix, unit_actions
from mechlib.solver.vectors import dot

GUESSES = 300


class JointEquations:
    """Φ and J of a chain, made free of units."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self._units = np.tile([chain.size, chain.size, 1.0], len(chain.moving))  # of a state's entries

    def poses(self, states: np.ndarray) -> Poses:
        in_si = (states * self._units).reshape(len(states), -1, 3)
        poses = {GROUND: STILL}
        for index, link in enumerate(self.chain.moving):
            x, y, theta = in_si[:, index].T
            poses[link] = Pose(x + 1j * y, np.exp(1j * theta))
        return poses

    def gaps(self, states: np.ndarray, position: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """How far Φ is from what it should be, and J.

        Each gap lies in the direction of one unknown force, or is an angle for a couple.
        """
        poses, size = self.poses(states), self.chain.size
        actions = unit_actions(self.chain, poses)
        gaps = np.empty(states.shape)
        for row, action in enumerate(actions):
            joint = action.joint
            assert joint is not None
            wanted = position if action is actions[-1] else 0.0
            i, j = poses[joint.i], poses[joint.j]
            if action.is_couple:
                gaps[:, row] = np.angle(j.turn / (i.turn * joint.along) * np.exp(-1j * wanted))
            else:
                apart = j.place(joint.on_j) - i.place(joint.on_i)
                gaps[:, row] = (dot(action.force, apart) - wanted) / size
        gap_units = np.array([[1.0 if action.is_couple else size] for action in actions])
        return gaps, force_matrix(self.chain, actions, len(states)).mT * self._units / gap_units

    def close(self, states: np.ndarray, position: np.ndarray, tries: int) -> tuple[np.ndarray, ...]:
        """Newton's method from `states`: the new states, which of them closed, and their Jacobians."""
        for _ in range(tries):
            gaps, jacobians = self.gaps(states, position)
            closed = np.abs(gaps).max(axis=1) < 1e-13 * (1 + np.abs(states).max(axis=1))
            if closed.all():
                break
            step = solve_each(jacobians, gaps)
            states = states - step / np.maximum(1.0, np.abs(step).max(axis=1, keepdims=True))  # no leaps
        return states, closed, jacobians

    def guesses(self) -> np.ndarray:
        """Scattered states to start from, always the same ones."""
        links = len(self.chain.moving)
        states = np.random.default_rng(0).uniform(-1, 1, (GUESSES, 3 * links)) * np.tile([1, 1, np.pi], links)
        middle = np.mean(list(self.chain.bodies[GROUND].points.values()))
        return states + np.tile([middle.real, middle.imag, 0], links) / self.chain.size

    def laid_over(self, states: np.ndarray, near: Mapping[str, complex]) -> np.ndarray:
        """`states` with each link that has two points roughly placed laid over those places."""
        states = states.copy()
        rough = {**near, **self.chain.bodies[GROUND].points}
        for index, link in enumerate(self.chain.moving):
            points = self.chain.bodies[link].points
            names = [name for name in points if name in rough]
            if len(names) < 2:
                continue
            pairs = np.array([(points[name], rough[name]) for name in names])
            local, wanted = pairs.T
            centred_local, centred_wanted = (pairs - pairs.mean(axis=0)).T
            theta = np.angle(np.vdot(centred_local, centred_wanted))  # by least squares
            cg = (wanted.mean() - np.exp(1j * theta) * local.mean()) / self.chain.size
            states[:, 3 * index : 3 * index + 3] = cg.real, cg.imag, theta
        return states


def solve_each(matrices: np.ndarray, right: np.ndarray) -> np.ndarray:
    try:
        return np.linalg.solve(matrices, right[..., None])[..., 0]
    except np.linalg.LinAlgError:  # a guess fell exactly on a toggle
        return (np.linalg.pinv(matrices) @ right[..., None])[..., 0]
