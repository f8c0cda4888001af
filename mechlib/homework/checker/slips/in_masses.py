"""Slips in masses, weights and moments of inertia."""

from collections.abc import Sequence

import numpy as np

from mechlib.homework.attachments import attachments
from mechlib.homework.checker.slips.slip import (
    COMMON,
    Changes,
    Slip,
    Slips,
    fixed_at,
    multiple_of,
    on_all_and_each,
    plus_multiple_of,
    times,
)
from mechlib.model.shapes import Solid, solids_of
from mechlib.problem.interface import solution_of
from mechlib.problem.result import Result
from mechlib.solver.vectors import cross
from mechlib.units.si import G, from_si, per_si

_WRONG_POINT = "is taken about the wrong point"


def mass_slips(result: Result) -> Slips:
    g = from_si(G, "acceleration", result.units).magnitude
    yield from _mass_out_by(result, g, "weight is used as mass; the mass is W/g")
    yield from _mass_out_by(result, 1 / g, "the mass is divided by g, as if a weight")
    if result.units != "SI":
        cause = "slugs and blobs are mixed up; a blob is 12 slugs, and goes with inches"
        yield from _mass_out_by(result, 12, cause)
        yield from _mass_out_by(result, 1 / 12, cause)

    links = solution_of(result).chain.with_mass
    if not solution_of(result).loading.gravity:
        falling = {f"W{n}": multiple_of(-1j * G, f"m{n}") for n in links}
        yield Slip("the weights are included, but this problem has no gravity", falling)
        return
    weights = [f"W{n}" for n in links]
    yield Slip("gravity is left out", times(0, weights), COMMON)
    yield Slip("the weights point the wrong way", times(-1, weights))
    yield Slip("mass is used as weight; the weight is m g", times(1 / g, weights))
    yield Slip("a weight is used as a mass, and multiplied by g again", times(g, weights))
    if len(links) > 1:
        for n in links:
            yield Slip(f"gravity is left out for link {n}", times(0, [f"W{n}"]))


def _mass_out_by(result: Result, factor: float, cause: str) -> Slips:
    """The masses are out by a factor. The inertias may be too, and the weights may be right all the same."""
    chain, links = solution_of(result).chain, result.problem.links
    masses = times(factor, [f"m{n}" for n in chain.with_mass])
    right_weights = times(1 / factor, [f"W{n}" for n in chain.with_mass])
    with_given_inertia = [n for n in chain.moving if chain.bodies[n].inertia and not links[n].shape]
    inertias = times(factor, [f"IG{n}" for n in with_given_inertia])
    yield Slip(cause, masses | right_weights, COMMON)
    yield Slip(cause, masses | inertias | right_weights, COMMON)
    yield Slip(cause, masses | inertias)
    yield Slip(cause, masses)
    yield Slip(f"in the moments of inertia, {cause}", inertias)
    if len(chain.with_mass) > 1:
        for n in chain.with_mass:
            yield Slip(f"for link {n}, {cause}", times(factor, [f"m{n}"]) | times(1 / factor, [f"W{n}"]))


def moment_of_inertia_slips(result: Result) -> Slips:
    chain = solution_of(result).chain
    joints = attachments(chain)
    pivoted = [n for n in chain.with_mass if joints[n].is_ground_pivot]

    cause = f"the inertia of {{}} {_WRONG_POINT}: about a pin, not the CG"
    yield from on_all_and_each(cause, {n: _about(n, joints[n].place_on(n)) for n in chain.with_mass}, COMMON)
    yield from on_all_and_each(cause, {n: _about(n, joints[n].place_on(n)) for n in pivoted})
    cause = f"the inertia of {{}} {_WRONG_POINT}: moments about a pivot need IG + m r², not IG"
    yield from on_all_and_each(cause, {n: _about(n, joints[n].place_on(n), sign=-1) for n in pivoted}, COMMON)

    for n in chain.with_mass:
        body, solids = chain.bodies[n], solids_of(result.problem.links[n].shape)
        for point, arm in body.points.items():
            if point != joints[n].point:
                cause = f"the inertia of link {n} {_WRONG_POINT}: about {point}, not the CG"
                yield Slip(cause, _about(n, arm))
        if not solids:
            gyration, unit_length = (body.inertia / body.mass) ** 0.5, 1 / per_si("length", result.units)
            cause = f"the inertia of link {n} is m k², but k is not squared"
            yield Slip(cause, _m_times(n, gyration * unit_length))
        elif len(solids) > 1:
            yield from _of_several_solids(n, solids, body.mass)
        elif solids[0].kind == "plate" and len(solids[0].outline) == 3:
            yield from _of_a_triangle(n, np.array(solids[0].outline))
        elif solids[0].kind == "disc":
            yield Slip(f"the inertia of link {n} lacks the ½ of a disc's ½ m r²", times(2, [f"IG{n}"]))
            yield Slip(f"the inertia of link {n} uses the diameter for the radius", times(4, [f"IG{n}"]))


def _of_several_solids(n: int, solids: Sequence[Solid], mass: float) -> Slips:
    own = sum(solid.inertia for solid in solids)
    yield Slip(f"the inertia of link {n} lacks its parts' parallel-axis terms m d²", _m_times(n, own / mass))
    about_first = own + sum(solid.mass * abs(solid.cg - solids[0].cg) ** 2 for solid in solids)
    cause = f"the inertia of link {n} {_WRONG_POINT}: about the CG of its first part, not of the whole"
    yield Slip(cause, {f"IG{n}": fixed_at(about_first)})
    yield Slip(f"the mass of link {n} lacks its added parts", {f"m{n}": fixed_at(solids[0].mass)})


def _of_a_triangle(n: int, corners: np.ndarray) -> Slips:
    """A right triangle's formulas, with any of the three sides as the base."""
    about_corner = (
        f"the inertia of link {n} {_WRONG_POINT}: m(b² + h²)/6 is that of a right triangle about its "
        "corner, not that of this plate about its CG"
    )
    about_cg = f"the inertia of link {n} uses m(b² + h²)/18, which is for a right triangle"
    twice_area = cross(corners[1] - corners[0], corners[2] - corners[0])
    for base in np.abs(corners - np.roll(corners, 1)):
        squares = base**2 + (twice_area / base) ** 2
        yield Slip(about_corner, _m_times(n, squares / 6), COMMON)
        yield Slip(about_cg, _m_times(n, squares / 18))


def _m_times(n: int, length_squared: float) -> Changes:
    """The inertia of link n is its mass times this."""
    return {f"IG{n}": multiple_of(length_squared, f"m{n}")}


def _about(n: int, arm: complex, sign: int = 1) -> Changes:
    """The inertia of link n gains, or loses, the parallel-axis term for the point at `arm`."""
    return {f"IG{n}": plus_multiple_of(sign * abs(arm) ** 2, f"m{n}")}
