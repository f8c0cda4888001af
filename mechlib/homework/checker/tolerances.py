"""How near a number must be to count as right."""

from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.answers import Answer
from mechlib.units.si import Array

SIGMAS = 3.0  # of the scatter that three-figure rounding causes
# Fractions of a value's size, or radians for an angle:
NEAR = 0.004  # this near is right, with no more questions
MIN_ALLOWANCE = 1e-3  # however narrow the scatter: g = 386 in/s², for one
MAX_ALLOWANCE = 0.02  # however wide it is
FLAT_ALLOWANCE = 0.01  # where it is not measured


class Expected(NamedTuple):
    """A `value`, and how far rounding may `scatter` each of the numbers in which an answer states it."""

    value: Array
    scatter: np.ndarray
    typical: float  # the size beside which a value that should be zero is judged
    is_measured: bool = True  # whether the scatter is, or is only a flat allowance

    def size(self, answer: Answer) -> np.ndarray:
        size = abs(self.value)
        return np.where(answer.angular, 1.0, size if size > 1e-9 * self.typical else self.typical / 10)

    def allowance(self, answer: Answer) -> np.ndarray:
        size = self.size(answer)
        return np.clip(self.scatter, MIN_ALLOWANCE * size, MAX_ALLOWANCE * size)

    def fits(self, answer: Answer) -> bool:
        if answer.form == "polar" and abs(self.value) <= 1e-9 * self.typical:  # zero has no direction
            return bool(answer.numbers[0] <= self.allowance(answer)[0])
        return bool(np.all(answer.miss(self.value) <= answer.slack + self.allowance(answer)))

    def is_near(self, answer: Answer) -> bool:
        """Whether it is right with no more questions. A wide scatter could hide a slip."""
        if not self.is_measured:
            return self.fits(answer)
        return self._replace(scatter=NEAR * self.size(answer)).fits(answer)

    def accepts(self, answer: Answer) -> bool:
        """Whether it passes either test. Which is the wider depends on the scatter."""
        return self.fits(answer) or self.is_near(answer)

    def within_scatter(self, answer: Answer) -> bool:
        reach = np.maximum(self.scatter, self.allowance(answer))
        return bool(np.all(answer.miss(self.value) <= answer.slack + reach))


def with_flat_allowance(answer: Answer, value: Array) -> Expected:
    """What to expect of an answer whose scatter is not measured."""
    allowance = FLAT_ALLOWANCE * np.where(answer.angular, 1.0, abs(value))
    return Expected(value, allowance, typical=1e-3 * answer.unit_sizes[0], is_measured=False)


def measured_scatter(answer: Answer, value: Array, workings: np.ndarray) -> np.ndarray:
    """The reach of rounding, from many `workings` of one `value`."""
    with np.errstate(all="ignore"):
        gaps = answer.gap(answer.parts(workings), answer.parts(value))
        return np.nan_to_num(SIGMAS * np.sqrt(np.mean(gaps**2, axis=0)))
