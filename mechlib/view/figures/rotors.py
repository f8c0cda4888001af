"""A rotor from the side and from the end, and the vector polygons that its corrections close."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mechlib.analysis.rotors import PLANES, Balance, Rotor, vectors_of
from mechlib.units.si import to_complex, to_si
from mechlib.view.figures.assembled import fit
from mechlib.view.figures.canvas import BACK, Canvas, caption, flowed, stacked
from mechlib.view.figures.lettering import Words, notation, words
from mechlib.view.figures.page import WIDTH, Picture, heading, page
from mechlib.view.figures.scales import arrow_sample, key_under, label_quantity, scale_bar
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
    vectors, dots = vectors_of(balance), _dots(balance.rotor)
    planes = dict(zip(PLANES, map(to_si, balance.rotor.planes), strict=False))
    corrections = {name: vectors[f"mR{name}"].value for name in reversed(planes)} if corrected else {}
    reach = max(abs(dot.at) for dot in dots) or 1.0

    end_view = _end_view(dots, reach, corrections)
    forces = _polygon(balance, "mR", "Force polygon", corrections)
    if len({*planes.values(), *(dot.z for dot in dots)}) == 1:  # all lies in one plane
        rows = [[end_view, forces]]
    else:
        closing = {"B": -vectors["mRz"].value} if "B" in corrections else {}
        moments = _polygon(balance, "mRz", "Moment polygon, about plane A", closing)
        rows = [[_side_view(dots, reach, planes, balance.units), end_view], [moments, forces]]
    drawn = stacked(*(flowed(row, WIDTH, 36 + 14j, level=1) for row in rows), gap=16)
    entries = [arrow_sample(words("correction"), _ADDED)] if corrected else []
    return page(heading(title), "rotor and its balance", drawn, key_under(drawn, entries))


def _dots(rotor: Rotor) -> list[Dot]:
    heaviest = max(to_si(mass.mass) for mass in rotor.masses) or 1
    dots = []
    for number, mass in enumerate(rotor.masses, 1):
        name = notation(("m", str(number))) if len(rotor.masses) <= MAX_NAMED else ()
        radius = 2.5 + 5.5 * np.sqrt(to_si(mass.mass) / heaviest)
        dots.append(Dot(name, to_complex(mass.at), to_si(mass.z), radius))
    return dots


def _titled(title: str, *canvases: Canvas) -> Canvas:
    return stacked(caption(words(title, "bold")), *canvases)


def _masses(canvas: Canvas, dots: Iterable[Dot], roots: Iterable[complex], tips: Iterable[complex]) -> None:
    for dot, root, tip in zip(dots, roots, tips, strict=True):
        canvas.line([root, tip], INK, 1.2)
        canvas.dot(tip, dot.radius, link_colour(2))
        if dot.name:
            canvas.label(dot.name, tip, clear=dot.radius + 2, prefer=np.exp(1j * np.angle(tip - root)))


def _end_view(dots: list[Dot], reach: float, added: dict[str, complex]) -> Canvas:
    canvas, rim = Canvas(), 72.0
    canvas.polygon((rim + 10) * _RING, blend(GRID, PAPER, 0.6), GRID, layer=BACK, weight=0)
    for name, way in (("x", 1), ("y", 1j)):
        canvas.line([-(rim + 10) * way, (rim + 16) * way], FAINT, 0.5, layer=BACK, weight=1)
        canvas.label(words(name, "italic"), (rim + 16) * way, colour=FAINT, prefer=way)
    _masses(canvas, dots, [0j] * len(dots), [dot.at * rim / reach for dot in dots])
    for name, product in added.items():
        if product:
            way = product / abs(product)
            canvas.arrow([0j, rim * way], _ADDED, 1.4)
            angle = label_quantity(round(float(np.angle(way)), 9), "angle", "SI")
            canvas.label(words(f"{name}: {angle}"), rim * way, colour=_ADDED, prefer=way)
    canvas.dot(0j, 3.2, GRID)
    return _titled("From the +z end", canvas)


def _side_view(dots: list[Dot], reach: float, planes: dict[str, float], system: str) -> Canvas:
    """The shaft has a scale of its own, so that a long rotor and a short one both fill the picture."""
    canvas, rim, length = Canvas(), 62.0, 240.0
    places = [*planes.values(), *(dot.z for dot in dots)]

    def seen(at: complex | np.ndarray, z: float) -> np.ndarray:
        along_shaft = length * (z - min(places)) / np.ptp(places)
        return np.asarray(along_shaft + rim * (at.real * _AWAY + 1j * at.imag))

    for name, z in planes.items():
        canvas.polygon(seen(1.1 * _RING, z), blend(_ADDED, PAPER, 0.9), _ADDED, layer=BACK, weight=0.5)
        text = words(f"{name}, z = {label_quantity(z, 'length', system)}")
        canvas.label(text, complex(seen(1.14j, z)), colour=_ADDED, prefer=1j)
    canvas.polygon(rounded([-32, length + 32], 2), GRID)
    canvas.label(words("z", "italic"), length + 34, colour=FAINT, prefer=1)
    roots = [complex(seen(0j, dot.z)) for dot in dots]
    tips = [complex(seen(dot.at / reach, dot.z)) for dot in dots]
    _masses(canvas, dots, roots, tips)
    return _titled("From the side", canvas)


def _polygon(balance: Balance, symbol: str, title: str, added: dict[str, complex]) -> Canvas:
    """The masses' vectors tip to tail, then those `added`, then whatever gap is left."""
    vectors, count = vectors_of(balance), len(balance.rotor.masses)
    kind = vectors[symbol].kind
    sides = [(str(n), vectors[f"{symbol}{n}"].value, _MASS) for n in range(1, count + 1)]
    sides += [(name, value, _ADDED) for name, value in added.items()]
    corners = np.cumsum([0j, *(value for _, value, _ in sides)])
    size, canvas = np.abs(corners).max(), Canvas()
    if not size:
        return _titled(title, caption(words("none")))
    zoom = fit(corners, 215 + 150j)

    def arrow(name: Words, start: complex, value: complex, colour: str) -> None:
        if abs(zoom * value) > 0.5:
            canvas.arrow([zoom * start, zoom * (start + value)], colour)
        if name and abs(value) > 1e-9 * size:
            anchors = zoom * (start + value * np.array([0.5, 0.65, 0.35]))
            outward = np.exp(1j * np.angle(anchors[0] - zoom * corners.mean()))
            canvas.label(name, *anchors, colour=colour, prefer=outward)

    for (name, value, colour), start in zip(sides, corners, strict=False):
        is_named = count <= MAX_NAMED or name in added
        arrow(notation((symbol, name)) if is_named else (), start, value, colour)
    arrow(words("sum"), 0j, corners[-1], _LEFT)
    canvas.dot(0j, 2.4, PAPER)
    gap = label_quantity(abs(corners[-1]), kind, balance.units)
    verdict = f"sum = {gap}" if abs(corners[-1]) > 1e-9 * size else "the polygon closes"
    key = flowed([scale_bar(kind, zoom, balance.units), caption(words(verdict))], WIDTH, 18)
    return _titled(title, canvas, key)
