"""A student's answer as plain numbers, with how finely each was written."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote
from mechlib.units.formatting import text
from mechlib.units.parsing import last_digit, normalized
from mechlib.units.quantities import Given, quantity
from mechlib.units.si import TURN, Array, to_si

FIGURES = 3  # hand work is taken to carry this many significant figures,
ANGLE_STEP = np.radians(0.1)  # and angles to a tenth of a degree


@dataclass(frozen=True, eq=False)
class Answer:
    """The SI `numbers` of one answer. Its `form` says what they are:

    "value" or "angle" for a scalar; and for a vector "xy", "polar", "size", or the part "x" or "y".
    For each number, `unit_sizes` holds the SI size of the unit that it was written in, and `last_digits`
    that of its last digit. `cell` is the name of the whole quantity: F14 for F14y.
    """

    name: str
    cell: str
    kind: str | None
    form: str
    numbers: np.ndarray
    unit_sizes: np.ndarray
    last_digits: np.ndarray
    shown: str

    @cached_property
    def angular(self) -> np.ndarray:
        """Which of the numbers are angles."""
        if self.form == "polar":
            return np.array([False, True])
        return np.full(len(self.numbers), self.form == "angle")

    @cached_property
    def _third_figure(self) -> np.ndarray:
        """The SI size of the third significant figure of each number."""
        as_written = self.numbers / self.unit_sizes
        return np.where(self.angular, ANGLE_STEP, significant_figure(as_written, FIGURES) * self.unit_sizes)

    @cached_property
    def slack(self) -> np.ndarray:
        """How far writing each number down may have moved it: half of the digit that it was rounded to.

        That is its last digit, with two exceptions. The zero of 5590 may only fill up a number of three
        figures, so it counts as rounded to tens. And no number counts as rougher than two figures.
        """
        third = self._third_figure
        to_three_figures = third * np.round(self.numbers / np.where(third, third, 1))
        has_three_at_most = np.abs(self.numbers - to_three_figures) < 1e-6 * third
        finest = np.where(has_three_at_most, third, 0)
        second_figure = 10 * third
        return np.clip(self.last_digits, finest, second_figure) / 2

    def window(self, slipped: np.ndarray) -> np.ndarray:
        """The width about `slipped` within which each number lies. A round one may well be exact."""
        finest = np.maximum(np.minimum(self.last_digits, self._third_figure), 1e-6 * np.abs(slipped))
        return np.maximum(2 * np.abs(self.gap(self.numbers, slipped)), finest)

    def parts(self, value: Array) -> np.ndarray:
        """The numbers that would state `value` in this answer's form, along a new last axis."""
        x, y, size = np.real(value), np.imag(value), np.abs(value)
        forms = {"xy": [x, y], "polar": [size, np.angle(value)], "size": [size], "y": [y]}
        return np.stack(forms.get(self.form, [x]), axis=-1)

    def gap(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        """The difference of two sets of numbers; between angles, the short way round."""
        return np.where(self.angular, (one - other + TURN / 2) % TURN - TURN / 2, one - other)

    def miss(self, value: Array) -> np.ndarray:
        return np.abs(self.gap(self.numbers, self.parts(value)))

    def turned(self) -> "Answer":
        """This angle as measured from the other end of its line."""
        return replace(self, numbers=self.numbers + TURN / 2)

    def whole(self, numbers: np.ndarray, rest: Array) -> Array:
        """The value that `numbers` state. What they leave unsaid of a vector is taken from `rest`."""
        first, last = numbers[..., 0], numbers[..., -1]
        match self.form:
            case "xy":
                return first + 1j * last
            case "polar":
                return first * np.exp(1j * last)
            case "size":
                return first * np.exp(1j * np.angle(rest))
            case "x":
                return first + 1j * np.imag(rest)
            case "y":
                return np.real(rest) + 1j * first
        return first


def significant_figure(value: Array, count: int) -> Array:
    """One unit of the last of `count` significant figures: 10 for 5587 to three figures. Zero for zero."""
    with np.errstate(divide="ignore"):
        return 10.0 ** (np.floor(np.log10(np.abs(value)) + 1e-9) - count + 1)


def read_answer(name: str, given: Given, kind: str | None, right: complex | float) -> Answer:
    """`given` as an answer to a quantity whose value is `right`, which tells only a vector's form."""
    found = quantity(given, kind)
    is_vector, shape = isinstance(right, complex), np.shape(found.magnitude)
    if shape not in ((), (2,)) or (shape and not is_vector):
        wanted = "one vector: [x, y], 'r @ angle', or its size alone" if is_vector else "a single value"
        raise MechlibError(f"{quote(given)} should be {wanted}.")
    if isinstance(given, str) and "@" in normalized(given):
        size, _, angle = normalized(given).partition("@")
        form, pieces = "polar", [(size.strip(), kind), (angle.strip(), "angle")]
    elif shape:
        x, y = given if isinstance(given, list | tuple) else found
        form, pieces = "xy", [(x, kind), (y, kind)]
    else:
        form, pieces = "angle" if kind == "angle" else "value", [(given, kind)]
    numbers, unit_sizes, last_digits = np.array([_number(*piece) for piece in pieces]).T
    if form == "polar" and numbers[0] < 0:
        numbers = np.array([-numbers[0], numbers[1] + TURN / 2])
    if is_vector and not shape:
        form = _form_of_lone_number(name, given, numbers[0], right)
    written = [" ".join(piece.split()) if isinstance(piece, str) else text(piece) for piece, _ in pieces]
    shown = f"({', '.join(written)})" if form == "xy" else " @ ".join(written)
    return Answer(name, name, kind, form, numbers, unit_sizes, last_digits, shown)


def _form_of_lone_number(name: str, given: Given, number: float, right: complex) -> str:
    """One number for a vector is its size. With a sign, it is its part along the axis that it lies on."""
    is_on_axis = min(abs(right.real), abs(right.imag)) <= 1e-9 * abs(right)
    is_signed = number < 0 or (is_on_axis and str(given).lstrip().startswith("+"))
    if not is_signed:
        return "size"
    if not is_on_axis:
        raise MechlibError(
            f"{quote(given)} cannot be the size of a vector: give [x, y], 'r @ angle', or {name}x alone."
        )
    return "x" if abs(right.real) >= abs(right.imag) else "y"


def _number(piece: Given, kind: str | None) -> tuple[float, float, float]:
    """In SI: a number, its unit, and its last digit, which only text has."""
    typed: Quantity = quantity(piece)
    number = to_si(quantity(typed, kind))
    unit = number / typed.magnitude if typed.magnitude else to_si(1.0 * quantity(typed, kind).units)
    return number, unit, last_digit(piece) * unit if isinstance(piece, str) else 0.0
