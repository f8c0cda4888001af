"""A hand solution worked again as a student may have worked it: with their slips, from their own values."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.by_hand.worksheet import Alias, Cells, Change, Worksheet
from mechlib.homework.checker.slips.slip import Changes, Slip
from mechlib.units.si import Array


@dataclass(frozen=True, eq=False)
class Method:
    """Another right way to work: it takes some cells as `given`, or `changes` how some are worked out."""

    given: Cells
    changes: Changes


class Attempt(NamedTuple):
    """The student made these `slips`, went on from these of their `own_values`, and used these `methods`."""

    slips: tuple[Slip, ...] = ()
    own_values: tuple[Answer, ...] = ()
    methods: tuple[Method, ...] = ()

    def with_slip(self, slip: Slip) -> "Attempt":
        return self._replace(slips=(*self.slips, slip))


FAULTLESS = Attempt()


class Replay:
    """The worksheet of any attempt at one problem, each worked only once."""

    def __init__(self, cells: Cells, units: str, aliases: Mapping[str, Alias]) -> None:
        self._cells, self._units, self._aliases = cells, units, aliases
        self._sheets: dict[tuple[Attempt, int], Worksheet] = {}

    def cell(self, answer: Answer) -> str:
        """The cell that an answer fills: F32 for F23."""
        return self._alias(answer).cell

    def typical(self, answer: Answer) -> float:
        """The SI size beside which an answer's value could be rounding noise, if that is known."""
        return 0.0

    def sheet(self, attempt: Attempt, count: int = 1) -> Worksheet:
        if (attempt, count) not in self._sheets:
            self._sheets[attempt, count] = self._new_sheet(attempt, count)
        return self._sheets[attempt, count]

    def value(self, answer: Answer, attempt: Attempt) -> Array:
        """What an attempt gives for an answer, without rounding."""
        return self.workings(answer, attempt, 1)[0]

    def workings(self, answer: Answer, attempt: Attempt, count: int) -> np.ndarray:
        """What it gives in `count` workings, each rounded in its own way."""
        alias = self._alias(answer)
        return alias.sign * self.sheet(attempt, count).worked(alias.cell)

    def differ(self, answer: Answer, one: Attempt, other: Attempt) -> bool:
        first, second = self.value(answer, one), self.value(answer, other)
        return not abs(first - second) <= 1e-9 * (abs(first) + self.typical(answer))  # NaN differs too

    def sources(self, answer: Answer, attempt: Attempt) -> list[Answer]:
        """The student's own values that go straight into an answer."""
        cells = self.sheet(attempt).sources(self.cell(answer))
        return [other for other in attempt.own_values if self.cell(other) in cells]

    def _alias(self, answer: Answer) -> Alias:
        return self._aliases.get(answer.cell, Alias(answer.cell, 1))

    def _new_sheet(self, attempt: Attempt, count: int) -> Worksheet:
        cells = self._cells
        if attempt.slips:
            last = attempt.slips[-1]
            if not last.cells:  # it keeps what the sheet before it has worked out
                return self.sheet(attempt._replace(slips=attempt.slips[:-1]), count).with_slip(last.changes)
            cells = last.cells
        for method in attempt.methods:
            cells = {**cells, **method.given}
        entered: dict[str, Change] = {}
        for answer in attempt.own_values:
            alias = self._alias(answer)
            entered[alias.cell] = _entered(answer, alias.sign, entered.get(alias.cell))
        return Worksheet(cells, self._units, [method.changes for method in attempt.methods], entered, count)


def _entered(answer: Answer, sign: int, earlier: Change | None) -> Change:
    """The student's value in a cell, give or take the digits that they did not write.

    An `earlier` one may have filled in another part of the same vector.
    """

    def change(sheet: Worksheet, value: Array) -> Array:
        rest = earlier(sheet, value) if earlier else value
        at_most = np.minimum(answer.last_digits / 2, answer.slack)
        unwritten = at_most * sheet.jitter(answer.name, len(answer.numbers))
        return sign * answer.whole(answer.numbers + unwritten, sign * rest)

    return change
