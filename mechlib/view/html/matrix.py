"""The matrix equation of a force analysis, in symbols and in the numbers that the solver used."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mechlib.errors import MechlibError
from mechlib.problem.interface import check_solved, is_sweep, solution_of, typical_size
from mechlib.problem.result import Result
from mechlib.solver.chain import THETA, X
from mechlib.solver.dynamics import right_hand_side
from mechlib.solver.jacobian import equations, force_matrix
from mechlib.units.formatting import number
from mechlib.units.si import per_si, unit_label
from mechlib.view.html.equations import known_terms, legend, sum_html, symbolic_matrix
from mechlib.view.html.markup import Html, name_html, paragraph

_CELL = "padding:.2em .45em;text-align:center;white-space:nowrap;"
_LEFT, _RIGHT = "border-left:2px solid;", "border-right:2px solid;"
_SUMS = ("Σ<i>F</i><sub>x</sub>", "Σ<i>F</i><sub>y</sub>", "Σ<i>M</i>")


@dataclass(frozen=True, eq=False, repr=False)
class Matrix:
    """What `matrix` returns: the equation A x = b. It shows itself in symbols and then in numbers.

    Attributes
    ----------
    rows, unknowns : tuple of str
        The names of its rows and of its columns.
    A, x, b : numpy array
        Plain numbers, in the result's units.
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
        solution = solution_of(self._result)
        entries = [[sum_html(entry) for entry in row] for row in symbolic_matrix(solution)]
        known = [sum_html(known_terms(solution, equation)) for equation in equations(solution.chain)]
        return self._laid_out(entries, known, legend(solution))

    @property
    def numbers(self) -> Html:
        """The equation in numbers alone."""
        result = self._result
        length, force = typical_size(result, "length"), typical_size(result, "force")
        entries, known = [], []
        for row, (_, axis) in enumerate(equations(solution_of(result).chain)):
            typical = length if axis == THETA else 1.0
            entries.append([number(entry, 4, typical) for entry in self.A[row]])
            known.append(number(self.b[row], 5, typical * force))
        units = [unit_label(kind, result.units) for kind in ("length", "force", "torque")]
        return self._laid_out(entries, known, "Lengths in {}, forces in {}, moments in {}.".format(*units))

    def _laid_out(self, entries: Sequence[Sequence[str]], known: Sequence[str], note: str) -> Html:
        names = [name_html(name) for name in self.unknowns]
        is_wide = len(names) > 9  # then the column of unknowns would push the right-hand side off the page
        if is_wide:
            note += " <b>x</b> is the column of the unknowns named along the top."
        blanks = [""] * (2 if is_wide else 4)
        lines = [_row([_cell(name, tag="th") for name in ["", *names, *blanks]], is_shaded=False)]
        for row, (link, axis) in enumerate(equations(solution_of(self._result).chain)):
            title = f"link {link}&ensp;{_SUMS[axis]}" if axis == X else _SUMS[axis]
            first, *inner, last = entries[row]
            cells = [_cell(title, "text-align:right;", "th"), _cell(first, _LEFT), *map(_cell, inner)]
            cells.append(_cell(last, _RIGHT))
            is_middle = row == len(names) // 2
            if is_wide:
                cells.append(_cell("<b>x</b> =" if is_middle else ""))
            else:
                cells.append(_cell("×" if is_middle else ""))
                cells.append(_cell(names[row], _LEFT + _RIGHT))
                cells.append(_cell("=" if is_middle else ""))
            cells.append(_cell(known[row], _LEFT + _RIGHT))
            lines.append(_row(cells, is_shaded=row // 3 % 2 == 0))  # every other link
        body = "\n".join(lines)
        table = f'<table style="border-collapse:collapse;table-layout:auto;margin:0">\n{body}\n</table>'
        return Html(f'<div style="overflow-x:auto">{table}</div>{paragraph(note)}', repr(self))

    def __repr__(self) -> str:
        return f"<Matrix: {len(self.rows)} equations in {', '.join(self.unknowns)}>"

    def _repr_html_(self) -> str:
        return self.symbols.html + self.numbers.html


def matrix(result: Result) -> Matrix:
    """The three equations of each moving link, as one matrix equation for the unknown forces.

    Parameters
    ----------
    result : Result
        From ``solve()``, at one position.

    Returns
    -------
    Matrix
        A notebook shows it in `symbols` and then in `numbers`. It also has the names of its `rows` and
        `unknowns`, and the plain arrays `A`, `x` and `b` in the result's units.

    Examples
    --------
    >>> import mechlib as ml
    >>> import numpy as np
    >>> equation = ml.matrix(ml.example("11-3a").solve())
    >>> x = np.linalg.solve(equation.A, equation.b)
    >>> print(equation.unknowns[-1], round(x[-1], 3))
    T12 98.698
    """
    check_solved(result)
    if is_sweep(result):
        raise MechlibError("the matrix is for one position: use problem.solve(at=...) with a single value.")
    a, x, b = numeric_equation(result)
    solution = solution_of(result)
    rows = tuple(f"{('Fx', 'Fy', 'M')[axis]}{link}" for link, axis in equations(solution.chain))
    return Matrix(rows, tuple(action.name for action in solution.forces.unknowns), a[0], x[0], b[0], result)


def numeric_equation(result: Result) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A, x and b in the result's units, each with the input positions as its first axis."""
    solution = solution_of(result)
    chain, forces, count = solution.chain, solution.forces, len(solution.motion.position)
    a = force_matrix(chain, forces.unknowns, count)
    for column, friction in forces.friction.items():
        a[..., column] += force_matrix(chain, [friction], count)[..., 0]
    known = right_hand_side(chain, solution.motion, forces.applied)
    b = np.stack([np.broadcast_to(known[equation], count) for equation in equations(chain)], axis=1)
    x = np.stack([np.broadcast_to(size, count) for size in forces.sizes], axis=1)

    force, torque = per_si("force", result.units), per_si("torque", result.units)
    per_row = np.array([torque if axis == THETA else force for _, axis in equations(chain)])
    per_column = np.array([torque if action.is_couple else force for action in forces.unknowns])
    return a * per_row[:, None] / per_column, x * per_column, b * per_row


def _cell(content: str, style: str = "", tag: str = "td") -> str:
    faint = "opacity:.35;" if content == "0" else ""
    return f'<{tag} style="{_CELL}{faint}{style}">{content.replace("-", "−")}</{tag}>'


def _row(cells: Sequence[str], is_shaded: bool) -> str:
    return f'<tr style="background:{"#8882" if is_shaded else "none"}">{"".join(cells)}</tr>'
