"""A torque curve with its pulses shaded, above the energy that they put into the flywheel."""

import numpy as np
from matplotlib.axes import Axes

from mechlib.analysis.torque_pulses import Pulses, energy_at_crossings, shaft_of
from mechlib.units.formatting import text, unit_text
from mechlib.units.parsing import ureg
from mechlib.view.figures.axes import LEGEND_ABOVE, panel, x_axis
from mechlib.view.figures.curves import Curve
from mechlib.view.figures.page import Picture, plot_page
from mechlib.view.figures.scales import label_number
from mechlib.view.style import CURVES, INK, PAPER, blend

MAX_LABELS = 16
_STORES, _GIVES = blend(CURVES[2], PAPER, 0.72), blend(CURVES[1], PAPER, 0.72)
_BACKING = {"facecolor": PAPER, "edgecolor": "none", "alpha": 0.8, "pad": 1}


def pulses_figure(pulses: Pulses, title: str | None) -> Picture:
    figure = plot_page(title, "torque pulses", 330, "constrained")
    top, bottom = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    # Between the points of a coarse curve the energy is a parabola, so it needs more of them.
    count = len(pulses.angle)
    fine = np.linspace(0, count - 1, (count - 1) * (1 + 720 // count) + 1)
    x, torque = (np.interp(fine, np.arange(count), q.magnitude) for q in (pulses.angle, pulses.torque))
    excess = shaft_of(pulses).gain * (torque - pulses.mean.magnitude)
    energy = np.append(0, np.cumsum(np.radians(np.diff(x)) * (excess[1:] + excess[:-1]) / 2))
    for axes, name, y, unit in (
        (top, "torque", torque, pulses.torque.units),
        (bottom, "stored", energy, pulses.energy.units),
    ):
        panel(axes, x, [Curve((name, ""), ureg.Quantity(y, unit), False)], np.ones(len(x), bool), False)
    _shade(top, pulses, x, torque)
    if pulses.swing.magnitude:
        _swing(bottom, pulses)
    bottom.set_xlabel("shaft angle (deg)", color=INK, size=10)
    x_axis(bottom, x, True)
    return figure


def _shade(axes: Axes, pulses: Pulses, x: np.ndarray, torque: np.ndarray) -> None:
    """The mean, and each pulse with its area."""
    mean = pulses.mean.magnitude
    axes.axhline(mean, color=INK, linewidth=0.9, linestyle=(0, (5, 2)), label=f"mean, {text(pulses.mean, 4)}")
    shaft = shaft_of(pulses)
    is_clockwise = shaft.speed is not None and shaft.speed.magnitude < 0
    above, below = np.maximum(torque, mean), np.minimum(torque, mean)
    stores, gives = (above, below) if (shaft.gain > 0) != is_clockwise else (below, above)
    axes.fill_between(x, mean, gives, color=_GIVES, linewidth=0, label="flywheel gives")
    axes.fill_between(x, mean, stores, color=_STORES, linewidth=0, label="flywheel stores")
    axes.legend(ncols=3, **LEGEND_ABOVE)
    if len(pulses.areas) <= MAX_LABELS:
        _label_areas(axes, pulses, x, torque)


def _label_areas(axes: Axes, pulses: Pulses, x: np.ndarray, torque: np.ndarray) -> None:
    """Each pulse's area, written at its centroid."""
    mean, starts = pulses.mean.magnitude, pulses.crossings.magnitude
    owner = (np.searchsorted(starts, (x[1:] + x[:-1]) / 2) - 1) % max(1, len(starts))
    heights = (torque[1:] + torque[:-1]) / 2 - mean
    for k, area in enumerate(pulses.areas.magnitude):
        # A pulse that runs over the end of the cycle is in two pieces; the larger gets the label.
        pieces = [(owner == k) & side for side in (x[1:] > starts[k], x[1:] <= starts[k])]
        weights = max((np.where(piece, np.abs(heights) * np.diff(x), 0) for piece in pieces), key=np.sum)
        if weights.any():
            at = np.average(x[1:], weights=weights), mean + np.average(heights, weights=weights) / 2
            label = f"+{label_number(area)}" if area > 0 else label_number(area)
            axes.text(*at, label, ha="center", va="center", size=8.5, color=INK, bbox=_BACKING)


def _swing(axes: Axes, pulses: Pulses) -> None:
    levels = energy_at_crossings(pulses).magnitude
    low, high, swing = levels.min(), levels.max(), pulses.swing.magnitude
    axes.set_ylim(low - 0.25 * swing, high + 0.25 * swing)
    for name, angle, level, side in (
        ("fastest", pulses.fastest, high, 1),
        ("slowest", pulses.slowest, low, -1),
    ):
        share = ((angle - pulses.angle[0]) / np.ptp(pulses.angle)).magnitude
        align = "left" if share < 0.06 else "right" if share > 0.94 else "center"
        axes.axhline(level, color=INK, linewidth=0.6, linestyle=(0, (2, 2)))
        axes.plot(angle.magnitude, level, "o", color=INK, markersize=4, clip_on=False)
        height = level + 0.12 * side * swing
        axes.text(angle.magnitude, height, name, ha=align, va="center", size=8.5, color=INK)
    beside = axes.get_yaxis_transform()
    arrow = {"arrowstyle": "<->", "color": INK, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (1.02, low), (1.02, high), beside, beside, arrow, annotation_clip=False)
    words = f"$E$ =\n{label_number(swing)} {unit_text(pulses.swing.units)}"
    axes.text(1.035, (low + high) / 2, words, transform=beside, va="center", size=9.5, color=INK)
