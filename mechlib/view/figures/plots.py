"""Curves against the input, or against any quantity, with one panel for each kind of unit."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import MaxNLocator, MultipleLocator

from mechlib.errors import MechlibError, quote
from mechlib.problem.result import Result
from mechlib.units.formatting import unit_text
from mechlib.units.quantities import quantity
from mechlib.view.figures.curves import Curve, calm, curves, input_name, limits
from mechlib.view.figures.page import Picture, heading
from mechlib.view.figures.polar import polar_plot
from mechlib.view.notation import label
from mechlib.view.style import CURVES, FAINT, GRID, INK, PAPER

__all__ = ["plot", "polar_plot"]

_ACCENTED = {"ṡ": r"\dot{s}", "s̈": r"\ddot{s}", "aᶜ": "a^c"}
_DASHES = ("solid", (0, (5, 1.5)), (0, (1.2, 1.2)), (0, (6, 1.5, 1.2, 1.5)))


def plot(
    subject: Any,
    *wanted: Any,
    xlabel: str | None = None,
    ylabel: str | None = None,
    log: bool = False,
    title: str | None = None,
) -> Picture:
    """Quantities of a sweep against its input: plot(result, "T12", "F32", {"my label": values}).

    In place of the result, any array can be the x axis: plot(x, {"label": y}, xlabel="time").
    Vectors are drawn as their sizes, and a single value as a level line. `log` makes the y axes
    logarithmic, and `ylabel` names the first. With no names, a result shows its drive.
    """
    if hasattr(subject, "_figure"):
        return subject._figure(title)
    if isinstance(subject, Result):
        x, x_name = subject["input"].ravel(), input_name(subject)
    elif hasattr(subject, "sweep"):
        raise MechlibError("plot() takes a result: use problem.sweep() in place of the problem.")
    else:
        x, x_name = quantity(subject), ("", "")
    if np.ndim(x.magnitude) != 1 or len(x) < 2:
        raise MechlibError(
            "a plot needs a row of positions: use problem.sweep(), or an array for the x axis."
        )
    for text in (xlabel, ylabel):
        if not isinstance(text, str | None):
            raise MechlibError(f"an axis label should be text, not {quote(text)}.")
    panels: dict[Any, list[Curve]] = {}
    for curve in curves(subject, wanted, len(x)):
        panels.setdefault(curve.family, []).append(curve)

    title, smooth = heading(title), calm(subject, len(x))
    height = 75 + 112 * len(panels) + 50 * (len(panels) == 1) + 16 * len(title.splitlines())
    names = ", ".join("".join(curve.name) for found in panels.values() for curve in found)
    figure = Picture(
        " ".join(title.splitlines()) or f"plot of {names}",
        complex(500, height),
        layout=ConstrainedLayoutEngine(h_pad=0.07, w_pad=0.1),
    )
    column = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    for axes, found in zip(column, panels.values(), strict=True):
        panel(axes, x.magnitude, found, smooth, log)
    if ylabel is not None:
        column[0].set_ylabel(_titled(label(ylabel), unit_text(next(iter(panels.values()))[0].values.units)))
    x_unit = unit_text(x.units)
    column[-1].set_xlabel(_titled(x_name if xlabel is None else label(xlabel), x_unit), color=INK, size=10)
    x_axis(column[-1], x.magnitude, x_unit == "deg")
    if title:
        figure.suptitle(title, color=INK, size=10.5, weight="bold", parse_math=False)
    return figure


def mathtext(name: tuple[str, str]) -> str:
    """A letter and its subscript for matplotlib. Only plain letters and digits go into mathematics."""
    letter, subscript = name
    if subscript.replace(",", "").isalnum() and subscript.isascii():
        return f"${_ACCENTED.get(letter, letter)}_{{\\mathrm{{{subscript}}}}}$"
    return textwrap.fill(f"{letter} {subscript}", 72).replace("$", r"\$")


def _titled(name: tuple[str, str], unit: str) -> str:
    return f"{mathtext(name)} ({unit})" if unit and name[0] else mathtext(name) or unit


def panel(axes: Axes, x: np.ndarray, found: list[Curve], smooth: np.ndarray, log: bool) -> None:
    unit = found[0].values.units
    heights = [curve.heights(unit) for curve in found]
    names = [f"|{mathtext(c.name)}|" if c.is_vector and c.name[1] else mathtext(c.name) for c in found]
    lines = []
    for count, (curve, y) in enumerate(zip(found, heights, strict=True)):
        dashes = _DASHES[1 if curve.is_level else count % len(_DASHES)]
        width = 1.1 if curve.is_level else 1.7
        lines += axes.plot(x, y, color=CURVES[count % len(CURVES)], linestyle=dashes, linewidth=width)
    if log:
        if not np.any(np.array(heights) > 0):
            raise MechlibError(f"{''.join(found[0].name)} is never positive, so it has no logarithmic axis.")
        axes.set_yscale("log", nonpositive="mask")
    else:
        _y_axis(axes, np.array(heights), smooth)
    alone = len(found) == 1 and len("".join(found[0].name)) <= 14  # a longer name would not fit up the axis
    what = names[0] if alone else found[0].kind
    axes.set_ylabel(f"{what} ({unit_text(unit)})" if what and unit_text(unit) else what or unit_text(unit))
    axes.yaxis.label.set(color=INK, size=10)
    if not alone:
        place: dict[str, Any] = {
            "loc": "lower left",
            "bbox_to_anchor": (0, 1),
            "borderaxespad": 0.1,
            "borderpad": 0.1,
        }
        columns = max(1, min(len(found), 80 // (max(len("".join(c.name)) for c in found) + 8)))
        axes.legend(lines, names, ncols=columns, frameon=False, fontsize=9.5, labelcolor=INK, **place)
    axes.set_facecolor(PAPER)
    axes.grid(color=GRID, linewidth=0.7)
    axes.tick_params(which="both", color=FAINT, labelcolor=INK, labelsize=9)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set_color(FAINT)


def _y_axis(axes: Axes, heights: np.ndarray, smooth: np.ndarray) -> None:
    low, high = limits(heights, smooth)
    margin = 0.07 * (high - low) if high - low > 1e-9 * max(-low, high) else 0.1 * abs(high) or 1.0
    axes.set_ylim(low - margin, high + margin)
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]))
    axes.ticklabel_format(axis="y", useOffset=False, scilimits=(-5, 7))
    if low - margin < 0 < high + margin:
        axes.axhline(0, color=FAINT, linewidth=0.8, zorder=1.8)
    if heights.min() < low or heights.max() > high:
        note = "off scale near a toggle"
        axes.text(0.5, 0.98, note, transform=axes.transAxes, ha="center", va="top", size=8.5, color=FAINT)


def x_axis(axes: Axes, x: np.ndarray, degrees: bool) -> None:
    """Angles are ticked at multiples of 15°, and a sweep that stops a step short of a turn shows the turn."""
    low, high = x.min(), x.max()
    if degrees and 90 <= high - low <= 1440:
        step = next(step for step in (15, 30, 45, 90, 180) if high - low <= 9 * step)
        axes.xaxis.set_major_locator(MultipleLocator(step))
        slack = 1.01 * (high - low) / (len(x) - 1)
        low, high = low - low % step * (low % step < slack), high + -high % step * (-high % step < slack)
    if low < high:
        axes.set_xlim(low, high)
