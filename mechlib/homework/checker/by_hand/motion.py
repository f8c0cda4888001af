"""The kinematics of a hand solution, cell by cell, so that a student's values can be followed forward."""

from collections.abc import Iterator

import numpy as np

from mechlib.homework.checker.by_hand.worksheet import Cell, Sheet
from mechlib.problem.names import State
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Chain, Joint
from mechlib.solver.jacobian import Action, dense, dot
from mechlib.solver.jacobian import unknowns as unit_actions
from mechlib.units.quantities import Array

CLOSURE = 1e-3  # how far a loop solved by hand may fail to close, in sizes of the linkage
TERMS = 4e-3  # and how far the rounding of its centripetal terms may move their sum

Named = Iterator[tuple[str, Cell]]


def motion_cells(result: Result) -> Named:
    state = result._state
    chain = state.chain
    yield "#matrix", Cell(None, lambda s: dense(chain, actions(s, state, "#arm"), s.count).mT)
    yield "#rates", Cell(None, lambda s: _by_link(chain, solve(s["#matrix"], _drive_only(chain))))
    yield "#accelerations", Cell(None, lambda s: _accelerations(s, state))
    exact = dense(chain, unit_actions(chain, state.motion.poses), 1).mT
    gaps = np.array([not action.is_couple for action in state.forces.unknowns[:-1]] + [False])
    gaps = gaps * CLOSURE * chain.size
    yield "#closure", Cell(None, lambda s: _by_link(chain, solve(exact, s.jitter("#gaps", len(gaps)) * gaps)))
    for link in chain.bodies:
        yield from _rotation(result, link)
    for joint in chain.joints:
        yield from _joint(result, joint)
    placed: set[str] = set()
    for link, joint in attachments(chain).items():
        yield from _anchor(link, joint)
    for link in (GROUND, *attachments(chain)):
        for point in chain.bodies[link].points:
            if point not in placed and point != f"G{link}":
                yield from _point(result, link, point)
            placed.add(point)


def attachments(chain: Chain) -> dict[int, Joint]:
    """For each moving link, the joint from which its motion is reckoned: a pin near the ground, if any."""
    depth, found = {GROUND: 0}, {}
    while len(depth) < len(chain.bodies):
        ways = [(j, j.i, j.j) for j in chain.joints] + [(j, j.j, j.i) for j in chain.joints]
        ways = [way for way in ways if way[1] in depth and way[2] not in depth]
        joint, parent, link = min(ways, key=lambda way: (way[0].kind != "pin", depth[way[1]], way[1:]))
        depth[link], found[link] = depth[parent] + 1, joint
    return found


def point_cell(letter: str, point: str) -> str:
    """The cell of a point's place, velocity or acceleration. It is a scratch cell if the name could clash."""
    taken = point == "e" or point.startswith("_") or point[0].isdigit()
    return "#point" * taken + letter + point


def actions(sheet: Sheet, state: State, arm: str) -> list[Action]:
    """The unit actions of the joints and the drive, with the sheet's angles and its cells `arm` + tag."""
    found = []
    for action in unit_actions(state.chain, state.motion.poses):
        joint = action.joint
        assert joint is not None
        if not action.is_couple:
            arms = [0j if n == GROUND else sheet[arm + joint.tag_on(n)] for n in (joint.j, joint.i)]
            force = action.force
            if joint.kind != "pin":
                force = along(sheet, joint) * (1j if action.name[0] == "N" else 1)
            action = Action(action.name, joint.j, arms[0], force, 0.0, joint.i, arms[1], joint)
        found.append(action)
    return found


def along(sheet: Sheet, joint: Joint) -> Array:
    return sheet[f"#turn{joint.i}"] * joint.along


def solve(matrices: np.ndarray, known: np.ndarray) -> np.ndarray:
    try:
        return np.linalg.solve(matrices, known[..., None])[..., 0]
    except np.linalg.LinAlgError:
        return np.full(np.broadcast_shapes(matrices.shape[:-1], known.shape), np.nan)


def relative(sheet: Sheet, letter: str, link: int, arm: Array) -> Array:
    """The place, velocity or acceleration of a point of `link` relative to another, `arm` behind it."""
    if letter == "R":
        return arm
    if letter == "v":
        return 1j * sheet[f"omega{link}"] * arm
    return (1j * sheet[f"alpha{link}"] - sheet[f"#spin{link}"]) * arm


def motion_at(sheet: Sheet, letter: str, link: int, arm: Array) -> Array:
    """The same for the point at `arm` from the link's CG, reckoned from the link's attachment."""
    if link == GROUND:
        return arm if letter == "R" else 0j
    return sheet[f"#anchor{letter}{link}"] + relative(sheet, letter, link, arm + sheet[f"#reach{link}"])


def _rotation(result: Result, n: int) -> Named:
    if n == GROUND:
        yield f"#turn{n}", Cell(None, lambda s: np.ones(s.count, complex))
        yield from ((name, Cell(None, lambda s: 0.0)) for name in (f"omega{n}", f"alpha{n}", f"#spin{n}"))
        return
    theta = result._si(f"theta{n}")[1]
    yield f"theta{n}", Cell("angle", lambda s: theta + s["#closure"][n][1].round(12))
    yield f"#turn{n}", Cell("number", lambda s: np.exp(1j * s[f"theta{n}"]))
    yield f"omega{n}", Cell("angular velocity", lambda s: s["input_velocity"] * s["#rates"][n][1])
    yield f"#spin{n}", Cell("angular acceleration", lambda s: s[f"omega{n}"] ** 2)
    yield f"alpha{n}", Cell("angular acceleration", lambda s: s["#accelerations"][n][1])


