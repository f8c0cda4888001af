"""Short texts in textbook notation, set from plain runs, so that no name is ever read as mathematics."""

from functools import lru_cache
from itertools import groupby
from typing import Literal, NamedTuple

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

# For each style of run: its size and its rise above the line, in ems, then its slant and its weight.
_STYLES: dict[str, tuple[float, float, Literal["normal", "italic"], str]] = {
    "plain": (1.0, 0.0, "normal", "normal"),
    "italic": (1.0, 0.0, "italic", "normal"),
    "bold": (1.0, 0.0, "normal", "bold"),
    "sub": (0.76, -0.2, "normal", "normal"),
    "sup": (0.76, 0.5, "italic", "normal"),
    "below": (0.88, -1.25, "normal", "normal"),
}


class TextRun(NamedTuple):
    """A "sup" stands over the run after it, and a "below" is a second line."""

    text: str
    style: str = "plain"


Words = tuple[TextRun, ...]


class Lettering(NamedTuple):
    """Runs with the start of each one's baseline, from the lower left corner of a box of `size` points."""

    runs: tuple[tuple[complex, str, FontProperties], ...]
    size: complex


def words(text: str, style: str = "plain") -> Words:
    return (TextRun(" ".join(text.splitlines()), style),) if text else ()


def notation(parts: tuple[str, str], over: str = "") -> Words:
    """A letter and its subscript, as notation.symbol gives them, with a superscript `over` it."""
    letter, subscript = parts
    if not subscript:
        return words(letter)
    return words(letter, "italic") + words(over, "sup") + words(subscript, "sub")


@lru_cache(maxsize=1024)
def lettering(text: Words, size: float) -> Lettering:
    bottom = min([-0.26, *(_STYLES[run.style][1] - 0.22 for run in text)]) * size
    top = (1.1 if any(run.style == "sup" for run in text) else 0.84) * size
    runs, x, width = [], 0.0, 0.0
    for style, same in groupby(text, key=lambda run: run.style):
        joined = "".join(run.text for run in same)
        scale, rise, slant, weight = _STYLES[style]
        font = FontProperties(family="DejaVu Sans", style=slant, weight=weight, size=size * scale)
        start = {"below": 0.0, "sup": x + 0.12 * size}.get(style, x)
        runs.append((complex(start, rise * size - bottom), joined, font))
        width = max(width, start + _advance(joined, font))
        if style != "sup":
            x = width
    return Lettering(tuple(runs), complex(width, top - bottom))


def _advance(text: str, font: FontProperties) -> float:
    """Measured between two bars, so that spaces at either end count."""
    widths = [text_to_path.get_text_width_height_descent(s, font, False)[0] for s in (f"|{text}|", "||")]
    return widths[0] - widths[1]
