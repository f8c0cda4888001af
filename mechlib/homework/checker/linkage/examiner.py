"""What the marking loop needs to know of a linkage."""

from collections.abc import Collection, Sequence

from mechlib.errors import with_and
from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.linkage.advice import failed_equations, next_step
from mechlib.homework.checker.linkage.causes import Evidence
from mechlib.homework.checker.linkage.replay import LinkageReplay
from mechlib.homework.checker.linkage.steps import is_link_motion, step_of
from mechlib.homework.checker.marking import Examiner
from mechlib.homework.checker.replay import Attempt
from mechlib.homework.checker.report import Mark
from mechlib.homework.checker.tolerances import Expected
from mechlib.problem.interface import solution_of
from mechlib.solver.chain import GROUND


class LinkageExaminer(Examiner):
    replay: LinkageReplay

    def __init__(self, replay: LinkageReplay, answers: Sequence[Answer]) -> None:
        self._turned = {answer.name for answer in answers if _is_from_other_end(replay, answer)}
        our_way = [answer.turned() if answer.name in self._turned else answer for answer in answers]
        super().__init__(replay, replay.in_order(our_way))
        self._right = {answer: replay.right(answer) for answer in self.answers}

    def step(self, answer: Answer) -> str:
        return step_of(answer.cell)

    def right(self, answer: Answer) -> Expected:
        return self._right[answer]

    def expected(self, answer: Answer, attempt: Attempt) -> Expected:
        return self.replay.expected(answer, attempt)

    def other_convention(self, answer: Answer) -> str:
        if answer.name in self._turned:
            return "It is measured from the other end of the link, as some books do."
        return ""

    def attempts(self, answer: Answer) -> list[Attempt]:
        """The student may have carried a wrong value into everything, into the forces only, or nowhere."""
        replay, slips = self.replay, self.slips_found
        sound = tuple(other for other in self.answers if self.right(other).accepts(other))
        unsound = [other for other in self.marks if other not in sound]
        attempts = [Attempt(slips, self.answers if len(self.answers) > 1 else ())]
        if not unsound:
            return attempts
        if any(is_link_motion(other.cell) for other in unsound):
            attempts.append(Attempt(slips, self.answers, (replay.from_table,)))
        if replay.cell(answer) in ("drive", "power", "Ts") and solution_of(replay.result).motion.speed:
            attempts += [each._replace(methods=(*each.methods, replay.by_virtual_work)) for each in attempts]
        return [*attempts, Attempt(slips, sound)]

    def find_cause(self, answer: Answer, max_doubt: float) -> str:
        """The other answers that the same slip explains are marked too."""
        evidence = Evidence(self.replay, self._right, self.marks)
        cause, explanation = evidence.diagnose(answer, self.attempts(answer), max_doubt)
        if explanation:
            self.slips_found += (explanation.slip,)
            for other in explanation.answers:
                self.marks[other] = Mark(other.name, other.shown, "wrong", self.step(other), cause)
        return cause

    def culprits(self, answer: Answer, attempt: Attempt) -> list[Answer]:
        """Of the faulty values that go into an answer, only those that change it."""
        without_slips = attempt._replace(slips=())

        def changes_without(left_out: Collection[Answer]) -> bool:
            kept = tuple(value for value in attempt.own_values if value not in left_out)
            return self.replay.differ(answer, without_slips, without_slips._replace(own_values=kept))

        direct = super().culprits(answer, attempt)
        if each_alone := [value for value in direct if changes_without([value])]:
            return each_alone
        # A value that is left out may only have been worked out again from a faulty one before it.
        return direct if direct and changes_without(self.faulty()) else []

    def advice(self, answer: Answer) -> list[str]:
        attempt = Attempt(self.slips_found, self.answers)
        sentences = []
        if failed := list(failed_equations(self.replay, answer, attempt)):
            sentences.append(f"Your forces do not satisfy {with_and(failed)}.")
        if step := next_step(self.replay, answer, attempt):
            sentences.append(step)
        return sentences

    def look_again(self) -> None:
        """A slip that showed up later may explain an answer after all."""
        for answer, slips_before in self.unexplained.items():
            if slips_before != self.slips_found and (cause := self.find_cause(answer, max_doubt=1.0)):
                self.marks[answer] = self.marks[answer]._replace(cause=cause, note="")


def _is_from_other_end(replay: LinkageReplay, answer: Answer) -> bool:
    """Whether this is the angle of a link that is not joined to the ground, half a turn from ours."""
    if not answer.cell.startswith("theta"):
        return False
    joints = solution_of(replay.result).chain.joints_of(int(answer.cell.removeprefix("theta")))
    return not any(joint.joins(GROUND) for joint in joints) and replay.right(answer).fits(answer.turned())
