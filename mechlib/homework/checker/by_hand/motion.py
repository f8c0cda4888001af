"""The kinematics of a linkage's hand solution, cell by cell.

A link's motion is reckoned from the joint J that attaches it, with r from there to its CG. Beside the
names of a result, each link n has these scratch cells:

    #turn n          e^(iθ)
    #spin n          ω²
    #reach n         r
    #anchor_R n, #anchor_v n, #anchor_a n       the place, velocity and acceleration of J
    #tangential n, #centripetal n               α × r and −ω² r

and #arm32 is R32 as the kinematics use it, so that a slip in the free bodies leaves the motion alone.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from mechlib.homework.attachments import attachments
from mechlib.homework.checker.by_hand.worksheet import Cell, NamedCells, Worksheet, data_cell
from mechlib.problem.interface import si_value, solution_of
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Chain, Joint
from mechlib.solver.jacobian import Action, force_matrix, unit_actions
from mechlib.solver.kinematics import Rate
from mechlib.solver.linkage import Solution
from mechlib.solver.vectors import dot
from mechlib.units.si import Array

CLOSURE = 1e-3  # how far a loop solved by hand may fail to close, in sizes of the linkage
TERMS = 4e-3  # and how far the rounding of its centripetal terms may move their sum


def motion_cells(result: Result) -> NamedCells:
    solution = solution_of(result)
    chain = solution.chain

    def jacobian(s: Worksheet) -> np.ndarray:
        return force_matrix(chain, unit_actions_on(s, solution, "#arm"), s.count).mT

    yield "#matrix", Cell(None, jacobian)
    yield "#rates", Cell(None, lambda s: _by_link(chain, solve_or_nan(s["#matrix"], _drive_only(chain))))
    yield "#accelerations", Cell(None, lambda s: _accelerations(s, solution))
    yield "#closure", _closure(solution)
    for link in chain.bodies:
        yield from _rotation(result, link)
    for joint in chain.joints:
        yield from _arms(joint)
    for joint in chain.slides:
        yield from _sliding(result, joint)
    attached = attachments(chain)
    for link, joint in attached.items():
        yield from _cg(link, joint)
    placed: set[str] = set()
    for link in (GROUND, *attached):
        for point, local in chain.bodies[link].points.items():
            if point not in placed and point != f"G{link}":
                yield from _point(link, point, local)
            placed.add(point)


def cg_acceleration_terms(link: int) -> tuple[str, str, str]:
    """The cells of aJ, α × r and −ω² r, which add up to aG."""
    return f"#anchor_a{link}", f"#tangential{link}", f"#centripetal{link}"


def point_cell(letter: str, point: str) -> str:
    """The cell of a point's place, velocity or acceleration. It is a scratch cell if the name could clash."""
    could_clash = point == "e" or point.startswith("_") or point[0].isdigit()  # as with Re, R_P or R32
    return f"#point{letter}{point}" if could_clash else letter + point


def unit_actions_on(sheet: Worksheet, solution: Solution, arm_cells: str) -> list[Action]:
    """The unit actions of the joints and the drive, with the sheet's angles and its "#arm" or "R" cells."""

    def arm(joint: Joint, link: int) -> Array:
        return 0j if link == GROUND else sheet[arm_cells + joint.tag_on(link)]

    actions = []
    for action in unit_actions(solution.chain, solution.motion.poses):
        joint = action.joint
        assert joint is not None
        if not action.is_couple:
            force = action.force
            if not joint.is_pin:
                force = slide_direction(sheet, joint) * (1j if action.symbol == "N" else 1)
            action = action._replace(force=force, arm=arm(joint, joint.j), by_arm=arm(joint, joint.i))
        actions.append(action)
    return actions


def slide_direction(sheet: Worksheet, joint: Joint) -> Array:
    return sheet[f"#turn{joint.i}"] * joint.along


def solve_or_nan(matrices: np.ndarray, known: np.ndarray) -> np.ndarray:
    try:
        return np.linalg.solve(matrices, known[..., None])[..., 0]
    except np.linalg.LinAlgError:
        return np.full(np.broadcast_shapes(matrices.shape[:-1], known.shape), np.nan)


