"""Curves against the input, or against any quantity, with one panel for each kind of unit."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.layout_engine import ConstrainedLayoutEngine
from pint import Quantity

from mechlib.analysis.rotors import Balance, Rotor
from mechlib.analysis.torque_pulses import Pulses
from mechlib.errors import MechlibError, quote
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.units.formatting import unit_text
from mechlib.units.quantities import Given, quantity
from mechlib.view.figures.axes import axis_label, panel, x_axis
from mechlib.view.figures.curves import Curve, calm_positions, curves, input_name
from mechlib.view.figures.draw import own_figure
from mechlib.view.figures.page import Picture, plot_page
from mechlib.view.notation import label
from mechlib.view.style import INK


def plot(
    subject: Result | Pulses | Given,
    *wanted: str | Mapping[str, Given],
    xlabel: str | None = None,
    ylabel: str | None = None,
    log: bool = False,
    title: str | None = None,
) -> Picture:
    """Quantities against the input of a sweep, with one panel for each kind of unit.

    Parameters
    ----------
    subject : Result, or an array of any kind
        A ``sweep()``, whose input is the x axis; or your own x axis. Pulses, a Rotor and its Balance each
        have a picture of their own, the same as from `draw`.
    *wanted : str, or dict of str to array
        Names in the result, such as "T12"; or your own curves as ``{"label": values}``. A vector is drawn
        as its size, and a single value as a level line. With none, a result shows its drive.
    xlabel, ylabel : str, optional
        Names for the x axis and for the first y axis. The unit is added to each.
    log : bool, default False
        Whether the y axes are logarithmic.
    title : str, optional
        Shown over the plot.

    Returns
    -------
    matplotlib Figure
        A notebook shows it, and ``savefig`` keeps it.

    Examples
    --------
    >>> import mechlib as ml
    >>> cycle = ml.example("11-3a").sweep()
    >>> ml.plot(cycle, "T12", {"mean": cycle["T12"].mean()}, "F32")
    <Figure: plot of T12, mean, F32>
    """
    if isinstance(subject, Rotor | Balance | Pulses):
        return own_figure(subject, title)
    x, x_name = _x_values(subject)
    for text in (xlabel, ylabel):
        if not isinstance(text, str | None):
            raise MechlibError(f"an axis label should be text, not {quote(text)}.")
    by_family: dict[Any, list[Curve]] = {}
    for curve in curves(subject, wanted, len(x)):
        by_family.setdefault(curve.family, []).append(curve)
    panels = list(by_family.values())

    height = 75 + (162 if len(panels) == 1 else 112 * len(panels))
    names = ", ".join("".join(curve.name) for together in panels for curve in together)
    figure = plot_page(title, f"plot of {names}", height, ConstrainedLayoutEngine(h_pad=0.07, w_pad=0.1))
    column = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    calm = calm_positions(subject, len(x))
    for axes, together in zip(column, panels, strict=True):
        panel(axes, x.magnitude, together, calm, log)
    if ylabel is not None:
        column[0].set_ylabel(axis_label(label(ylabel), unit_text(panels[0][0].values.units)))
    x_unit = unit_text(x.units)
    column[-1].set_xlabel(axis_label(x_name if xlabel is None else label(xlabel), x_unit), color=INK, size=10)
    x_axis(column[-1], x.magnitude, x_unit == "deg")
    return figure


def _x_values(subject: Any) -> tuple[Quantity, tuple[str, str]]:
    """The x axis, and its name."""
    if isinstance(subject, Result):
        x, name = subject["input"].ravel(), input_name(subject)
    elif isinstance(subject, Problem):
        raise MechlibError("plot() takes a result: use problem.sweep() in place of the problem.")
    else:
        x, name = quantity(subject), ("", "")
    if np.ndim(x.magnitude) != 1 or len(x) < 2:
        raise MechlibError(
            "a plot needs a row of positions: use problem.sweep(), or an array for the x axis."
        )
    return x, name
