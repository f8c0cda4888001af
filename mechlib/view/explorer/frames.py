"""The input positions that an explorer steps through, and the solution at each of them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mechlib.errors import MechlibError
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.positions.branch import TURN
from mechlib.units.quantities import from_si, to_si
from mechlib.view.scene.arrows import round_number
from mechlib.view.scene.sprites import cycle

_STEPS = 180  # at least this many in a limited range; a crank that turns fully moves a degree at a time
_NEAR = 0.15  # of the range: a spike this close to a toggle or a gap may run off the scale


class Gap(NamedTuple):
    """A run of frames that have no solution."""

    first: int
    last: int
    reason: str


@dataclass(frozen=True)
class Positions:
    """One frame for each of `values` (SI). `result` holds those that are `solved`; the rest are `gaps`."""

    values: np.ndarray
    reach: tuple[float, float]
    turns: int  # of the crank in one cycle, or 0 if the input does not go round
    stated: int  # the frame at which the problem is stated
    solved: np.ndarray
    result: Result
    gaps: tuple[Gap, ...]

    @property
    def shown(self) -> int:
        """The solved frame that is nearest to the stated one."""
        frames = np.flatnonzero(self.solved)
        return int(frames[np.abs(frames - self.stated).argmin()])

    def calm(self) -> np.ndarray:
        """Which solved frames are clear of the places where forces grow without limit, or are stated."""
        path = self.result._state.path
        margin, values = _NEAR * (self.reach[1] - self.reach[0]), self.values[self.solved]
        clear = path.from_crossing(values) * (1 if path.chain.rotary else path.chain.size) > margin / 4
        for gap in self.gaps:
            clear &= (values < self.values[gap.first] - margin / 2) | (
                values > self.values[gap.last] + margin / 2
            )
        if not path.period:
            reached = path.reached(values)
            clear &= (reached > path.low + margin) & (reached < path.high - margin)
        clear = clear if clear.sum() > 1 else np.ones_like(clear)
        return clear | (values == self.values[self.stated])


def positions(problem: Problem, also: float | None = None) -> Positions:
    """Round steps over the cycle, with the stated position and `also` one more put among them."""
    turns = round(problem._cycle / TURN) if problem.turns_fully and problem.input.travel is None else 0
    low, high = (0.0, turns * TURN) if turns else cycle(problem, 2)
    stated = to_si(problem.input.position)
    if problem._chain.rotary and not low - 1e-9 <= stated <= high + 1e-9:
        wrapped = low + (stated - low) % (max(turns, 1) * TURN)
        stated = wrapped if wrapped <= high + 1e-9 else stated
    per_si = from_si(1.0, problem._chain.input_kinds[0], problem.units).magnitude
    step = round_number((high - low) * per_si / _STEPS)
    step = (min(step, math.ceil((high - low) / (4 * TURN))) if problem._chain.rotary else step) / per_si
    values = np.arange(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1) * step
    ends = [to_si(end) for end in problem.input.travel or ()]
    for extra in (x for x in (*ends, also, stated) if x is not None and low - 1e-9 <= x <= high + 1e-9):
        values = np.append(values[np.abs(values - extra) > 1e-10 * (high - low)], extra)
    values = np.sort(values)
    result, reasons = _solve(problem, values)
    start = int(np.abs(values - stated).argmin())
    return Positions(values, (float(low), float(high)), turns, start, reasons == "", result, _gaps(reasons))


def _solve(problem: Problem, values: np.ndarray) -> tuple[Result, np.ndarray]:
    """The solution wherever there is one, and for each of `values` the reason why there is none."""
    reasons = np.full(len(values), "", dtype=object)
    while True:
        left = np.flatnonzero(reasons == "")
        try:
            return problem._solve(values[left], to_si(problem.input.acceleration)), reasons
        except MechlibError as error:
            if error._positions is None or error._positions.all():
                raise
            refused = left[error._positions]
            words = str(error).replace(f"at {problem._chain.say(values[refused[0]])}", "here")
            reasons[refused] = words[0].upper() + words[1:]


def _gaps(reasons: np.ndarray) -> tuple[Gap, ...]:
    starts = np.flatnonzero(np.append(True, reasons[1:] != reasons[:-1]))
    runs = zip(starts.tolist(), [*starts[1:].tolist(), len(reasons)], strict=True)
    return tuple(Gap(first, end - 1, reasons[first]) for first, end in runs if reasons[first])
