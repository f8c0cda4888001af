"""Slips in the input's motion, and in the accelerations."""

from mechlib.homework.attachments import attachments
from mechlib.homework.checker.slips.slip import (
    COMMON,
    Changes,
    Slip,
    Slips,
    multiple_of,
    on_all_and_each,
    times,
)
from mechlib.problem.interface import solution_of
from mechlib.problem.result import Result
from mechlib.solver.chain import Chain
from mechlib.units.si import TURN

_SPEED_UNITS = {
    "the input speed is used in rpm where rad/s belongs": 60 / TURN,
    "the input speed is used in degrees per second where rad/s belongs": 360 / TURN,
    "the input speed is used in revolutions per second where rad/s belongs": 1 / TURN,
    "the input speed is converted from rpm, though it is in rad/s already": TURN / 60,
    "the input speed is in radians per minute: converting rpm needs 2π/60": 60,
}


def input_slips(result: Result) -> Slips:
    speed, acceleration = ["input_velocity"], ["input_acceleration"]
    if solution_of(result).chain.rotary:
        for cause, factor in _SPEED_UNITS.items():
            yield Slip(cause, times(factor, speed), COMMON)
    yield Slip("the input moves the wrong way; counter-clockwise is positive", times(-1, speed))
    yield Slip("the input's acceleration is left out", times(0, acceleration), COMMON)
    yield Slip("the input's acceleration has the wrong sign", times(-1, acceleration))


def acceleration_slips(result: Result) -> Slips:
    chain = solution_of(result).chain
    yield from _of_cgs(chain)
    not_squared = {f"#spin{n}": multiple_of(1, f"omega{n}") for n in chain.moving}
    yield Slip("ω is not squared in the centripetal terms", not_squared)
    driven = [f"#spin{n}" for n in chain.moving if n != chain.crank]
    yield Slip("the centripetal terms of the driven links are left out", times(0, driven))
    coriolis = [f"coriolis{joint.tag}" for joint in chain.moving_slides]
    for factor, fault in ((0, "is left out"), (0.5, "lacks its factor 2"), (-1, "points the wrong way")):
        yield Slip(f"the Coriolis acceleration {fault}", times(factor, coriolis), COMMON)


def _of_cgs(chain: Chain) -> Slips:
    """In aG = aJ + α × r − ω² r, where r runs from the pin J that attaches a link to its CG."""
    joints = attachments(chain)
    pivoted = [n for n in chain.moving if joints[n].is_ground_pivot]
    swinging = [n for n in chain.moving if joints[n].is_pin and len(chain.bodies[n].points) > 1]
    floating = [n for n in swinging if n not in pivoted]

    def whole_length(n: int, *terms: str) -> Changes:
        to_cg = abs(joints[n].place_on(n))
        return times(chain.span(n) / to_cg if to_cg else 1, [f"#{term}{n}" for term in terms])

    fault = "uses the whole link length, not the distance to the CG"
    for links in (pivoted, floating):
        cause = f"the centripetal acceleration of the CG of {{}} {fault}"
        yield from on_all_and_each(cause, {n: whole_length(n, "centripetal") for n in links})
        cause = f"the acceleration of the CG of {{}} {fault}"
        yield from on_all_and_each(cause, {n: whole_length(n, "centripetal", "tangential") for n in links})
    for term in ("centripetal", "tangential"):
        for factor, fault in ((0.0, "is left out"), (-1.0, "points the wrong way")):
            cause = f"the {term} acceleration of the CG of {{}} {fault}"
            yield from on_all_and_each(cause, {n: times(factor, [f"#{term}{n}"]) for n in swinging})
    for n in floating:
        pin = joints[n].point
        cause = f"the acceleration of {pin} is not added to that of the CG of link {n} relative to it"
        yield Slip(cause, times(0, [f"#anchor_a{n}"]))
