"""The slips of method that the checker knows, each as a change to some cells of a hand solution.

To teach it another, yield a Slip from one of the functions here. No slip is tied to one problem.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.by_hand.forces import (
    by_virtual_work,
    friction_afterwards,
    friction_by_weight,
    reactions_unreversed,
)
from mechlib.homework.checker.by_hand.motion import attachments
from mechlib.homework.checker.by_hand.worksheet import Cells, Change, Sheet
from mechlib.homework.checker.report import listed
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Body
from mechlib.solver.jacobian import cross
from mechlib.solver.positions.branch import TURN
from mechlib.units.quantities import Array, G, from_si

# The greatest chance that a fit is a coincidence, for a slip still to be named. The many particular
# slips need a closer fit than the few that everyone makes; docs/homework.md has the rates this gives.
COMMON, RARE = 0.03, 0.012


class Slip(NamedTuple):
    """`changes` replay the slip on the problem's `cells`, or on others if it misreads the problem."""

    cause: str
    changes: Mapping[str, Change]
    odds: float = RARE
    cells: Cells | None = None


Slips = Iterator[Slip]


def method_slips(result: Result) -> Slips:
    for family in (_input, _masses, _accelerations, _inertia, _moments_of_inertia, _loads, _joints, _energy):
        yield from family(result)


def times(factor: Array, names: Iterable[str]) -> dict[str, Change]:
    return dict.fromkeys(names, lambda s, value: factor * value)


def _each_and_all(
    links: list[int], cause: str, changes: Callable[[int], Mapping[str, Change]], odds: float = RARE
) -> Slips:
    """One slip on all of `links`, and on each alone. `cause` has {} for the links' names."""
    if len(links) > 1:
        names = f"links {listed(links)}"
        yield Slip(cause.format(names), {k: v for n in links for k, v in changes(n).items()}, odds)
    for n in links:
        yield Slip(cause.format(f"link {n}"), changes(n), RARE if len(links) > 1 else odds)


def _input(result: Result) -> Slips:
    speed, rate = ["input_velocity"], ["input_acceleration"]
    if result._state.chain.rotary:
        for factor, cause in (
            (60 / TURN, "the input speed is used in rpm where rad/s belongs"),
            (360 / TURN, "the input speed is used in degrees per second where rad/s belongs"),
            (1 / TURN, "the input speed is used in revolutions per second where rad/s belongs"),
            (TURN / 60, "the input speed is converted from rpm, though it is in rad/s already"),
            (60, "the input speed is in radians per minute: converting rpm needs 2π/60"),
        ):
            yield Slip(cause, times(factor, speed), COMMON)
    yield Slip("the input moves the wrong way; counter-clockwise is positive", times(-1, speed))
    yield Slip("the input's acceleration is left out", times(0, rate), COMMON)
    yield Slip("the input's acceleration has the wrong sign", times(-1, rate))


def _masses(result: Result) -> Slips:
    bodies, links = result._state.chain.bodies, result.problem.links
    heavy = [n for n in bodies if bodies[n].mass]
    masses, weights = [f"m{n}" for n in heavy], [f"W{n}" for n in heavy]
    inertias = [f"IG{n}" for n in bodies if bodies[n].inertia and not links[n].shape]
    g = from_si(G, "acceleration", result.units).magnitude
    factors = [
        (g, "weight is used as mass; the mass is W/g"),
        (1 / g, "the mass is divided by g, as if a weight"),
    ]
    if result.units != "SI":
        factors += [
            (f, "slugs and blobs are mixed up; a blob is 12 slugs, and goes with inches")
            for f in (12, 1 / 12)
        ]
    for factor, cause in factors:
        yield Slip(cause, times(factor, masses) | times(1 / factor, weights), COMMON)
        yield Slip(cause, times(factor, masses + inertias) | times(1 / factor, weights), COMMON)
        yield Slip(cause, times(factor, masses + inertias))
        yield Slip(cause, times(factor, masses))
        yield Slip(f"in the moments of inertia, {cause}", times(factor, inertias))
        for n in heavy if len(heavy) > 1 else ():
            yield Slip(f"for link {n}, {cause}", times(factor, [f"m{n}"]) | times(1 / factor, [f"W{n}"]))
    if result._state.loading.gravity:
        yield Slip("gravity is left out", times(0, weights), COMMON)
        yield Slip("the weights point the wrong way", times(-1, weights))
        yield Slip("mass is used as weight; the weight is m g", times(1 / g, weights))
        yield Slip("a weight is used as a mass, and multiplied by g again", times(g, weights))
        for n in heavy if len(heavy) > 1 else ():
            yield Slip(f"gravity is left out for link {n}", times(0, [f"W{n}"]))
    else:
        falling = {f"W{n}": _scaled_cell(-1j * G, f"m{n}") for n in heavy}
        yield Slip("the weights are included, but this problem has no gravity", falling)


