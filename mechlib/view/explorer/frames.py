"""The input positions that an explorer steps through, and the solution at each of them."""

import math
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from mechlib.errors import MechlibError, refused_positions
from mechlib.problem.interface import linkage_of, solution_of, solve_in_si
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import Chain
from mechlib.units.formatting import round_number
from mechlib.units.si import TURN, per_si, to_si
from mechlib.view.figures.curves import clear_of_toggles
from mechlib.view.scene.sprites import cycle_positions

_STEPS = 180  # at least this many in a limited range; a crank that turns fully moves a degree at a time
_NEAR = 0.15  # of the range: a spike this close to a toggle or a gap may run off the scale


class Gap(NamedTuple):
    """A run of frames that have no solution."""

    first: int
    last: int
    reason: str


@dataclass(frozen=True)
class Frames:
    """One frame for each input `position`. `result` holds those that are `solved`; the rest are `gaps`."""

    position: np.ndarray
    reach: tuple[float, float]
    turns: int  # of the crank in one cycle, or 0 if the input does not go round
    stated: int  # the frame at which the problem is stated
    solved: np.ndarray
    result: Result
    gaps: tuple[Gap, ...]

    @property
    def shown(self) -> int:
        """The solved frame that is nearest to the stated one."""
        solved = np.flatnonzero(self.solved)
        return int(solved[np.abs(solved - self.stated).argmin()])

    def calm(self) -> np.ndarray:
        """Which solved frames are clear of the places where forces grow without limit, or are stated."""
        margin, position = _NEAR * (self.reach[1] - self.reach[0]), self.position[self.solved]
        clear = clear_of_toggles(solution_of(self.result).branch, position, margin, margin / 4)
        for gap in self.gaps:
            before, after = self.position[gap.first] - margin / 2, self.position[gap.last] + margin / 2
            clear &= (position < before) | (position > after)
        if clear.sum() < 2:
            return np.ones_like(clear)
        return clear | (position == self.position[self.stated])


def solve_frames(problem: Problem, typed: float | None = None) -> Frames:
    """Round steps over the cycle, with the stated position and any `typed` one put among them."""
    linkage = linkage_of(problem)
    if problem.turns_fully and problem.input.travel is None:
        turns = round(linkage.cycle / TURN)
        low, high = 0.0, turns * TURN
    else:
        turns = 0
        low, high = cycle_positions(problem, 2)

    def is_in_range(position: float) -> bool:
        return low - 1e-9 <= position <= high + 1e-9

    stated = linkage.start
    if linkage.chain.rotary and not is_in_range(stated):
        in_this_turn = low + (stated - low) % (max(turns, 1) * TURN)
        if is_in_range(in_this_turn):
            stated = in_this_turn

    position = _round_steps(linkage.chain, low, high)
    for extra in (*map(to_si, problem.input.travel or ()), typed, stated):
        if extra is not None and is_in_range(extra):  # it takes the place of a step that it falls on
            position = np.append(position[np.abs(position - extra) > 1e-10 * (high - low)], extra)
    position = np.sort(position)

    result, reasons = _solve(problem, position)
    start = int(np.abs(position - stated).argmin())
    return Frames(position, (float(low), float(high)), turns, start, reasons == "", result, _gaps(reasons))


def _round_steps(chain: Chain, low: float, high: float) -> np.ndarray:
    """Input positions from `low` to `high` that are round numbers in the problem's own units."""
    scale = per_si(chain.position_kind, chain.system)
    step = round_number((high - low) * scale / _STEPS)
    if chain.rotary:
        step = min(step, math.ceil((high - low) / (4 * TURN)))  # one degree, for up to four turns
    step /= scale
    return np.arange(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1) * step


def _solve(problem: Problem, position: np.ndarray) -> tuple[Result, np.ndarray]:
    """The solution wherever there is one, and for each `position` the reason why there is none."""
    reasons = np.full(len(position), "", dtype=object)
    while True:
        left = np.flatnonzero(reasons == "")
        try:
            return solve_in_si(problem, position[left]), reasons
        except MechlibError as error:
            at_fault = refused_positions(error)
            if at_fault is None or at_fault.all():
                raise
            refused = left[at_fault]
            first = linkage_of(problem).chain.position_text(position[refused[0]])
            words = str(error).replace(f"at {first}", "here")
            reasons[refused] = words[0].upper() + words[1:]


def _gaps(reasons: np.ndarray) -> tuple[Gap, ...]:
    gaps, first = [], 0
    for reason, run in groupby(reasons):
        count = len(list(run))
        if reason:
            gaps.append(Gap(first, first + count - 1, reason))
        first += count
    return tuple(gaps)
