"""Which slip explains a wrong answer to a linkage. Each is replayed, and weighed against all the answers."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.coincidence import (
    Rival,
    Suspect,
    among_rivals,
    chances,
    joint_chance,
    likeliest,
    one_number_suspects,
)
from mechlib.homework.checker.linkage.replay import LinkageReplay
from mechlib.homework.checker.linkage.steps import step_number, step_of
from mechlib.homework.checker.replay import Attempt
from mechlib.homework.checker.slips.slip import Slip
from mechlib.homework.checker.tolerances import Expected

DIRECT = 8  # few slips bear on the very value that they change, so a looser fit to it will do
UNCROWDED = ("position analysis", "mass properties")  # steps that few slips bear on


class Explanation(NamedTuple):
    suspect: Suspect
    slip: Slip
    answers: tuple[Answer, ...]  # all that it explains


class Diagnosis(NamedTuple):
    """The `cause` in words, or nothing; and its `explanation`, if it is a slip of method."""

    cause: str
    explanation: Explanation | None


@dataclass(frozen=True)
class Evidence:
    """All of a student's answers, each with its `right` value, and those that are `marked` already."""

    replay: LinkageReplay
    right: Mapping[Answer, Expected]
    marked: Collection[Answer]

    def diagnose(self, answer: Answer, attempts: Sequence[Attempt], max_doubt: float) -> Diagnosis:
        """A slip that explains more answers counts before one that fits better."""
        explanations = [found for attempt in attempts for found in self._explanations(answer, attempt)]
        credible = [found for found in explanations if found.suspect.doubt <= max_doubt]
        most_explained = max((len(found.answers) for found in credible), default=1)
        explanations = [found for found in explanations if len(found.answers) == most_explained]

        suspects = [found.suspect._replace(doubt=found.suspect.doubt / max_doubt) for found in explanations]
        if most_explained == 1:
            suspects += one_number_suspects(answer, self.right[answer])
            for attempt in attempts:
                suspects += one_number_suspects(answer, self.replay.expected(answer, attempt))
            if len(answer.numbers) == 1 and step_of(answer.cell) not in UNCROWDED:
                suspects = self._among_rivals(answer, attempts[0], suspects)
        cause = likeliest(suspects)
        named = [found for found in explanations if cause.startswith(found.suspect.cause)]
        return Diagnosis(cause, min(named, key=lambda found: found.suspect, default=None))

    def _slips_that_matter(self, answer: Answer, attempt: Attempt) -> Iterator[Slip]:
        """Each further slip that would change an answer."""
        for slip in self.replay.slips:
            comes_too_late = slip.cells and attempt.slips  # a problem is misread before anything else
            if slip in attempt.slips or comes_too_late:
                continue
            if self.replay.differ(answer, attempt, attempt.with_slip(slip)):
                yield slip

    def _among_rivals(self, answer: Answer, attempt: Attempt, suspects: list[Suspect]) -> list[Suspect]:
        def number(worked: Attempt) -> float:
            return answer.parts(self.replay.value(answer, worked))[0]

        rivals = []
        for slip in self._slips_that_matter(answer, attempt):
            rivals.append(Rival(number(attempt.with_slip(slip)), slip.max_chance))
        return [among_rivals(rivals, suspect, answer, number(attempt)) for suspect in suspects]

    def _explanations(self, answer: Answer, attempt: Attempt) -> list[Explanation]:
        """The slips that give this answer and are not at odds with the others."""
        replay = self.replay
        by_outcome = defaultdict(list)
        for slip in self._slips_that_matter(answer, attempt):
            slipped = attempt.with_slip(slip)
            loosest = Expected(replay.value(answer, slipped), np.array(np.inf), replay.typical(answer))
            if not loosest.fits(answer):  # which saves measuring the scatter of most slips
                continue
            explained = self._explained(answer, attempt, slipped)
            if answer not in explained:
                continue
            numbers = {other: other.parts(replay.value(other, slipped)) for other in explained}
            each = [chances(other, numbers[other], replay.value(other, attempt)) for other in explained]
            doubt = joint_chance(each) / slip.max_chance
            if answer.cell in slip.changes and step_number(answer.cell) < step_number("drive"):
                doubt /= DIRECT
            outcome = explained, tuple(f"{x:.6g}" for x in np.concatenate(list(numbers.values())))
            suspect = Suspect(doubt, slip.cause, slip.max_chance, numbers[answer][0])
            by_outcome[outcome].append(Explanation(suspect, slip, explained))
        return [_simplest(alike) for alike in by_outcome.values()]

    def _explained(self, answer: Answer, attempt: Attempt, slipped: Attempt) -> tuple[Answer, ...]:
        """The unmarked answers that one more slip explains; none if the others speak against it."""
        step = step_number(answer.cell)
        others = [other for other in self.right if other is not answer]
        explained, misfits = [], 0
        for other in [answer, *others]:
            if step_number(other.cell) > step or not self.replay.differ(other, attempt, slipped):
                continue
            with_slip = self.replay.expected(other, slipped)
            fits_without_slip = self.replay.expected(other, attempt).fits(other)
            if with_slip.fits(other):
                is_sound = fits_without_slip or self.right[other].fits(other)
                if (other is answer or not is_sound) and other not in self.marked:
                    explained.append(other)
            elif other is answer or fits_without_slip:  # so the student did not make this slip
                return ()
            elif step_number(other.cell) == step:
                only_sign_differs = with_slip._replace(value=-with_slip.value).fits(other)
                if not only_sign_differs:
                    misfits += 1
        return tuple(explained) if len(explained) > misfits else ()


def _simplest(alike: Sequence[Explanation]) -> Explanation:
    """Of slips that give the very same numbers, the one that claims least, with the least doubt of any."""
    cause = min(alike, key=lambda found: (len(found.slip.changes), -found.slip.max_chance)).slip.cause
    first = next(found for found in alike if found.slip.cause == cause)
    return first._replace(suspect=min(found.suspect for found in alike)._replace(cause=cause))
