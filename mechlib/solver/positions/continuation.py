"""Follow one assembly of a chain that does not split into dyads, in small steps of the input s.

    predict      q(s + Δs) ≈ q(s) + Δs dq/ds          with   J dq/ds = (0, ..., 0, 1)
    correct      by Newton's method

The assembly is traced once, in steps small enough that it cannot slip onto another. Any position asked
for later starts from that trace, so the answer does not depend on what else is asked. det J changes its
sign at a change point.
"""

from collections.abc import Mapping
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from mechlib.errors import MechlibError
from mechlib.solver.chain import Chain, Poses
from mechlib.solver.positions.branch import MAX_TURNS, Branch
from mechlib.solver.positions.nearest import nearest_assembly
from mechlib.solver.positions.newton import GUESSES, JointEquations, solve_each
from mechlib.units.si import TURN

STEP = 0.06  # the most that a link may turn or move in one step of the trace
FAR = 50.0  # a slider that gets this many sizes away has no limit


class _Point(NamedTuple):
    position: float
    state: np.ndarray
    determinant: float


class _Trace(NamedTuple):
    points: list[_Point]
    ending: Literal["returns", "stops", "endless"]


def check_structure(chain: Chain) -> None:
    """Refuse a chain whose count of freedoms is one only because its faults cancel."""
    joints = JointEquations(chain)
    _, jacobians = joints.gaps(joints.guesses()[:5], np.zeros(5))
    if np.linalg.matrix_rank(jacobians, tol=1e-9).max() < 3 * len(chain.moving):
        raise MechlibError(
            "the input does not give this linkage one degree of freedom: "
            "part of it is locked rigid while another part is free to move."
        )


def follow(chain: Chain, start: float, near: Mapping[str, complex], strict: bool) -> Branch | None:
    """The branch through `start`, or None if the links do not clearly assemble there."""
    joints = JointEquations(chain)
    first = _first_state(joints, start, near, strict)
    if first is None:
        return None

    forward = _trace(joints, first, start, +1)
    high = np.inf if forward.ending == "endless" else forward.points[-1].position
    if forward.ending == "returns":
        points, low, period = forward.points, start, high - start
    else:
        backward = _trace(joints, first, start, -1)
        low = -np.inf if backward.ending == "endless" else backward.points[-1].position
        points, period = [*reversed(backward.points[1:]), *forward.points], None

    positions = np.array([point.position for point in points])
    states = np.array([point.state for point in points])
    determinants = np.array([point.determinant for point in points])
    at = np.flatnonzero(determinants[:-1] * determinants[1:] < 0)
    change_points = positions[at] - determinants[at] * np.diff(positions)[at] / np.diff(determinants)[at]
    return Branch(chain, partial(_place, joints, positions, states), start, low, high, period, change_points)


def _first_state(
    joints: JointEquations, start: float, near: Mapping[str, complex], strict: bool
) -> np.ndarray | None:
    """Close many guesses at `start`, a third of them helped by `near`, and take the one that it picks."""
    states = joints.guesses()
    states[: GUESSES // 3] = joints.laid_over(states[: GUESSES // 3], near)
    states, closed, jacobians = joints.close(states, np.full(GUESSES, start), 40)
    clear_of_toggles = np.linalg.svd(jacobians, compute_uv=False)[:, -1] > 1e-6
    states = states[closed & clear_of_toggles]
    if not len(states):
        return None
    return states[nearest_assembly(joints.chain, joints.poses(states), near, len(states), strict)]


def _place(joints: JointEquations, traced: np.ndarray, states: np.ndarray, position: np.ndarray) -> Poses:
    """The poses at each `position`, from guesses between the `states` at the `traced` positions."""
    found = []
    pieces = min(len(position), 1 + len(position) * states.shape[1] ** 2 // 1_000_000)  # to bound the memory
    for piece in np.array_split(position, pieces):
        guesses = np.stack([np.interp(piece, traced, column) for column in states.T], axis=1)
        corrected, closed, _ = joints.close(guesses, piece, 40)
        if not closed.all():
            where = joints.chain.position_text(piece[~closed][0])
            raise MechlibError(f"the links cannot be fitted together at {where}.")
        found.append(corrected)
    return joints.poses(np.concatenate(found))


def _trace(joints: JointEquations, first: np.ndarray, start: float, sense: int) -> _Trace:
    """Step the input from `start`, forward or back, until the links stop it or are as they began."""
    chain = joints.chain
    input_only = np.eye(len(first))[-1:]
    _, jacobian = joints.gaps(first[None], np.array([start]))
    points = [_Point(start, first, np.linalg.det(jacobian[0]))]
    slope = solve_each(jacobian, input_only)[0]  # dq/ds
    step, travelled = np.inf, 0.0
    end_of_turn = TURN if chain.rotary else np.inf  # a step ends there exactly, to compare with the start

    while travelled < (MAX_TURNS * TURN if chain.rotary else FAR):
        state = points[-1].state
        longest_move = STEP * max(1.0, np.abs(state - first).max() / 8)  # longer far from the start
        step = min(step, longest_move / np.abs(slope).max())
        if step < 1e-11:
            return _Trace(points, "stops")

        goal = min(travelled + step, end_of_turn)
        position = start + sense * goal * chain.input_size
        guess = state + sense * (goal - travelled) * slope
        (found,), (closed,), jacobian = joints.close(guess[None], np.array([position]), 6)
        new_slope = solve_each(jacobian, input_only)[0]
        # On the same assembly the correction is small and the direction of motion barely changes.
        is_smooth = np.abs(new_slope - slope).max() < 0.3 * np.abs(slope).max()
        if not (closed and is_smooth and np.abs(found - guess).max() < 0.2 * STEP):
            step /= 3
            continue

        points.append(_Point(position, found, np.linalg.det(jacobian[0])))
        slope, step, travelled = new_slope, step * 1.5, goal
        if travelled == end_of_turn:
            if _is_same_pose(found, first):
                return _Trace(points, "returns")
            end_of_turn += TURN
        if np.abs(found - first).max() > FAR * FAR:  # a link is running off to infinity
            return _Trace(points, "stops")
    return _Trace(points, "stops" if chain.rotary else "endless")


def _is_same_pose(state: np.ndarray, other: np.ndarray) -> bool:
    """Whether two states differ only by whole turns of their links."""
    x, y, theta = (state - other).reshape(-1, 3).T
    return bool(np.abs([x, y, np.sin(theta / 2)]).max() < 1e-6)
