"""How long an arrow is drawn and what its label says, and the key that explains both."""

from collections.abc import Iterable

import numpy as np

from mechlib.problem.interface import typical_si
from mechlib.problem.result import Result
from mechlib.units.formatting import number, round_number
from mechlib.units.si import from_si, per_si, unit_label
from mechlib.view.figures.canvas import Canvas, flowed
from mechlib.view.figures.lettering import Words, words
from mechlib.view.figures.page import WIDTH
from mechlib.view.scene.arrows import Arrow
from mechlib.view.style import ARROWS, FAINT, INK

SHORTEST = 13.0  # points; an arrow that would be shorter is drawn this long, with an open head
_KINDS = ("force", "torque", "velocity", "angular velocity", "acceleration", "angular acceleration")
_MEANINGS = {"joint": "joint force", "load": "applied load", "drive": "drive", "inertia": "inertia"}


def label_number(value: float, scale: float = 0.0) -> str:
    """A number as pictures write it."""
    return number(value, 4, scale).replace("-", "−")


def label_quantity(value: float, kind: str, system: str) -> str:
    """An SI number as text, with its unit."""
    shown = label_number(from_si(value, kind, system).magnitude)
    return f"{shown}°" if kind == "angle" else f"{shown} {unit_label(kind, system)}"


def components(value: complex, kind: str, system: str) -> str:
    x, y = from_si(value + 0j, kind, system).magnitude
    return f"({label_number(x, 1e3 * abs(y))}, {label_number(y, 1e3 * abs(x))})"


class Scales:
    """One scale for each kind of vector, such that its largest arrow is `longest` points long."""

    def __init__(self, arrows: Iterable[Arrow], result: Result, longest: float) -> None:
        self.system = result.units
        self._noise = noise_levels(result)
        self._arrows = [arrow for arrow in arrows if not self.is_zero(arrow)]
        self._straight = [arrow for arrow in self._arrows if not arrow.is_curved]
        largest: dict[str, float] = {}
        for arrow in self._straight:
            largest[arrow.kind] = max(largest.get(arrow.kind, 0.0), abs(arrow.value))
        self._points_per_si = {kind: longest / size for kind, size in largest.items()}

    def is_zero(self, arrow: Arrow) -> bool:
        return abs(arrow.value) <= self._noise[arrow.kind]

    def length(self, arrow: Arrow) -> float:
        return abs(arrow.value) * self._points_per_si[arrow.kind]

    def key(self) -> list[Canvas]:
        """A bar for each scale, and a sample of each sort of arrow if there is more than one."""
        entries = [scale_bar(kind, scale, self.system) for kind, scale in self._points_per_si.items()]
        roles = [role for role in ARROWS if any(arrow.role == role for arrow in self._arrows)]
        if len(roles) > 1:
            entries += [arrow_sample(words(_MEANINGS.get(role, role)), ARROWS[role]) for role in roles]
        if any(self.length(arrow) < SHORTEST for arrow in self._straight):
            entries.append(arrow_sample(words("too small to draw to scale"), FAINT, hollow=True))
        return entries


def noise_levels(result: Result) -> dict[str, float]:
    """For each kind of arrow, the SI size below which it is only rounding."""
    return {kind: 1e-9 * typical_si(result, kind) for kind in _KINDS}


def scale_bar(kind: str, points_per_si: float, system: str) -> Canvas:
    """A scale bar of a round length."""
    per_unit = points_per_si / per_si(kind, system)
    amount, canvas = round_number(55 / per_unit), Canvas()
    end = amount * per_unit
    if kind == "length":
        canvas.line([2.5j, -2.5j, 0, end, end + 2.5j, end - 2.5j])
    else:
        canvas.arrow([0, end], ARROWS[kind] if kind in ("velocity", "acceleration") else FAINT, 1.4)
    canvas.write(words(f"{label_number(amount)} {unit_label(kind, system)}"), end + 4 - 4.7j, INK, 8.5)
    return canvas


def arrow_sample(text: Words, colour: str, hollow: bool = False) -> Canvas:
    canvas = Canvas()
    canvas.arrow([0, SHORTEST + 1], colour, hollow=hollow)
    canvas.write(text, SHORTEST + 5 - 4.7j, INK, 8.5)
    return canvas


def key_under(picture: Canvas, entries: list[Canvas]) -> Canvas:
    """The entries of a key, in rows not much wider than the picture that they go under."""
    return flowed(entries, np.clip(picture.size().real, 480, WIDTH), 15 + 4j)
