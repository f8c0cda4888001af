"""What plot() and polar_plot() are asked for, as named arrays, and the range that shows them best."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from pint import Quantity, Unit

from mechlib.errors import MechlibError, quote, within
from mechlib.problem.interface import drive_name, kind_of, si_value, solution_of, typical_size
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND
from mechlib.solver.positions.branch import Branch
from mechlib.units.formatting import unit_text
from mechlib.units.parsing import has_angle
from mechlib.units.quantities import quantity
from mechlib.units.si import KINDS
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
    def is_angle(self) -> bool:
        return self.values.units.dimensionless and has_angle(self.values.units)

    @property
    def family(self) -> tuple:
        """Curves of one family can share an axis. An angle is not a plain number, nor a joule a torque."""
        return self.values.units.dimensionality, self.is_angle, "joule" in str(self.values.units)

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
    if not wanted and isinstance(subject, Result):
        wanted = [drive_name(subject)]
    found = []
    for item in wanted:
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
    chain = solution_of(result).chain
    if not chain.rotary:
        return symbol(f"s{chain.drive.tag}")
    return symbol(f"theta{chain.drive.j}") if chain.drive.i == GROUND else ("input angle", "")


def clear_of_toggles(
    branch: Branch, position: np.ndarray, margin: float, beside_change_points: float
) -> np.ndarray:
    """Which positions are at least so far from the ends of the reach, and from each change point.

    Near both, forces grow without limit.
    """
    clear = branch.distance_to_change_point(position) * branch.chain.input_size > beside_change_points
    if not branch.period:
        reached = branch.within_reach(position)
        clear &= (reached > branch.low + margin) & (reached < branch.high - margin)
    return clear


def calm_positions(subject: Any, count: int) -> np.ndarray:
    """Which positions set the scale of a plot."""
    if isinstance(subject, Result):
        solution = solution_of(subject)
        margin = _NEAR * np.ptp(solution.motion.position)
        clear = clear_of_toggles(solution.branch, solution.motion.position, margin, margin)
        if clear.sum() > 1:
            return clear
    return np.ones(count, bool)


def range_without_spikes(heights: np.ndarray, calm: np.ndarray) -> tuple[float, float]:
    """The range of `heights`, less any spike at a toggle that would flatten the rest."""
    low, high = heights[:, calm].min(), heights[:, calm].max()
    span = high - low
    if np.ptp(heights) <= 2.5 * span or not span:
        return heights.min(), heights.max()
    return max(heights.min(), low - 0.3 * span), min(heights.max(), high + 0.3 * span)


def _named(result: Result, name: str, count: int) -> Curve:
    kind, si = kind_of(result, name), si_value(result, name)
    values = result[name].reshape((count, 2) if np.iscomplexobj(si) else count)
    values[np.abs(values.magnitude) <= 1e-10 * typical_size(result, kind)] = 0 * values.units
    if name == "drive":
        name = drive_name(result)
    return Curve(symbol(name), values, np.iscomplexobj(si), wraps=name.startswith("theta"))


def _own(text: str, values: Quantity, count: int) -> Curve:
    shape = np.shape(values.magnitude)
    if shape not in ((), (count,), (count, 2)):
        raise MechlibError(
            f"it should have one value or vector for each of {count} positions, not the shape {shape}."
        )
    curve = Curve(label(text), values * np.ones(shape or count), len(shape) == 2, is_level=not shape)
    return curve._replace(wraps=curve.is_angle and _jumps(values))


def _jumps(angles: Quantity) -> bool:
    """Whether angles stay within one turn, as those from direction() do, and so may leap by a turn."""
    return np.ptp(angles.m_as("deg")) <= 360 and np.size(angles.magnitude) > 8
