"""Mark the answers to a rotor: a hand solution of it, its slips, and what follows from a wrong value."""

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from mechlib.analysis.rotors import Balance
from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.by_hand.worksheet import Cell, Change, Sheet
from mechlib.homework.checker.replay import enter
from mechlib.homework.checker.report import NO_CAUSE, Mark, listed
from mechlib.homework.checker.slips.in_method import COMMON, RARE, Slip, Slips, times
from mechlib.homework.checker.tolerances import (
    Expected,
    Suspect,
    chances,
    joint_chance,
    likeliest,
    misprinted,
    unmodelled,
)
from mechlib.units.quantities import to_complex, to_si

_STEPS = {"mR": "sums", "mRz": "sums", "mRA": "corrections", "mRB": "corrections"}
_STEPS |= dict.fromkeys(("Fs", "Ms"), "shaking")


def mark_rotor(balance: Balance, answers: Sequence[Answer]) -> list[Mark]:
    cells, slips, order = dict(_cells(balance)), list(_slips(balance)), list(balance)
    entered: dict[str, Change] = {}
    faulty: list[Answer] = []
    found: list[Slip] = []

    def sheet(*more: Slip) -> Sheet:
        return Sheet(cells, balance.units, [slip.changes for slip in (*found, *more)], entered)

    def expected(answer: Answer, *more: Slip) -> Expected:
        return unmodelled(answer, sheet(*more).worked(answer.cell)[0])

    def suspects(answer: Answer, right: Expected, own: Expected) -> Iterator[Suspect]:
        for value in (right, own):
            yield from misprinted(answer, value, modelled=False)
        for slip in slips:
            if (slipped := expected(answer, slip)).fits(answer):
                numbers = answer.parts(slipped.value)
                doubt = joint_chance([chances(answer, numbers, own.value)]) / slip.odds
                yield Suspect(doubt, slip.cause, slip.odds, numbers[0])

    def verdict(answer: Answer) -> Mark:
        mark = partial(Mark, answer.name, answer.shown, step=_STEPS.get(answer.cell, "products"))
        if (right := unmodelled(answer, balance._values[answer.cell][1])).fits(answer):
            return mark("right")
        centres = _centres(balance) if answer.cell.startswith("mRz") and not faulty else {}
        for name, slip in centres.items():
            if expected(answer, slip).fits(answer):
                return mark("right", note=f"It is taken about {name}; the solution uses plane A.")
        if (own := expected(answer)).fits(answer):
            sources = sheet().sources(answer.cell, stop=entered.__contains__)
            names = [earlier.name for earlier in faulty if earlier.cell in sources]
            origin = f"your {listed(names)}" if names else "the slip above"
            return mark("carried", note=f"It follows from {origin}.")
        cause = likeliest(list(suspects(answer, right, own)))
        return mark("wrong", cause=cause, note="" if cause else NO_CAUSE)

    marks = []
    for answer in sorted(answers, key=lambda a: order.index(a.cell)):
        marks.append(mark := verdict(answer))
        if mark.verdict != "right":
            found += [slip for slip in slips if mark.cause.startswith(slip.cause)]
            faulty.append(answer)
            entered[answer.cell] = partial(enter, answer, 1, entered.get(answer.cell))
    return marks


def _cells(balance: Balance) -> Iterator[tuple[str, Cell]]:
    rotor, numbers = balance.rotor, range(1, len(balance.rotor.masses) + 1)
    first, last = (to_si(rotor.planes[k]) for k in (0, -1))

    def own(n: int) -> dict[str, Cell]:
        return {
            f"mR{n}": Cell("unbalance", lambda s: balance._values[f"mR{n}"][1]),
            f"#z{n}": Cell("length", lambda s: to_si(rotor.masses[n - 1].z) - first),
            f"mRz{n}": Cell("inertia", lambda s: s[f"mR{n}"] * s[f"#z{n}"]),
        }

    for n in numbers:
        yield from own(n).items()
    yield "mR", Cell("unbalance", lambda s: sum(s[f"mR{n}"] for n in numbers))
    yield "mRz", Cell("inertia", lambda s: sum(s[f"mRz{n}"] for n in numbers))
    yield "mRB", Cell("unbalance", lambda s: 0j if first == last else -s["mRz"] / (last - first))
    yield "mRA", Cell("unbalance", lambda s: -s["mR"] - s["mRB"])
    yield "Fs", Cell("force", lambda s: to_si(rotor.speed) ** 2 * s["mR"])
    yield "Ms", Cell("torque", lambda s: 1j * to_si(rotor.speed) ** 2 * s["mRz"])


def _centres(balance: Balance) -> dict[str, Slip]:
    """Other places about which moments may be taken. It is a slip to go on as if they were plane A."""
    rotor = balance.rotor
    arms = [f"#z{n}" for n in range(1, len(rotor.masses) + 1)]

    def about(name: str, z: float) -> Slip:
        shift = to_si(rotor.planes[0]) - z
        cause = (
            f"moments are taken about {name}, so the correction in plane A has a moment, which is left out"
        )
        return Slip(cause, dict.fromkeys(arms, lambda s, value: value + shift), COMMON)

    places = {"z = 0": 0.0, "plane B": to_si(rotor.planes[-1])}
    return {name: about(name, z) for name, z in places.items() if z != to_si(rotor.planes[0])}


def _slips(balance: Balance) -> Slips:
    rotor, numbers = balance.rotor, range(1, len(balance.rotor.masses) + 1)

    def in_radians(n: int, first_turn: bool) -> Change:
        degrees = math.degrees(cmath.phase(to_complex(rotor.masses[n - 1].at)))
        return lambda s, value: np.abs(value) * cmath.exp(1j * (degrees % 360 if first_turn else degrees))

    for first_turn in (True, False):  # the book may give 260° or -100°
        cause = "the angles in degrees are used as radians; check the calculator's mode"
        yield Slip(cause, {f"mR{n}": in_radians(n, first_turn) for n in numbers}, COMMON)
    for n in numbers if len(numbers) > 1 else ():
        yield Slip(f"mass {n} is left out", times(0, [f"mR{n}"]), RARE)
    cause = "the z of a mass behind plane A is taken as positive"
    yield Slip(cause, {f"#z{n}": lambda s, value: np.abs(value) for n in numbers}, COMMON)
    if len(rotor.planes) == 2:
        yield from _centres(balance).values()
        yield Slip("the correction in plane B is left out of ΣmR", {"mRA": lambda s, _: -s["mR"]}, COMMON)
        yield Slip("planes A and B are swapped", {"mRB": lambda s, value: -s["mR"] - value}, COMMON)
