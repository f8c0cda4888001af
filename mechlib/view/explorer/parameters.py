"""Sliders for the parameters of a function: the values that each can take, and the call itself."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mechlib.errors import MechlibError, quote, within
from mechlib.units.formatting import round_number, text
from mechlib.units.parsing import ureg
from mechlib.units.quantities import Given, quantity
from mechlib.view.notation import label

MAX_SLIDERS = 12
MAX_STOPS = 2000
_STOPS = 60  # at least this many, unless a step is given


@dataclass(frozen=True)
class Parameter:
    name: str
    numbers: tuple[float, ...]
    unit: Any  # None for a plain number
    start: int

    def value(self, stop: int) -> Any:
        return self.numbers[stop] if self.unit is None else ureg.Quantity(self.numbers[stop], self.unit)

    def text(self, stop: int) -> str:
        return text(self.value(stop)).replace("-", "−")


class Parameters:
    """A function with its sliders. A setting is the number of the stop that each slider is at."""

    def __init__(self, function: Callable[..., Any], sliders: Mapping[str, Sequence[Given]]) -> None:
        if not isinstance(sliders, Mapping) or not all(isinstance(name, str) for name in sliders):
            raise MechlibError(
                "sliders should give each parameter's lowest, highest and starting value, "
                "such as {'speed': ('5 rad/s', '40 rad/s', '20 rad/s')}."
            )
        if len(sliders) > MAX_SLIDERS:
            raise MechlibError(f"there are {len(sliders)} sliders; the limit is {MAX_SLIDERS}.")
        try:
            inspect.signature(function).bind(**sliders)
        except TypeError as error:
            raise MechlibError(f"the sliders do not match the function's parameters ({error}).") from None
        self._function = function
        self.all = [_parameter(name, given) for name, given in sliders.items()]
        self.start = [parameter.start for parameter in self.all]

    def call(self, setting: Sequence[int]) -> Any:
        return self._function(**{p.name: p.value(stop) for p, stop in zip(self.all, setting, strict=True)})

    def in_words(self, setting: Sequence[int]) -> str:
        pairs = zip(self.all, setting, strict=True)
        return ", ".join(f"{p.name.replace('_', ' ')} = {p.text(stop)}" for p, stop in pairs)

    def described(self) -> list[dict[str, Any]]:
        """The sliders as the JavaScript wants them."""
        return [
            {
                "name": p.name,
                "symbol": label(p.name.replace("_", " ")),
                "labels": [p.text(stop) for stop in range(len(p.numbers))],
                "start": p.start,
            }
            for p in self.all
        ]


def _parameter(name: str, given: Sequence[Given]) -> Parameter:
    """Round stops from low to high. Both ends and the start are among them, exactly."""
    with within(f"the slider {quote(name)}"):
        if not isinstance(given, list | tuple) or len(given) not in (3, 4):
            raise MechlibError(f"{quote(given)} should be (lowest, highest, start), and perhaps a step.")
        values = quantity(_with_units(given))
        numbers = [float(f"{x:.14g}") for x in values.magnitude]  # without the noise of converting units
        low, high, start = numbers[:3]
        if low >= high:
            raise MechlibError("it should give the lowest value first, and then a higher one.")
        if not low <= start <= high:
            raise MechlibError("its third value, the start, should lie between the first two.")
        has_step = len(given) == 4
        step = numbers[3] if has_step else round_number((high - low) / _STOPS)
        if not step >= (high - low) / MAX_STOPS:
            raise MechlibError(f"its step should be more than zero, and give at most {MAX_STOPS} stops.")

    first = low if has_step else math.ceil(low / step) * step
    stops = {low, high, start}
    for unrounded in np.arange(first, high, step).tolist():
        stop = round(unrounded, 12 - math.floor(math.log10(step))) + 0.0
        if min(abs(stop - exact) for exact in (low, high, start)) > 1e-6 * step:
            stops.add(stop)
    is_count = has_step and all(isinstance(value, int) for value in given)
    ordered = tuple(int(stop) if is_count else stop for stop in sorted(stops))
    unit = None if values.units == ureg.Unit("") else values.units
    return Parameter(name, ordered, unit, ordered.index(start))


def _with_units(given: Sequence[Given]) -> list[Any]:
    """A bare zero may stand among quantities; any other bare number would be a guess."""
    values = [quantity(value) for value in given]
    unit = next((value.units for value in values if value.units != ureg.Unit("")), None)
    if unit is None:
        return values
    for value in values:
        if value.units == ureg.Unit("") and np.any(value.magnitude):
            raise MechlibError(f"{quote(value.magnitude)} needs a unit, as the other values have one.")
    return [value * unit if value.units == ureg.Unit("") else value for value in values]