def _scaled_cell(factor: Array, name: str) -> Change:
    return lambda s, _: factor * s[name]


def _accelerations(result: Result) -> Slips:
    chain = result._state.chain
    joints = attachments(chain)
    pivoted = [n for n in chain.moving if joints[n].kind == "pin" and joints[n].i == GROUND]
    swinging = [n for n in chain.moving if joints[n].kind == "pin" and len(chain.bodies[n].points) > 1]

    def whole_length(n: int, *parts: str) -> dict[str, Change]:
        reach = abs(joints[n].on_j if joints[n].j == n else joints[n].on_i)
        return times(chain.span(n) / reach if reach else 1, [f"{part}{n}" for part in parts])

    words = "uses the whole link length, not the distance to the CG"
    for links in (pivoted, [n for n in swinging if n not in pivoted]):
        cause = f"the centripetal acceleration of the CG of {{}} {words}"
        yield from _each_and_all(links, cause, lambda n: whole_length(n, "#centripetal"))
        cause = f"the acceleration of the CG of {{}} {words}"
        yield from _each_and_all(links, cause, lambda n: whole_length(n, "#centripetal", "#tangential"))
    for part in ("centripetal", "tangential"):
        for factor, fault in ((0.0, "is left out"), (-1.0, "points the wrong way")):
            cause = f"the {part} acceleration of the CG of {{}} {fault}"
            yield from _each_and_all(swinging, cause, lambda n, f=factor, p=part: times(f, [f"#{p}{n}"]))  # type: ignore[misc]
    for n in (n for n in swinging if n not in pivoted):
        cause = (
            f"the acceleration of {joints[n].point} is not added to that of the CG of link {n} relative to it"
        )
        yield Slip(cause, times(0, [f"#anchora{n}"]))
    yield Slip(
        "ω is not squared in the centripetal terms",
        {f"#spin{n}": _scaled_cell(1, f"omega{n}") for n in chain.moving},
    )
    floating = [f"#spin{n}" for n in chain.moving if n != chain.crank]
    yield Slip("the centripetal terms of the driven links are left out", times(0, floating))
    coriolis = [f"coriolis{joint.tag}" for joint in chain.joints if joint.kind != "pin" and joint.i != GROUND]
    for factor, fault in ((0, "is left out"), (0.5, "lacks its factor 2"), (-1, "points the wrong way")):
        yield Slip(f"the Coriolis acceleration {fault}", times(factor, coriolis), COMMON)


def _inertia(result: Result) -> Slips:
    bodies = result._state.chain.bodies
    links = [n for n in bodies if bodies[n].mass or bodies[n].inertia]
    for factor, cause, parts, odds in (
        (0, "the inertia of {} is left out, as in statics", ("Fi", "Ti"), COMMON),
        (0, "the inertia torque IG α of {} is left out", ("Ti",), COMMON),
        (0, "the inertia force m aG of {} is left out", ("Fi",), RARE),
        (-1, "the inertia terms of {} have the wrong sign: ΣF = m aG, or ΣF − m aG = 0", ("Fi", "Ti"), RARE),
        (-1, "the inertia force of {} has the wrong sign; it is −m aG", ("Fi",), RARE),
        (-1, "the inertia torque IG α of {} has the wrong sign", ("Ti",), RARE),
    ):
        changes = {n: times(factor, [f"{part}{n}" for part in parts]) for n in links}
        yield from _each_and_all(links, cause, changes.__getitem__, odds)


