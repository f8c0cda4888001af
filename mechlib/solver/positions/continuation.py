"""Follow one assembly of a chain that does not split into dyads, by Newton's method.

The assembly is traced once, in steps small enough that it cannot slip onto another. Any position
asked for later starts from that trace, so the answer does not depend on what else is asked.

A state is one row of x, y, θ for each moving link, with lengths in sizes of the linkage.
"""

from collections.abc import Mapping

import numpy as np

from mechlib.errors import MechlibError
from mechlib.solver.chain import GROUND, STILL, Chain, Pose, Poses
from mechlib.solver.jacobian import dense, dot, unknowns
from mechlib.solver.positions.branch import MAX_TURNS, TURN, Path, nearest

STEP = 0.06  # the most that a link may turn or move in one step of the trace
FAR = 50.0  # a slider that gets this many sizes away has no limit
GUESSES = 300


class Loops:
    """The joint equations of a chain, made free of units."""

    def __init__(self, chain: Chain) -> None:
        self.chain, self.size = chain, chain.size
        self.unit = 1.0 if chain.rotary else self.size  # of the input position
        self.lengths = np.tile([self.size, self.size, 1.0], len(chain.moving))

    def poses(self, states: np.ndarray) -> Poses:
        x, y, theta = (states * self.lengths).reshape(len(states), -1, 3).transpose(2, 1, 0)
        moving = map(Pose, x + 1j * y, np.exp(1j * theta))
        return {GROUND: STILL} | dict(zip(self.chain.moving, moving, strict=True))

    def errors(self, states: np.ndarray, position: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """How far each joint is from closed, and the Jacobian of that."""
        poses = self.poses(states)
        actions = unknowns(self.chain, poses)
        errors = np.empty(states.shape)
        for row, action in enumerate(actions):
            joint, wanted = action.joint, position if action is actions[-1] else 0.0
            assert joint is not None
            i, j = poses[joint.i], poses[joint.j]
            if action.is_couple:
                errors[:, row] = np.angle(j.turn / (i.turn * joint.along) * np.exp(-1j * wanted))
            else:
                gap = j.place(joint.on_j) - i.place(joint.on_i)
                errors[:, row] = (dot(action.force, gap) - wanted) / self.size
        per_row = np.array([[1.0 if action.is_couple else self.size] for action in actions])
        return errors, dense(self.chain, actions, len(states)).transpose(0, 2, 1) * self.lengths / per_row

    def close(self, states: np.ndarray, position: np.ndarray, tries: int) -> tuple[np.ndarray, ...]:
        """Newton's method from `states`: the new states, which of them closed, and their Jacobians."""
        for _ in range(tries):
            errors, jacobian = self.errors(states, position)
            closed = np.abs(errors).max(axis=1) < 1e-13 * (1 + np.abs(states).max(axis=1))
            if closed.all():
                break
            step = _solve(jacobian, errors)
            states = states - step / np.maximum(1.0, np.abs(step).max(axis=1, keepdims=True))
        return states, closed, jacobian

    def guesses(self) -> np.ndarray:
        """Scattered states to start from, always the same ones."""
        shape = (GUESSES, len(self.lengths))
        states = np.random.default_rng(0).uniform(-1, 1, shape) * np.tile([1, 1, np.pi], shape[1] // 3)
        pivot = np.mean(list(self.chain.bodies[GROUND].points.values()))
        return states + np.tile([pivot.real, pivot.imag, 0], shape[1] // 3) / self.size


def check_structure(chain: Chain) -> None:
    """Refuse a chain whose count of freedoms is one only because its faults cancel."""
    loops = Loops(chain)
    jacobians = loops.errors(loops.guesses()[:5], np.zeros(5))[1]
    if np.linalg.matrix_rank(jacobians, tol=1e-9).max() < len(loops.lengths):
        raise MechlibError(
            "the input does not give this linkage one degree of freedom: "
            "part of it is locked rigid while another part is free to move."
        )


def follow(chain: Chain, start: float, near: Mapping[str, complex], strict: bool) -> Path | None:
    """The path through `start`, or None if the links do not clearly assemble there."""
    loops = Loops(chain)
    states = loops.guesses()
    states[: GUESSES // 3] = _fitted(loops, states[: GUESSES // 3], near)
    states, closed, jacobians = loops.close(states, np.full(GUESSES, start), 40)
    states = states[closed & (np.linalg.svd(jacobians, compute_uv=False)[:, -1] > 1e-6)]
    if not len(states):
        return None
    first = states[nearest(chain, loops.poses(states), near, len(states), strict)]

    trace, ending = _trace(loops, first, start, +1)
    period = trace[-1][0] - start if ending == "returns" else None
    low, high = start, np.inf if ending == "endless" else trace[-1][0]
    if not period:
        back, ending = _trace(loops, first, start, -1)
        trace, low = back[:0:-1] + trace, -np.inf if ending == "endless" else back[-1][0]
    positions, known, determinants = (np.array(column) for column in zip(*trace, strict=True))

    def place(position: np.ndarray) -> Poses:
        poses = []
        pieces = min(len(position), 1 + len(position) * len(first) ** 2 // 1_000_000)  # to bound the memory
        for part in np.array_split(position, pieces):
            guess = np.stack([np.interp(part, positions, column) for column in known.T], axis=1)
            found, closed, _ = loops.close(guess, part, 40)
            if not closed.all():
                raise MechlibError(f"the links cannot be fitted together at {chain.say(part[~closed][0])}.")
            poses.append(found)
        return loops.poses(np.concatenate(poses))

    at = np.flatnonzero(determinants[:-1] * determinants[1:] < 0)
    crossings = positions[at] - determinants[at] * np.diff(positions)[at] / np.diff(determinants)[at]
    return Path(chain, place, start, low, high, period, crossings)


def _fitted(loops: Loops, states: np.ndarray, near: Mapping[str, complex]) -> np.ndarray:
    """`states` with each link that has two points roughly placed laid over those places."""
    states = states.copy()
    rough = {**near, **loops.chain.bodies[GROUND].points}
    for index, link in enumerate(loops.chain.moving):
        points = loops.chain.bodies[link].points
        pairs = np.array([(local, rough[name]) for name, local in points.items() if name in rough])
        if len(pairs) >= 2:
            local, wanted = (pairs - pairs.mean(axis=0)).T
            theta = np.angle(np.vdot(local, wanted))
            cg = (pairs[:, 1].mean() - np.exp(1j * theta) * pairs[:, 0].mean()) / loops.size
            states[:, 3 * index : 3 * index + 3] = cg.real, cg.imag, theta
    return states


def _trace(loops: Loops, first: np.ndarray, start: float, sense: int) -> tuple[list[tuple], str]:
    """(position, state, determinant) step by step, and whether it "returns", "stops" or is "endless"."""
    push = np.eye(len(first))[-1:]
    jacobian = loops.errors(first[None], np.array([start]))[1]
    trace = [(start, first, np.linalg.det(jacobian[0]))]
    rate, step, gone, lap = _solve(jacobian, push)[0], np.inf, 0.0, TURN
    while gone < (MAX_TURNS * TURN if loops.chain.rotary else FAR):
        state = trace[-1][1]
        step = min(step, STEP * max(1.0, np.abs(state - first).max() / 8) / np.abs(rate).max())
        if step < 1e-11:
            return trace, "stops"
        goal = min(gone + step, lap) if loops.chain.rotary else gone + step
        position, guess = start + sense * goal * loops.unit, state + sense * (goal - gone) * rate
        found, closed, jacobian = loops.close(guess[None], np.array([position]), 6)
        new_rate = _solve(jacobian, push)[0]
        # On the same assembly the correction is small and the direction of motion barely changes.
        smooth = np.abs(new_rate - rate).max() < 0.3 * np.abs(rate).max()
        if not (closed[0] and smooth and np.abs(found[0] - guess).max() < 0.2 * STEP):
            step /= 3
            continue
        trace.append((position, found[0], np.linalg.det(jacobian[0])))
        rate, step, gone = new_rate, step * 1.5, goal
        if loops.chain.rotary and gone == lap:
            x, y, theta = (found[0] - first).reshape(-1, 3).T
            if np.abs([x, y, np.sin(theta / 2)]).max() < 1e-6:
                return trace, "returns"
            lap += TURN
        if np.abs(found[0] - first).max() > FAR * FAR:
            return trace, "stops"  # a link is running off to infinity
    return trace, "stops" if loops.chain.rotary else "endless"


def _solve(matrices: np.ndarray, right: np.ndarray) -> np.ndarray:
    try:
        return np.linalg.solve(matrices, right[..., None])[..., 0]
    except np.linalg.LinAlgError:  # a guess fell exactly on a toggle
        return (np.linalg.pinv(matrices) @ right[..., None])[..., 0]
