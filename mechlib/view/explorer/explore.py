"""The explorer: a linkage over its whole cycle, with sliders for its input and for any parameters."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import traitlets

from mechlib.errors import MechlibError, quote, suggest
from mechlib.io.files import File, as_path, write
from mechlib.problem.problem import Problem
from mechlib.units.quantities import Given
from mechlib.view.explorer.animation import gif
from mechlib.view.explorer.contents import LAYERS, first_plots, is_loaded
from mechlib.view.explorer.export import still, web_page
from mechlib.view.explorer.frames import Positions, positions
from mechlib.view.explorer.message import frames
from mechlib.view.explorer.parameters import Parameters
from mechlib.view.explorer.widget import Sliding, is_static


class _Widget(Sliding):
    start = traitlets.Dict().tag(sync=True)  # the frames of the starting setting
    frames = traitlets.Dict().tag(sync=True)  # those of the present one, once it has changed
    opening = traitlets.Dict().tag(sync=True)  # the switches at first
    typed = traitlets.Float(None, allow_none=True).tag(sync=True)  # a position between two frames


class Explorer:
    """What explore() returns. It shows itself as the last expression of a cell."""

    def __init__(
        self,
        parameters: Parameters,
        plots: Sequence[str | None],
        show: Sequence[str] | None,
        walkthrough: bool,
    ) -> None:
        self._parameters, self._asked = parameters, plots
        start = self._compute(self._build(parameters.start), parameters.start, None)
        self._show = ["forces" if is_loaded(self.problem) else "velocities"] if show is None else list(show)
        opening = {"show": self._show, "walkthrough": walkthrough}
        self._widget = _Widget("explorer", parameters, self._change, start=start, opening=opening)
        self._widget.observe(self._typed, "typed")

    @property
    def problem(self) -> Problem:
        """The problem on show: that of the last setting of the sliders that could be solved."""
        return self._positions.result.problem

    def save(self, file: File) -> Path:
        """Write the explorer as one .html file that works offline, or its motion as a .gif."""
        suffix = as_path(file).suffix.lower()
        if suffix == ".gif":
            return write(file, gif(self._positions, self._show))
        if suffix in (".html", ".htm"):
            return write(file, web_page(self.problem.title, self._embedded()))
        raise MechlibError(f"an explorer is saved as .html or .gif, which {quote(str(file))} is not.")

    def _build(self, setting: Sequence[int]) -> Problem:
        problem = self._parameters.call(setting)
        if not isinstance(problem, Problem):
            raise MechlibError(f"the function should return a problem, not {quote(problem)}.")
        return problem

    def _compute(self, problem: Problem, setting: Sequence[int], typed: float | None) -> dict[str, Any]:
        found = positions(problem, typed)
        plots = first_plots(found.result, *self._asked)
        message = frames(found, plots) | {"setting": list(setting)}
        self._positions: Positions = found
        self._plots, self._setting = plots, setting
        return message

    def _change(self, setting: Sequence[int]) -> None:
        self._widget.frames = self._compute(self._build(setting), setting, self._widget.typed)

    def _typed(self, _: Any) -> None:
        self._widget.frames = self._compute(self.problem, self._setting, self._widget.typed)

    def _embedded(self) -> str:
        shown = self._widget.frames or self._widget.start
        return self._widget.embedded({"start": shown, "frames": {}, "opening": self._widget.opening})

    def __repr__(self) -> str:
        return f"<Explorer: {self.problem.title or 'linkage'}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict, dict]:
        if is_static():
            return {"text/html": self._embedded()}, {}
        picture = still(self._positions, self._show, self._plots)
        return self._widget.bundle(repr(self), picture._repr_mimebundle_())


def explore(
    subject: Problem | Callable[..., Problem],
    *,
    sliders: Mapping[str, Sequence[Given]] | None = None,
    force: str | None = None,
    plot: str | None = None,
    show: str | Sequence[str] | None = None,
    walkthrough: bool = False,
) -> Explorer:
    """A problem over its whole cycle: linkage, free bodies, plots and numbers, under one slider.

    For more sliders, give a function that returns a problem, and for each of its parameters
    (lowest, highest, start): explore(build, sliders={"speed": ("5 rad/s", "40 rad/s", "20 rad/s")}).
    `plot` and `force` are any two names of a result, for the upper plot (left out, the drive) and the
    lower. `show` takes any of "forces", "velocities", "accelerations" and "inertia".
    `walkthrough` opens it at the first link's equations.
    """
    if isinstance(subject, Problem):
        if sliders:
            raise MechlibError("sliders need a function that takes their values and returns a problem.")
        parameters = Parameters(lambda: subject, {})
    elif callable(subject):
        parameters = Parameters(subject, {} if sliders is None else sliders)
    else:
        raise MechlibError(f"explore() takes a problem or a function that returns one, not {quote(subject)}.")
    show = [show] if isinstance(show, str) else show
    if not isinstance(show, list | tuple | None):
        raise MechlibError(f"show takes a name or a list of names, not {quote(show)}.")
    for layer in show or ():
        if layer not in LAYERS:
            raise MechlibError(f"explore() cannot show {quote(layer)}; {suggest(layer, LAYERS)}")
    return Explorer(parameters, (plot, force), show and list(dict.fromkeys(show)), bool(walkthrough))
