"""The axes that every plot is drawn on: their curves, ranges, ticks and labels."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, MultipleLocator

from mechlib.errors import MechlibError
from mechlib.units.formatting import unit_text
from mechlib.view.figures.curves import Curve, range_without_spikes
from mechlib.view.style import CURVES, FAINT, GRID, INK, PAPER

_ACCENTED = {"ṡ": r"\dot{s}", "s̈": r"\ddot{s}", "aᶜ": "a^c"}
_DASHES = ("solid", (0, (5, 1.5)), (0, (1.2, 1.2)), (0, (6, 1.5, 1.2, 1.5)))

LEGEND_ABOVE: dict[str, Any] = {
    "loc": "lower left",
    "bbox_to_anchor": (0, 1),
    "borderaxespad": 0.1,
    "borderpad": 0.1,
    "frameon": False,
    "fontsize": 9.5,
    "labelcolor": INK,
}


def mathtext(name: tuple[str, str]) -> str:
    """A letter and its subscript for matplotlib. Only plain letters and digits go into mathematics."""
    letter, subscript = name
    if subscript.replace(",", "").isalnum() and subscript.isascii():
        return f"${_ACCENTED.get(letter, letter)}_{{\\mathrm{{{subscript}}}}}$"
    return textwrap.fill(f"{letter} {subscript}", 72).replace("$", r"\$")


def axis_label(name: tuple[str, str], unit: str) -> str:
    return _with_unit(mathtext(name), unit)


def _with_unit(text: str, unit: str) -> str:
    return f"{text} ({unit})" if text and unit else text or unit


def panel(axes: Axes, x: np.ndarray, together: list[Curve], calm: np.ndarray, log: bool) -> None:
    """Curves of one family. The positions that are `calm` set the range."""
    unit = together[0].values.units
    heights = np.array([curve.heights(unit) for curve in together])
    lines, names = [], []
    for count, (curve, y) in enumerate(zip(together, heights, strict=True)):
        dashes = _DASHES[1 if curve.is_level else count % len(_DASHES)]
        width = 1.1 if curve.is_level else 1.7
        lines += axes.plot(x, y, color=CURVES[count % len(CURVES)], linestyle=dashes, linewidth=width)
        name = mathtext(curve.name)
        names.append(f"|{name}|" if curve.is_vector and curve.name[1] else name)
    if not log:
        _y_axis(axes, heights, calm)
    elif np.any(heights > 0):
        axes.set_yscale("log", nonpositive="mask")
    else:
        raise MechlibError(f"{''.join(together[0].name)} is never positive, so it has no logarithmic axis.")

    longest = max(len("".join(curve.name)) for curve in together)
    if len(together) == 1 and longest <= 14:  # a longer name would not fit up the axis
        axes.set_ylabel(_with_unit(names[0], unit_text(unit)))
    else:
        axes.set_ylabel(_with_unit(together[0].kind, unit_text(unit)))
        axes.legend(lines, names, ncols=max(1, min(len(together), 80 // (longest + 8))), **LEGEND_ABOVE)
    axes.yaxis.label.set(color=INK, size=10)
    axes.set_facecolor(PAPER)
    axes.grid(color=GRID, linewidth=0.7)
    axes.tick_params(which="both", color=FAINT, labelcolor=INK, labelsize=9)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set_color(FAINT)


def _y_axis(axes: Axes, heights: np.ndarray, calm: np.ndarray) -> None:
    low, high = range_without_spikes(heights, calm)
    is_level = high - low <= 1e-9 * max(-low, high)
    margin = (0.1 * abs(high) or 1.0) if is_level else 0.07 * (high - low)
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
        past_tick, short_of_tick = low % step, -high % step
        if past_tick < slack:
            low -= past_tick
        if short_of_tick < slack:
            high += short_of_tick
    if low < high:
        axes.set_xlim(low, high)
