"""Polar plots: the path of a vector's tip over a cycle."""

from typing import Any

import numpy as np

from mechlib.errors import MechlibError, quote
from mechlib.problem.result import Result
from mechlib.units.formatting import unit_text
from mechlib.units.quantities import from_si
from mechlib.view.figures.canvas import BACK, Sheet
from mechlib.view.figures.curves import calm, curves, input_name, limits
from mechlib.view.figures.lettering import notation, words
from mechlib.view.figures.page import Picture, heading, page
from mechlib.view.figures.scales import figures, key, measure
from mechlib.view.scene.arrows import round_number
from mechlib.view.style import CURVES, FAINT, GRID, INK, PAPER

_RADIUS = 135.0
_EDGE = 1.001 * _RADIUS
_RING = np.exp(2j * np.pi * np.linspace(0, 1, 121))


def polar_plot(result: Any, *wanted: Any, title: str | None = None) -> Picture:
    """Vectors of a sweep, all from one origin: polar_plot(result, "F12", "Fs", {"my label": vectors}).

    Dots mark the input's position along each curve, and an arrow the largest vector.
    """
    if not isinstance(result, Result) or result._state.motion.position.size < 2:
        raise MechlibError(f"polar_plot() takes the result of problem.sweep(), not {quote(result)}.")
    count = result._state.motion.position.size
    found = curves(result, wanted or ["Fs"], count)
    for curve in found:
        if not curve.is_vector:
            raise MechlibError(f"{quote(''.join(curve.name))} is not a vector: use plot() for it.")
        if curve.family != found[0].family:
            raise MechlibError("the vectors of one polar plot must be of one kind, such as all forces.")
    unit = found[0].values.units
    tips = np.array([curve.values.m_as(unit) @ [1, 1j] for curve in found])
    reach = limits(np.abs(tips), calm(result, count))[1] or 1.0
    sheet, entries = Sheet(), []
    zoom = _grid(sheet, reach, unit_text(unit))
    for number, (curve, path) in enumerate(zip(found, zoom * tips, strict=True)):
        colour, dashed = CURVES[number % len(CURVES)], number % 2 == 1
        _curve(sheet, np.append(path, path[: int(_is_whole_cycle(result))]), colour, dashed)
        _mark_positions(sheet, result, path, colour, most=12 if len(found) == 1 else 4)
        peak, note = int(np.abs(path).round(6).argmax()), "off scale near a toggle"
        if abs(path[peak]) <= _EDGE:
            note = f"{figures(abs(tips[number, peak]), reach)} {unit_text(unit)}"
            if np.ptp(np.abs(path)) > 1e-6:
                note = f"largest {note} at {_position(result, result._state.motion.position[peak])}"
        if 8 < abs(path[peak]) <= _EDGE:
            sheet.arrow([0, path[peak]], colour, 0.8)
        entries.append(Sheet())
        entries[-1].line([0, 22], colour, 1.7, dashed=dashed)
        entries[-1].write(notation(curve.name) + words(f": {note}"), 27 - 5j)
    entries.append(Sheet())
    entries[-1].dot(0j, 2.2, PAPER)
    entries[-1].write(words("values of ") + notation(input_name(result)), 7 - 5j)
    names = ", ".join("".join(curve.name) for curve in found)
    return page(heading(title), f"polar plot of {names}", sheet, key(entries, sheet))


def _curve(sheet: Sheet, path: np.ndarray, colour: str, dashed: bool) -> None:
    """The pieces of a curve that lie within the outer ring, or a dot if it never moves."""
    for piece in np.split(path, np.flatnonzero(np.abs(path) > _EDGE)):
        if len(shown := piece[np.abs(piece) <= _EDGE]) > 1:
            sheet.line(shown, colour, 1.7, dashed=dashed, weight=5)
    if np.abs(path - path[0]).max() < 3:
        sheet.dot(path[0], 3, colour, colour)


def _position(result: Result, position: float) -> str:
    return measure(round(position, 12), result._state.chain.input_kinds[0], result.units)


def _grid(sheet: Sheet, reach: float, unit: str) -> float:
    """Rings at round sizes out to `reach`, with spokes and axes. Returns the points for one unit."""
    step = round_number(reach / 2.5)
    rings = int(np.ceil(reach / step - 1e-9))
    for way in _RING[:60:10]:
        sheet.line(_RADIUS * way * np.array([-1, 1]), GRID, 0.6, layer=BACK, weight=0)
    for ring in range(1, rings + 1):
        radius = _RADIUS * ring / rings
        sheet.line(radius * _RING, "#cccccc", 0.6, layer=BACK, weight=0)
        text = words(f"{figures(ring * step)} {unit * (ring == rings)}".strip())
        sheet.label(text, *(radius * _RING[[90, 30]]), colour=FAINT, clear=2, prefer=0.7 - 0.7j, size=8)
    for name, way in (("x", 1), ("y", 1j)):
        sheet.arrow(way * np.array([-_RADIUS, _RADIUS + 14]), FAINT, 0.6)
        sheet.label(words(name, "italic"), way * (_RADIUS + 14), colour=INK, prefer=way)
    return _RADIUS / (rings * step)


def _is_whole_cycle(result: Result) -> bool:
    position, period = result._state.motion.position, result._state.path.period
    return bool(period and np.ptp(position) * len(position) / (len(position) - 1) >= period - 1e-9)


def _mark_positions(sheet: Sheet, result: Result, path: np.ndarray, colour: str, most: int) -> None:
    """Dots at round values of the input, except where they would crowd."""
    position, kind = result._state.motion.position, result._state.chain.input_kinds[0]
    if not np.ptp(position) or np.abs(path - path[0]).max() < 14:
        return
    per_si = from_si(1.0, kind, result.units).magnitude
    step = np.ptp(position) * per_si / most
    step = (30 * np.ceil(step / 30) if kind == "angle" and step > 10 else round_number(2.5 * step)) / per_si
    ticks = step * np.arange(np.ceil(position.min() / step - 1e-9), position.max() / step + 1e-9)
    order = np.argsort(position)
    marked: list[complex] = []
    for tick, at in zip(ticks, np.interp(ticks, position[order], path[order]), strict=True):
        if abs(at) <= _EDGE and all(abs(at - other) > 14 for other in marked):
            marked.append(at)
            sheet.dot(at, 2.2, PAPER, colour)
            sheet.label(words(_position(result, tick)), at, colour=colour, size=8.5)
