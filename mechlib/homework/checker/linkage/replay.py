"""The hand solution of a linkage at one position, with its slips and the scatter that rounding causes."""

from collections.abc import Sequence
from functools import cached_property

from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.by_hand.forces import aliases, as_data, linkage_cells
from mechlib.homework.checker.by_hand.other_methods import by_virtual_work
from mechlib.homework.checker.by_hand.worksheet import Worksheet
from mechlib.homework.checker.linkage.steps import is_link_motion, step_number
from mechlib.homework.checker.replay import FAULTLESS, Attempt, Method, Replay
from mechlib.homework.checker.slips.in_data import data_slips
from mechlib.homework.checker.slips.in_forces import (
    inertia_force_slips,
    joint_slips,
    load_slips,
    virtual_work_slips,
)
from mechlib.homework.checker.slips.in_masses import mass_slips, moment_of_inertia_slips
from mechlib.homework.checker.slips.in_motion import acceleration_slips, input_slips
from mechlib.homework.checker.slips.slip import Slip
from mechlib.homework.checker.tolerances import Expected, measured_scatter
from mechlib.problem.interface import kind_of, si_value, solution_of, typical_si
from mechlib.problem.result import Result
from mechlib.units.si import KINDS

WORKINGS = 200  # rounded at random, to measure the scatter

_SLIPS_OF_METHOD = (
    input_slips,
    mass_slips,
    acceleration_slips,
    inertia_force_slips,
    moment_of_inertia_slips,
    load_slips,
    joint_slips,
    virtual_work_slips,
)


class LinkageReplay(Replay):
    """The student may have taken the motion `from_table`, and may have found the drive `by_virtual_work`."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self._typical = {kind: typical_si(result, kind) for kind in KINDS}
        motion = {name: as_data(result, name) for name in result if is_link_motion(name)}
        self.from_table = Method(motion, {})
        self.by_virtual_work = Method({}, by_virtual_work(solution_of(result)))

        cells = linkage_cells(result)
        sheet = Worksheet(cells, result.units)
        for name in sorted(motion, key=step_number):  # what solve(motion=...) laid over it is given data
            if not abs(sheet[name] - si_value(result, name)) <= 1e-6 * self._typical[kind_of(result, name)]:
                cells[name] = motion[name]
                sheet = Worksheet(cells, result.units)
        super().__init__(cells, result.units, aliases(result))

    @cached_property
    def slips(self) -> list[Slip]:
        """Every slip that could be made in this problem."""
        of_method = [slip for family in _SLIPS_OF_METHOD for slip in family(self.result) if slip.changes]
        return [*of_method, *data_slips(self.result)]

    def typical(self, answer: Answer) -> float:
        return self._typical[str(answer.kind)]

    def expected(self, answer: Answer, attempt: Attempt) -> Expected:
        value = self.value(answer, attempt)
        scatter = measured_scatter(answer, value, self.workings(answer, attempt, WORKINGS))
        return Expected(value, scatter, self.typical(answer))

    def right(self, answer: Answer) -> Expected:
        """The solver's value, with the scatter of a faultless hand solution."""
        return self.expected(answer, FAULTLESS)._replace(value=si_value(self.result, answer.cell)[0])

    def in_order(self, answers: Sequence[Answer]) -> list[Answer]:
        """By step, and within one step so that each value comes after those it is worked out from."""

        def place(answer: Answer) -> tuple[int, int]:
            step = step_number(answer.cell)
            sources = self.sheet(FAULTLESS).sources(self.cell(answer))
            written_down = [name for name in sources if not name.startswith("#")]
            return step, sum(step_number(name) == step for name in written_down)

        return sorted(answers, key=place)
