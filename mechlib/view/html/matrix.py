"""The matrix equation of a force analysis, in symbols and in numbers.

The numbers are the ones the solver used. The symbols are read off the same joints and loads.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mechlib.errors import MechlibError
from mechlib.problem.names import State
from mechlib.problem.result import Result, check_solved
from mechlib.solver.chain import GROUND
from mechlib.solver.dynamics import known_side
from mechlib.solver.jacobian import Action, Equation, dense, equations
from mechlib.units.formatting import number
from mechlib.units.quantities import from_si, unit_label
from mechlib.view.html.markup import Html
from mechlib.view.html.tables import noise_floor
from mechlib.view.notation import html, symbol

Term = tuple[int, str]
"""A sign, and a product of symbols as HTML: empty for 1."""


@dataclass(frozen=True, eq=False, repr=False)
class Matrix:
    """The equation A x = b. It shows itself in symbols and then in numbers.

    `rows` and `unknowns` name its rows and columns. A, x and b are plain arrays in the result's units.
    """

    rows: tuple[str, ...]
    unknowns: tuple[str, ...]
    A: np.ndarray
    x: np.ndarray
    b: np.ndarray
    _result: Result

    @property
    def symbols(self) -> Html:
        """The equation in symbols alone."""
        state = self._result._state
        cells = [[_sum(terms) for terms in row] for row in _symbolic_matrix(state)]
        known = [_sum(_known_terms(state, equation)) for equation in equations(state.chain)]
        return self._shown(cells, known, _legend(state))

    @property
    def numbers(self) -> Html:
        """The equation in numbers alone."""
        result = self._result
        size, force = noise_floor(result, "length"), noise_floor(result, "force")
        scales = [(1.0, 1.0, size)[axis] for _, axis in equations(result._state.chain)]
        cells = [[number(a, 4, s) for a in row] for row, s in zip(self.A, scales, strict=True)]
        known = [number(b, 5, s * force) for b, s in zip(self.b, scales, strict=True)]
        units = [unit_label(kind, result.units) for kind in ("length", "force", "torque")]
        return self._shown(cells, known, "Lengths in {}, forces in {}, moments in {}.".format(*units))

    def _shown(self, cells: Sequence[Sequence[str]], known: Sequence[str], note: str) -> Html:
        def cell(content: str, style: str = "", tag: str = "td") -> str:
            faint = "opacity:.35;" * (content == "0")
            return f'<{tag} style="{_CELL}{faint}{style}">{content.replace("-", "−")}</{tag}>'

        names = [html(symbol(name)) for name in self.unknowns]
        wide = len(names) > 9  # then the column of unknowns would push the right-hand side off the page
        note += " <b>x</b> is the column of the unknowns named along the top." * wide
        lines = ["".join(cell(name, tag="th") for name in ["", *names, *[""] * (2 if wide else 4)])]
        left, right = "border-left:2px solid;", "border-right:2px solid;"
        for row, (link, axis) in enumerate(equations(self._result._state.chain)):
            edges = [left] + [""] * (len(names) - 2) + [right]
            middle = row == len(names) // 2
            lines.append(
                cell(f"link {link}&ensp;" * (axis == 0) + _SUMS[axis], "text-align:right;", "th")
                + "".join(map(cell, cells[row], edges))
                + ("" if wide else cell("×" * middle) + cell(names[row], left + right))
                + cell(("<b>x</b> " * wide + "=") * middle)
                + cell(known[row], left + right)
            )
        shades = ["none", *("none" if row // 3 % 2 else "#8882" for row in range(len(names)))]
        body = "\n".join(
            f'<tr style="background:{s}">{line}</tr>' for s, line in zip(shades, lines, strict=True)
        )
        grid = f'<table style="border-collapse:collapse;table-layout:auto;margin:0">\n{body}\n</table>'
        return Html(f'<div style="overflow-x:auto">{grid}</div><p>{note}</p>', repr(self))

    def __repr__(self) -> str:
        return f"<Matrix: {len(self.rows)} equations in {', '.join(self.unknowns)}>"

    def _repr_html_(self) -> str:
        return self.symbols.html + self.numbers.html


_CELL = "padding:.2em .45em;text-align:center;white-space:nowrap;"
_SUMS = ("Σ<i>F</i><sub>x</sub>", "Σ<i>F</i><sub>y</sub>", "Σ<i>M</i>")


def matrix(result: Result) -> Matrix:
    """The three equations of each moving link, as one matrix equation for the unknown forces."""
    check_solved(result)
    if result._shape:
        raise MechlibError("the matrix is for one position: use problem.solve(at=...) with a single value.")
    a, x, b = numeric(result)
    state = result._state
    rows = tuple(f"{('Fx', 'Fy', 'M')[axis]}{link}" for link, axis in equations(state.chain))
    return Matrix(rows, tuple(action.name for action in state.forces.unknowns), a[0], x[0], b[0], result)


def numeric(result: Result) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A, x and b in the result's units, each with the input positions as its first axis."""
    state = result._state
    chain, forces, count = state.chain, state.forces, len(state.motion.position)
    a = dense(chain, list(forces.unknowns), count)
    for column, friction in forces.friction.items():
        a[..., column] += dense(chain, [friction], count)[..., 0]
    known = known_side(chain, state.motion, forces.applied)
    b = np.stack([np.broadcast_to(known[equation], count) for equation in equations(chain)], axis=1)
    x = np.stack([np.broadcast_to(size, count) for size in forces.sizes], axis=1)
    force, torque = (from_si(1.0, kind, result.units).magnitude for kind in ("force", "torque"))
    per_row = np.array([(force, force, torque)[axis] for _, axis in equations(chain)])
    per_column = np.array([torque if action.is_couple else force for action in forces.unknowns])
    return a * per_row[:, None] / per_column, x * per_column, b * per_row


