"""Slips in one number alone: its sign, its unit or its digits. They need no model of the problem."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.slips.slip import COMMON, RARE
from mechlib.units.quantities import quantity
from mechlib.units.si import KINDS, SYSTEMS, TURN, Array, G, from_si, per_si, to_si

_MORE_UNITS = {
    "length": ("mm", "cm"),
    "velocity": ("mm/s", "cm/s"),
    "acceleration": ("mm/s²", "cm/s²"),
    "angle": ("rad",),
    "angular velocity": ("rpm", "deg/s", "rev/s"),
    "angular acceleration": ("deg/s²",),
    "power": ("hp",),
}
_WITH_MASS = ("mass", "inertia", "unbalance", "force", "torque", "energy", "power")


class NumberSlip(NamedTuple):
    """`numbers` are what the slip makes of the right ones. `scale` is what it does to their rounding."""

    cause: str
    numbers: np.ndarray
    max_chance: float
    scale: Array = 1.0


NumberSlips = Iterator[NumberSlip]


class _Factor(NamedTuple):
    cause: str
    factor: float
    max_chance: float


def number_slips(answer: Answer, value: complex | float, *, with_usual_factors: bool) -> NumberSlips:
    """What a `value` may have become on its way to the page.

    The usual factors, such as g, stand in for slips of method where those cannot be replayed in full.
    """
    yield from _signs(answer, value)
    numbers = answer.parts(value)
    if answer.form == "angle":  # as it would be written before the slip: in the first turn, either way
        numbers = (numbers + TURN / 2) % TURN - TURN / 2
    factors = list(_units(answer))
    if with_usual_factors:
        factors += _usual_factors(answer)
    for cause, factor, max_chance in factors:
        scale = np.array([factor, 1.0]) if answer.form == "polar" else np.full(len(numbers), factor)
        yield NumberSlip(cause, numbers * scale, max_chance, scale)
        if answer.form == "angle" and numbers[0] < 0:
            yield NumberSlip(cause, (numbers + TURN) * scale, max_chance, scale)
    yield from _decimal_points(answer, numbers)
    yield from _digits(answer, numbers)


def _signs(answer: Answer, value: Array) -> NumberSlips:
    def seen(cause: str, changed: Array, max_chance: float = RARE) -> NumberSlip:
        return NumberSlip(cause, answer.parts(changed), max_chance)

    if answer.form == "angle":
        cause = "it is half a turn out: an arctangent in the wrong quadrant, or measured from the other end"
        yield seen(cause, value + TURN / 2, COMMON)
        yield seen("the sign is reversed; counter-clockwise is positive", -value)
        yield seen("it is measured from the other side: an arcsine has two answers", TURN / 2 - value)
        return
    yield seen(_reversed_sign(answer.name), -value, COMMON)
    if answer.form in ("xy", "polar"):
        yield seen("the sign of the y part is reversed", np.conj(value))
        yield seen("the sign of the x part is reversed", -np.conj(value))
        yield seen("x and y are swapped, or sine and cosine", 1j * np.conj(value))


def _reversed_sign(name: str) -> str:
    """The cause of a reversed sign, in the terms of the quantity that has it."""
    if pair := re.match(r"([FTMNPf])(?:(\d)(\d)|(\d+)_(\d+))(?![\d_])", name):
        letter, i, j = filter(None, pair.groups())
        other = f"{letter}{j}_{i}" if "_" in pair[0] else f"{letter}{j}{i}"
        return f"this is {other}; {pair[0]} is what link {i} exerts on link {j}, and has the opposite sign"
    if name.startswith(("Fs", "Ts", "Ms")):
        return "the sign is reversed; shaking is what the machine exerts on the ground"
    if name.startswith(("mRA", "mRB")):
        return "the sign is reversed; the correction lies opposite the unbalance"
    return "the sign is reversed"


def _units(answer: Answer) -> Iterator[_Factor]:
    if answer.kind is None:
        return
    max_chance = COMMON if answer.kind.startswith("ang") else RARE
    for unit in dict.fromkeys((*KINDS[answer.kind], *_MORE_UNITS.get(answer.kind, ()))):
        size = to_si(quantity(f"1 {unit}", answer.kind))
        cause = f"the number is in {unit}, but it is given with another unit"
        yield _Factor(cause, answer.unit_sizes[0] / size, max_chance)


def _usual_factors(answer: Answer) -> Iterator[_Factor]:
    kind = answer.kind
    if kind is None or kind not in _WITH_MASS:
        return
    # The system whose unit is nearest in size to that of the answer.
    system = min(SYSTEMS, key=lambda name: abs(np.log(answer.unit_sizes[0] * per_si(kind, name))))
    either_way = {
        "weight and mass are mixed up; the mass is W/g": from_si(G, "acceleration", system).magnitude,
        "a speed is in rpm where rad/s belongs": (60 / TURN) ** 2,
        "a speed is in revolutions per second where rad/s belongs": TURN**2,
    }
    if system != "SI":
        either_way["slugs and blobs, or feet and inches, are mixed up: it is out by a factor of 12"] = 12
    for cause, factor in either_way.items():
        yield _Factor(cause, factor, COMMON)
        yield _Factor(cause, 1 / factor, COMMON)
    if kind in ("energy", "torque"):
        cause = "an angle, as in the area under a torque curve, is in degrees where radians belong"
        yield _Factor(cause, 360 / TURN, COMMON)
    if kind == "power":
        yield _Factor("a speed is in rpm where rad/s belongs", 60 / TURN, COMMON)


def _decimal_points(answer: Answer, numbers: np.ndarray) -> NumberSlips:
    """In each number alone, and in both parts of an [x, y]."""
    choices = list(np.eye(len(numbers), dtype=bool))
    if answer.form == "xy":
        choices.append(np.array([True, True]))
    for chosen in choices:
        if answer.angular[chosen].any():
            cause, powers = "the decimal point of the angle is misplaced", [1, -1]
        else:
            cause = "it is out by a power of ten: a misplaced decimal point, or a prefix such as mm for m"
            powers = [1, -1, 2, -2, 3, -3, 6, -6]
        for power in powers:
            scale = np.where(chosen, 10.0**power, 1.0)
            yield NumberSlip(cause, numbers * scale, COMMON / 2, scale)


def _digits(answer: Answer, numbers: np.ndarray) -> NumberSlips:
    """These must fit to the last digit, so their scale for rounding is zero."""
    for k, (number, step) in enumerate(zip(numbers, answer.last_digits, strict=True)):
        if not step or not 1e3 <= abs(number) / step < 1e12:
            continue
        digits = str(round(abs(number) / step))
        longer = str(round(abs(number) / step * 10))
        swapped = {digits[:i] + digits[i + 1] + digits[i] + digits[i + 2 :] for i in range(len(digits) - 1)}
        dropped = {longer[:i] + longer[i + 1 :] for i in range(1, len(longer) - 3)}
        for cause, spoilt in (("two digits are transposed", swapped), ("a digit is dropped", dropped)):
            for text in sorted(spoilt - {digits}):
                changed = np.arange(len(numbers)) == k
                written = np.where(changed, np.sign(number) * int(text) * step, numbers)
                yield NumberSlip(cause, written, COMMON / 2, np.where(changed, 0.0, 1.0))