def motion_at(sheet: Worksheet, letter: str, link: int, arm: Array) -> Array:
    """The place "R", velocity "v" or acceleration "a" of the point at `arm` from a link's CG."""
    if link == GROUND:
        return arm if letter == "R" else 0j
    of_joint, from_joint = sheet[f"#anchor_{letter}{link}"], arm + sheet[f"#reach{link}"]
    if letter == "R":
        return of_joint + from_joint
    if letter == "v":
        return of_joint + 1j * sheet[f"omega{link}"] * from_joint
    return of_joint + (1j * sheet[f"alpha{link}"] - sheet[f"#spin{link}"]) * from_joint


def _closure(solution: Solution) -> Cell:
    """How far each link is moved if the joints fail to close by a little, at random."""
    chain = solution.chain
    jacobian = force_matrix(chain, unit_actions(chain, solution.motion.poses), 1).mT
    is_couple = [action.is_couple for action in solution.forces.unknowns]
    gaps = np.where(is_couple, 0.0, CLOSURE * chain.size)
    gaps[-1] = 0.0  # the input is exact
    return Cell(None, lambda s: _by_link(chain, solve_or_nan(jacobian, s.jitter("#gaps", len(gaps)) * gaps)))


def _rotation(result: Result, n: int) -> NamedCells:
    if n == GROUND:
        yield f"#turn{n}", Cell(None, lambda s: np.ones(s.count, complex))
        for name in (f"omega{n}", f"alpha{n}", f"#spin{n}"):
            yield name, data_cell(None, 0.0)
        return
    theta = si_value(result, f"theta{n}")
    yield f"theta{n}", Cell("angle", lambda s: theta + s["#closure"][n].angular.round(12))
    yield f"#turn{n}", Cell("number", lambda s: np.exp(1j * s[f"theta{n}"]))
    yield f"omega{n}", Cell("angular velocity", lambda s: s["input_velocity"] * s["#rates"][n].angular)
    yield f"#spin{n}", Cell("angular acceleration", lambda s: s[f"omega{n}"] ** 2)
    yield f"alpha{n}", Cell("angular acceleration", lambda s: s["#accelerations"][n].angular)


def _arms(joint: Joint) -> NamedCells:
    """From the CG of each of a joint's two links to where its force acts."""

    def on_i(s: Worksheet) -> Array:
        local = joint.on_i if joint.is_pin else joint.on_i + s[f"s{joint.tag}"] * joint.along
        return s[f"#turn{joint.i}"] * local

    def on_j(s: Worksheet) -> Array:
        return s[f"#turn{joint.j}"] * joint.on_j

    for link, formula in ((joint.i, on_i), (joint.j, on_j)):
        yield f"#arm{joint.tag_on(link)}", Cell(None, formula)
        yield f"R{joint.tag_on(link)}", Cell("length", formula)


def _sliding(result: Result, joint: Joint) -> NamedCells:
    chain, tag = solution_of(result).chain, joint.tag

    def ratio(s: Worksheet, link: int) -> Array:
        rate = s["#rates"][link]
        return rate.cg + 1j * rate.angular * s[f"#arm{joint.tag_on(link)}"]

    def acceleration(s: Worksheet, link: int) -> Array:
        rate = s["#accelerations"][link]
        return rate.cg + (1j * rate.angular - s[f"#spin{link}"]) * s[f"#arm{joint.tag_on(link)}"]

    def along_slide(s: Worksheet, at_joint: Callable[[Worksheet, int], Array]) -> Array:
        return dot(slide_direction(s, joint), at_joint(s, joint.j) - at_joint(s, joint.i))

    def coriolis(s: Worksheet) -> Array:
        return 2j * s[f"omega{joint.i}"] * s[f"sdot{tag}"] * slide_direction(s, joint)

    distance = si_value(result, f"s{tag}")
    spread = 0.0 if joint is chain.drive else CLOSURE * chain.size
    yield f"s{tag}", Cell("length", lambda s: distance + spread * s.jitter(f"#s{tag}", 1)[:, 0])
    yield f"sdot{tag}", Cell("velocity", lambda s: s["input_velocity"] * along_slide(s, ratio))
    yield f"sddot{tag}", Cell("acceleration", lambda s: along_slide(s, acceleration))
    yield f"coriolis{tag}", Cell("acceleration", coriolis)


