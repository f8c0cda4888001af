"""A hand calculation as a spreadsheet: named values, each worked out from earlier ones when asked for.

The checker changes cells, by rounding them, by putting the student's values in them or by replaying a
slip, and sees what becomes of the rest. Names are those of a result; scratch cells start with "#".
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, Self
from zlib import crc32

import numpy as np

from mechlib.homework.checker.answers import ANGLE_STEP, FIGURES, significant_figure
from mechlib.units.si import Array, per_si

Change = Callable[["Worksheet", Array], Array]
"""Given the value that a cell should have, the one it gets."""


class Cell(NamedTuple):
    """`kind` is a kind of quantity, "number", or None for a cell that nobody writes down and rounds."""

    kind: str | None
    formula: Callable[["Worksheet"], Array]


Cells = Mapping[str, Cell]
NamedCells = Iterator[tuple[str, Cell]]


class Alias(NamedTuple):
    """A name that only repeats another `cell`, with a `sign`."""

    cell: str
    sign: int


def data_cell(kind: str | None, value: Array) -> Cell:
    """A cell of data, which is not worked out from any other."""
    return Cell(kind, lambda s: value)


class Worksheet:
    """One working of `cells`, or `count` of them side by side, each rounded in its own random way.

    The `slips` change how cells are worked out. `entered` values then take their place in later work.
    """

    def __init__(
        self,
        cells: Cells,
        units: str,
        slips: Sequence[Mapping[str, Change]] = (),
        entered: Mapping[str, Change] | None = None,
        count: int = 1,
    ) -> None:
        self.cells, self.units, self.slips, self.entered = cells, units, slips, entered or {}
        self.count = count
        self._worked: dict[str, Array] = {}
        self._written: dict[str, Array] = {}
        self._sources_read: dict[str, set[str]] = defaultdict(set)
        self._being_worked = [""]

    def with_slip(self, slip: Mapping[str, Change]) -> "Worksheet":
        """This sheet with one more slip. It keeps the work that the slip does not touch."""
        spoilt = set(slip)
        for name in self._worked:  # a cell is finished only after its sources are
            if not spoilt.isdisjoint(self._sources_read[name]):
                spoilt.add(name)
        sheet = Worksheet(self.cells, self.units, [*self.slips, slip], self.entered, self.count)
        sheet._take_over(self, [name for name in self._worked if name not in spoilt])
        return sheet

    def _take_over(self, other: Self, names: Iterable[str]) -> None:
        for name in names:
            self._worked[name] = other._worked[name]
            self._sources_read[name] = other._sources_read[name]
            if name in other._written:
                self._written[name] = other._written[name]

    def worked(self, name: str) -> Array:
        """A cell's value as the earlier cells give it."""
        if name not in self._worked:
            self._being_worked.append(name)
            with np.errstate(all="ignore"):  # a student's values may make no sense; then nothing fits
                value = self.cells[name].formula(self)
                for slip in self.slips:
                    if name in slip:
                        value = slip[name](self, value)
            self._being_worked.pop()
            self._worked[name] = value + np.zeros(self.count) if self.cells[name].kind else value
        return self._worked[name]

    def __getitem__(self, name: str) -> Array:
        """A cell's value as it is written down and used."""
        self._sources_read[self._being_worked[-1]].add(name)
        if name not in self._written:
            value = self.worked(name)
            if name in self.entered:
                self._written[name] = self.entered[name](self, value)
            else:
                self._written[name] = self._rounded(name, value)
        return self._written[name]

    def sources(self, name: str) -> set[str]:
        """The cells that `name` is worked out from, and theirs in turn, back to those that are `entered`."""
        self.worked(name)
        found: set[str] = set()
        waiting = [name]
        while waiting:
            new = self._sources_read[waiting.pop()] - found
            found |= new
            waiting += [source for source in new if source not in self.entered]
        return found

    def jitter(self, name: str, width: int) -> np.ndarray:
        """Random numbers from -1 to 1, `width` for each working; always the same ones for one name.

        So a cell that is renamed is rounded differently, and that may tip a borderline verdict.
        """
        if self.count == 1:
            return np.zeros((1, width))
        return np.random.default_rng(crc32(name.encode())).uniform(-1, 1, (self.count, width))

    def _rounded(self, name: str, value: Array) -> Array:
        kind = self.cells[name].kind
        if self.count == 1 or kind is None:
            return value
        unit = 1.0 if kind == "number" else 1 / per_si(kind, self.units)
        parts = np.stack([value.real, value.imag], axis=-1)
        if kind == "angle":
            step = np.full(parts.shape, ANGLE_STEP)
        else:
            step = significant_figure(parts / unit, FIGURES) * unit
        with np.errstate(all="ignore"):  # given data, such as 4 in, loses nothing by rounding
            loses = np.abs(parts / step - np.round(parts / step)) > 1e-6
        x, y = (parts + np.where(loses, step / 2, 0) * self.jitter(name, 2)).T
        return x + 1j * y if np.iscomplexobj(value) else x
