"""Whatever a user gives for a value, as a checked pint quantity."""

import re
from collections.abc import Sequence
from functools import lru_cache
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pint
from pint import Quantity, Unit

from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.units.parsing import normalized, parse_quantity, ureg
from mechlib.units.si import KINDS, Array, G, from_si, shown_unit, si_factor, system_of_unit, to_si

Given: TypeAlias = Any
"""What a user may give for a quantity: text, a pint quantity, or for a vector also a pair of them."""


LARGEST = 1e18  # in SI; products of values up to this cannot overflow


_MAY_BE_WEIGHED = ("mass", "inertia", "unbalance", "density")  # these may be given with a weight in them


def quantity(value: Given, kind: str | None = None) -> Quantity:
    """Read text as a pint quantity, and check its unit if asked.

    Every other call reads its values in this way, so each takes text or a quantity.

    Parameters
    ----------
    value : str, Quantity or list
        One number and then a unit: "1 1/2 in", "800 rpm cw". A vector is "40 lbf @ -30 deg",
        "(3, -4) N" or ["3 N", "-4 N"]. Nothing is evaluated, and lb is a force.
    kind : str, optional
        What the value must be: "length", "velocity", "acceleration", "angle", "angular velocity",
        "angular acceleration", "time", "mass", "inertia", "unbalance", "density", "force", "torque",
        "energy", "power" or "stress". A weight given for a mass is divided by g. With inches, the unit
        of mass is the blob, 1 lbf·s²/in.

    Returns
    -------
    Quantity
        The value. The last axis of a vector is (x, y).

    Examples
    --------
    >>> import mechlib as ml
    >>> print(ml.text(ml.quantity("1 1/2 in").to("mm")))
    38.1 mm
    >>> print(ml.text(ml.quantity("386.09 lbf", "mass")))
    1 blob
    """
    if kind is not None and kind not in KINDS:
        raise MechlibError(f"{quote(kind)} is not a kind of quantity; {suggest(kind, KINDS)}")
    if isinstance(value, str):
        spelling = normalized(value)
        if "@" in spelling:
            size, _, angle = spelling.partition("@")
            return polar(quantity(size.strip(), kind), angle.strip())
        value = _bracketed_pair(spelling, value) or value
    if isinstance(value, list | tuple) and not all(isinstance(item, Real) for item in value):
        return _in_one_unit(value, kind)
    found = _as_quantity(value)
    return found if kind is None else _of_kind(found, kind, value)


def scalar(value: Given, kind: str, must_be: str | None = None) -> Quantity:
    """One value of a kind. `must_be` is "positive" or "not negative", or None for any sign."""
    found = _single(value, kind)
    if must_be == "positive" and found.magnitude <= 0:
        raise MechlibError(f"{_with_article(kind)} must be more than zero, but {quote(value)} was given.")
    if must_be == "not negative" and found.magnitude < 0:
        raise MechlibError(f"{_with_article(kind)} cannot be negative, but {quote(value)} was given.")
    return found


def argument(name: str, value: Given, kind: str, must_be: str | None = None) -> Quantity:
    """The same for an argument of a call, whose `name` goes in front of any refusal."""
    with within(name):
        return scalar(value, kind, must_be)


def vector(value: Given, kind: str) -> Quantity:
    """One vector, from [x, y], 'r @ angle', or a lone value along x."""
    found = quantity(value, kind)
    if np.ndim(found.magnitude) == 0:
        return _frozen([found.magnitude, 0.0], found.units)
    if np.shape(found.magnitude) != (2,):
        raise MechlibError(f"{quote(value)} should be a vector: [x, y] or 'r @ angle'.")
    return found


