"""How near a number must be: to count as right, and to count as evidence of a slip."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.slips.in_one_number import misprints
from mechlib.units.quantities import Array

SIGMAS = 3.0  # of the scatter that three-figure rounding causes
# Fractions of a value's size, or radians for an angle:
NEAR = 0.004  # this near is right, with no more questions
ALWAYS = 1e-3  # the least allowance, however narrow the scatter: g = 386 in/s², for one
AT_MOST = 0.02  # and the greatest, however wide
UNMODELLED = 0.01  # the allowance where the scatter is not measured
CROWDED = 0.03  # the greatest chance that a lone number fits one of the slips around it by accident


class Expected(NamedTuple):
    """A `value`, and how far rounding may `scatter` each of the numbers in which an answer states it."""

    value: Array
    scatter: np.ndarray
    typical: float = 0.0  # the size beside which a value that should be zero is judged

    def size(self, answer: Answer) -> np.ndarray:
        size = abs(self.value)
        return np.where(answer.angular, 1.0, size if size > 1e-9 * self.typical else self.typical / 10)

    def allowance(self, answer: Answer) -> np.ndarray:
        return np.clip(self.scatter, ALWAYS * self.size(answer), AT_MOST * self.size(answer))

    def fits(self, answer: Answer) -> bool:
        if answer.form == "polar" and abs(self.value) <= 1e-9 * self.typical:  # zero has no direction
            return bool(answer.numbers[0] <= self.allowance(answer)[0])
        return bool(np.all(answer.miss(self.value) <= answer.slack + self.allowance(answer)))

    def is_near(self, answer: Answer) -> bool:
        return self._replace(scatter=NEAR * self.size(answer)).fits(answer)

    def within_scatter(self, answer: Answer) -> bool:
        reach = np.maximum(self.scatter, self.allowance(answer))
        return bool(np.all(answer.miss(self.value) <= answer.slack + reach))


class Suspect(NamedTuple):
    """A cause that fits. `doubt` is the chance of that being a coincidence, over the most that is allowed."""

    doubt: float
    cause: str
    odds: float
    number: float  # the first of the numbers that it gives


def unmodelled(answer: Answer, value: Array) -> Expected:
    """What to expect of an answer whose scatter is not measured."""
    return Expected(value, UNMODELLED * np.where(answer.angular, 1.0, abs(value)), 1e-3 * answer.units[0])


def scatter(answer: Answer, value: Array, workings: np.ndarray) -> np.ndarray:
    """The reach of rounding, from many `workings` of one `value`."""
    with np.errstate(all="ignore"):
        gaps = answer.gap(answer.parts(workings), answer.parts(value))
        return np.nan_to_num(SIGMAS * np.sqrt(np.mean(gaps**2, axis=0)))


def chances(answer: Answer, slipped: np.ndarray, value: Array) -> np.ndarray:
    """For each number, the chance that one as wrong as it would land so near `slipped` by accident."""
    window = answer.window(slipped)
    # However far a slip moves a number, other slips land about as far, with about that size.
    error = np.abs(answer.gap(slipped, answer.parts(value)))
    error = np.where(answer.angular, error, np.minimum(error, 2 * np.abs(slipped)))
    with np.errstate(all="ignore"):
        return np.where(window < error, window / error, 1.0)


def joint_chance(each: Iterable[np.ndarray]) -> float:
    """The values of one solution move together, so only the best counts in full, and the next by half."""
    best, second = np.sort(np.concatenate([[1.0], *each]))[:2]
    return float(best * np.sqrt(second))


def misprinted(answer: Answer, expected: Expected, *, modelled: bool) -> Iterator[Suspect]:
    allowance = expected.allowance(answer)
    for cause, numbers, odds, scale in misprints(answer, expected.value, modelled=modelled):
        reach = np.where(scale, answer.slack, answer.steps / 2) + np.abs(scale) * allowance
        if np.all(np.abs(answer.gap(answer.numbers, numbers)) <= reach):
            yield Suspect(
                joint_chance([chances(answer, numbers, expected.value)]) / odds, cause, odds, numbers[0]
            )


def among(rivals: Sequence[tuple[float, float]], suspect: Suspect, answer: Answer, right: float) -> Suspect:
    """A suspect on the evidence of a lone number, among `rivals`: the number and the odds of every slip.

    Dozens of slips move a torque by a few per cent, so almost any number is near one of them.
    """
    reach = min(abs(suspect.number - right), abs(suspect.number) / 2)
    crowd = {f"{x:.5g}" for x, odds in rivals if odds >= suspect.odds and abs(x - suspect.number) < reach}
    others = crowd - {f"{suspect.number:.5g}"}
    window = answer.window(np.array([suspect.number]))[0]
    doubt = window * len(others) / (2 * reach) / CROWDED if others else 0.0
    return suspect._replace(doubt=max(suspect.doubt, doubt))


def likeliest(suspects: Sequence[Suspect]) -> str:
    """The cause to name, two if the numbers cannot tell them apart, or none."""
    ranked = sorted(suspects, key=lambda suspect: float(f"{suspect.doubt:.2g}"))
    if not ranked or not ranked[0].doubt <= 1:
        return ""
    causes = dict.fromkeys(suspect.cause for suspect in ranked if suspect.doubt <= 3 * ranked[0].doubt)
    return "; or else ".join(list(causes)[:2])
