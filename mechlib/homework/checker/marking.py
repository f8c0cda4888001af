"""The marking loop, for a linkage and a rotor alike. Each answer, the earliest first, is asked:

1. Is it right, by our conventions or by others that books use?
2. Does it follow from the student's own earlier values? Then the fault is only carried.
3. Does a known slip give it? Then that is its cause, and later answers are replayed with the slip.
4. Could rounding have put it there?
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial

from mechlib.errors import with_and
from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.replay import Attempt, Replay
from mechlib.homework.checker.report import NO_CAUSE, Mark
from mechlib.homework.checker.slips.slip import Slip
from mechlib.homework.checker.tolerances import Expected

# An answer that rounding could explain is at fault all the same,
SURE = 0.1  # if a slip fits it with this little doubt,
NEARER = 3  # or if it is this many times nearer to what the student's own values give than to the right value


class Examiner(ABC):
    """Marks one set of `answers`, given in the order of a solution. A subclass knows the kind of problem."""

    def __init__(self, replay: Replay, answers: Sequence[Answer]) -> None:
        self.replay, self.answers = replay, tuple(answers)
        self.marks: dict[Answer, Mark] = {}
        self.slips_found: tuple[Slip, ...] = ()
        self.unexplained: dict[Answer, tuple[Slip, ...]] = {}  # each with the slips found before it

    def mark(self) -> list[Mark]:
        for answer in self.answers:
            if answer not in self.marks:  # it may have been marked with an earlier one that has its cause
                self.marks[answer] = self._verdict(answer)
        self.look_again()
        return [self.marks[answer] for answer in self.answers]

    def _verdict(self, answer: Answer) -> Mark:
        """The four questions at the top of this file, in order."""
        mark = partial(Mark, answer.name, answer.shown, step=self.step(answer))
        right = self.right(answer)

        # 1. Is it right?
        if note := self.other_convention(answer):
            return mark("right", note=note)
        if right.is_near(answer):
            return mark("right")

        # 2. Does it follow from the student's own values?
        may_be_rounding = right.fits(answer)
        for attempt in self.attempts(answer):
            own = self.expected(answer, attempt)
            if not own.accepts(answer):
                continue
            origin = self._origin(answer, attempt)
            if not origin:
                if self.replay.sources(answer, attempt):  # it follows from right values, as they are rounded
                    may_be_rounding = True
                continue
            is_nearer_own = NEARER * answer.miss(own.value).sum() < answer.miss(right.value).sum()
            if is_nearer_own or not may_be_rounding:
                none_is_wrong = all(earlier.verdict in ("right", "rough") for earlier in self.marks.values())
                return mark("rough" if none_is_wrong else "carried", note=f"It follows from {origin}.")

        # 3. Does a known slip give it?
        if cause := self.find_cause(answer, max_doubt=SURE if may_be_rounding else 1.0):
            return mark("wrong", cause=cause)

        # 4. Could rounding have put it there?
        if may_be_rounding:
            return mark("right", note="It is within the rounding of three-figure work.")
        if right.within_scatter(answer):
            return mark("rough", note="Rounding to three figures can move it that far: work it with five.")
        self.unexplained[answer] = self.slips_found
        return mark("wrong", note=" ".join([NO_CAUSE, *self.advice(answer)]))

    def _origin(self, answer: Answer, attempt: Attempt) -> str:
        """The earlier faults that bear on an answer, in words; empty if none does."""
        if culprits := self.culprits(answer, attempt):
            return f"your {with_and(culprit.name for culprit in culprits)}"
        if self.replay.differ(answer, attempt, attempt._replace(slips=())):
            return "the slip above"
        return ""

    def faulty(self) -> list[Answer]:
        """The answers so far that are not right."""
        return [answer for answer, mark in self.marks.items() if mark.verdict != "right"]

    # What depends on the kind of problem:

    @abstractmethod
    def step(self, answer: Answer) -> str:
        """The name of the step that an answer belongs to."""

    @abstractmethod
    def right(self, answer: Answer) -> Expected:
        """The solver's value, with its allowance."""

    @abstractmethod
    def expected(self, answer: Answer, attempt: Attempt) -> Expected:
        """The value that an attempt gives, with its allowance."""

    @abstractmethod
    def other_convention(self, answer: Answer) -> str:
        """A note, if the answer is right only by another convention than ours."""

    @abstractmethod
    def attempts(self, answer: Answer) -> list[Attempt]:
        """The ways in which the student may have come to this answer, with the slips found so far."""

    @abstractmethod
    def find_cause(self, answer: Answer, max_doubt: float) -> str:
        """The likely cause of a wrong answer, or nothing. Its slip joins `slips_found`.

        A `max_doubt` below 1 asks for a closer fit than usual; see coincidence.Suspect.
        """

    def culprits(self, answer: Answer, attempt: Attempt) -> list[Answer]:
        """The student's faulty values that go straight into an answer."""
        faulty = self.faulty()
        return [source for source in self.replay.sources(answer, attempt) if source in faulty]

    def advice(self, answer: Answer) -> list[str]:
        """Sentences that may help with a wrong answer that has no known cause."""
        return []

    def look_again(self) -> None:  # noqa: B027
        """Once all are marked: a last chance to find causes for the `unexplained` answers."""
