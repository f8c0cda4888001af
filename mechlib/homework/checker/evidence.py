"""How near a number must be to count as a sign of a slip, and not as a coincidence."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.slips.in_one_number import number_slips
from mechlib.homework.checker.tolerances import Expected
from mechlib.units.si import Array

CROWDED = 0.03  # the greatest chance that a lone number fits one of the slips around it by accident


class Suspect(NamedTuple):
    """A cause that fits. `doubt` is the chance of that being a coincidence, over the most that is allowed."""

    doubt: float
    cause: str
    odds: float
    number: float  # the first of the numbers that it gives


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


def one_number_suspects(answer: Answer, expected: Expected) -> Iterator[Suspect]:
    """The slips of sign, unit or digits that would turn the expected value into this answer."""
    allowance = expected.allowance(answer)
    # Where the scatter is measured, slips of method are replayed in full and need no usual factors.
    for slip in number_slips(answer, expected.value, with_usual_factors=not expected.is_measured):
        reach = np.where(slip.scale, answer.slack, answer.steps / 2) + np.abs(slip.scale) * allowance
        if np.all(np.abs(answer.gap(answer.numbers, slip.numbers)) <= reach):
            yield suspect_from(answer, slip.numbers, expected.value, slip.cause, slip.odds)


def suspect_from(answer: Answer, slipped: np.ndarray, value: Array, cause: str, odds: float) -> Suspect:
    """A cause on the evidence of one answer, which it would move from `value` to the numbers `slipped`."""
    return Suspect(joint_chance([chances(answer, slipped, value)]) / odds, cause, odds, slipped[0])


def among_rivals(
    rivals: Sequence[tuple[float, float]], suspect: Suspect, answer: Answer, right: float
) -> Suspect:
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
