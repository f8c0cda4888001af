"""A drawing on endless paper, in points. Its labels are placed last, and the page is then cut to fit."""

from typing import NamedTuple

import numpy as np

from mechlib.view.figures.label_placer import LEADER, LabelPlacer, Request
from mechlib.view.figures.lettering import Lettering, Words, lettering
from mechlib.view.scene.outlines import CIRCLE, box, corners
from mechlib.view.style import FAINT, INK, PAPER, blend

BACK, WEBS, LINKS, VECTORS, MARKS, LABELS = range(6)  # the layers
SIZE = 9.5  # of the lettering


class Stroke(NamedTuple):
    """A polygon if it has a `fill`, or else an open line."""

    points: np.ndarray
    colour: str
    width: float
    fill: str | None
    dashed: bool
    layer: int


class Written(NamedTuple):
    at: complex
    lettering: Lettering
    colour: str


class Canvas:
    """`weight` says how much it matters that labels keep off something."""

    def __init__(self) -> None:
        self.strokes: list[Stroke] = []
        self.texts: list[Written] = []
        self.placer = LabelPlacer()
        self._waiting: list[tuple[Request, Lettering, str]] = []

    def line(
        self,
        points: np.ndarray | list[complex],
        colour: str = INK,
        width: float = 0.8,
        *,
        dashed: bool = False,
        layer: int = LINKS,
        weight: float = 2.0,
    ) -> None:
        self.strokes.append(Stroke(np.array(points, complex), colour, width, None, dashed, layer))
        if weight:
            self.placer.avoid_line(self.strokes[-1].points, weight)

    def polygon(
        self, points: np.ndarray, fill: str, edge: str = INK, *, layer: int = LINKS, weight: float = 2.0
    ) -> None:
        self.strokes.append(Stroke(points, edge, 0.8, fill, False, layer))
        if weight:
            self.placer.avoid_line(np.append(points, points[0]), weight)
            self.placer.avoid_area(points, weight / 16)

    def dot(self, at: complex, radius: float, fill: str = INK, edge: str = INK) -> None:
        self.polygon(at + radius * CIRCLE, fill, edge, layer=MARKS, weight=12)

    def arrow(
        self, path: np.ndarray | list[complex], colour: str, width: float = 1.8, *, hollow: bool = False
    ) -> None:
        """An arrow along `path`, straight or curved, whose tip is exactly at the end of it."""
        path = np.array(path, complex)
        distances = np.append(0, np.abs(np.diff(path)).cumsum())
        head = min(4 + 2.2 * width, 0.7 * distances[-1])
        neck = np.interp(distances[-1] - head, distances, path)
        shaft = np.append(path[distances < distances[-1] - head], neck)
        self.line(shaft, colour, width * (0.6 if hollow else 1), layer=VECTORS, weight=8)
        barbs = neck + (path[-1] - neck) * np.array([0.92, 0.32j, -0.32j])
        self.polygon(barbs, PAPER if hollow else colour, colour, layer=VECTORS, weight=8)

    def label(
        self,
        text: Words,
        *anchors: complex,
        colour: str = INK,
        clear: float = 3.0,
        prefer: complex = 0j,
        size: float = SIZE,
    ) -> None:
        """Ask for a label beside one of `anchors`, the earlier the better."""
        set_text = lettering(text, size)
        request = Request(set_text.size, np.array(anchors, complex), clear, prefer)
        self._waiting.append((request, set_text, colour))

    def write(self, text: Words, at: complex, colour: str = INK, size: float = SIZE) -> complex:
        """Text with its lower left corner `at` a fixed place. Returns its width and height."""
        self.texts.append(Written(at, lettering(text, size), colour))
        self.placer.reserve(at, self.texts[-1].lettering.size)
        return self.texts[-1].lettering.size

    def add(self, other: "Canvas", at: complex) -> None:
        """Copy in another canvas, with its lower left corner `at` a place."""
        shift = at - other.bounds()[0]
        self.strokes += [stroke._replace(points=stroke.points + shift) for stroke in other.strokes]
        self.texts += [text._replace(at=text.at + shift) for text in other.texts]

    def bounds(self) -> tuple[complex, complex]:
        """The corners of all that is drawn, once the labels that are waiting have been placed."""
        self._place_labels()
        ends = [np.array([text.at, text.at + text.lettering.size]) for text in self.texts]
        return corners(np.concatenate([stroke.points for stroke in self.strokes] + ends))

    def size(self) -> complex:
        low, high = self.bounds()
        return high - low

    def _place_labels(self) -> None:
        waiting, self._waiting = self._waiting, []
        spots = self.placer.place([request for request, _, _ in waiting]) if waiting else []
        for (request, text, colour), spot in zip(waiting, spots, strict=True):
            low, reach = spot.centre - text.size / 2, spot.edge - spot.anchor
            self.texts.append(Written(low, text, blend(colour, INK, 0.3)))
            if self.placer.crossed(low, text.size):
                self.polygon(box(low, low + text.size), PAPER + "c0", "none", layer=LABELS, weight=0)
            if abs(reach) > request.clear + LEADER:
                start = spot.anchor + reach / abs(reach) * min(request.clear, 4)
                self.line([start, spot.edge], FAINT, 0.5, layer=VECTORS, weight=0)


def stacked(*canvases: Canvas, gap: float = 8.0) -> Canvas:
    """Canvases centred one below another."""
    whole, top = Canvas(), 0.0
    for canvas in canvases:
        if not canvas.strokes and not canvas.texts:
            continue
        size = canvas.size()
        whole.add(canvas, complex(-size.real / 2, top - size.imag))
        top -= size.imag + gap
    return whole


def flowed(canvases: list[Canvas], width: float, gap: complex, level: float = 0.5) -> Canvas:
    """Canvases side by side, in as many rows as `width` needs. `level` 1 lines up their tops."""
    rows: list[Canvas] = []
    x = np.inf
    for canvas in canvases:
        size = canvas.size()
        if x + size.real > width:
            rows.append(Canvas())
            x = 0.0
        rows[-1].add(canvas, complex(x, -level * size.imag))
        x += size.real + gap.real
    return stacked(*rows, gap=gap.imag)


def caption(text: Words, colour: str = INK, size: float = SIZE) -> Canvas:
    canvas = Canvas()
    if text:
        canvas.write(text, 0j, colour, size)
    return canvas
