"""How often the answer checker is right, on random fourbars solved by tests/by_hand.py.

python benchmarks/checker.py [number of linkages]
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from mechlib.homework.checker.check import answer_to
from mechlib.homework.checker.linkage.examiner import LinkageExaminer
from mechlib.homework.checker.linkage.replay import LinkageReplay
from mechlib.homework.checker.report import Report

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
import by_hand  # noqa: E402

SHOWN = {"T12 alone": ["T12"], "F32 alone": ["F32"], "forces and T12": by_hand.FORCES, "every step": None}
REPEATS = 10  # of the cases with one value, which are quick


def outcomes(rng: np.random.Generator) -> Iterator[tuple[str, str, bool]]:
    """For one linkage: each case, the values shown, and whether the checker did what is counted."""
    data = by_hand.random_data(rng)
    work, exact = LinkageReplay(data.problem().solve()), by_hand.solve(data)

    def check(page: dict, shown: str, figures: int) -> Report:
        """As ml.check does, but keeping the replayed slips from one check to the next."""
        values = by_hand.typed(page, SHOWN[shown], figures)
        return Report(
            tuple(LinkageExaminer(work, [answer_to(work.result, *item) for item in values.items()]).mark())
        )

    def factor() -> float:
        return np.exp(rng.choice([-1, 1]) * rng.uniform(0.05, 1.2))

    def scrambled(value: complex | float) -> complex | float:
        return complex(value.real * factor(), value.imag * factor()) if value.imag else value * factor()

    for shown in SHOWN:
        verdicts = {
            mark.verdict for mark in check(by_hand.solve(data, by_hand.three_figures), shown, 3)._marks
        }
        yield "three-figure work is all right", shown, verdicts == {"right"}
        yield "three-figure work is called wrong", shown, not verdicts <= {"right", "rough"}
        for _ in range(REPEATS if "alone" in shown else 1):
            for figures in (3, 5) if "alone" in shown else (3,) * (shown != "every step"):
                page = {name: scrambled(exact[name]) for name in by_hand.FORCES}
                yield (
                    f"random numbers get a cause, {figures} figures",
                    shown,
                    bool(check(page, shown, figures).causes),
                )
            cell, scale = rng.choice(["alpha3", "alpha4", "omega3", "aG3", "R43", "R32", "m3"]), factor()
            page = by_hand.solve(data, lambda k, v, cell=cell, scale=scale: v * scale if k == cell else v)
            yield "an unlisted blunder gets a cause, 3 figures", shown, bool(check(page, shown, 3).causes)

            words, slipped = list(by_hand.SLIPS.items())[rng.integers(len(by_hand.SLIPS))]
            for write, figures in ((by_hand.unrounded, 4), (by_hand.three_figures, 3)):
                report = check(slipped(data, write), shown, figures)
                if not report.correct:
                    named = [words in cause for cause in report.causes.values()]
                    yield f"a listed slip is named, {figures} figures", shown, any(named)
                    yield f"a listed slip gets a wrong cause, {figures} figures", shown, not all(named)


if __name__ == "__main__":
    tally = defaultdict(lambda: defaultdict(list))
    for seed in range(int(sys.argv[1]) if sys.argv[1:] else 30):
        for case, shown, happened in outcomes(np.random.default_rng(seed)):
            tally[case][shown].append(happened)
    for case, columns in tally.items():
        print(f"{case:48}", "; ".join(f"{shown} {sum(all_)}/{len(all_)}" for shown, all_ in columns.items()))
