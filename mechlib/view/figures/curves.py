"""What plot() and polar_plot() are asked for, as named arrays, and the range that shows them best."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from pint import Quantity, Unit

from mechlib.errors import MechlibError, quote, within
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND
from mechlib.units.formatting import unit_text
from mechlib.units.quantities import KINDS, quantity
from mechlib.view.html.tables import noise_floor
from mechlib.view.notation import label, symbol

MAX_CURVES = 24
_NEAR = 0.04  # of the reach: positions this close to a toggle may run off the scale


class Curve(NamedTuple):
    name: tuple[str, str]  # a letter and its subscript, or plain text and nothing
    values: Quantity  # one for each position
    is_vector: bool
    is_level: bool = False
    wraps: bool = False

    @property
    def family(self) -> tuple:
        """Curves of one family can share an axis. An angle is not a plain number, nor a joule a torque."""
        units = self.values.units
        angle = units.dimensionless and "radian" in str((1 * units).to_root_units().units)
        return units.dimensionality, angle, "joule" in str(units)

    @property
    def kind(self) -> str:
        """The word for this kind of quantity, if its unit or its name tells."""
        kinds = [kind for kind, units in KINDS.items() if unit_text(self.values.units) in units]
        hint = "torque" if self.name[0] in ("T", "M") else self.name[0]
        return next((kind for kind in kinds if len(kinds) == 1 or kind in hint), "")

    def heights(self, unit: Unit) -> np.ndarray:
        numbers = self.values.m_as(unit)
        if self.is_vector:
            return np.hypot(*numbers.T)
        return np.unwrap(numbers, period=quantity("360 deg").m_as(unit)) if self.wraps else numbers


def curves(subject: Any, wanted: Sequence[Any], count: int) -> list[Curve]:
    """The curves for names of a result's quantities, and for dictionaries of labels and arrays."""
    found = []
    for item in wanted or ([subject._state.forces.unknowns[-1].name] if isinstance(subject, Result) else []):
        if isinstance(item, str) and isinstance(subject, Result):
            found.append(_named(subject, item, count))
        elif isinstance(item, Mapping) and not isinstance(item, Result):
            for text, values in item.items():
                with within(quote(text)):
                    found.append(_own(str(text), quantity(values), count))
        else:
            raise MechlibError(
                f"{quote(item)} cannot be plotted: give a result's names, or {{'label': values}}."
            )
    if not 1 <= len(found) <= MAX_CURVES:
        raise MechlibError(f"a plot takes from 1 to {MAX_CURVES} curves, not {len(found)}.")
    return found


def input_name(result: Result) -> tuple[str, str]:
    chain = result._state.chain
    if not chain.rotary:
        return symbol(f"s{chain.drive.tag}")
    return symbol(f"theta{chain.drive.j}") if chain.drive.i == GROUND else ("input angle", "")


def calm(subject: Any, count: int) -> np.ndarray:
    """Which positions are clear of toggles and change points, where forces grow without limit."""
    if not isinstance(subject, Result):
        return np.ones(count, bool)
    path, position = subject._state.path, subject._state.motion.position
    unit = 1 if path.chain.rotary else path.chain.size
    margin = _NEAR * np.ptp(position)
    clear = path.from_crossing(position) * unit > margin
    if not path.period:
        reached = path.reached(position)
        clear &= (reached > path.low + margin) & (reached < path.high - margin)
    return clear if clear.sum() > 1 else np.ones(count, bool)


def limits(heights: np.ndarray, smooth: np.ndarray) -> tuple[float, float]:
    """The range of `heights`, less any spike at a toggle that would flatten the rest."""
    low, high = heights[:, smooth].min(), heights[:, smooth].max()
    span = high - low
    if np.ptp(heights) <= 2.5 * span or not span:
        return heights.min(), heights.max()
    return max(heights.min(), low - 0.3 * span), min(heights.max(), high + 0.3 * span)


def _named(result: Result, name: str, count: int) -> Curve:
    kind, si = result._si(name)
    values = result[name].reshape((count, 2) if np.iscomplexobj(si) else count)
    values = values * (np.abs(values.magnitude) > 1e-10 * noise_floor(result, kind))
    if name == "drive":
        name = result._state.forces.unknowns[-1].name
    return Curve(symbol(name), values, np.iscomplexobj(si), wraps=name.startswith("theta"))


def _own(text: str, values: Quantity, count: int) -> Curve:
    shape = np.shape(values.magnitude)
    if shape not in ((), (count,), (count, 2)):
        raise MechlibError(
            f"it should have one value or vector for each of {count} positions, not the shape {shape}."
        )
    curve = Curve(label(text), values * np.ones(shape or count), len(shape) == 2, is_level=not shape)
    return curve._replace(wraps=curve.family[1] and _jumps(values))


def _jumps(angles: Quantity) -> bool:
    """Whether angles stay within one turn, as those from direction() do, and so may leap by a turn."""
    return np.ptp(angles.m_as("deg")) <= 360 and np.size(angles.magnitude) > 8
