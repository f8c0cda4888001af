"""Choosing one dimension or mass of a machine so that a peak load is least."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from mechlib.errors import MechlibError, quote, within
from mechlib.problem.interface import si_value
from mechlib.problem.problem import Problem
from mechlib.units.formatting import text
from mechlib.units.parsing import ureg
from mechlib.units.quantities import Given, quantity

_SCAN = 13  # settings tried across the range, to find the deepest valley before descending into it


def least_peak(
    build: Callable[[Any], Problem], low: Given, high: Given, name: str = "drive", *, steps: int = 360
) -> Any:
    """The setting of one dimension or mass for which a peak load over the cycle is least.

    Parameters
    ----------
    build : function
        ``build(setting)`` returns the Problem.
    low, high : value of any one kind, or float
        The limits of the setting, such as "0 kg" and "5 kg".
    name : str, default "drive"
        The result whose peak size is to be least, such as "T12" or "Fs".
    steps : int, default 360
        The number of positions in each sweep.

    Returns
    -------
    Quantity or float
        The best setting, in the unit of `low`. If the peak is still falling at a limit, it is that limit.

    Examples
    --------
    The counterweight 0.2 m behind the pivot that best balances a crank of 4 kg:

    >>> import mechlib as ml
    >>> crank = ml.slider_crank("0.1 m", "0.4 m", position="0 deg", velocity="60 rpm")
    >>> crank = crank.with_link(2, mass="4 kg", cg="0.05 m")
    >>> def build(mass):
    ...     return crank.with_mass(2, ml.point_mass(mass, at="-0.2 m"))
    >>> print(ml.text(ml.least_peak(build, "0.1 kg", "3 kg", "Fs")))
    1 kg
    """
    if not callable(build):
        raise MechlibError(f"build should be a function that returns a Problem, not {quote(build)}.")
    first, last = quantity(low), quantity(high)
    if np.ndim(first.magnitude) or np.ndim(last.magnitude):
        raise MechlibError("low and high should be single values, not vectors or lists.")
    is_number = first.units == ureg.Unit("")
    if not first.is_compatible_with(last) or is_number != (last.units == ureg.Unit("")):
        raise MechlibError(f"the limits {quote(low)} and {quote(high)} need units of the same kind.")
    if not first < last:
        raise MechlibError(f"low should be less than high, but {quote(low)} and {quote(high)} were given.")

    def setting(number: float) -> Any:
        return float(number) if is_number else ureg.Quantity(float(number), first.units)

    def peak(number: float) -> float:
        with within(f"with the setting {text(setting(number))}"):
            problem = build(setting(number))
            if not isinstance(problem, Problem):
                raise MechlibError(f"build should return a Problem, not {quote(problem)}.")
            return float(np.abs(si_value(problem.sweep(steps), name)).max())

    tried = np.linspace(first.magnitude, last.m_as(first.units), _SCAN)
    peaks = np.array([peak(number) for number in tried])
    if np.ptp(peaks) <= 1e-9 * peaks.max():
        raise MechlibError(f"the peak of {name} does not depend on this setting, so none is best.")
    best = int(peaks.argmin())
    valley = tried[max(best - 1, 0)], tried[min(best + 1, _SCAN - 1)]
    found = minimize_scalar(peak, bounds=valley, method="bounded", options={"xatol": 1e-7 * np.ptp(tried)})
    return setting(found.x if found.fun < peaks[best] else tried[best])
