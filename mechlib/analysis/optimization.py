"""Choosing one dimension or mass of a machine so that a peak load is least."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from mechlib.errors import MechlibError, quote, within
from mechlib.problem.problem import Problem
from mechlib.units.formatting import text
from mechlib.units.parsing import ureg
from mechlib.units.quantities import Given, quantity

_SCAN = 13  # settings tried across the range, to find the deepest valley before descending into it


def least_peak(
    build: Callable[[Any], Problem], low: Given, high: Given, name: str = "drive", *, steps: int = 360
) -> Any:
    """The setting from `low` to `high` for which `name` has the smallest peak size over a cycle.

    `build(setting)` returns the Problem. The setting is a quantity in the unit of `low`, or a plain
    number if the limits are. If the peak is still falling at a limit, that limit is returned.
    """
    if not callable(build):
        raise MechlibError(f"build should be a function that returns a Problem, not {quote(build)}.")
    first, last = quantity(low), quantity(high)
    if np.ndim(first.magnitude) or np.ndim(last.magnitude):
        raise MechlibError("low and high should be single values, not vectors or lists.")
    plain = first.units == ureg.Unit("")
    if not first.is_compatible_with(last) or plain != (last.units == ureg.Unit("")):
        raise MechlibError(f"the limits {quote(low)} and {quote(high)} need units of the same kind.")
    if not first < last:
        raise MechlibError(f"low should be less than high, but {quote(low)} and {quote(high)} were given.")

    def setting(number: float) -> Any:
        return float(number) if plain else ureg.Quantity(float(number), first.units)

    def peak(number: float) -> float:
        with within(f"with the setting {text(setting(number))}"):
            problem = build(setting(number))
            if not isinstance(problem, Problem):
                raise MechlibError(f"build should return a Problem, not {quote(problem)}.")
            return float(np.abs(problem.sweep(steps)._si(name)[1]).max())

    tried = np.linspace(first.magnitude, last.m_as(first.units), _SCAN)
    peaks = np.array([peak(number) for number in tried])
    if np.ptp(peaks) <= 1e-9 * peaks.max():
        raise MechlibError(f"the peak of {name} does not depend on this setting, so none is best.")
    best = int(peaks.argmin())
    valley = tried[max(best - 1, 0)], tried[min(best + 1, _SCAN - 1)]
    found = minimize_scalar(peak, bounds=valley, method="bounded", options={"xatol": 1e-7 * np.ptp(tried)})
    return setting(found.x if found.fun < peaks[best] else tried[best])
