"""Slips in which the method is sound but the problem is not the one that was set. Each is solved afresh."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError
from mechlib.homework.checker.by_hand.forces import linkage_cells
from mechlib.homework.checker.slips.slip import COMMON, RARE, Slip, Slips
from mechlib.model.fields import MAX_POINTS
from mechlib.problem.interface import solution_of
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Poses, locate
from mechlib.solver.positions.newton import JointEquations
from mechlib.units.si import from_si

MAX_LINKS_SOLVED_AGAIN = 12  # it is slow for more
MAX_ASSEMBLIES = 8


class _Misread(NamedTuple):
    cause: str
    max_chance: float
    make_problem: Callable[[], Problem]


def data_slips(result: Result) -> Slips:
    if len(result.problem.links) > MAX_LINKS_SOLVED_AGAIN:
        return
    problem = result.problem.with_input(position=result["input"])
    for misread in (*_assemblies(problem, result), *_dimensions(problem, result)):
        with suppress(MechlibError):  # what cannot be assembled was not the student's problem
            solved = misread.make_problem().solve().to(result.units)
            yield Slip(misread.cause, {}, misread.max_chance, linkage_cells(solved))


def _assemblies(problem: Problem, result: Result) -> Iterator[_Misread]:
    """The other ways in which the links fit together, found by Newton's method from scattered guesses."""
    chain, motion = solution_of(result).chain, solution_of(result).motion
    joints = JointEquations(chain)
    guesses = joints.guesses()[:60]
    states, closed, _ = joints.close(guesses, np.repeat(motion.position, len(guesses)), 25)
    if not closed.any():
        return
    points = {name: (n, local) for n in chain.moving for name, local in chain.bodies[n].points.items()}

    def places_in(poses: Poses) -> np.ndarray:
        """A row for each pose, and a column for each point."""
        return np.array([poses[n].place(local) for n, local in points.values()]).T

    seen = list(places_in(motion.poses))
    for places in places_in(joints.poses(states[closed])):
        is_new = all(np.abs(places - old).max() > 1e-6 * chain.size for old in seen)
        if is_new and len(seen) <= MAX_ASSEMBLIES:
            seen.append(places)
            near = dict(zip(points, from_si(places[:MAX_POINTS], "length", problem.units), strict=False))
            cause = "this is the other assembly of the linkage (open for crossed, or the reverse)"
            yield _Misread(cause, COMMON, partial(problem.replace, near=near))


def _dimensions(problem: Problem, result: Result) -> Iterator[_Misread]:
    def as_given(place: complex) -> Quantity:
        return from_si(complex(place), "length", problem.units)

    chain, degrees = solution_of(result).chain, result["input"].magnitude
    if chain.rotary and 0 < abs(degrees) <= 720:
        cause = "the input angle in degrees is used as radians; check the calculator's mode"
        yield _Misread(cause, COMMON, partial(problem.with_input, position=f"{degrees} rad"))
    for n in chain.with_mass:
        cg = chain.bodies[n].cg
        if abs(cg.imag) > 1e-9 * abs(cg):
            for place, fault in ((abs(cg), "is left out"), (cg.conjugate(), "has the wrong sign")):
                cause = f"the angle of the CG of link {n} from the link's line {fault}"
                yield _Misread(cause, RARE, partial(problem.with_link, n, cg=as_given(place)))
    for slider in problem.sliders:
        if slider.guide != GROUND or slider.angle.magnitude:
            continue
        through = locate(chain.bodies, GROUND, slider.through)
        if through.imag:
            for place, fault in ((through.real, "is left out"), (through.conjugate(), "has the wrong sign")):
                moved = partial(problem.with_link, GROUND, points={slider.through: as_given(place)})
                yield _Misread(f"the slider's offset {fault}", RARE, moved)