def _cg(n: int, joint: Joint) -> NamedCells:
    """A link's CG, by way of the joint that attaches it."""
    for letter in "Rva":
        yield f"#anchor_{letter}{n}", Cell(None, partial(_of_attachment, letter=letter, link=n, joint=joint))
    yield f"#reach{n}", Cell(None, lambda s: -s[f"#arm{joint.tag_on(n)}"])
    yield f"RG{n}", Cell("length", lambda s: motion_at(s, "R", n, 0j))
    yield f"vG{n}", Cell("velocity", lambda s: motion_at(s, "v", n, 0j))
    yield f"#tangential{n}", Cell("acceleration", lambda s: 1j * s[f"alpha{n}"] * s[f"#reach{n}"])
    yield f"#centripetal{n}", Cell("acceleration", lambda s: -s[f"#spin{n}"] * s[f"#reach{n}"])
    yield f"aG{n}", Cell("acceleration", lambda s: sum(s[term] for term in cg_acceleration_terms(n)))


def _of_attachment(s: Worksheet, letter: str, link: int, joint: Joint) -> Array:
    """The place, velocity or acceleration of a link at its joint, from the link that it is attached to."""
    parent = joint.other(link)
    if joint.is_pin and joint.point not in (f"G{link}", f"G{parent}"):
        return s[point_cell(letter, joint.point)]
    carried = motion_at(s, letter, parent, s[f"#arm{joint.tag_on(parent)}"])
    sign = 1 if link == joint.j else -1
    if letter == "v":
        return carried + sign * s[f"sdot{joint.tag}"] * slide_direction(s, joint)
    if letter == "a":
        relative = s[f"sddot{joint.tag}"] * slide_direction(s, joint) + s[f"coriolis{joint.tag}"]
        return carried + sign * relative
    return carried


def _point(n: int, point: str, local: complex) -> NamedCells:
    def arm(s: Worksheet) -> Array:
        return s[f"#turn{n}"] * local

    yield point_cell("R", point), Cell("length", lambda s: motion_at(s, "R", n, arm(s)))
    yield point_cell("v", point), Cell("velocity", lambda s: motion_at(s, "v", n, arm(s)))
    yield point_cell("a", point), Cell("acceleration", lambda s: motion_at(s, "a", n, arm(s)))


def _accelerations(sheet: Worksheet, solution: Solution) -> dict[int, Rate]:
    """The loop equations differentiated twice, with the sheet's centripetal and Coriolis terms."""
    known = _drive_only(solution.chain) * sheet["input_acceleration"][:, None]
    for row, action in enumerate(unit_actions_on(sheet, solution, "#arm")):
        if action.is_couple:
            continue
        assert action.joint is not None
        of_link = sheet[f"#spin{action.link}"] * action.arm
        of_other = sheet[f"#spin{action.by}"] * action.by_arm
        coriolis = 0 if action.joint.is_pin else sheet[f"coriolis{action.joint.tag}"]
        rounding = TERMS * (abs(of_link) + abs(of_other)) * sheet.jitter(action.name, 1)[:, 0]
        known[:, row] += dot(action.force, of_link - of_other + coriolis) + rounding
    return _by_link(solution.chain, solve_or_nan(sheet["#matrix"], known))


def _drive_only(chain: Chain) -> np.ndarray:
    return np.eye(3 * len(chain.moving))[-1:]


def _by_link(chain: Chain, solved: np.ndarray) -> dict[int, Rate]:
    """For each link, the part of a solution that belongs to its CG and the part for its angle."""
    rates = {GROUND: Rate(0j, 0.0)}
    for index, link in enumerate(chain.moving):
        x, y, angular = solved[:, 3 * index : 3 * index + 3].T
        rates[link] = Rate(x + 1j * y, angular)
    return rates
