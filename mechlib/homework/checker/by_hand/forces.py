"""The force analysis of a linkage's hand solution, cell by cell, and the whole sheet.

Beside the names of a result, it has these scratch cells:

    #force n, #moment n      the sums of the known terms on link n: inertia, weight and loads
    #sumF n, #sumM n         the same with the joint forces too, which should leave zero
    #momentF_P               the moment of the load F_P about its link's CG
    #Fe                      the direction of an effort
    #drag14                  ±μ, signed so that f14 = #drag14 |N14|
    #forces                  the solution of the matrix equation, by name
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.by_hand.motion import (
    motion_cells,
    slide_direction,
    solve_or_nan,
    unit_actions_on,
)
from mechlib.homework.checker.by_hand.worksheet import Alias, Cell, NamedCells, Worksheet, data_cell
from mechlib.problem.interface import kind_of, si_value, solution_of
from mechlib.problem.names import arm_name
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, THETA, Joint
from mechlib.solver.jacobian import Action, equations, force_matrix, guide_force
from mechlib.solver.linkage import Solution
from mechlib.solver.loads import Load
from mechlib.solver.vectors import cross, dot
from mechlib.units.si import Array


class Wrench(NamedTuple):
    """A force on a link, and a moment about that link's CG."""

    force: Array
    moment: Array


class ForceEquation(NamedTuple):
    """A x + C |x| = b, where C holds the friction, and the `names` of x."""

    names: list[str]
    a: np.ndarray
    c: np.ndarray
    b: np.ndarray

    def named(self, x: np.ndarray) -> dict[str, Array]:
        return dict(zip(self.names, x.T, strict=True))


def linkage_cells(result: Result) -> dict[str, Cell]:
    """A cell for every name of a result at one position. Those with no formula are given data."""
    solution = solution_of(result)
    cells = {name: as_data(result, name) for name in result}
    cells.update(motion_cells(result))
    cells.update(_drive_and_shaking(solution))
    for link in solution.chain.moving:
        cells.update(_link(result, link))
    for joint in solution.chain.joints:
        cells.update(_pin(solution, joint) if joint.is_pin else _slide(solution, joint))
    for load in solution.loading.loads_and_effort:
        if load.point is not None:
            cells.update(_force(result, load))
    for name, alias in aliases(result).items():
        cells[name] = _repeating(cells[name].kind, alias)
    return cells


def as_data(result: Result, name: str) -> Cell:
    """A cell that holds the solver's own value."""
    return data_cell(kind_of(result, name), si_value(result, name))


def aliases(result: Result) -> dict[str, Alias]:
    """The names that only repeat another, with its sign: F23 is -F32."""
    chain = solution_of(result).chain
    drive = chain.drive
    found = {}
    for joint in chain.joints:
        found[f"F{joint.tag_on(joint.i)}"] = Alias(f"F{joint.tag}", -1)
        found[f"M{joint.tag_on(joint.i)}"] = Alias(f"M{joint.tag}", -1)
    letter = "T" if chain.rotary else "P"
    found[letter + drive.tag] = Alias("drive", 1)
    found[letter + drive.tag_on(drive.i)] = Alias("drive", -1)
    if not chain.rotary:
        found[f"sdot{drive.tag}"] = Alias("input_velocity", 1)
        found[f"sddot{drive.tag}"] = Alias("input_acceleration", 1)
    elif chain.crank:
        found[f"omega{chain.crank}"] = Alias("input_velocity", 1)
        found[f"alpha{chain.crank}"] = Alias("input_acceleration", 1)
    names = set(result)
    return {name: alias for name, alias in found.items() if name in names}


