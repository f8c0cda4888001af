"""The force analysis of a hand solution, cell by cell, and the whole sheet."""

from collections.abc import Iterator

import numpy as np

from mechlib.homework.checker.by_hand.motion import (
    Named,
    actions,
    along,
    motion_at,
    motion_cells,
    point_cell,
    solve,
)
from mechlib.homework.checker.by_hand.worksheet import Cell, Change, Sheet
from mechlib.problem.names import State
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Chain, Joint
from mechlib.solver.jacobian import Action, cross, dense, dot, equations, on_guide
from mechlib.solver.loads import Load
from mechlib.units.quantities import Array, G


def cells(result: Result) -> dict[str, Cell]:
    """A cell for every name of a result at one position. Those with no formula are given data."""
    state = result._state
    found = {name: constant(result, name) for name in result}
    found |= motion_cells(result)
    found |= _forces(state)
    for link in state.chain.moving:
        found |= _link(result, link)
    for joint in state.chain.joints:
        found |= _joint(state, joint)
    for load in filter(None, (*state.loading.loads, state.loading.effort)):
        found |= _load(result, load)
    for name, (original, sign) in aliases(result).items():
        found[name] = _alias(found[name].kind, original, sign)
    return found


def constant(result: Result, name: str) -> Cell:
    kind, value = result._si(name)
    return Cell(kind, lambda s: value)


def aliases(result: Result) -> dict[str, tuple[str, int]]:
    """The names that only repeat another, with its sign: F23 is -F32."""
    chain = result._state.chain
    drive = chain.drive
    found: dict[str, tuple[str, int]] = {}
    for joint in chain.joints:
        found |= {letter + joint.tag_on(joint.i): (letter + joint.tag, -1) for letter in "FM"}
    letter = "T" if chain.rotary else "P"
    found |= {letter + drive.tag: ("drive", 1), letter + drive.tag_on(drive.i): ("drive", -1)}
    if drive.i == GROUND or not chain.rotary:
        rates = (
            (f"omega{drive.j}", f"alpha{drive.j}")
            if chain.rotary
            else (f"sdot{drive.tag}", f"sddot{drive.tag}")
        )
        found |= {rates[0]: ("input_velocity", 1), rates[1]: ("input_acceleration", 1)}
    return {name: original for name, original in found.items() if name in result.problem._names}


def by_virtual_work(state: State, mixed: tuple[str, int] | None = None) -> dict[str, Change]:
    """The other right way to the drive. In `mixed`, one force takes the velocity of the wrong link's CG."""
    chain, points = state.chain, {load.name: load for load in state.loading.loads}

    def velocity(s: Sheet, name: str, link: int) -> Array:
        if mixed and mixed[0] == name:
            return s[f"vG{mixed[1]}"]
        if name not in points:
            return s[f"vG{link}"]
        if points[name].carrier == link and points[name].point != f"G{link}":
            return s[point_cell("v", str(points[name].point))]
        return motion_at(s, "v", link, s["R" + name[1:]])

    def drive(s: Sheet, _: Array) -> Array:
        terms = [(f"Fi{n}", n, False) for n in chain.moving] + [(f"Ti{n}", n, True) for n in chain.moving]
        terms += [(action.name, action.link, action.name[0] == "T") for action in state.forces.applied]
        power = sum(
            s[name] * s[f"omega{n}"] if turns else dot(s[name], velocity(s, name, n))
            for name, n, turns in terms
        )
        power += sum(s[f"f{joint.tag}"] * s[f"sdot{joint.tag}"] for joint in chain.joints if joint.friction)
        return -power / (s["input_velocity"] * state.motion.work_rate(state.forces.unknowns[-1]))

    return {"drive": drive}


def friction_afterwards(state: State) -> dict[str, Change]:
    """A wrong way to the forces: each normal force as if there were no friction, then μ|N| as a load."""

    def forces(s: Sheet, _: Array) -> dict[str, Array]:
        names, matrix, rubbing, known = _equation(s, state)
        smooth = solve(matrix, known)
        sizes = solve(matrix, known - np.einsum("nij,nj->ni", rubbing, np.abs(smooth)))
        return {name: (smooth if name[0] == "N" else sizes)[:, k] for k, name in enumerate(names)}

    return {"#forces": forces}


