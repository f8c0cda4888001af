"""Slips in one number alone: its sign, its unit or its digits. They need no model of the problem."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.slips.in_method import COMMON, RARE
from mechlib.solver.positions.branch import TURN
from mechlib.units.quantities import KINDS, SYSTEMS, Array, G, from_si, quantity, to_si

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


class Misprint(NamedTuple):
    """`numbers` are what the slip makes of the right ones. `scale` is what it does to their rounding."""

    cause: str
    numbers: np.ndarray
    odds: float
    scale: Array = 1.0


Misprints = Iterator[Misprint]


def misprints(answer: Answer, value: complex | float, *, modelled: bool) -> Misprints:
    """What a `value` may have become on its way to the page.

    Unless its problem is `modelled`, so that slips can be replayed, their usual factors are tried too.
    """
    yield from _signs(answer, value)
    numbers = answer.parts(value)
    if answer.form == "angle":  # as it would be written before the slip: in the first turn, either way
        numbers = (numbers + TURN / 2) % TURN - TURN / 2
    for cause, factor, odds in (*_units(answer), *(() if modelled else _factors(answer))):
        scale = np.where(answer.angular & (answer.form == "polar"), 1.0, factor)
        yield Misprint(cause, numbers * scale, odds, scale)
        if answer.form == "angle" and numbers[0] < 0:
            yield Misprint(cause, (numbers + TURN) * scale, odds, scale)
    yield from _decimal_points(answer, numbers)
    yield from _digits(answer, numbers)


def _signs(answer: Answer, value: Array) -> Misprints:
    def seen(cause: str, changed: Array, odds: float = RARE) -> Misprint:
        return Misprint(cause, answer.parts(changed), odds)

    if answer.form == "angle":
        cause = "it is half a turn out: an arctangent in the wrong quadrant, or measured from the other end"
        yield seen(cause, value + TURN / 2, COMMON)
        yield seen("the sign is reversed; counter-clockwise is positive", -value)
        yield seen("it is measured from the other side: an arcsine has two answers", TURN / 2 - value)
        return
    cause = "the sign is reversed"
    if pair := re.match(r"([FTMNPf])(?:(\d)(\d)|(\d+)_(\d+))(?![\d_])", answer.name):
        letter, i, j = filter(None, pair.groups())
        other = f"{letter}{j}{'_' * ('_' in pair[0])}{i}"
        cause = f"this is {other}; {pair[0]} is what link {i} exerts on link {j}, and has the opposite sign"
    elif answer.name.startswith(("Fs", "Ts", "Ms")):
        cause += "; shaking is what the machine exerts on the ground"
    elif answer.name.startswith(("mRA", "mRB")):
        cause += "; the correction lies opposite the unbalance"
    yield seen(cause, -value, COMMON)
    if answer.form in ("xy", "polar"):
        yield seen("the sign of the y part is reversed", np.conj(value))
        yield seen("the sign of the x part is reversed", -np.conj(value))
        yield seen("x and y are swapped, or sine and cosine", 1j * np.conj(value))


def _units(answer: Answer) -> Iterator[tuple[str, float, float]]:
    if answer.kind is None:
        return
    for unit in dict.fromkeys((*KINDS[answer.kind], *_MORE_UNITS.get(answer.kind, ()))):
        size = to_si(quantity(f"1 {unit}", answer.kind))
        is_angular = answer.kind.startswith("ang")
        yield (
            f"the number is in {unit}, but it is given with another unit",
            answer.units[0] / size,
            COMMON if is_angular else RARE,
        )


def _factors(answer: Answer) -> Iterator[tuple[str, float, float]]:
    if answer.kind not in _WITH_MASS:
        return
    system = min(SYSTEMS, key=lambda s: abs(np.log(from_si(answer.units[0], str(answer.kind), s).magnitude)))
    g = from_si(G, "acceleration", system).magnitude
    causes = {"weight and mass are mixed up; the mass is W/g": g}
    causes |= {"a speed is in rpm where rad/s belongs": (60 / TURN) ** 2}
    causes |= {"a speed is in revolutions per second where rad/s belongs": TURN**2}
    if system != "SI":
        causes["slugs and blobs, or feet and inches, are mixed up: it is out by a factor of 12"] = 12
    for cause, factor in causes.items():
        yield from ((cause, factor**power, COMMON) for power in (1, -1))
    if answer.kind in ("energy", "torque"):
        yield (
            "an angle, as in the area under a torque curve, is in degrees where radians belong",
            360 / TURN,
            COMMON,
        )
    if answer.kind == "power":
        yield "a speed is in rpm where rad/s belongs", 60 / TURN, COMMON


def _decimal_points(answer: Answer, numbers: np.ndarray) -> Misprints:
    sets = [*np.eye(len(numbers), dtype=bool), *([np.ones(2, bool)] * (answer.form == "xy"))]
    for chosen in sets:
        for power in (1, -1) if (chosen & answer.angular).any() else (1, -1, 2, -2, 3, -3, 6, -6):
            scale = np.where(chosen, 10.0**power, 1.0)
            cause = "it is out by a power of ten: a misplaced decimal point, or a prefix such as mm for m"
            cause = (
                "the decimal point of the angle is misplaced" if (chosen & answer.angular).any() else cause
            )
            yield Misprint(cause, numbers * scale, COMMON / 2, scale)


def _digits(answer: Answer, numbers: np.ndarray) -> Misprints:
    """These must fit to the last digit, so their scale for rounding is zero."""
    for k, (number, step) in enumerate(zip(numbers, answer.steps, strict=True)):
        if not step or not 1e3 <= abs(number) / step < 1e12:
            continue
        digits, longer = (str(round(abs(number) / step * shift)) for shift in (1, 10))
        swapped = {digits[:i] + digits[i + 1] + digits[i] + digits[i + 2 :] for i in range(len(digits) - 1)}
        dropped = {longer[:i] + longer[i + 1 :] for i in range(1, len(longer) - 3)}
        for cause, spoilt in (("two digits are transposed", swapped), ("a digit is dropped", dropped)):
            for text in sorted(spoilt - {digits}):
                changed = np.arange(len(numbers)) == k
                written = np.where(changed, np.sign(number) * int(text) * step, numbers)
                yield Misprint(cause, written, COMMON / 2, ~changed)
