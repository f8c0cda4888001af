"""An explorer where no kernel runs: as a still picture, and as a web page."""

from collections.abc import Sequence
from html import escape

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from mechlib.units.quantities import from_si
from mechlib.view.explorer.frames import Positions
from mechlib.view.figures.curves import limits
from mechlib.view.figures.draw import draw
from mechlib.view.figures.page import Picture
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


def still(found: Positions, show: Sequence[str], plots: Sequence[str]) -> Picture:
    """The linkage at its stated position, beside the two curves."""
    problem = found.result.problem
    values = from_si(found.values, problem._chain.input_kinds[0], problem.units)
    curves = plot(found.result, *plots, title="Run the notebook for the live view")
    curves.set_size_inches(4.3, 4.2)
    inner = [gap for gap in found.gaps if gap.first > 0 and gap.last < len(values) - 1]
    for axes in curves.axes if inner else ():
        heights = np.array([y for line in axes.lines if np.size(y := line.get_ydata()) > 2])
        low, high = limits(heights, found.calm())
        if high - low < np.ptp(heights):
            axes.set_ylim(low, high)
        for gap in inner:  # this covers the line that would bridge it
            axes.axvspan(*values.magnitude[[gap.first - 1, gap.last + 1]], color=GRID, zorder=3)
    linkage = draw(problem.solve(at=values[found.shown]), show)
    return side_by_side([linkage, curves], f"{problem.title or 'The linkage'}, with {' and '.join(plots)}")


def side_by_side(figures: Sequence[Figure], name: str) -> Picture:
    """Several figures as one, because a notebook's output holds only one picture."""
    whole = Picture(name, 72 + 72j)
    images = [pixels(figure, whole.dpi) for figure in figures]
    sizes = np.array([image.shape[1::-1] for image in images])
    along = int(sizes[:, 0].sum() > _WIDEST * whole.dpi)
    size = sizes.max(axis=0)
    size[along] = sizes[:, along].sum()
    places = (size - sizes) // 2
    places[:, along] = sizes[:, along].cumsum() - sizes[:, along]
    whole.set_size_inches(*size / whole.dpi)
    for image, (left, top) in zip(images, places, strict=True):
        whole.figimage(image, left, size[1] - top - len(image), origin="upper")
    return whole


def pixels(figure: Figure, dpi: float) -> np.ndarray:
    """A figure as rows of red, green and blue."""
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())[..., :3].copy()
