"""An explorer where no kernel runs: as a still picture, and as a web page."""

from collections.abc import Sequence
from html import escape

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib.problem.interface import linkage_of
from mechlib.units.si import from_si
from mechlib.view.explorer.frames import Frames
from mechlib.view.figures.curves import range_without_spikes
from mechlib.view.figures.draw import draw
from mechlib.view.figures.page import Picture, pixels
from mechlib.view.figures.plots import plot
from mechlib.view.style import GRID

_WIDEST = 14.0  # inches; figures that would make a wider row go one below another
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>%s</title>
</head>
<body class="mlx-alone">%s</body>
</html>
"""


def web_page(title: str, embedded: str) -> str:
    return _PAGE % (escape(title or "Linkage"), embedded)


def still(frames: Frames, show: Sequence[str], plots: Sequence[str]) -> Picture:
    """The linkage at its stated position, beside the two curves."""
    problem = frames.result.problem
    position = from_si(frames.position, linkage_of(problem).chain.position_kind, problem.units)
    curves = plot(frames.result, *plots, title="Run the notebook for the live view")
    curves.set_size_inches(4.3, 4.2)
    for axes in curves.axes:
        _cover_gaps(axes, frames, position.magnitude)
    linkage = draw(problem.solve(at=position[frames.shown]), show)
    return as_one_picture([linkage, curves], f"{problem.title or 'The linkage'}, with {' and '.join(plots)}")


def _cover_gaps(axes: Axes, frames: Frames, x: np.ndarray) -> None:
    """Hide the line that would bridge each gap, and cut off the spikes beside it."""
    inner = [gap for gap in frames.gaps if gap.first > 0 and gap.last < len(x) - 1]
    if not inner:
        return
    heights = np.array([line.get_ydata() for line in axes.lines if np.size(line.get_ydata()) > 2])
    low, high = range_without_spikes(heights, frames.calm())
    if high - low < np.ptp(heights):
        axes.set_ylim(low, high)
    for gap in inner:
        axes.axvspan(x[gap.first - 1], x[gap.last + 1], color=GRID, zorder=3)


def as_one_picture(figures: Sequence[Figure], name: str) -> Picture:
    """Several figures as one, because a notebook's output holds only one picture."""
    whole = Picture(name, 72 + 72j)
    images = [pixels(figure, whole.dpi) for figure in figures]
    sizes = np.array([(image.shape[1], image.shape[0]) for image in images])  # width and height
    along = 1 if sizes[:, 0].sum() > _WIDEST * whole.dpi else 0  # the axis on which they follow each other
    size = sizes.max(axis=0)
    size[along] = sizes[:, along].sum()
    places = (size - sizes) // 2
    places[:, along] = sizes[:, along].cumsum() - sizes[:, along]
    whole.set_size_inches(*size / whole.dpi)
    for image, (left, top) in zip(images, places, strict=True):
        whole.figimage(image, left, size[1] - top - len(image), origin="upper")
    return whole