def _joint(result: Result, joint: Joint) -> Named:
    i, j, tag = joint.i, joint.j, joint.tag

    def on_i(s: Sheet) -> Array:
        return s[f"#turn{i}"] * (joint.on_i + (0 if joint.kind == "pin" else s[f"s{tag}"] * joint.along))

    for link, formula in ((i, on_i), (j, lambda s: s[f"#turn{j}"] * joint.on_j)):
        yield f"#arm{joint.tag_on(link)}", Cell(None, formula)
        yield f"R{joint.tag_on(link)}", Cell("length", formula)
    if joint.kind == "pin":
        return

    def slip(s: Sheet, motion: str, spin: bool = False) -> Array:
        def at(link: int) -> Array:
            cg, angular = s[motion][link]
            return cg + (1j * angular - (s[f"#spin{link}"] if spin else 0)) * s[f"#arm{joint.tag_on(link)}"]

        return dot(along(s, joint), at(j) - at(i))

    def coriolis(s: Sheet) -> Array:
        return 2j * s[f"omega{i}"] * s[f"sdot{tag}"] * along(s, joint)

    distance = result._si(f"s{tag}")[1]
    spread = CLOSURE * result._state.chain.size * (joint is not result._state.chain.drive)
    yield f"s{tag}", Cell("length", lambda s: distance + spread * s.jitter(f"#s{tag}", 1)[:, 0])
    yield f"sdot{tag}", Cell("velocity", lambda s: s["input_velocity"] * slip(s, "#rates"))
    yield f"sddot{tag}", Cell("acceleration", lambda s: slip(s, "#accelerations", spin=True))
    yield f"coriolis{tag}", Cell("acceleration", coriolis)


def _anchor(n: int, joint: Joint) -> Named:
    """A link's CG, by way of the joint that attaches it."""
    parent, sign = joint.i + joint.j - n, 1 if n == joint.j else -1

    def anchor(letter: str) -> Cell:
        def formula(s: Sheet) -> Array:
            if joint.kind == "pin" and joint.point not in (f"G{n}", f"G{parent}"):
                return s[point_cell(letter, joint.point)]
            carried = motion_at(s, letter, parent, s[f"#arm{joint.tag_on(parent)}"])
            if letter == "v":
                return carried + sign * s[f"sdot{joint.tag}"] * along(s, joint)
            if letter == "a":
                return carried + sign * (s[f"sddot{joint.tag}"] * along(s, joint) + s[f"coriolis{joint.tag}"])
            return carried

        return Cell(None, formula)

    yield from ((f"#anchor{letter}{n}", anchor(letter)) for letter in "Rva")
    yield f"#reach{n}", Cell(None, lambda s: -s[f"#arm{joint.tag_on(n)}"])
    yield f"RG{n}", Cell("length", lambda s: motion_at(s, "R", n, 0j))
    yield f"vG{n}", Cell("velocity", lambda s: motion_at(s, "v", n, 0j))
    yield f"#tangential{n}", Cell("acceleration", lambda s: 1j * s[f"alpha{n}"] * s[f"#reach{n}"])
    yield f"#centripetal{n}", Cell("acceleration", lambda s: -s[f"#spin{n}"] * s[f"#reach{n}"])
    parts = (f"#anchora{n}", f"#tangential{n}", f"#centripetal{n}")
    yield f"aG{n}", Cell("acceleration", lambda s: sum(s[part] for part in parts))


def _point(result: Result, n: int, point: str) -> Named:
    local = result._state.chain.bodies[n].points[point]

    def cell(letter: str, kind: str) -> Cell:
        return Cell(kind, lambda s: motion_at(s, letter, n, s[f"#turn{n}"] * local))

    for letter, kind in zip("Rva", ("length", "velocity", "acceleration"), strict=True):
        yield point_cell(letter, point), cell(letter, kind)


def _accelerations(sheet: Sheet, state: State) -> dict[int, tuple[Array, Array]]:
    """The loop equations differentiated twice, with the sheet's centripetal and Coriolis terms."""
    known = _drive_only(state.chain) * sheet["input_acceleration"][:, None]
    for row, action in enumerate(actions(sheet, state, "#arm")):
        if not action.is_couple:
            assert action.joint is not None
            term = sheet[f"#spin{action.link}"] * action.arm - sheet[f"#spin{action.by}"] * action.by_arm
            coriolis = 0 if action.joint.kind == "pin" else sheet[f"coriolis{action.joint.tag}"]
            size = abs(sheet[f"#spin{action.link}"] * action.arm) + abs(
                sheet[f"#spin{action.by}"] * action.by_arm
            )
            known[:, row] += (
                dot(action.force, term + coriolis) + TERMS * size * sheet.jitter(action.name, 1)[:, 0]
            )
    return _by_link(state.chain, solve(sheet["#matrix"], known))


def _drive_only(chain: Chain) -> np.ndarray:
    return np.eye(3 * len(chain.moving))[-1:]


def _by_link(chain: Chain, solution: np.ndarray) -> dict[int, tuple[Array, Array]]:
    """For each link, the part of a solution that belongs to its CG and the part for its angle."""
    rows = solution.reshape(len(solution), -1, 3).transpose(1, 2, 0)
    return {GROUND: (0j, 0.0)} | {n: (x + 1j * y, a) for n, (x, y, a) in zip(chain.moving, rows, strict=True)}
