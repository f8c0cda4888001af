"""What the marking loop needs to know of a rotor. Its solution is short, so its allowance is a flat one."""

from collections.abc import Sequence

from mechlib.analysis.rotors import Balance, vectors_of
from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.by_hand.rotor import rotor_cells
from mechlib.homework.checker.coincidence import likeliest, one_number_suspects, suspect_from
from mechlib.homework.checker.marking import Examiner
from mechlib.homework.checker.replay import FAULTLESS, Attempt, Replay
from mechlib.homework.checker.slips.in_rotors import other_moment_centres, rotor_slips
from mechlib.homework.checker.tolerances import Expected, with_flat_allowance

_STEPS = {
    "mR": "sums",
    "mRz": "sums",
    "mRA": "corrections",
    "mRB": "corrections",
    "Fs": "shaking",
    "Ms": "shaking",
}


class RotorExaminer(Examiner):
    def __init__(self, balance: Balance, answers: Sequence[Answer]) -> None:
        order = list(balance)
        replay = Replay(dict(rotor_cells(balance)), balance.units, aliases={})
        super().__init__(replay, sorted(answers, key=lambda answer: order.index(answer.cell)))
        self._balance = balance
        self._slips = list(rotor_slips(balance.rotor))

    def step(self, answer: Answer) -> str:
        return _STEPS.get(answer.cell, "products")

    def right(self, answer: Answer) -> Expected:
        return with_flat_allowance(answer, vectors_of(self._balance)[answer.cell].value)

    def expected(self, answer: Answer, attempt: Attempt) -> Expected:
        return with_flat_allowance(answer, self.replay.value(answer, attempt))

    def other_convention(self, answer: Answer) -> str:
        if answer.cell.startswith("mRz") and not self.faulty() and not self.right(answer).fits(answer):
            for centre, slip in other_moment_centres(self._balance.rotor).items():
                if self.expected(answer, FAULTLESS.with_slip(slip)).fits(answer):
                    return f"It is taken about {centre}; the solution uses plane A."
        return ""

    def attempts(self, answer: Answer) -> list[Attempt]:
        return [Attempt(self.slips_found, tuple(self.faulty()))]

    def find_cause(self, answer: Answer, max_doubt: float) -> str:
        """A flat allowance leaves no answer between right and wrong, so `max_doubt` has nothing to settle."""
        (attempt,) = self.attempts(answer)
        own = self.expected(answer, attempt)
        suspects = [*one_number_suspects(answer, self.right(answer)), *one_number_suspects(answer, own)]
        for slip in self._slips:
            slipped = self.expected(answer, attempt.with_slip(slip))
            if slipped.fits(answer):
                numbers = answer.parts(slipped.value)
                suspects.append(suspect_from(answer, numbers, own.value, slip.cause, slip.max_chance))
        cause = likeliest(suspects)
        self.slips_found += tuple(slip for slip in self._slips if cause.startswith(slip.cause))
        return cause
