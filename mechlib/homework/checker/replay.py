"""What a student's answers should come to, on each theory of how they were worked."""

import re
from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.by_hand.forces import aliases, by_virtual_work, cells, constant
from mechlib.homework.checker.by_hand.worksheet import Change, Sheet
from mechlib.homework.checker.slips.in_data import misreadings
from mechlib.homework.checker.slips.in_method import Slip, method_slips
from mechlib.homework.checker.tolerances import Expected, scatter
from mechlib.problem.result import Result
from mechlib.units.quantities import Array, from_si
from mechlib.view.html.tables import noise_floor

WORKINGS = 200  # rounded at random, to measure the scatter
MOTION = re.compile(r"(theta|omega|alpha|[va]G)\d+")

# In the order of a solution, with the names that belong to each.
_STEPS = {
    "position analysis": r"input|theta\d+|s\d.*",
    "velocity analysis": r"input_velocity|omega\d+|sdot.*",
    "acceleration analysis": r"input_acceleration|alpha\d+|sddot.*|coriolis.*",
    "mass properties": r"(m|IG)\d+",
    "position vectors": r"R.*",
    "velocities of points": r"v.*",
    "accelerations of points": r"a.*",
    "known loads": r"(W|Fi|Ti)\d+|[FT]_.*",
    "force analysis": r"(?!(Fs|Ts|Ms|power)$).*",
    "last step, after the forces": r".*",
}


def step(name: str) -> str:
    return next(step for step, pattern in _STEPS.items() if re.fullmatch(pattern, name))


def rank(name: str) -> int:
    return list(_STEPS).index(step(name))


class Theory(NamedTuple):
    """The student made these `slips`, and went on to use these of their own answers.

    With `tabulated`, the motion that they do not show is right, as when it is copied from a table.
    With `by_energy`, they found the drive by virtual work.
    """

    slips: tuple[int, ...] = ()
    uses: tuple[Answer, ...] = ()
    tabulated: bool = False
    by_energy: bool = False


class Theories:
    """The hand solution of one result at one position, worked on any theory, each only once."""

    def __init__(self, result: Result) -> None:
        self.result, self.cells, self._aliases = result, cells(result), aliases(result)
        self._sheets: dict[tuple[Theory, int], Sheet] = {}
        self._typical: dict[str, float] = {}
        self._motion = {name: constant(result, name) for name in filter(MOTION.fullmatch, result)}
        sheet = Sheet(self.cells, result.units)
        for name in sorted(self._motion, key=rank):  # what solve(motion=...) laid over it is given data
            kind, value = result._si(name)
            if not abs(sheet[name] - value) <= 1e-6 * self.typical(kind):
                self.cells[name] = self._motion[name]
                sheet = Sheet(self.cells, result.units)

    @cached_property
    def slips(self) -> list[Slip]:
        return [slip for slip in method_slips(self.result) if slip.changes] + list(misreadings(self.result))

    def cell(self, answer: Answer) -> str:
        """The cell that an answer fills: F32 for F23."""
        return self._aliases.get(answer.cell, (answer.cell, 1))[0]

    def sheet(self, theory: Theory, count: int = 1) -> Sheet:
        if (theory, count) not in self._sheets:
            self._sheets[theory, count] = self._new_sheet(theory, count)
        return self._sheets[theory, count]

    def _new_sheet(self, theory: Theory, count: int) -> Sheet:
        last = self.slips[theory.slips[-1]] if theory.slips else None
        if last and not last.cells:
            return self.sheet(theory._replace(slips=theory.slips[:-1]), count).with_slip(last.changes)
        own = last.cells if last and last.cells else self.cells
        own = {**own, **self._motion} if theory.tabulated else own
        entered: dict[str, Change] = {}
        for answer in theory.uses:
            name = self.cell(answer)
            entered[name] = partial(enter, answer, self._sign(answer), entered.get(name))
        method = [by_virtual_work(self.result._state)] if theory.by_energy else []
        return Sheet(own, self.result.units, method, entered, count)

    def value(self, answer: Answer, theory: Theory) -> Array:
        return self._workings(answer, theory, 1)[0]

    def expected(self, answer: Answer, theory: Theory) -> Expected:
        value, workings = self.value(answer, theory), self._workings(answer, theory, WORKINGS)
        return Expected(value, scatter(answer, value, workings), self.typical(str(answer.kind)))

    def right(self, answer: Answer) -> Expected:
        """The solver's value, with the scatter of a faultless hand solution."""
        return self.expected(answer, Theory())._replace(value=self.result._si(answer.cell)[1][0])

    def typical(self, kind: str) -> float:
        if kind not in self._typical:
            per_si = from_si(1.0, kind, self.result.units).magnitude
            self._typical[kind] = noise_floor(self.result, kind) / per_si
        return self._typical[kind]

    def sources(self, answer: Answer, theory: Theory) -> list[Answer]:
        """The student's own values that go straight into an answer."""
        sheet = self.sheet(theory)
        names = sheet.sources(self.cell(answer), stop=sheet.entered.__contains__)
        return [other for other in theory.uses if self.cell(other) in names]

    def differ(self, answer: Answer, one: Theory, other: Theory) -> bool:
        first, second = self.value(answer, one), self.value(answer, other)
        return not abs(first - second) <= 1e-9 * (abs(first) + self.typical(str(answer.kind)))

    def in_order(self, answers: Sequence[Answer]) -> list[Answer]:
        """By step, and within one step so that each value comes after those it is worked out from."""

        def key(answer: Answer) -> tuple[int, int]:
            own, sources = rank(answer.cell), self.sheet(Theory()).sources(self.cell(answer))
            return own, sum(name[0] != "#" and rank(name) == own for name in sources)

        return sorted(answers, key=key)

    def _sign(self, answer: Answer) -> int:
        return self._aliases.get(answer.cell, (answer.cell, 1))[1]

    def _workings(self, answer: Answer, theory: Theory, count: int) -> np.ndarray:
        return self._sign(answer) * self.sheet(theory, count).worked(self.cell(answer))


def enter(answer: Answer, sign: int, earlier: Change | None, sheet: Sheet, value: Array) -> Array:
    """The student's value, give or take the digits that they did not write."""
    rest = earlier(sheet, value) if earlier else value
    unwritten = np.minimum(answer.steps / 2, answer.slack) * sheet.jitter(answer.name, len(answer.numbers))
    return sign * answer.whole(answer.numbers + unwritten, sign * rest)