def polar(size: Given, angle: Given) -> Quantity:
    """Make a vector from its size and its angle.

    Parameters
    ----------
    size : value of any kind
        How long the vector is, such as "40 lbf". An array gives an array of vectors.
    angle : angle
        Its direction, counter-clockwise from the x axis.

    Returns
    -------
    Quantity
        The vector (x, y), in the unit of `size`.

    Examples
    --------
    >>> import mechlib as ml
    >>> print(ml.text(ml.polar("10 N", "30 deg")))
    (8.6603, 5) N
    """
    size, radians = quantity(size), to_si(quantity(angle, "angle"))
    turn = np.stack([np.cos(radians), np.sin(radians)], axis=-1)
    turn[np.abs(turn) < 1e-15] = 0.0  # so that 90 deg is exactly upright
    if np.ndim(size.magnitude) and np.ndim(radians) and np.shape(size.magnitude) != np.shape(radians):
        raise MechlibError("polar needs as many sizes as angles.")
    return _frozen(np.asarray(size.magnitude)[..., None] * turn, size.units)


def magnitude(value: Given) -> Quantity:
    """The length of a vector, or of each vector in an array.

    This is not pint's ``.magnitude``, which strips the unit from a quantity.

    Parameters
    ----------
    value : vector of any kind
        Its last axis is (x, y), as that of ``result["F32"]`` is.

    Returns
    -------
    Quantity
        The length, in the vector's own unit.

    Examples
    --------
    >>> import mechlib as ml
    >>> print(ml.text(ml.magnitude("(3, -4) N")))
    5 N
    """
    xy, unit = _components(value)
    return ureg.Quantity(np.abs(xy), unit)


def direction(value: Given) -> Quantity:
    """The angle of a vector from the x axis, or of each vector in an array.

    Parameters
    ----------
    value : vector of any kind
        Its last axis is (x, y), as that of ``result["F32"]`` is.

    Returns
    -------
    Quantity
        The angle, from -180° to 180°, counter-clockwise positive.

    Examples
    --------
    >>> import mechlib as ml
    >>> print(ml.text(ml.direction("(-1, 1) m")))
    135°
    """
    return from_si(np.angle(_components(value)[0]), "angle", "SI")


def has_round_angle(value: Quantity) -> bool:
    """Whether a vector lies at whole hundredths of a degree, as one that was given by its angle does."""
    degrees = direction(value).magnitude
    return bool(abs(degrees - round(degrees, 2)) <= 1e-6)


def _frozen(numbers: Any, unit: Unit | str) -> Quantity:
    numbers = np.array(numbers, dtype=float)
    numbers.flags.writeable = False
    return ureg.Quantity(numbers if numbers.ndim else float(numbers), unit)


def _bracketed_pair(spelling: str, typed: str) -> list[str] | None:
    """'(3, -4) N' as ['3 N', '-4 N']; None for text that has no brackets."""
    if re.search(r"\d ?\*?i ?[-+].*\d ?\*?j\b", spelling):
        raise MechlibError(f"{quote(typed)} should be written without i and j, as in '(3, -4) N'.")
    match = re.fullmatch(r"[(\[]([^()\[\]]*)[)\]]([^()\[\]]*)", spelling)
    if not match:
        return None
    inside, unit = match[1], match[2].strip()
    separator = next((mark for mark in (";", ", ") if mark in inside), ",")  # a bare comma may be decimal
    parts = inside.split(separator)
    if len(parts) != 2:
        raise MechlibError(f"{quote(typed)} should have two parts, as in '(3, -4) N'.")
    if unit and not all(re.fullmatch(r"[-+\d., /eE]+", part) for part in parts):
        raise MechlibError(f"{quote(typed)} should give its unit inside the brackets or after, not both.")
    return [f"{part.strip()} {unit}".strip() for part in parts]


def _in_one_unit(values: Sequence[Given], kind: str | None) -> Quantity:
    """A list as one array, in the unit of its first value that is not zero."""
    items = [_single(value, kind) for value in values]
    unit = next((item.units for item in items if item.magnitude), items[0].units)
    if not all(item.is_compatible_with(unit) for item in items):
        raise MechlibError(f"the units in {quote(values)} do not measure the same thing.")
    return _frozen([item.m_as(unit) for item in items], unit)


