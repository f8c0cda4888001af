"""The plain SI numbers that do the work, and the three systems in which they are shown.

Inside the package a plane vector is a complex number, x + iy, and an angle is in radians.
"""

import math
import re
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from pint import Quantity, Unit

from mechlib.errors import MechlibError, quote, suggest
from mechlib.units.parsing import parse_quantity, ureg

Array: TypeAlias = Any
"""SI numbers, real or complex: a numpy array with one entry per input position, or one number for all."""

G = 9.80665  # standard gravity, m/s²
TURN = 2 * math.pi

SYSTEMS = ("SI", "ips", "fps")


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


def to_si(value: Quantity) -> Array:
    """The SI number or array in a checked quantity; angles in radians."""
    return value.magnitude * si_factor(value.units)


def to_complex(value: Quantity) -> Array:
    """A checked vector, or array of vectors, as SI complex numbers."""
    xy = to_si(value)
    return complex(*xy) if xy.ndim == 1 else xy[..., 0] + 1j * xy[..., 1]


def from_si(value: Array, kind: str, system: str) -> Quantity:
    """SI numbers as a quantity in `system`. Complex numbers become vectors, last axis (x, y)."""
    unit, factor = shown_unit(kind, system)
    value = np.asarray(value)
    if value.dtype == complex:
        value = value[..., None].view(float)  # the same memory, read as pairs of x and y
    shown = value / factor
    return ureg.Quantity(shown if shown.ndim else float(shown), unit)


def per_si(kind: str, system: str) -> float:
    """How many of a system's units make one SI unit: 39.37 for a length in "ips"."""
    return 1.0 / shown_unit(kind, system)[1]


def unit_label(kind: str, system: str) -> str:
    return KINDS[kind][SYSTEMS.index(system)]


def system_named(name: str) -> str:
    for system in SYSTEMS:
        if str(name).lower() == system.lower():
            return system
    raise MechlibError(f"{quote(name)} is not a system of units; {suggest(name, SYSTEMS)}")


def system_of(*values: Quantity) -> str:
    """The system that most of the non-zero `values` are written in."""
    votes = [system_of_unit(value.units) for value in values if np.any(value.magnitude)]
    votes = votes or [system_of_unit(value.units) for value in values] or ["SI"]
    return max(votes, key=votes.count)


@lru_cache(maxsize=256)
def system_of_unit(unit: Unit) -> str:
    if re.search("foot|slug|yard", str(unit)):
        return "fps"
    return "ips" if re.search("inch|pound|ounce|thou|psi", str(unit)) else "SI"


@lru_cache(maxsize=256)
def si_factor(unit: Unit) -> float:
    return float(ureg.Quantity(1.0, unit).to_base_units().magnitude)


@lru_cache(maxsize=256)
def shown_unit(kind: str, system: str) -> tuple[Unit, float]:
    """The unit in which a system shows a kind, and its size in SI."""
    unit = parse_quantity("1 " + unit_label(kind, system)).units
    return unit, si_factor(unit)