def _moments_of_inertia(result: Result) -> Slips:
    chain = result._state.chain
    joints, heavy = attachments(chain), [n for n in chain.moving if chain.bodies[n].mass]

    def per_mass(n: int, gyration_squared: float) -> dict[str, Change]:
        return {f"IG{n}": _scaled_cell(gyration_squared, f"m{n}")}

    def about(n: int, arm: complex, sign: int = 1) -> dict[str, Change]:
        return {f"IG{n}": lambda s, value: value + sign * s[f"m{n}"] * abs(arm) ** 2}

    def about_joint(n: int) -> dict[str, Change]:
        return about(n, joints[n].on_j if joints[n].j == n else joints[n].on_i)

    cause = "the inertia of {} is taken about the wrong point: about a pin, not the CG"
    yield from _each_and_all(heavy, cause, about_joint, COMMON)
    pivoted = [n for n in heavy if joints[n].kind == "pin" and joints[n].i == GROUND]
    yield from _each_and_all(pivoted, cause, about_joint)
    cause = "the inertia of {} is taken about the wrong point: moments about a pivot need IG + m r², not IG"
    yield from _each_and_all(pivoted, cause, lambda n: about(n, joints[n].on_j, -1), COMMON)
    for n in heavy:
        body, shape, wrong = chain.bodies[n], result.problem.links[n].shape, f"the inertia of link {n}"
        for point, arm in body.points.items():
            if point != joints[n].point:
                yield Slip(
                    f"{wrong} is taken about the wrong point: about {point}, not the CG", about(n, arm)
                )
        solids = shape._solids if shape else ()
        if not solids:
            unit = 1 / from_si(1.0, "length", result.units).magnitude
            gyration = (body.inertia / body.mass) ** 0.5
            yield Slip(f"{wrong} is m k², but k is not squared", per_mass(n, gyration * unit))
        if len(solids) > 1:
            own = sum(solid.inertia for solid in solids)
            yield Slip(f"{wrong} lacks its parts' parallel-axis terms m d²", per_mass(n, own / body.mass))
            moved = own + sum(solid.mass * abs(solid.cg - solids[0].cg) ** 2 for solid in solids)
            cause = (
                f"{wrong} is taken about the wrong point: about the CG of its first part, not of the whole"
            )
            yield Slip(cause, {f"IG{n}": _constant(moved)})
            yield Slip(f"the mass of link {n} lacks its added parts", {f"m{n}": _constant(solids[0].mass)})
        elif solids and solids[0].kind == "plate" and len(corners := np.array(solids[0].outline)) == 3:
            cause = (
                f"{wrong} is taken about the wrong point: m(b² + h²)/6 is that of a right triangle about its "
                "corner, not that of this plate about its CG"
            )
            twice_area = cross(corners[1] - corners[0], corners[2] - corners[0])
            for base in np.abs(corners - np.roll(corners, 1)):
                squares = base**2 + (twice_area / base) ** 2
                yield Slip(cause, per_mass(n, squares / 6), COMMON)
                yield Slip(
                    f"{wrong} uses m(b² + h²)/18, which is for a right triangle", per_mass(n, squares / 18)
                )
        elif solids and solids[0].kind == "disc":
            yield Slip(f"{wrong} lacks the ½ of a disc's ½ m r²", times(2, [f"IG{n}"]))
            yield Slip(f"{wrong} uses the diameter for the radius", times(4, [f"IG{n}"]))


def _constant(value: Array) -> Change:
    return lambda s, _: value


