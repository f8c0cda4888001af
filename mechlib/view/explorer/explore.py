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
from mechlib.view.explorer.frames import Frames, solve_frames
from mechlib.view.explorer.message import message
from mechlib.view.explorer.parameters import Parameters
from mechlib.view.explorer.widget import SliderWidget, is_static
from mechlib.view.figures.page import Bundle, bundle


class _Widget(SliderWidget):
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
        if show is None:
            show = ["forces" if is_loaded(self.problem) else "velocities"]
        self._show = list(dict.fromkeys(show))
        opening = {"show": self._show, "walkthrough": walkthrough}
        self._widget = _Widget("explorer", parameters, self._change, start=start, opening=opening)
        self._widget.observe(self._typed, "typed")

    @property
    def problem(self) -> Problem:
        """The problem on show: that of the last setting of the sliders that could be solved."""
        return self._frames.result.problem

    def save(self, file: File) -> Path:
        """Write the explorer as a web page that works offline, or its motion as an animation.

        Parameters
        ----------
        file : str or path
            A name that ends in .html or .gif.

        Returns
        -------
        Path
            The file that was written.

        Examples
        --------
        >>> import mechlib as ml
        >>> ml.explore(ml.example("11-3a")).save("engine.html").name
        'engine.html'
        """
        suffix = as_path(file).suffix.lower()
        if suffix == ".gif":
            return write(file, gif(self._frames, self._show))
        if suffix in (".html", ".htm"):
            return write(file, web_page(self.problem.title, self._embedded()))
        raise MechlibError(f"an explorer is saved as .html or .gif, which {quote(str(file))} is not.")

    def _build(self, setting: Sequence[int]) -> Problem:
        problem = self._parameters.call(setting)
        if not isinstance(problem, Problem):
            raise MechlibError(f"the function should return a problem, not {quote(problem)}.")
        return problem

    def _compute(self, problem: Problem, setting: Sequence[int], typed: float | None) -> dict[str, Any]:
        """The message for a problem. What is on show changes only once that has been worked out."""
        frames = solve_frames(problem, typed)
        plots = first_plots(frames.result, *self._asked)
        sent = message(frames, plots) | {"setting": list(setting)}
        self._frames: Frames = frames
        self._plots, self._setting = plots, setting
        return sent

    def _change(self, setting: Sequence[int]) -> None:
        self._widget.frames = self._compute(self._build(setting), setting, self._widget.typed)

    def _typed(self, _: Any) -> None:
        self._widget.frames = self._compute(self.problem, self._setting, self._widget.typed)

    def _embedded(self) -> str:
        shown = self._widget.frames or self._widget.start
        return self._widget.embedded({"start": shown, "frames": {}, "opening": self._widget.opening})

    def __repr__(self) -> str:
        return f"<Explorer: {self.problem.title or 'linkage'}>"

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        if is_static():
            return {"text/html": self._embedded()}, {}
        picture = still(self._frames, self._show, self._plots)
        return self._widget.with_still(repr(self), bundle(picture))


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

    docs/explorer.md explains its controls.

    Parameters
    ----------
    subject : Problem or function
        For more sliders than the input's, a function that takes their values and returns a problem.
    sliders : dict of str to tuple, optional
        For each parameter of that function, (lowest, highest, start) and perhaps a step. They are plain
        numbers, or values of any one kind.
    force : str, optional
        The name of any result, for the lower plot. Left out, it is a joint force.
    plot : str, optional
        The same for the upper plot. Left out, it is the drive.
    show : str or list of str, optional
        The arrows at first: any of "forces", "velocities", "accelerations" and "inertia".
    walkthrough : bool, default False
        Whether to open at the first link's equations.

    Returns
    -------
    Explorer
        Its sliders work only in a notebook, as the last line of a cell. It has the `problem` on show, and
        ``save(file)``.

    Examples
    --------
    >>> import mechlib as ml
    >>> def build(speed):
    ...     return ml.example("11-3a").with_input(velocity=speed).replace(title="An engine")
    >>> ml.explore(build, sliders={"speed": ("5 rad/s", "40 rad/s", "20 rad/s")}, force="F43")
    <Explorer: An engine>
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
    return Explorer(parameters, (plot, force), show, bool(walkthrough))
