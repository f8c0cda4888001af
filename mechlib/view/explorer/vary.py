"""Sliders for any function that returns figures and tables."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import traitlets
from matplotlib.figure import Figure

from mechlib.errors import MechlibError, quote
from mechlib.units.quantities import Given
from mechlib.view.explorer.export import as_one_picture
from mechlib.view.explorer.parameters import Parameters
from mechlib.view.explorer.widget import SliderWidget, is_static
from mechlib.view.figures.page import Bundle, bundle, image_html
from mechlib.view.html.markup import safe


class _Widget(SliderWidget):
    shown = traitlets.Unicode().tag(sync=True)


class Varied:
    """What vary() returns. It shows itself as the last expression of a cell."""

    def __init__(self, parameters: Parameters) -> None:
        self._parameters = parameters
        self._widget = _Widget("vary", parameters, self._change, shown=self._compute(parameters.start))

    def _compute(self, setting: Sequence[int]) -> str:
        returned = self._parameters.call(setting)
        items = returned if isinstance(returned, list | tuple) else [returned]
        shown = "".join(map(_html, items))
        self._figures, self._setting = [item for item in items if isinstance(item, Figure)], setting
        return shown

    def _change(self, setting: Sequence[int]) -> None:
        self._widget.shown = self._compute(setting)

    def __repr__(self) -> str:
        return f"<Sliders: {self._parameters.in_words(self._setting)}>"

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        """The still is the figures, or if there are none the tables: a notebook shows only one of the two."""
        if is_static():
            return {"text/html": self._widget.embedded({"shown": self._widget.shown})}, {}
        setting = f"With {self._parameters.in_words(self._setting)}"
        if self._figures:
            return self._widget.with_still(repr(self), bundle(as_one_picture(self._figures, setting)))
        tables = f"<p>{safe(setting)}:</p>{self._widget.shown}"
        return self._widget.with_still(repr(self), ({"text/html": tables}, {}))


def vary(function: Callable[..., Any], *, sliders: Mapping[str, Sequence[Given]]) -> Varied:
    """Sliders for any function that returns a figure, a table, text, or a list of them.

    Parameters
    ----------
    function : function
        It is called with the value of each slider, by name.
    sliders : dict of str to tuple
        For each of its parameters, (lowest, highest, start) and perhaps a step. They are plain numbers, or
        values of any one kind.

    Returns
    -------
    Varied
        A notebook shows it.

    Examples
    --------
    >>> import mechlib as ml
    >>> def engine(rod):
    ...     return ml.draw(ml.slider_crank("4 in", rod, position="45 deg"))
    >>> ml.vary(engine, sliders={"rod": ("6 in", "20 in", "12 in")})
    <Sliders: rod = 12 in>
    """
    if not callable(function):
        raise MechlibError(f"vary() takes a function, not {quote(function)}.")
    return Varied(Parameters(function, sliders))


def _html(item: Any) -> str:
    if isinstance(item, Figure):
        if pyplot := sys.modules.get("matplotlib.pyplot"):  # which would keep the figure, and show it again
            pyplot.close(item)
        return image_html(item)
    if isinstance(item, str):
        return f'<p style="flex-basis:100%">{safe(item)}</p>'
    if not hasattr(item, "_repr_html_"):
        raise MechlibError(f"the function should return figures, tables or text, not {quote(item)}.")
    return f"<div>{item._repr_html_()}</div>"