def _single(value: Given, kind: str | None) -> Quantity:
    found = None if isinstance(value, list | tuple) else quantity(value, kind)
    if found is None or np.ndim(found.magnitude):
        raise MechlibError(f"{quote(value)} should be a single {kind or 'value'}, not a vector or a list.")
    return found


def _components(value: Given) -> tuple[Array, Unit]:
    found = quantity(value)
    if np.shape(found.magnitude)[-1:] != (2,):
        raise MechlibError(f"{quote(value)} is not a vector: its last axis should be (x, y).")
    return found.magnitude[..., 0] + 1j * (found.magnitude[..., 1] + 0.0), found.units


def _as_quantity(value: Given) -> Quantity:
    if isinstance(value, str):
        value = parse_quantity(value)
    numbers, unit = value, ureg.Unit("")
    if isinstance(value, pint.Quantity):
        numbers, unit = value.magnitude, value.units
    try:
        if np.asarray(numbers).dtype.kind not in "iuf":
            raise ValueError
        if unit._REGISTRY is not ureg.get():  # noqa: SLF001 (made with the user's own UnitRegistry)
            unit = ureg.Unit(format(unit, "D"))
        found = _frozen(numbers, unit)
        largest = float(np.max(np.abs(found.magnitude), initial=0.0)) * si_factor(unit)
    except (ValueError, OverflowError, pint.PintError):
        raise MechlibError(f"{quote(value)} should be a number with a unit, such as '4 in'.") from None
    if not largest <= LARGEST:
        raise MechlibError(f"{quote(value)} is not a finite number of a size that a machine can have.")
    return found


def _of_kind(found: Quantity, kind: str, given: Given) -> Quantity:
    conversion = _conversion(found.units, kind)
    if conversion:
        factor, unit = conversion
        return found if unit == found.units else _frozen(found.magnitude * factor, unit)
    examples = " or ".join(dict.fromkeys(KINDS[kind][:2])) if kind != "angle" else "deg or rad"
    if found.units != ureg.Unit(""):
        raise MechlibError(f"{quote(given)} is not {_with_article(kind)}: use a unit such as {examples}.")
    if np.any(found.magnitude):
        raise MechlibError(
            f"{quote(given)} has no unit: {_with_article(kind)} needs one, such as {examples}."
        )
    return _frozen(found.magnitude, shown_unit(kind, "SI")[0])


@lru_cache(maxsize=256)
def _conversion(unit: Unit, kind: str) -> tuple[float, Unit] | None:
    """The factor and unit that make a value in `unit` one of `kind`, if there are any."""
    wanted = shown_unit(kind, system_of_unit(unit))[0]
    one = ureg.Quantity(1.0, unit)
    powers = dict(one.unit_items())
    radians = dict(one.to_root_units().unit_items()).get("radian", 0)
    if kind == "angle" and radians != 1:
        return None

    meanings = []  # what the engineer may have meant by a unit that is not strictly of this kind
    if kind.startswith("angular") and not radians and any("hertz" in name for name in powers):
        meanings.append(one * ureg.turn)  # for a shaft, a hertz is a turn per second
    elif one.is_compatible_with(wanted):
        # Products such as ω²r may carry radians along; a degree or a turn there is a mistake.
        has_stray_angle = not kind.startswith("ang") and radians and radians != powers.get("radian")
        return None if has_stray_angle else (1.0, unit)
    else:
        gravity = ureg.Quantity(G, "m/s**2")
        if "pound" in powers or "ounce" in powers:
            meanings.append(one * gravity)  # a pound of mass, for its weight
        if kind in _MAY_BE_WEIGHED:
            meanings.append(one / gravity)  # a weight, for its mass
    for meaning in meanings:
        if meaning.is_compatible_with(wanted):
            return meaning.m_as(wanted), wanted
    return None


def _with_article(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"
