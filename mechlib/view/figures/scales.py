"""How long an arrow is drawn and what its label says, and the key that explains both."""

from collections.abc import Iterable, Mapping

import numpy as np

from mechlib.units.formatting import number
from mechlib.units.quantities import from_si, unit_label
from mechlib.view.figures.canvas import Sheet, flowed
from mechlib.view.figures.lettering import Words, words
from mechlib.view.figures.page import WIDTH
from mechlib.view.scene.arrows import Arrow, round_number
from mechlib.view.style import ARROWS, FAINT, INK

SHORTEST = 13.0  # points; an arrow that would be shorter is drawn this long, with an open head
_MEANINGS = {"joint": "joint force", "load": "applied load", "drive": "drive", "inertia": "inertia"}


def figures(value: float, scale: float = 0.0) -> str:
    """A number as pictures write it."""
    return number(value, 4, scale).replace("-", "−")


def measure(value: float, kind: str, system: str) -> str:
    """An SI number as text, with its unit."""
    shown = figures(from_si(value, kind, system).magnitude)
    return f"{shown}°" if kind == "angle" else f"{shown} {unit_label(kind, system)}"


def components(value: complex, kind: str, system: str) -> str:
    x, y = from_si(value + 0j, kind, system).magnitude
    return f"({figures(x, 1e3 * abs(y))}, {figures(y, 1e3 * abs(x))})"


class Scales:
    """One scale for each kind of vector, such that its largest arrow is `longest` points long."""

    def __init__(
        self, arrows: Iterable[Arrow], system: str, longest: float, noise: Mapping[str, float]
    ) -> None:
        self.system, self._noise = system, noise
        self._arrows = [arrow for arrow in arrows if not self.is_zero(arrow)]
        self._per_si: dict[str, float] = {}
        for arrow in (arrow for arrow in self._arrows if not arrow.turns):
            self._per_si[arrow.kind] = min(self._per_si.get(arrow.kind, np.inf), longest / abs(arrow.value))

    def is_zero(self, arrow: Arrow) -> bool:
        return abs(arrow.value) <= self._noise[arrow.kind]

    def length(self, arrow: Arrow) -> float:
        return abs(arrow.value) * self._per_si[arrow.kind]

    def key(self) -> list[Sheet]:
        """A bar for each scale, and a sample of each sort of arrow if there is more than one."""
        entries = [bar(kind, per_si, self.system) for kind, per_si in self._per_si.items()]
        roles = [role for role in ARROWS if any(arrow.role == role for arrow in self._arrows)]
        entries += [sample(words(_MEANINGS.get(r, r)), ARROWS[r]) for r in roles if len(roles) > 1]
        if any(self.length(arrow) < SHORTEST for arrow in self._arrows if not arrow.turns):
            entries.append(sample(words("too small to draw to scale"), FAINT, hollow=True))
        return entries


def bar(kind: str, per_si: float, system: str) -> Sheet:
    """A scale bar of a round length. `per_si` is the points for one SI unit."""
    per_unit = per_si / from_si(1.0, kind, system).magnitude
    amount, sheet = round_number(55 / per_unit), Sheet()
    end = amount * per_unit
    if kind == "length":
        sheet.line([2.5j, -2.5j, 0, end, end + 2.5j, end - 2.5j])
    else:
        sheet.arrow([0, end], ARROWS[kind] if kind in ("velocity", "acceleration") else FAINT, 1.4)
    sheet.write(words(f"{figures(amount)} {unit_label(kind, system)}"), end + 4 - 4.7j, INK, 8.5)
    return sheet


def sample(text: Words, colour: str, hollow: bool = False) -> Sheet:
    sheet = Sheet()
    sheet.arrow([0, SHORTEST + 1], colour, hollow=hollow)
    sheet.write(text, SHORTEST + 5 - 4.7j, INK, 8.5)
    return sheet


def key(entries: list[Sheet], under: Sheet) -> Sheet:
    """The entries of a key, in rows not much wider than the picture they go `under`."""
    return flowed(entries, np.clip(under.size().real, 480, WIDTH), 15 + 4j)
