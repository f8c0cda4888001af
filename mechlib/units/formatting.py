"""Quantities as text that is the same on every machine and with every version of pint."""

import math

import numpy as np
from pint import Quantity, Unit

from mechlib.errors import MechlibError
from mechlib.units.parsing import ureg
from mechlib.units.quantities import Given, quantity
from mechlib.units.si import Array, from_si

_SYMBOLS = {"slinch": "blob", "pound": "lbm", "degree": "deg", "turn": "rev", "thou": "thou"}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def text(value: Given, digits: int = 5) -> str:
    """A quantity or a vector as text, written the same way on every machine.

    Parameters
    ----------
    value : value of any kind
        One value or one vector.
    digits : int, default 5
        The number of significant figures.

    Returns
    -------
    str
        The number and its unit, as a textbook writes them.

    Examples
    --------
    >>> import mechlib as ml
    >>> torque = ml.example("11-3a").solve()["T12"]
    >>> print(ml.text(torque))
    98.698 lbf·in
    >>> print(ml.text(torque.to("N*m"), digits=3))
    11.2 N·m
    """
    found = quantity(value)
    if np.ndim(found.magnitude) > 1:
        raise MechlibError("text() takes one value or one vector; use table() or plot() for a whole cycle.")
    if np.ndim(found.magnitude):
        scale = np.max(np.abs(found.magnitude), initial=0.0)
        numbers = "(" + ", ".join(number(x, digits, scale) for x in found.magnitude) + ")"
    else:
        numbers = number(found.magnitude, digits)
    unit = unit_text(found.units)
    return numbers + "°" if unit == "deg" else f"{numbers} {unit}".strip()


def number(value: float, digits: int = 5, scale: float = 0.0) -> str:
    """`value` to `digits` significant figures. What is rounding noise beside `scale` shows as 0."""
    if abs(value) <= 1e-10 * scale or value == 0:
        return "0"
    value = float(f"{value:.11g}")  # so that noise in the last bits cannot tip a final 5
    exponent = math.floor(math.log10(abs(value)))
    if not -5 <= exponent < 9:
        mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
        return f"{_trimmed(mantissa)}e{int(power)}"
    return _trimmed(f"{value:.{max(0, digits - 1 - exponent)}f}")


def unit_text(unit: Unit) -> str:
    """A unit as the textbooks write it, mass or force first: 'blob·in²', 'N·m', 'rad/s²'."""
    powers = dict(ureg.Quantity(1.0, unit).unit_items())
    names = sorted(powers, key=lambda name: ("[mass]" not in ureg.Unit(name).dimensionality, name))

    def factor(name: str) -> str:
        power = abs(powers[name])
        raised = str(int(power)).translate(_RAISED) if power == int(power) else f"^{power:g}"
        return (_SYMBOLS.get(name) or ureg.get_symbol(name)) + ("" if power == 1 else raised)

    above = "·".join(factor(name) for name in names if powers[name] > 0)
    return "/".join([above, *(factor(name) for name in names if powers[name] < 0)])


def exact_text(value: Quantity) -> str:
    """One value with every digit, in a form that the reader takes back unchanged."""
    return f"{repr(float(value.magnitude) + 0.0).removesuffix('.0')} {unit_text(value.units)}"


def si_text(value: Array, kind: str, system: str) -> str:
    """An SI number or complex vector as text in `system`, for messages."""
    return text(from_si(value, kind, system))


def _trimmed(digits: str) -> str:
    return digits.rstrip("0").rstrip(".") if "." in digits else digits


def round_number(limit: float) -> float:
    """The largest of 1, 2, 5, 10, 20, ... that is no more than `limit`."""
    power = 10.0 ** math.floor(math.log10(limit) + 1e-9)
    return max(step * power for step in (1, 2, 5) if step * power <= limit * (1 + 1e-8))