def force_equation(sheet: Worksheet, solution: Solution) -> ForceEquation:
    """The matrix equation, from the sheet's position vectors and loads."""
    chain, effort = solution.chain, solution.loading.effort
    unknowns = unit_actions_on(sheet, solution, "R")
    if effort:
        unknowns[-1] = Action("Fe", effort.link, force=sheet["#Fe"])
    a = force_matrix(chain, unknowns, sheet.count)
    if effort:
        a[:, equations(chain).index((effort.link, THETA)), -1] = sheet["#momentFe"]

    c = np.zeros(a.shape)
    for k in solution.forces.friction:
        joint = unknowns[k].joint
        assert joint is not None
        drag = unknowns[k].times(-1j * sheet[f"#drag{joint.tag}"])  # a quarter turn back from N
        c[..., k] = force_matrix(chain, [drag], sheet.count)[..., 0]

    known = []
    for n in chain.moving:
        known += [sheet[f"#force{n}"].real, sheet[f"#force{n}"].imag, sheet[f"#moment{n}"]]
    return ForceEquation([action.name for action in unknowns], a, c, -np.stack(known, axis=1))


def solve_equation(equation: ForceEquation, solution: Solution) -> dict[str, Array]:
    x = solve_or_nan(equation.a, equation.b)
    for _ in range(3 * len(solution.forces.friction)):  # friction is μ|N|, so it needs the sign of N
        x = solve_or_nan(equation.a + equation.c * np.sign(x)[:, None, :], equation.b)
    return equation.named(x)


def _repeating(kind: str | None, alias: Alias) -> Cell:
    return Cell(kind, lambda s: alias.sign * s[alias.cell])


def _link(result: Result, n: int) -> NamedCells:
    solution = solution_of(result)
    body = solution.chain.bodies[n]
    if result.problem.links[n].shape:
        yield f"IG{n}", Cell("inertia", lambda s: s[f"m{n}"] * body.inertia / body.mass)
    yield f"Fi{n}", Cell("force", lambda s: -s[f"m{n}"] * s[f"aG{n}"])
    yield f"Ti{n}", Cell("torque", lambda s: -s[f"IG{n}"] * s[f"alpha{n}"])
    yield f"W{n}", Cell("force", lambda s: s[f"m{n}"] * solution.loading.gravity)

    forces, moments = [f"Fi{n}", f"W{n}"], [f"Ti{n}"]
    for action in solution.forces.applied:
        if action.link == n and action.symbol == "F":
            forces.append(action.name)
            moments.append(f"#moment{action.name}")
        elif action.link == n and action.symbol == "T":
            moments.append(action.name)
    yield f"#force{n}", Cell("force", lambda s: sum(s[name] for name in forces))
    yield f"#moment{n}", Cell("torque", lambda s: sum(s[name] for name in moments))

    def unknowns(s: Worksheet) -> list[Wrench]:
        return _from_joints(s, solution.chain.joints_of(n), n) + _from_drive(s, solution, n)

    yield f"#sumF{n}", Cell("force", lambda s: s[f"#force{n}"] + sum(part.force for part in unknowns(s)))
    yield f"#sumM{n}", Cell("torque", lambda s: s[f"#moment{n}"] + sum(part.moment for part in unknowns(s)))


def _force(result: Result, load: Load) -> NamedCells:
    """An applied force or the effort: its arm, its value and its moment."""
    solution, n, arm = solution_of(result), load.link, arm_name(load.name)

    def turned(s: Worksheet) -> Array:
        """How far it is turned from its right direction, if the sheet has its link at another angle."""
        return s[f"#turn{n}"] / solution.motion.poses[n].turn if load.follows else 1

    if load.carrier == n:
        yield arm, Cell("length", lambda s: s[f"#turn{n}"] * load.local)
    if load is solution.loading.effort:
        yield "#Fe", Cell("number", lambda s: solution.forces.unit_drive.force * turned(s))
        yield "Fe", Cell("force", lambda s: s["drive"] * s["#Fe"])
        yield "#momentFe", Cell("length", lambda s: cross(s[arm], s["#Fe"]))
    else:
        value = si_value(result, load.name)
        yield load.name, Cell("force", lambda s: value * turned(s))
        yield f"#moment{load.name}", Cell("torque", lambda s: cross(s[arm], s[load.name]))


