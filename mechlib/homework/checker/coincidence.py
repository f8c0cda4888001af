"""How near a number must be to count as a sign of a slip, and not as a coincidence."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.slips.in_one_number import number_slips
from mechlib.homework.checker.tolerances import Expected
from mechlib.units.si import Array

CROWDED = 0.03  # the greatest chance that a lone number fits one of the slips around it by accident
ALIKE = 3  # a cause with up to this many times the least doubt is named beside the likeliest


class Suspect(NamedTuple):
    """A cause that fits, though perhaps by coincidence.

    `doubt` is the chance of that, divided by the `max_chance` of its slip. Above 1, it is not named.
    """

    doubt: float
    cause: str
    max_chance: float
    number: float  # the first of the numbers that it gives


class Rival(NamedTuple):
    """The `number` that another slip would give."""

    number: float
    max_chance: float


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
        reach = np.where(slip.scale, answer.slack, answer.last_digits / 2) + np.abs(slip.scale) * allowance
        if np.all(np.abs(answer.gap(answer.numbers, slip.numbers)) <= reach):
            yield suspect_from(answer, slip.numbers, expected.value, slip.cause, slip.max_chance)


def suspect_from(answer: Answer, slipped: np.ndarray, value: Array, cause: str, max_chance: float) -> Suspect:
    """A cause on the evidence of one answer, which it would move from `value` to the numbers `slipped`."""
    chance = joint_chance([chances(answer, slipped, value)])
    return Suspect(chance / max_chance, cause, max_chance, slipped[0])


def among_rivals(rivals: Sequence[Rival], suspect: Suspect, answer: Answer, right: float) -> Suspect:
    """A suspect on the evidence of a lone number, with more doubt if as likely slips give numbers nearby.

    Dozens of slips move a torque by a few per cent, so almost any number is near one of them.
    """
    reach = min(abs(suspect.number - right), abs(suspect.number) / 2)
    nearby = set()  # as text, so that slips that give one number count once
    for rival in rivals:
        if rival.max_chance >= suspect.max_chance and abs(rival.number - suspect.number) < reach:
            nearby.add(f"{rival.number:.5g}")
    nearby.discard(f"{suspect.number:.5g}")
    if not nearby:
        return suspect
    window = answer.window(np.array([suspect.number]))[0]
    chance = window * len(nearby) / (2 * reach)
    return suspect._replace(doubt=max(suspect.doubt, chance / CROWDED))


def likeliest(suspects: Sequence[Suspect]) -> str:
    """The cause to name, two if the numbers cannot tell them apart, or none."""
    ranked = sorted(suspects, key=lambda suspect: float(f"{suspect.doubt:.2g}"))
    if not ranked or not ranked[0].doubt <= 1:
        return ""
    causes = dict.fromkeys(suspect.cause for suspect in ranked if suspect.doubt <= ALIKE * ranked[0].doubt)
    return "; or else ".join(list(causes)[:2])
