"""Checks on the values that the parts of a problem are given. Each returns the value in its kept form."""

import math
from collections.abc import Callable, Mapping, Sequence
from numbers import Integral, Real
from types import MappingProxyType
from typing import Any

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote, within
from mechlib.units.quantities import Given, quantity, vector
from mechlib.units.si import system_named, system_of

MAX_POINTS = 100
MAX_NAME = 60
MAX_CORNERS = 500


def check_field(
    part: object, field: str, read: Callable[..., Any], *args: Any, optional: bool = False
) -> None:
    """Replace a field of a frozen dataclass with its checked form."""
    value = getattr(part, field)
    if not (optional and value is None):
        with within(field):
            object.__setattr__(part, field, read(value, *args))


def check_units_and_title(problem: Any, places: Sequence[Quantity]) -> None:
    """The two labels of a Problem or a Rotor. Units left out are those of its `places`."""
    check_field(problem, "units", lambda name: system_of(*places) if name == "" else system_named(name))
    if not isinstance(problem.title, str):
        raise MechlibError(f"the title should be text, not {quote(problem.title)}.")


def named_points(points: Any) -> Mapping[str, Quantity]:
    if not isinstance(points, Mapping):
        raise MechlibError(f"{quote(points)} should give each point a name and a place, such as A = '4 in'.")
    if len(points) > MAX_POINTS:
        raise MechlibError(f"there are {len(points)} points; the limit is {MAX_POINTS}.")
    checked = {}
    for name, place in points.items():
        with within(point_name(name)):
            checked[name] = vector(place, "length")
    return MappingProxyType(checked)


def point_name(name: Any) -> str:
    if not isinstance(name, str) or not name.strip() or name.isdigit() or not name.isprintable():
        raise MechlibError(f"{quote(name)} cannot name a point: use text such as 'A' or 'O2'.")
    if len(name) > MAX_NAME:
        raise MechlibError(f"{quote(name)} is too long for a name (the limit is {MAX_NAME} characters).")
    return name


def link_number(number: Any) -> int:
    if isinstance(number, bool) or not isinstance(number, Integral) or not 1 <= int(number) <= 999:
        raise MechlibError(f"{quote(number)} is not a link number: use a whole number from 1 to 999.")
    return int(number)


def true_or_false(value: Any) -> bool:
    if not isinstance(value, bool):
        raise MechlibError(f"{quote(value)} should be true or false.")
    return value


def limited_list(items: Any, most: int) -> tuple:
    if not isinstance(items, list | tuple):
        raise MechlibError(f"{quote(items)} should be a list.")
    if len(items) > most:
        raise MechlibError(f"there are {len(items)} entries; the limit is {most}.")
    return tuple(items)


def pair_of(value: Any, of: str) -> tuple:
    if isinstance(value, Quantity) and getattr(value.magnitude, "shape", None) == (2,):
        return tuple(value)
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise MechlibError(f"{quote(value)} should be {of}.")
    return tuple(value)


def interval(value: Any) -> tuple[Quantity, ...]:
    return tuple(quantity(end) for end in pair_of(value, "two input positions, from and to"))


def coefficient(value: Any) -> float:
    if isinstance(value, Quantity) and value.unitless:
        value = value.magnitude
    if isinstance(value, bool) or not isinstance(value, Real) or value < 0 or not value < 1e3:
        raise MechlibError(f"{quote(value)} should be a plain number from zero up, such as 0.2.")
    return math.fabs(value)


def polygon(corners: Given) -> tuple[Quantity, ...]:
    if not isinstance(corners, list | tuple | Quantity) or not hasattr(corners, "__len__"):
        raise MechlibError(f"{quote(corners)} should be a list of corners.")
    if isinstance(corners, Quantity) and np.ndim(corners.magnitude) != 2:
        raise MechlibError(f"{quote(corners)} should be a list of corners.")
    if not 3 <= len(corners) <= MAX_CORNERS:
        raise MechlibError(f"a polygon needs from 3 to {MAX_CORNERS} corners, not {len(corners)}.")
    return tuple(vector(corner, "length") for corner in corners)