def _pin(solution: Solution, joint: Joint) -> NamedCells:
    """A link's only pivot on the ground is found last, from that link's own sum of forces."""
    n, name = joint.j, f"F{joint.tag}"
    joints = solution.chain.joints_of(n)

    def from_matrix(s: Worksheet) -> Array:
        return s["#forces"][f"{name}x"] + 1j * s["#forces"][f"{name}y"]

    def from_sum(s: Worksheet) -> Array:
        others = _from_joints(s, [other for other in joints if other is not joint], n)
        if not solution.forces.unit_drive.is_couple:
            others += _from_drive(s, solution, n)
        return -s[f"#force{n}"] - sum(part.force for part in others)

    is_only_pivot = [other for other in joints if other.is_ground_pivot] == [joint]
    yield name, Cell("force", from_sum if is_only_pivot else from_matrix)


def _slide(solution: Solution, joint: Joint) -> NamedCells:
    tag = joint.tag
    heading = solution.motion.heading(guide_force("", joint, solution.motion.poses))
    yield f"#drag{tag}", data_cell("number", -joint.friction * heading)
    yield f"N{tag}", Cell("force", lambda s: s["#forces"][f"N{tag}"])
    yield f"f{tag}", Cell("force", lambda s: s[f"#drag{tag}"] * np.abs(s[f"N{tag}"]))
    yield f"F{tag}", Cell("force", lambda s: (s[f"f{tag}"] + 1j * s[f"N{tag}"]) * slide_direction(s, joint))
    if joint.kind == "slider":
        yield f"M{tag}", Cell("torque", lambda s: s["#forces"][f"M{tag}"])


def _drive_and_shaking(solution: Solution) -> NamedCells:
    chain, unit_drive = solution.chain, solution.forces.unit_drive
    yield "#forces", Cell(None, lambda s: solve_equation(force_equation(s, solution), solution))

    def from_crank(s: Worksheet) -> Array:
        """A crank's torque is found last, from its own sum of moments."""
        crank = chain.drive.j
        from_joints = _from_joints(s, chain.joints_of(crank), crank)
        return -s[f"#moment{crank}"] - sum(part.moment for part in from_joints)

    if unit_drive.is_couple and chain.crank:
        yield "drive", Cell("torque", from_crank)
    else:
        kind = "torque" if unit_drive.is_couple else "force"
        yield "drive", Cell(kind, lambda s: s["#forces"][unit_drive.name])
    work_of_unit_drive = solution.motion.virtual_work(unit_drive)
    yield "power", Cell("power", lambda s: s["drive"] * s["input_velocity"] * work_of_unit_drive)

    def on_ground(s: Worksheet) -> list[Wrench]:
        return _from_joints(s, chain.joints_of(GROUND), GROUND) + _from_drive(s, solution, GROUND)

    def about_pivot(part: Wrench) -> Array:
        return part.moment - cross(chain.input_pivot, part.force)

    yield "Fs", Cell("force", lambda s: sum(part.force for part in on_ground(s)))
    yield "Ms", Cell("torque", lambda s: sum(about_pivot(part) for part in on_ground(s)))
    if unit_drive.is_couple and chain.drive.joins(GROUND):
        yield "Ts", _repeating("torque", Alias("drive", -1 if chain.crank else 1))


def _from_joints(sheet: Worksheet, joints: Iterable[Joint], link: int) -> list[Wrench]:
    """What each of some joints puts on a link, as the sheet has it written down."""
    wrenches = []
    for joint in joints:
        tag = joint.tag_on(link)
        couple = sheet[f"M{tag}"] if joint.kind == "slider" else 0.0
        wrenches.append(Wrench(sheet[f"F{tag}"], cross(sheet[f"R{tag}"], sheet[f"F{tag}"]) + couple))
    return wrenches


def _from_drive(sheet: Worksheet, solution: Solution, link: int) -> list[Wrench]:
    """The same for the drive, if it or its reaction acts on the link."""
    unit_drive, joint = solution.forces.unit_drive, solution.chain.drive
    if link not in (unit_drive.link, unit_drive.by):
        return []
    if solution.loading.effort:
        return [Wrench(sheet["Fe"], dot(sheet["Fe"], sheet["#Fe"]) * sheet["#momentFe"])]
    size = sheet["drive"] if link == unit_drive.link else -sheet["drive"]
    if unit_drive.is_couple:
        return [Wrench(0j, size)]
    force = size * slide_direction(sheet, joint)
    return [Wrench(force, cross(sheet[f"R{joint.tag_on(link)}"], force))]
