"""Slips in balancing a rotor."""

import cmath
import math

import numpy as np

from mechlib.analysis.rotors import Rotor
from mechlib.homework.checker.by_hand.worksheet import Change
from mechlib.homework.checker.slips.slip import COMMON, Slip, Slips, multiple_of, plus, times
from mechlib.units.si import to_complex, to_si


def rotor_slips(rotor: Rotor) -> Slips:
    numbers = range(1, len(rotor.masses) + 1)
    degrees = {n: math.degrees(cmath.phase(to_complex(mass.at))) for n, mass in enumerate(rotor.masses, 1)}
    cause = "the angles in degrees are used as radians; check the calculator's mode"
    # The book may have given one angle as 260° or as -100°.
    yield Slip(cause, {f"mR{n}": _at_radians(degrees[n] % 360) for n in numbers}, COMMON)
    yield Slip(cause, {f"mR{n}": _at_radians(degrees[n]) for n in numbers}, COMMON)
    if len(numbers) > 1:
        for n in numbers:
            yield Slip(f"mass {n} is left out", times(0, [f"mR{n}"]))
    cause = "the z of a mass behind plane A is taken as positive"
    yield Slip(cause, {f"#z{n}": lambda s, value: np.abs(value) for n in numbers}, COMMON)
    if len(rotor.planes) == 2:
        yield from other_moment_centres(rotor).values()
        yield Slip("the correction in plane B is left out of ΣmR", {"mRA": multiple_of(-1, "mR")}, COMMON)
        yield Slip("planes A and B are swapped", {"mRB": lambda s, value: -s["mR"] - value}, COMMON)


def other_moment_centres(rotor: Rotor) -> dict[str, Slip]:
    """Other places about which moments may be taken. It is a slip to go on as if they were plane A."""
    plane_a = to_si(rotor.planes[0])
    arms = [f"#z{n}" for n in range(1, len(rotor.masses) + 1)]
    centres = {}
    for name, z in (("z = 0", 0.0), ("plane B", to_si(rotor.planes[-1]))):
        if z != plane_a:
            cause = (
                f"moments are taken about {name}, so the correction in plane A has a moment, "
                "which is left out"
            )
            centres[name] = Slip(cause, dict.fromkeys(arms, plus(plane_a - z)), COMMON)
    return centres


def _at_radians(angle: float) -> Change:
    return lambda s, value: np.abs(value) * cmath.exp(1j * angle)
