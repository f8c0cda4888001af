"""Slips in which the method is sound but the problem is not the one that was set. Each is solved afresh."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np

from mechlib.errors import MechlibError
from mechlib.homework.checker.by_hand.forces import cells
from mechlib.homework.checker.slips.in_method import COMMON, RARE, Slip, Slips
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND
from mechlib.solver.positions.continuation import Loops
from mechlib.units.quantities import from_si, to_complex

MAX_LINKS = 12  # solving again is slow for more
MAX_ASSEMBLIES = 8

Misreading = tuple[str, float, Callable[[], Problem]]


def misreadings(result: Result) -> Slips:
    if len(result.problem.links) > MAX_LINKS:
        return
    problem = result.problem.with_input(position=result["input"])
    for cause, odds, misread in (*_assemblies(problem, result), *_dimensions(problem, result)):
        with suppress(MechlibError):  # what cannot be assembled was not the student's problem
            yield Slip(cause, {}, odds, cells(misread().solve().to(result.units)))


def _assemblies(problem: Problem, result: Result) -> Iterator[Misreading]:
    chain, position = result._state.chain, result._state.motion.position
    loops = Loops(chain)
    guesses = loops.guesses()[:60]
    states, closed, _ = loops.close(guesses, np.repeat(position, len(guesses)), 25)
    if not closed.any():
        return
    points = {name: (n, local) for n in chain.moving for name, local in chain.bodies[n].points.items()}
    ours, others = (
        np.array([poses[n].place(local) for n, local in points.values()]).T
        for poses in (result._state.motion.poses, loops.poses(states[closed]))
    )
    seen = list(ours)
    for places in others:
        if len(seen) <= MAX_ASSEMBLIES and all(
            np.abs(places - old).max() > 1e-6 * chain.size for old in seen
        ):
            seen.append(places)
            near = dict(list(zip(points, from_si(places, "length", problem.units), strict=True))[:100])
            cause = "this is the other assembly of the linkage (open for crossed, or the reverse)"
            yield cause, COMMON, partial(problem.replace, near=near)


def _dimensions(problem: Problem, result: Result) -> Iterator[Misreading]:
    def length(place: complex) -> object:
        return from_si(complex(place), "length", problem.units)

    chain = result._state.chain
    if chain.rotary and 0 < abs(degrees := result["input"].magnitude) <= 720:
        cause = "the input angle in degrees is used as radians; check the calculator's mode"
        yield cause, COMMON, partial(problem.with_input, position=f"{degrees} rad")
    for n in (n for n in chain.moving if chain.bodies[n].mass):
        cg = chain.bodies[n].cg
        if abs(cg.imag) > 1e-9 * abs(cg):
            for place, fault in ((abs(cg), "is left out"), (cg.conjugate(), "has the wrong sign")):
                cause = f"the angle of the CG of link {n} from the link's line {fault}"
                yield cause, RARE, partial(problem.with_link, n, cg=length(place))
    for slider in (slider for slider in problem.sliders if slider.guide == GROUND):
        through = to_complex(problem.links[GROUND].points.get(slider.through, from_si(0j, "length", "SI")))
        if through.imag and not slider.angle.magnitude:
            for place, fault in ((through.real, "is left out"), (through.conjugate(), "has the wrong sign")):
                moved = {slider.through: length(place)}
                yield f"the slider's offset {fault}", RARE, partial(problem.with_link, GROUND, points=moved)
