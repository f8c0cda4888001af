"""The matplotlib figure that every picture becomes."""

import textwrap
from base64 import b64encode
from html import escape
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from PIL import Image

from mechlib.errors import MechlibError, quote
from mechlib.view.figures.canvas import Canvas, caption, stacked
from mechlib.view.figures.lettering import words
from mechlib.view.style import INK, PAPER

WIDTH = 650.0  # points; rows of panels are kept to this
_MARGIN = 9 + 8j
_PAPER_PACKED = 0xFFFFFFFF
_SHARPNESS = 2  # image pixels for each pixel of the web page


Bundle = tuple[dict[str, Any], dict[str, Any]]
"""A notebook's output: its data and its metadata, each by MIME type."""


class Picture(Figure):
    """A figure that pyplot does not know of, so that a notebook shows it once, as any other value.

    Its paper is opaque, which keeps it legible in a dark theme.
    """

    def __init__(self, name: str, size: complex, **options: Any) -> None:
        super().__init__((size.real / 72, size.imag / 72), 96 * _SHARPNESS, facecolor=PAPER, **options)
        self.set_label(name)

    def __repr__(self) -> str:
        return f"<Figure: {self.get_label()}>"

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        return bundle(self)

    def _ipython_display_(self) -> None:
        """Once pyplot has been used, IPython would otherwise redraw this its own way, four times as large."""
        from IPython.display import display

        data, metadata = bundle(self)
        display(data | {"text/plain": repr(self)}, metadata=metadata, raw=True)


def bundle(figure: Figure) -> Bundle:
    data = {"image/png": b64encode(png(figure)).decode()}
    return data, {"image/png": {"width": round(96 * figure.get_figwidth()), "alt": figure.get_label()}}


def png(figure: Figure) -> bytes:
    """A figure as a PNG with a palette, which is a third of the usual size.

    Like colours are merged into the commonest of them, so that flat fills and the paper stay exact.
    """
    packed = _rendered(figure).view("<u4")[..., 0]  # each colour as one number
    inked = packed != _PAPER_PACKED
    colours, colour_of_pixel, counts = np.unique(packed[inked], return_inverse=True, return_counts=True)
    by_use = colours[np.argsort(-counts, kind="stable")]
    first_of_their_like = np.sort(np.unique(by_use & 0xF0F0F0, return_index=True)[1])
    palette = _unpacked(np.append(_PAPER_PACKED, by_use[first_of_their_like[:255]]))
    nearest = ((palette**2).sum(axis=1) - 2 * _unpacked(colours) @ palette.T).argmin(axis=1)

    indices = np.zeros(packed.shape, np.uint8)
    indices[inked] = nearest[colour_of_pixel]
    image, file = Image.fromarray(indices), BytesIO()
    image.putpalette(palette.astype(np.uint8).tobytes())
    image.save(file, "png")
    return file.getvalue()


def image_html(figure: Figure) -> str:
    """A figure as an HTML element that needs no other file."""
    about = f'width="{round(96 * figure.get_figwidth())}" alt="{escape(str(figure.get_label()))}"'
    return f'<img {about} src="data:image/png;base64,{b64encode(png(figure)).decode()}">'


def pixels(figure: Figure, dpi: float) -> np.ndarray:
    """A figure as rows of red, green and blue."""
    figure.set_dpi(dpi)
    return _rendered(figure)[..., :3].copy()


def _rendered(figure: Figure) -> np.ndarray:
    renderer = FigureCanvasAgg(figure)
    renderer.draw()
    return np.asarray(renderer.buffer_rgba())


def _unpacked(colours: np.ndarray) -> np.ndarray:
    return colours.astype("<u4")[:, None].view(np.uint8)[:, :3].astype(float)


def heading(title: str | None, otherwise: str = "") -> str:
    """A user's title, checked, in lines that fit a page."""
    if not isinstance(title, str | None):
        raise MechlibError(f"the title should be text, not {quote(title)}.")
    return textwrap.fill(otherwise if title is None else title, 72, max_lines=3, placeholder=" ...")


def plot_page(title: str | None, name: str, height: float, layout: Any) -> Picture:
    """An empty figure for axes, `height` points tall under its title. `name` is as for `page`."""
    title = heading(title)
    figure = Picture(_label(title, name), complex(500, height + 16 * len(title.splitlines())), layout=layout)
    if title:
        figure.suptitle(title, color=INK, size=10.5, weight="bold", parse_math=False)
    return figure


def page(title: str, name: str, *canvases: Canvas) -> Picture:
    """Canvases one below another, under their title. `name` stands for the picture if there is no title."""
    top = stacked(*(caption(words(line, "bold"), INK, 10.5) for line in title.splitlines()), gap=2)
    canvas = stacked(top, *canvases, gap=11)
    low, high = canvas.bounds()
    low, high = low - _MARGIN, high + _MARGIN
    figure = Picture(_label(title, name), high - low)
    _paint(figure.add_axes((0, 0, 1, 1), xlim=(low.real, high.real), ylim=(low.imag, high.imag)), canvas)
    return figure


def _label(title: str, name: str) -> str:
    return " ".join(title.splitlines()) or name


def _paint(axes: Axes, canvas: Canvas) -> None:
    """Draw a finished canvas on axes whose unit is a point."""
    axes.set_axis_off()
    strokes = sorted(canvas.strokes, key=lambda stroke: stroke.layer)
    paths = [np.append(s.points, s.points[:2]) if s.fill else s.points for s in strokes]
    drawn = PolyCollection(
        [np.column_stack([path.real, path.imag]) for path in paths],
        closed=False,
        facecolors=[stroke.fill or "none" for stroke in strokes],
        edgecolors=[stroke.colour for stroke in strokes],
        linewidths=[stroke.width for stroke in strokes],
        linestyles=[(0, (4, 2.5)) if stroke.dashed else "solid" for stroke in strokes],
        joinstyle="round",
        snap=False,
    )
    axes.add_collection(drawn, autolim=False)
    for number, (at, lettering, colour) in enumerate(canvas.texts):
        for offset, text, font in lettering.runs:
            x, y = (at + offset).real, (at + offset).imag
            axes.text(
                x, y, text, font=font, color=colour, parse_math=False, usetex=False, gid=f"text{number}"
            )
