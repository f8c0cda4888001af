"""Units at the edge: quantities come in, SI numbers do the work, quantities go out.

Inside the package a plane vector is a complex number, x + iy.
"""

import re
from functools import lru_cache
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pint
from pint import Quantity, Unit

from mechlib.errors import MechlibError, quote, suggest
from mechlib.units.parsing import read, tidy, ureg

Given: TypeAlias = Any
"""What a user may give for a quantity: text, a pint quantity, or for a vector also a pair of them."""

Array: TypeAlias = Any
"""SI numbers, real or complex: a numpy array with one entry per input position, or one number for all."""

SYSTEMS = ("SI", "ips", "fps")
G = 9.80665  # standard gravity, m/s²
LARGEST = 1e18  # in SI; products of values up to this cannot overflow

# The unit in which each kind of quantity is shown, in the order of SYSTEMS.
KINDS = {
    "length": ("m", "in", "ft"),
    "velocity": ("m/s", "in/s", "ft/s"),
    "acceleration": ("m/s²", "in/s²", "ft/s²"),
    "angle": ("deg", "deg", "deg"),
    "angular velocity": ("rad/s", "rad/s", "rad/s"),
    "angular acceleration": ("rad/s²", "rad/s²", "rad/s²"),
    "time": ("s", "s", "s"),
    "mass": ("kg", "blob", "slug"),
    "inertia": ("kg·m²", "blob·in²", "slug·ft²"),
    "unbalance": ("kg·m", "blob·in", "slug·ft"),
    "density": ("kg/m³", "blob/in³", "slug/ft³"),
    "force": ("N", "lbf", "lbf"),
    "torque": ("N·m", "lbf·in", "lbf·ft"),
    "energy": ("J", "lbf·in", "lbf·ft"),
    "power": ("W", "lbf·in/s", "lbf·ft/s"),
    "stress": ("Pa", "psi", "lbf/ft²"),
}
_BY_WEIGHT = ("mass", "inertia", "unbalance", "density")


def quantity(value: Given, kind: str | None = None) -> Quantity:
    """Read text such as '1 1/2 in', '800 rpm cw', '(3, -4) N' or '40 lbf @ -30 deg' as a quantity.

    With `kind` ("length", "mass", "torque", ...) the unit is checked too, and a weight given for a
    mass is divided by g.
    """
    if kind is not None and kind not in KINDS:
        raise MechlibError(f"{quote(kind)} is not a kind of quantity; {suggest(kind, KINDS)}")
    plain = tidy(value) if isinstance(value, str) else ""
    if "@" in plain:
        size, _, angle = plain.partition("@")
        return polar(quantity(size.strip(), kind), angle.strip())
    if re.search(r"\d ?\*?i ?[-+].*\d ?\*?j\b", plain):
        raise MechlibError(f"{quote(value)} should be written without i and j, as in '(3, -4) N'.")
    if pair := re.fullmatch(r"[(\[]([^()\[\]]*)[)\]]([^()\[\]]*)", plain):
        parts = re.split(";" if ";" in pair[1] else ", " if ", " in pair[1] else ",", pair[1])
        if len(parts) != 2:
            raise MechlibError(f"{quote(value)} should have two parts, as in '(3, -4) N'.")
        if pair[2].strip() and not all(re.fullmatch(r"[-+\d., /eE]+", part) for part in parts):
            raise MechlibError(f"{quote(value)} should give its unit inside the brackets or after, not both.")
        value = [f"{part.strip()} {pair[2].strip()}".strip() for part in parts]
    if isinstance(value, list | tuple) and value and not all(isinstance(item, Real) for item in value):
        items = [_single(item, kind) for item in value]
        unit = next((item.units for item in items if item.magnitude), items[0].units)
        if not all(item.is_compatible_with(unit) for item in items):
            raise MechlibError(f"the units in {quote(value)} do not measure the same thing.")
        return _frozen([item.m_as(unit) for item in items], unit)
    found = _as_quantity(value)
    return found if kind is None else _of_kind(found, kind, value)


def scalar(value: Given, kind: str, least: str | None = None) -> Quantity:
    """One value of a kind. `least` is "positive" or "zero" for one that may not be negative."""
    found = _single(value, kind)
    if least and (found.magnitude < 0 or (least == "positive" and found.magnitude == 0)):
        rule = "must be more than zero" if least == "positive" else "cannot be negative"
        raise MechlibError(f"{_a(kind)} {rule}, but {quote(value)} was given.")
    return found


def vector(value: Given, kind: str) -> Quantity:
    """One vector, from [x, y], 'r @ angle', or a lone value along x."""
    found = quantity(value, kind)
    if np.ndim(found.magnitude) == 0:
        return _frozen([found.magnitude, 0.0], found.units)
    if np.shape(found.magnitude) != (2,):
        raise MechlibError(f"{quote(value)} should be a vector: [x, y] or 'r @ angle'.")
    return found


def polar(size: Given, angle: Given) -> Quantity:
    """The vector `size` long at `angle` from the x axis."""
    size, radians = quantity(size), to_si(quantity(angle, "angle"))
    turn = np.stack([np.cos(radians), np.sin(radians)], axis=-1)
    turn[np.abs(turn) < 1e-15] = 0.0  # so that 90 deg is exactly upright
    if np.ndim(size.magnitude) and np.ndim(radians) and np.shape(size.magnitude) != np.shape(radians):
        raise MechlibError("polar needs as many sizes as angles.")
    return _frozen(np.asarray(size.magnitude)[..., None] * turn, size.units)