def written_out(result: Result, link: int) -> list[str]:
    """The three equations of one link in symbols, as HTML."""
    state = result._state
    names = [html(symbol(action.name)) for action in state.forces.unknowns]
    lines = []
    for equation, row in zip(equations(state.chain), _symbolic_matrix(state), strict=True):
        if equation[0] == link:
            terms = [
                (cell[0][0], f"{cell[0][1]} {name}".strip())
                if len(cell) == 1
                else (1, f"({_sum(cell)}) {name}")
                for cell, name in zip(row, names, strict=True)
                if cell
            ]
            lines.append(f"{_sum(terms)} = {_sum(_known_terms(state, equation))}")
    return lines


def _symbolic_matrix(state: State) -> list[list[list[Term]]]:
    columns = [_column(state, k, action) for k, action in enumerate(state.forces.unknowns)]
    return [[column.get(equation, []) for column in columns] for equation in equations(state.chain)]


def _column(state: State, k: int, action: Action) -> dict[Equation, list[Term]]:
    column: dict[Equation, list[Term]] = {}
    for link, sign in ((action.link, 1), (action.by, -1)):
        if link is None or link == GROUND:
            continue
        if action.is_couple:
            column[link, 2] = [(sign, "")]
            continue
        x, y = ([(sign * s, factor) for s, factor in part] for part in _direction(state, k, action))
        column[link, 0], column[link, 1] = x, y
        arm = action.arm if link == action.link else action.by_arm
        on_guide = action.joint is not None and action.joint.kind != "pin" and link == action.joint.i
        if on_guide or np.any(arm):
            name = "R" + (action.joint.tag_on(link) if action.joint else "e")
            column[link, 2] = _moment(name, x, y)
    return column


def _direction(state: State, k: int, action: Action) -> tuple[list[Term], list[Term]]:
    """The x and y parts of a unit unknown. A slider's include its friction."""
    joint = action.joint
    if joint is None:
        return [(1, "cos <i>φ</i><sub>e</sub>")], [(1, "sin <i>φ</i><sub>e</sub>")]
    if joint.kind == "pin":
        return ([(1, "")], []) if action.force == 1 else ([], [(1, "")])
    angle = html(("φ", joint.tag))
    cos, sin = [(1, f"cos {angle}")], [(1, f"sin {angle}")]
    if _is_square(action):
        cos, sin = (
            [(round(part), "")] if round(part) else [] for part in (joint.along.real, joint.along.imag)
        )
    if action.name[0] == "P":
        return cos, sin
    x, y = [(-sign, factor) for sign, factor in sin], cos
    if k in state.forces.friction:
        mu = html(("c", joint.tag))
        x, y = (
            normal + [(s, f"{mu} {f}".strip()) for s, f in along] for normal, along in ((x, cos), (y, sin))
        )
    return x, y


def _is_square(action: Action) -> bool:
    """Whether a slide lies along the x or y axis of the ground."""
    assert action.joint is not None
    return action.joint.i == GROUND and abs(action.joint.along.real * action.joint.along.imag) < 1e-12


def _moment(arm: str, x: Sequence[Term], y: Sequence[Term]) -> list[Term]:
    """R × F = Rx Fy − Ry Fx."""
    along_x, along_y = html(symbol(arm + "x")), html(symbol(arm + "y"))
    return [(s, f"{along_x} {f}".strip()) for s, f in y] + [(-s, f"{along_y} {f}".strip()) for s, f in x]


def _known_terms(state: State, equation: Equation) -> list[Term]:
    link, axis = equation
    body, terms = state.chain.bodies[link], []
    if body.inertia if axis == 2 else body.mass:
        pair = (f"IG{link}", f"alpha{link}") if axis == 2 else (f"m{link}", f"aG{link}{'xy'[axis]}")
        terms.append((1, " ".join(html(symbol(name)) for name in pair)))
    for action in (action for action in state.forces.applied if action.link == link):
        if action.is_couple:
            terms += [(-1, html(symbol(action.name)))] * (axis == 2)
            continue
        x, y = ([(-1, html(symbol(action.name + part)))] for part in "xy")
        if action.name[0] == "W":
            gravity = state.loading.gravity
            terms += (x * bool(gravity.real), y * bool(gravity.imag), [])[axis]
        else:
            terms += (x, y, _moment("R" + action.name[1:], x, y))[axis]
    return terms


def _sum(terms: Sequence[Term]) -> str:
    found = "".join(f" {'+' if sign > 0 else '−'} {factor or 1}" for sign, factor in terms)
    return (found[3:] if found[1] == "+" else "−" + found[3:]) if found else "0"


def _legend(state: State) -> str:
    notes = ["Moments are about each link's CG, and each <i>R</i> runs from that CG to where the force acts."]
    if any(state.chain.bodies[link].mass == 0 for link in state.chain.moving):
        notes.append("A massless link with no CG uses the middle of its points.")
    for k, action in enumerate(state.forces.unknowns):
        joint, name = action.joint, html(symbol(action.name))
        if joint is None:
            notes.append(f"The effort {name} points at the angle {html(('φ', 'e'))}.")
        elif action.name[0] == "N":
            slope = "" if _is_square(action) else f", whose angle is {html(('φ', joint.tag))}"
            notes.append(f"{name} is the normal force, positive 90° counter-clockwise from the slide{slope}.")
        if joint and k in state.forces.friction:
            notes.append(
                f"Its friction is {html(('c', joint.tag))} {name} along the slide, with "
                f"{html(('c', joint.tag))} = ±<i>μ</i> signed so that it opposes the sliding."
            )
    return " ".join(notes)
