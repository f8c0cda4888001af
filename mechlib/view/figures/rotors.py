"""A rotor from the side and from the end, and the vector polygons that its corrections close."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mechlib.analysis.rotors import PLANES, Balance
from mechlib.units.quantities import to_complex, to_si
from mechlib.view.figures.assembled import fit
from mechlib.view.figures.canvas import BACK, Sheet, caption, flowed, stacked
from mechlib.view.figures.lettering import Words, notation, words
from mechlib.view.figures.page import WIDTH, Picture, heading, page
from mechlib.view.figures.scales import bar, key, measure, sample
from mechlib.view.scene.outlines import rounded
from mechlib.view.style import ARROWS, FAINT, GRID, INK, PAPER, blend, link_colour

MAX_NAMED = 24  # more masses than this are drawn without their numbers
_MASS, _LEFT, _ADDED = ARROWS["velocity"], ARROWS["joint"], ARROWS["drive"]
_RING = np.exp(2j * np.pi * np.arange(96) / 96)
_AWAY = 0.36 * np.exp(0.6j)  # how the x axis, which points into the page, looks from the side


class Dot(NamedTuple):
    """A mass in SI, with the radius in points at which it is drawn."""

    name: Words
    at: complex
    z: float
    radius: float


def rotor_figure(balance: Balance, title: str | None, corrected: bool) -> Picture:
    """With `corrected` the polygons are closed by the corrections; without, their gaps are marked."""
    rotor, values = balance.rotor, {name: value for name, (_, value) in balance._values.items()}
    planes = dict(zip(PLANES, map(to_si, rotor.planes), strict=False))
    masses = np.array([to_si(mass.mass) for mass in rotor.masses])
    radii = 2.5 + 5.5 * np.sqrt(masses / (masses.max() or 1))
    dots = [
        Dot(notation(("m", str(n))) * (len(masses) <= MAX_NAMED), to_complex(m.at), to_si(m.z), radius)
        for n, (m, radius) in enumerate(zip(rotor.masses, radii, strict=True), 1)
    ]
    added = {name: values[f"mR{name}"] for name in reversed(planes) if corrected}
    reach = max(abs(dot.at) for dot in dots) or 1.0
    views, polygons = [_end_view(dots, reach, added)], [("mR", "unbalance", "Force polygon", added)]
    if len({*planes.values(), *(dot.z for dot in dots)}) > 1:
        views.insert(0, _side_view(dots, reach, planes, balance.units))
        closing = {"B": -values["mRz"]} if "B" in added else {}
        polygons.insert(0, ("mRz", "inertia", "Moment polygon, about plane A", closing))
    panels = [_polygon(balance, *polygon) for polygon in polygons]
    entries = [sample(words("correction"), _ADDED)] * corrected
    rows = [views, panels] if len(views) > 1 else [views + panels]
    drawn = stacked(*(flowed(row, WIDTH, 36 + 14j, level=1) for row in rows), gap=16)
    return page(heading(title), "rotor and its balance", drawn, key(entries, drawn))


def _titled(title: str, *sheets: Sheet) -> Sheet:
    return stacked(caption(words(title, "bold")), *sheets)


def _masses(sheet: Sheet, dots: Iterable[Dot], roots: Iterable[complex], tips: Iterable[complex]) -> None:
    for dot, root, tip in zip(dots, roots, tips, strict=True):
        sheet.line([root, tip], INK, 1.2)
        sheet.dot(tip, dot.radius, link_colour(2))
        if dot.name:
            sheet.label(dot.name, tip, clear=dot.radius + 2, prefer=np.exp(1j * np.angle(tip - root)))


def _end_view(dots: list[Dot], reach: float, added: dict[str, complex]) -> Sheet:
    sheet, rim = Sheet(), 72.0
    sheet.polygon((rim + 10) * _RING, blend(GRID, PAPER, 0.6), GRID, layer=BACK, weight=0)
    for name, way in (("x", 1), ("y", 1j)):
        sheet.line([-(rim + 10) * way, (rim + 16) * way], FAINT, 0.5, layer=BACK, weight=1)
        sheet.label(words(name, "italic"), (rim + 16) * way, colour=FAINT, prefer=way)
    _masses(sheet, dots, [0j] * len(dots), [dot.at * rim / reach for dot in dots])
    for name, product in added.items():
        if product:
            way = product / abs(product)
            sheet.arrow([0j, rim * way], _ADDED, 1.4)
            angle = measure(round(float(np.angle(way)), 9), "angle", "SI")
            sheet.label(words(f"{name}: {angle}"), rim * way, colour=_ADDED, prefer=way)
    sheet.dot(0j, 3.2, GRID)
    return _titled("From the +z end", sheet)


def _side_view(dots: list[Dot], reach: float, planes: dict[str, float], system: str) -> Sheet:
    """The shaft has a scale of its own, so that a long rotor and a short one both fill the picture."""
    sheet, rim, length = Sheet(), 62.0, 240.0
    places = [*planes.values(), *(dot.z for dot in dots)]

    def seen(at: complex | np.ndarray, z: float) -> np.ndarray:
        return np.asarray(
            length * (z - min(places)) / np.ptp(places) + rim * (at.real * _AWAY + 1j * at.imag)
        )

    for name, z in planes.items():
        sheet.polygon(seen(1.1 * _RING, z), blend(_ADDED, PAPER, 0.9), _ADDED, layer=BACK, weight=0.5)
        text = words(f"{name}, z = {measure(z, 'length', system)}")
        sheet.label(text, complex(seen(1.14j, z)), colour=_ADDED, prefer=1j)
    sheet.polygon(rounded([-32, length + 32], 2), GRID)
    sheet.label(words("z", "italic"), length + 34, colour=FAINT, prefer=1)
    roots, tips = ([complex(seen(dot.at * scale, dot.z)) for dot in dots] for scale in (0, 1 / reach))
    _masses(sheet, dots, roots, tips)
    return _titled("From the side", sheet)


def _polygon(balance: Balance, symbol: str, kind: str, title: str, added: dict[str, complex]) -> Sheet:
    """The masses' vectors tip to tail, then those `added`, then whatever gap is left."""
    count = len(balance.rotor.masses)
    sides = [(str(n), balance._values[f"{symbol}{n}"][1], _MASS) for n in range(1, count + 1)]
    sides += [(name, value, _ADDED) for name, value in added.items()]
    corners = np.cumsum([0j, *(value for _, value, _ in sides)])
    size, sheet = np.abs(corners).max(), Sheet()
    if not size:
        return _titled(title, caption(words("none")))
    zoom = fit(corners, 215 + 150j)

    def arrow(name: Words, start: complex, value: complex, colour: str) -> None:
        if abs(zoom * value) > 0.5:
            sheet.arrow([zoom * start, zoom * (start + value)], colour)
        if name and abs(value) > 1e-9 * size:
            anchors = zoom * (start + value * np.array([0.5, 0.65, 0.35]))
            outward = np.exp(1j * np.angle(anchors[0] - zoom * corners.mean()))
            sheet.label(name, *anchors, colour=colour, prefer=outward)

    for (name, value, colour), start in zip(sides, corners, strict=False):
        arrow(notation((symbol, name)) * (count <= MAX_NAMED or name in added), start, value, colour)
    arrow(words("sum"), 0j, corners[-1], _LEFT)
    sheet.dot(0j, 2.4, PAPER)
    gap = measure(abs(corners[-1]), kind, balance.units)
    verdict = f"sum = {gap}" if abs(corners[-1]) > 1e-9 * size else "the polygon closes"
    return _titled(title, sheet, flowed([bar(kind, zoom, balance.units), caption(words(verdict))], WIDTH, 18))