def _loads(result: Result) -> Slips:
    state = result._state
    loads = {load.name: load for load in (*state.loading.loads, state.loading.effort) if load}
    for name, load in loads.items():
        n, arm, is_effort = load.link, "R" + name[1:], load is state.loading.effort
        what = f"the force at {load.point}" if load.point else f"the torque on link {n}"
        if not is_effort:
            yield Slip(f"{what} is left out", times(0, [name]))
            yield Slip(f"{what} has the wrong sign", times(-1, [name]))
        if not load.point:
            continue
        force, moment = "#Fe" if is_effort else name, f"#moment{name}"
        yield Slip(f"sine and cosine are swapped in {what}", {force: lambda s, value: 1j * np.conj(value)})
        yield Slip(f"the moment of {what} is left out", times(0, [moment]))
        yield Slip(f"the moment of {what} has the wrong sign; it is Rx·Fy − Ry·Fx", times(-1, [moment]))
        for centre in _centres(state.chain.bodies[n]) * state.motion.poses[n].turn:
            for product, words in _WRONG_PRODUCTS:
                cause = f"the moment of {what} is taken as {words}, not Rx·Fy − Ry·Fx"
                yield Slip(cause, {moment: _wrong_moment(product, arm, force, centre)})
        cg = state.chain.bodies[n].cg * state.motion.poses[n].turn
        for shift, words in (
            (cg, "the link's CG, not from its origin"),
            (-cg, "the link's origin, not from its CG"),
        ):
            yield Slip(f"the place of {load.point} is measured from {words}", {arm: _plus(shift)})
        turn, frames = state.motion.poses[n].turn, ("the x axis", f"link {n}")[:: 1 if load.follows else -1]
        cause = "the direction of {} is measured from {}, not from {}".format(what, *frames)
        yield Slip(cause, times(1 / turn if load.follows else turn, [force]))


_WRONG_PRODUCTS: tuple[tuple[Callable[[Array, Array], Array], str], ...] = (
    (lambda r, f: (r * f).real, "Rx·Fx − Ry·Fy"),
    (lambda r, f: (r * f).imag, "Rx·Fy + Ry·Fx"),
)


def _centres(body: Body) -> np.ndarray:
    """Where moments may be taken: about the CG; without mass, about any point or midway between two."""
    points = [] if body.mass else list(body.points.values())[:4]
    return np.array([0j, *((p + q) / 2 for p, q in combinations_with_replacement(points, 2))])


def _wrong_moment(product: Callable[[Array, Array], Array], arm: str, force: str, centre: complex) -> Change:
    return lambda s, _: product(s[arm] - centre, s[force]) + cross(centre, s[force])


def _plus(shift: Array) -> Change:
    return lambda s, value: value + shift


def _joints(result: Result) -> Slips:
    chain = result._state.chain
    drags = [f"#drag{joint.tag}" for joint in chain.joints if joint.friction]
    yield Slip("friction is left out", times(0, drags), COMMON)
    yield Slip("friction points the wrong way; it opposes the sliding", times(-1, drags), COMMON)
    if drags:
        cause = "the normal force is found without friction, which changes it; solve for both together"
        yield Slip(cause, friction_afterwards(result._state), COMMON)
    if drags and all(chain.bodies[joint.j].mass for joint in chain.joints if joint.friction):
        cause = "friction is taken as μ m g; it is μ times the guide's normal force"
        yield Slip(cause, friction_by_weight(result._state), COMMON)
    cause = "a pin's force has the same sign on both of its links; F23 = −F32"
    yield Slip(cause, reactions_unreversed(result._state))
    arms = [f"R{joint.tag_on(n)}" for joint in chain.joints for n in (joint.i, joint.j) if n != GROUND]
    yield Slip("the position vectors are reversed; each runs from the CG to the joint", times(-1, arms))
    for joint in (joint for joint in chain.joints if GROUND in (joint.i, joint.j)):
        right, wrong = (f"F{joint.tag_on(n)}" for n in (GROUND, joint.i + joint.j - GROUND))
        cause = f"{wrong} is added where {right} belongs; the shaking force sums the forces on the ground"
        yield Slip(cause, {"Fs": _adding(2, wrong)}, COMMON)


def _adding(factor: float, name: str) -> Change:
    def change(sheet: Sheet, value: Array) -> Array:
        return value + factor * sheet[name]

    return change


def _energy(result: Result) -> Slips:
    state = result._state
    if not state.motion.speed or len(state.chain.moving) > 7:
        return
    heavy = [n for n in state.chain.moving if state.chain.bodies[n].mass]
    for name, words in {"W": "weight", "Fi": "inertia force"}.items():
        for n in heavy if name == "Fi" or state.loading.gravity else ():
            for other in (other for other in heavy if other != n):
                cause = f"in the virtual work, the {words} of link {n} is multiplied by vG{other}, not vG{n}"
                yield Slip(cause, by_virtual_work(state, (f"{name}{n}", other)), RARE / 3)
