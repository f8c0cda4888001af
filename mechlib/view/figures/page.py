"""The matplotlib figure that every picture becomes."""

import textwrap
from base64 import b64encode
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from PIL import Image

from mechlib.errors import MechlibError, quote
from mechlib.view.figures.canvas import Sheet, caption, stacked
from mechlib.view.figures.lettering import words
from mechlib.view.style import INK, PAPER

WIDTH = 650.0  # points; rows of panels are kept to this
_MARGIN = 9 + 8j
_SHARPNESS = 2  # image pixels for each pixel of the web page


class Picture(Figure):
    """A figure that pyplot does not know of, so that a notebook shows it once, as any other value.

    Its paper is opaque, which keeps it legible in a dark theme.
    """

    def __init__(self, name: str, size: complex, **options: Any) -> None:
        super().__init__((size.real / 72, size.imag / 72), 96 * _SHARPNESS, facecolor=PAPER, **options)
        self.set_label(name)

    def __repr__(self) -> str:
        return f"<Figure: {self.get_label()}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        width = round(96 * self.get_figwidth())
        data = {"image/png": b64encode(png(self)).decode()}
        return data, {"image/png": {"width": width, "alt": self.get_label()}}

    def _ipython_display_(self) -> None:
        """Once pyplot has been used, IPython would otherwise redraw this its own way, four times as large."""
        from IPython.display import display

        data, metadata = self._repr_mimebundle_()
        display(data | {"text/plain": repr(self)}, metadata=metadata, raw=True)


def png(figure: Figure) -> bytes:
    """A figure as a PNG with a palette, which is a third of the usual size.

    Like colours are merged into the commonest of them, so that flat fills and the paper stay exact.
    """
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba()).view("<u4")[..., 0]
    inked = pixels != 0xFFFFFFFF
    colours, which, counts = np.unique(pixels[inked], return_inverse=True, return_counts=True)
    by_use = colours[np.argsort(-counts, kind="stable")]
    firsts = np.sort(np.unique(by_use & 0xF0F0F0, return_index=True)[1])
    palette, wanted = (
        packed.astype("<u4")[:, None].view(np.uint8)[:, :3].astype(float)
        for packed in (np.append(0xFFFFFFFF, by_use[firsts[:255]]), colours)
    )
    indices = np.zeros(pixels.shape, np.uint8)
    indices[inked] = ((palette**2).sum(axis=1) - 2 * wanted @ palette.T).argmin(axis=1)[which]
    image, file = Image.fromarray(indices), BytesIO()
    image.putpalette(palette.astype(np.uint8).tobytes())
    image.save(file, "png")
    return file.getvalue()


def heading(title: str | None, otherwise: str = "") -> str:
    """A user's title, checked, in lines that fit a page."""
    if not isinstance(title, str | None):
        raise MechlibError(f"the title should be text, not {quote(title)}.")
    return textwrap.fill(otherwise if title is None else title, 72, max_lines=3, placeholder=" ...")


def page(title: str, name: str, *sheets: Sheet) -> Picture:
    """Sheets one below another, under their title. `name` stands for the picture if there is no title."""
    top = stacked(*(caption(words(line, "bold"), INK, 10.5) for line in title.splitlines()), gap=2)
    sheet = stacked(top, *sheets, gap=11)
    low, high = sheet.bounds()
    low, high = low - _MARGIN, high + _MARGIN
    figure = Picture(" ".join(title.splitlines()) or name, high - low)
    _paint(figure.add_axes((0, 0, 1, 1), xlim=(low.real, high.real), ylim=(low.imag, high.imag)), sheet)
    return figure


def _paint(axes: Axes, sheet: Sheet) -> None:
    """Draw a finished sheet on axes whose unit is a point."""
    axes.set_axis_off()
    strokes = sorted(sheet.strokes, key=lambda stroke: stroke.layer)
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
    for number, (at, lettering, colour) in enumerate(sheet.texts):
        for offset, text, font in lettering.runs:
            x, y = (at + offset).real, (at + offset).imag
            axes.text(
                x, y, text, font=font, color=colour, parse_math=False, usetex=False, gid=f"text{number}"
            )
