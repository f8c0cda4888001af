"""Polar plots: the path of a vector's tip over a cycle."""

from collections.abc import Mapping

import numpy as np

from mechlib.errors import MechlibError, quote
from mechlib.problem.interface import solution_of
from mechlib.problem.result import Result
from mechlib.units.formatting import round_number, unit_text
from mechlib.units.quantities import Given
from mechlib.units.si import per_si
from mechlib.view.figures.canvas import BACK, Canvas
from mechlib.view.figures.curves import calm_positions, curves, input_name, range_without_spikes
from mechlib.view.figures.lettering import Words, notation, words
from mechlib.view.figures.page import Picture, heading, page
from mechlib.view.figures.scales import key_under, label_number, label_quantity
from mechlib.view.style import CURVES, FAINT, GRID, INK, PAPER

_RADIUS = 135.0
_EDGE = 1.001 * _RADIUS
_RING = np.exp(2j * np.pi * np.linspace(0, 1, 121))


def polar_plot(result: Result, *wanted: str | Mapping[str, Given], title: str | None = None) -> Picture:
    """Vectors over a sweep, all drawn from one origin.

    Dots mark the input's position along each curve, and an arrow the largest vector.

    Parameters
    ----------
    result : Result
        From ``sweep()``.
    *wanted : str, or dict of str to array of vectors
        Names of vectors in the result, such as "F12"; or your own as ``{"label": vectors}``. All must be of
        one kind. With none, it shows the shaking force "Fs".
    title : str, optional
        Shown over the plot.

    Returns
    -------
    matplotlib Figure
        A notebook shows it, and ``savefig`` keeps it.

    Examples
    --------
    >>> import mechlib as ml
    >>> ml.polar_plot(ml.example("11-5a").sweep(), "F12", "F14")
    <Figure: polar plot of F12, F14>
    """
    if not isinstance(result, Result) or solution_of(result).motion.position.size < 2:
        raise MechlibError(f"polar_plot() takes the result of problem.sweep(), not {quote(result)}.")
    position = solution_of(result).motion.position
    vectors = curves(result, wanted or ["Fs"], len(position))
    for curve in vectors:
        if not curve.is_vector:
            raise MechlibError(f"{quote(''.join(curve.name))} is not a vector: use plot() for it.")
        if curve.family != vectors[0].family:
            raise MechlibError("the vectors of one polar plot must be of one kind, such as all forces.")
    unit = vectors[0].values.units
    tips = np.array([curve.values.m_as(unit) @ [1, 1j] for curve in vectors])
    reach = range_without_spikes(np.abs(tips), calm_positions(result, len(position)))[1] or 1.0

    canvas, entries = Canvas(), []
    zoom = _grid(canvas, reach, unit_text(unit))
    for number, (curve, path) in enumerate(zip(vectors, zoom * tips, strict=True)):
        colour, dashed = CURVES[number % len(CURVES)], number % 2 == 1
        _curve(canvas, np.append(path, path[0]) if _is_whole_cycle(result) else path, colour, dashed)
        _mark_positions(canvas, result, path, colour, most=12 if len(vectors) == 1 else 4)
        peak = int(np.abs(path).round(6).argmax())
        if abs(path[peak]) > _EDGE:
            note = "off scale near a toggle"
        else:
            note = f"{label_number(abs(tips[number, peak]), reach)} {unit_text(unit)}"
            if np.ptp(np.abs(path)) > 1e-6:
                note = f"largest {note} at {_position(result, position[peak])}"
            if abs(path[peak]) > 8:
                canvas.arrow([0, path[peak]], colour, 0.8)
        entries.append(_line_sample(notation(curve.name) + words(f": {note}"), colour, dashed))
    entries.append(_dot_sample(words("values of ") + notation(input_name(result))))
    names = ", ".join("".join(curve.name) for curve in vectors)
    return page(heading(title), f"polar plot of {names}", canvas, key_under(canvas, entries))


def _line_sample(text: Words, colour: str, dashed: bool) -> Canvas:
    canvas = Canvas()
    canvas.line([0, 22], colour, 1.7, dashed=dashed)
    canvas.write(text, 27 - 5j)
    return canvas


def _dot_sample(text: Words) -> Canvas:
    canvas = Canvas()
    canvas.dot(0j, 2.2, PAPER)
    canvas.write(text, 7 - 5j)
    return canvas


def _curve(canvas: Canvas, path: np.ndarray, colour: str, dashed: bool) -> None:
    """The pieces of a curve that lie within the outer ring, or a dot if it never moves."""
    for piece in np.split(path, np.flatnonzero(np.abs(path) > _EDGE)):
        if len(shown := piece[np.abs(piece) <= _EDGE]) > 1:
            canvas.line(shown, colour, 1.7, dashed=dashed, weight=5)
    if np.abs(path - path[0]).max() < 3:
        canvas.dot(path[0], 3, colour, colour)


def _position(result: Result, position: float) -> str:
    return label_quantity(round(position, 12), solution_of(result).chain.position_kind, result.units)


def _grid(canvas: Canvas, reach: float, unit: str) -> float:
    """Rings at round sizes out to `reach`, with spokes and axes. Returns the points for one unit."""
    step = round_number(reach / 2.5)
    rings = int(np.ceil(reach / step - 1e-9))
    for way in _RING[:60:10]:
        canvas.line(_RADIUS * way * np.array([-1, 1]), GRID, 0.6, layer=BACK, weight=0)
    for ring in range(1, rings + 1):
        radius = _RADIUS * ring / rings
        canvas.line(radius * _RING, "#cccccc", 0.6, layer=BACK, weight=0)
        size = label_number(ring * step)
        text = words(f"{size} {unit}".strip() if ring == rings else size)
        canvas.label(text, *(radius * _RING[[90, 30]]), colour=FAINT, clear=2, prefer=0.7 - 0.7j, size=8)
    for name, way in (("x", 1), ("y", 1j)):
        canvas.arrow(way * np.array([-_RADIUS, _RADIUS + 14]), FAINT, 0.6)
        canvas.label(words(name, "italic"), way * (_RADIUS + 14), colour=INK, prefer=way)
    return _RADIUS / (rings * step)


def _is_whole_cycle(result: Result) -> bool:
    position, period = solution_of(result).motion.position, solution_of(result).branch.period
    return bool(period and np.ptp(position) * len(position) / (len(position) - 1) >= period - 1e-9)


def _mark_positions(canvas: Canvas, result: Result, path: np.ndarray, colour: str, most: int) -> None:
    """Dots at round values of the input, except where they would crowd."""
    position, kind = solution_of(result).motion.position, solution_of(result).chain.position_kind
    if not np.ptp(position) or np.abs(path - path[0]).max() < 14:
        return
    scale = per_si(kind, result.units)
    step = np.ptp(position) * scale / most
    step = 30 * np.ceil(step / 30) if kind == "angle" and step > 10 else round_number(2.5 * step)
    step /= scale
    ticks = step * np.arange(np.ceil(position.min() / step - 1e-9), position.max() / step + 1e-9)
    order = np.argsort(position)
    marked: list[complex] = []
    for tick, at in zip(ticks, np.interp(ticks, position[order], path[order]), strict=True):
        if abs(at) <= _EDGE and all(abs(at - other) > 14 for other in marked):
            marked.append(at)
            canvas.dot(at, 2.2, PAPER, colour)
            canvas.label(words(_position(result, tick)), at, colour=colour, size=8.5)