def magnitude(value: Given) -> Quantity:
    """The length of a vector, or of each vector in an array."""
    xy, unit = _components(value)
    return ureg.Quantity(np.abs(xy), unit)


def direction(value: Given) -> Quantity:
    """The angle of a vector from the x axis, between -180 and 180 degrees."""
    return from_si(np.angle(_components(value)[0]), "angle", "SI")


def has_round_angle(value: Quantity) -> bool:
    """Whether a vector lies at whole hundredths of a degree, as one that was given by its angle does."""
    degrees = direction(value).magnitude
    return bool(abs(degrees - round(degrees, 2)) <= 1e-6)


def to_si(value: Quantity) -> Array:
    """The SI number or array in a checked quantity; angles in radians."""
    return value.magnitude * _factor(value.units)


def to_complex(value: Quantity) -> Array:
    """A checked vector, or array of vectors, as SI complex numbers."""
    xy = to_si(value)
    return complex(*xy) if xy.ndim == 1 else xy[..., 0] + 1j * xy[..., 1]


def from_si(value: Array, kind: str, system: str) -> Quantity:
    """SI numbers as a quantity in `system`. Complex numbers become vectors, last axis (x, y)."""
    unit, factor = _shown_unit(kind, system)
    value = np.asarray(value)
    shown = (value[..., None].view(float) if value.dtype == complex else value) / factor
    return ureg.Quantity(shown if shown.ndim else float(shown), unit)


def unit_label(kind: str, system: str) -> str:
    return KINDS[kind][SYSTEMS.index(system)]


def system_named(name: str) -> str:
    for system in SYSTEMS:
        if str(name).lower() == system.lower():
            return system
    raise MechlibError(f"{quote(name)} is not a system of units; {suggest(name, SYSTEMS)}")


def system_of(*values: Quantity) -> str:
    """The system that most of the non-zero `values` are written in."""
    votes = [_system(value.units) for value in values if np.any(value.magnitude)]
    votes = votes or [_system(value.units) for value in values] or ["SI"]
    return max(votes, key=votes.count)


@lru_cache(maxsize=256)
def _system(unit: Unit) -> str:
    if re.search("foot|slug|yard", str(unit)):
        return "fps"
    return "ips" if re.search("inch|pound|ounce|thou|psi", str(unit)) else "SI"


@lru_cache(maxsize=256)
def _factor(unit: Unit) -> float:
    return float(ureg.Quantity(1.0, unit).to_base_units().magnitude)


@lru_cache(maxsize=256)
def _shown_unit(kind: str, system: str) -> tuple[Unit, float]:
    unit = read("1 " + unit_label(kind, system)).units
    return unit, _factor(unit)


def _frozen(numbers: Any, unit: Unit | str) -> Quantity:
    numbers = np.array(numbers, dtype=float)
    numbers.flags.writeable = False
    return ureg.Quantity(numbers if numbers.ndim else float(numbers), unit)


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
        value = read(value)
    numbers, unit = value, ureg.Unit("")
    if isinstance(value, pint.Quantity):
        numbers, unit = value.magnitude, value.units
    try:
        if np.asarray(numbers).dtype.kind not in "iuf":
            raise ValueError
        if unit._REGISTRY is not ureg.get():  # made with the user's own UnitRegistry
            unit = ureg.Unit(format(unit, "D"))
        found = _frozen(numbers, unit)
        largest = float(np.max(np.abs(found.magnitude), initial=0.0)) * _factor(unit)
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
        raise MechlibError(f"{quote(given)} is not {_a(kind)}: use a unit such as {examples}.")
    if np.any(found.magnitude):
        raise MechlibError(f"{quote(given)} has no unit: {_a(kind)} needs one, such as {examples}.")
    return _frozen(found.magnitude, _shown_unit(kind, "SI")[0])


@lru_cache(maxsize=256)
def _conversion(unit: Unit, kind: str) -> tuple[float, Unit] | None:
    """The factor and unit that make a value in `unit` one of `kind`, if there are any."""
    wanted = _shown_unit(kind, _system(unit))[0]
    one = ureg.Quantity(1.0, unit)
    powers = dict(one.unit_items())
    radians = dict(one.to_root_units().unit_items()).get("radian", 0)
    gravity = ureg.Quantity(G, "m/s**2")
    if kind == "angle" and radians != 1:
        return None
    if kind.startswith("angular") and not radians and any("hertz" in name for name in powers):
        meanings = [one * ureg.turn]  # for a shaft, a hertz is a turn per second
    elif one.is_compatible_with(wanted):
        # Products such as ω²r may carry radians along; a degree or a turn there is a mistake.
        stray = not kind.startswith("ang") and radians and radians != powers.get("radian")
        return None if stray else (1.0, unit)
    else:
        meanings = [one * gravity] if "pound" in powers or "ounce" in powers else []
        meanings += [one / gravity] if kind in _BY_WEIGHT else []
    return next(((m.m_as(wanted), wanted) for m in meanings if m.is_compatible_with(wanted)), None)


def _a(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"