def friction_by_weight(state: State) -> dict[str, Change]:
    """Another wrong way: each friction force is μ m g, as for a block on a table."""
    joints = {k: drag.joint for k, drag in state.forces.friction.items() if drag.joint}

    def forces(s: Sheet, _: Array) -> dict[str, Array]:
        names, matrix, rubbing, known = _equation(s, state)
        load = sum(rubbing[..., k] * G * s[f"m{joint.j}"][:, None] for k, joint in joints.items())
        return dict(zip(names, solve(matrix, known - load).T, strict=True))

    def friction(joint: Joint) -> Change:
        return lambda s, _: s[f"#drag{joint.tag}"] * G * s[f"m{joint.j}"]

    return {"#forces": forces} | {f"f{joint.tag}": friction(joint) for joint in joints.values()}


def reactions_unreversed(state: State) -> dict[str, Change]:
    """And another: at each pin between moving links, Fji is taken to be Fij."""
    chain = state.chain
    pins = [joint for joint in chain.joints if joint.kind == "pin" and joint.i != GROUND]
    signs = np.array(
        [
            [
                -1 if action.joint in pins and action.by == link and not action.is_couple else 1
                for action in state.forces.unknowns
            ]
            for link, _ in equations(chain)
        ]
    )
    reactions: dict[str, Change] = {f"F{pin.tag_on(pin.i)}": lambda s, value: -value for pin in pins}
    return reactions | {"#forces": lambda s, _: _solution(s, state, signs)}


def _alias(kind: str | None, original: str, sign: int) -> Cell:
    return Cell(kind, lambda s: sign * s[original])


def _link(result: Result, n: int) -> Named:
    state = result._state
    body, applied = state.chain.bodies[n], [a.name for a in state.forces.applied if a.link == n]
    if result.problem.links[n].shape:
        yield f"IG{n}", Cell("inertia", lambda s: s[f"m{n}"] * body.inertia / body.mass)
    yield f"Fi{n}", Cell("force", lambda s: -s[f"m{n}"] * s[f"aG{n}"])
    yield f"Ti{n}", Cell("torque", lambda s: -s[f"IG{n}"] * s[f"alpha{n}"])
    yield f"W{n}", Cell("force", lambda s: s[f"m{n}"] * state.loading.gravity)
    forces = [f"Fi{n}", f"W{n}", *(name for name in applied if name[0] == "F")]
    moments = [f"Ti{n}", *("#moment" * (name[0] == "F") + name for name in applied if name[0] != "W")]
    yield f"#force{n}", Cell("force", lambda s: sum(s[name] for name in forces))
    yield f"#moment{n}", Cell("torque", lambda s: sum(s[name] for name in moments))
    # What is left over in the link's equations, with the joint forces as they are written down.
    yield f"#sumF{n}", Cell("force", lambda s: s[f"#force{n}"] + sum(f for f, _ in _felt(s, state, n)))
    yield f"#sumM{n}", Cell("torque", lambda s: s[f"#moment{n}"] + sum(m for _, m in _felt(s, state, n)))


def _load(result: Result, load: Load) -> Named:
    if load.point is None:
        return
    state, n, arm = result._state, load.link, "R" + load.name[1:]

    def turned(s: Sheet) -> Array:
        return s[f"#turn{n}"] / state.motion.poses[n].turn if load.follows else 1

    if load.carrier == n:
        yield arm, Cell("length", lambda s: s[f"#turn{n}"] * load.local)
    if load is state.loading.effort:
        yield "#Fe", Cell("number", lambda s: state.forces.unknowns[-1].force * turned(s))
        yield "Fe", Cell("force", lambda s: s["drive"] * s["#Fe"])
        yield "#momentFe", Cell("length", lambda s: cross(s[arm], s["#Fe"]))
    else:
        value = result._si(load.name)[1]
        yield load.name, Cell("force", lambda s: value * turned(s))
        yield f"#moment{load.name}", Cell("torque", lambda s: cross(s[arm], s[load.name]))


def _joint(state: State, joint: Joint) -> Named:
    tag = joint.tag
    if joint.kind == "pin":
        if _is_only_pivot(state.chain, joint):  # found last, from its link's own sum of forces
            yield (
                f"F{tag}",
                Cell(
                    "force",
                    lambda s: -s[f"#force{joint.j}"] - sum(f for f, _ in _felt(s, state, joint.j, joint)),
                ),
            )
        else:
            yield f"F{tag}", Cell("force", lambda s: s["#forces"][f"F{tag}x"] + 1j * s["#forces"][f"F{tag}y"])
        return
    heading = state.motion.heading(on_guide("", joint, state.motion.poses))
    yield f"#drag{tag}", Cell("number", lambda s: -joint.friction * heading)
    yield f"N{tag}", Cell("force", lambda s: s["#forces"][f"N{tag}"])
    yield f"f{tag}", Cell("force", lambda s: s[f"#drag{tag}"] * np.abs(s[f"N{tag}"]))
    yield f"F{tag}", Cell("force", lambda s: (s[f"f{tag}"] + 1j * s[f"N{tag}"]) * along(s, joint))
    if joint.kind == "slider":
        yield f"M{tag}", Cell("torque", lambda s: s["#forces"][f"M{tag}"])


def _forces(state: State) -> Named:
    chain, last = state.chain, state.forces.unknowns[-1]
    drive, kind = chain.drive, "torque" if last.is_couple else "force"
    yield "#forces", Cell(None, lambda s: _solution(s, state))
    if last.is_couple and drive.i == GROUND:  # found last, from the crank's own sum of moments
        n = drive.j
        yield (
            "drive",
            Cell(kind, lambda s: -s[f"#moment{n}"] - sum(m for _, m in _felt(s, state, n, driven=False))),
        )
    else:
        yield "drive", Cell(kind, lambda s: s["#forces"][last.name])
    lever = state.motion.work_rate(last)
    pivot = {drive.i: drive.on_i, drive.j: drive.on_j}.get(GROUND, 0j) if chain.rotary else 0j
    yield "power", Cell("power", lambda s: s["drive"] * s["input_velocity"] * lever)
    yield "Fs", Cell("force", lambda s: sum(f for f, _ in _felt(s, state, GROUND)))
    yield "Ms", Cell("torque", lambda s: sum(m - cross(pivot, f) for f, m in _felt(s, state, GROUND)))
    if last.is_couple and GROUND in (drive.i, drive.j):
        yield "Ts", _alias("torque", "drive", -1 if drive.i == GROUND else 1)


def _felt(
    sheet: Sheet, state: State, link: int, without: Joint | None = None, driven: bool = True
) -> Iterator[tuple[Array, Array]]:
    """The force, and the moment about the CG, of each joint and of the drive on one link."""
    for joint in state.chain.joints:
        if link in (joint.i, joint.j) and joint is not without:
            tag = joint.tag_on(link)
            couple = sheet[f"M{tag}"] if joint.kind == "slider" else 0.0
            yield sheet[f"F{tag}"], cross(sheet[f"R{tag}"], sheet[f"F{tag}"]) + couple
    last, joint = state.forces.unknowns[-1], state.chain.drive
    sign = 1 if link == last.link else -1
    if not driven or link not in (last.link, last.by) or (without and last.is_couple):
        return
    if state.loading.effort:
        yield sheet["Fe"], dot(sheet["Fe"], sheet["#Fe"]) * sheet["#momentFe"]
    elif last.is_couple:
        yield 0j, sign * sheet["drive"]
    else:
        force = sign * sheet["drive"] * along(sheet, joint)
        yield force, cross(sheet[f"R{joint.tag_on(link)}"], force)


def _is_only_pivot(chain: Chain, joint: Joint) -> bool:
    return [j for j in chain.joints if j.kind == "pin" and (j.i, j.j) == (GROUND, joint.j)] == [joint]


def _solution(sheet: Sheet, state: State, signs: Array = 1) -> dict[str, Array]:
    names, matrix, rubbing, known = _equation(sheet, state)
    matrix = signs * matrix
    sizes = solve(matrix, known)
    for _ in range(3 * len(state.forces.friction)):  # friction is μ|N|, so it needs the sign of N
        sizes = solve(matrix + rubbing * np.sign(sizes)[:, None, :], known)
    return dict(zip(names, sizes.T, strict=True))


def _equation(sheet: Sheet, state: State) -> tuple[list[str], np.ndarray, np.ndarray, np.ndarray]:
    """The names of x, and A, C and b in A x + C |x| = b, from the sheet's position vectors and loads."""
    chain, count = state.chain, sheet.count
    unknowns = actions(sheet, state, "R")
    if effort := state.loading.effort:
        unknowns[-1] = Action("Fe", effort.link, force=sheet["#Fe"])
    matrix = dense(chain, unknowns, count)
    if effort:
        matrix[:, equations(chain).index((effort.link, 2)), -1] = sheet["#momentFe"]
    sums = [(sheet[f"#force{n}"], sheet[f"#moment{n}"]) for n in chain.moving]
    known = -np.stack([part for force, moment in sums for part in (force.real, force.imag, moment)], axis=1)
    rubbing = np.zeros(matrix.shape)
    for k in state.forces.friction:
        joint = unknowns[k].joint
        assert joint is not None
        drag = unknowns[k].times(-1j * sheet[f"#drag{joint.tag}"])  # a quarter turn back from N
        rubbing[..., k] = dense(chain, [drag], count)[..., 0]
    return [action.name for action in unknowns], matrix, rubbing, known
