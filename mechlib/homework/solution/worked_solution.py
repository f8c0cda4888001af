"""A worked solution, in the order a marker expects, for a notebook and as one page that prints."""

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import groupby

from matplotlib.figure import Figure

from mechlib.analysis.rotors import Rotor
from mechlib.errors import MechlibError, quote
from mechlib.homework.solution.blocks import Block
from mechlib.homework.solution.force_sections import (
    answer_section,
    free_body_section,
    matrix_section,
    shaking_section,
    virtual_work_section,
)
from mechlib.homework.solution.motion_sections import (
    cg_acceleration_section,
    data_section,
    kinematics_section,
    mass_section,
    position_vector_section,
)
from mechlib.homework.solution.rotor_sections import rotor_sections
from mechlib.io.files import File, as_path, write
from mechlib.problem.interface import is_sweep, solved_at
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.units.quantities import Given
from mechlib.view.figures.page import image_html
from mechlib.view.html.markup import safe

_STYLE = """
@page { margin: 16mm 14mm; @bottom-center { content: counter(page); font: 9pt sans-serif } }
@page wide { size: landscape }
body { font: 10pt/1.35 system-ui, sans-serif; color: #111; background: #fff; max-width: 60em; margin: auto }
h1 { font-size: 17pt }
h3 { font-size: 12.5pt; border-bottom: 1px solid #999; margin: 1.3em 0 .5em; break-after: avoid }
table { border-collapse: collapse; font-size: 9pt; font-variant-numeric: tabular-nums }
thead { border-bottom: 1px solid #999 }
img { display: block; max-width: 100%; margin: .5em auto }
table, img, li, p { break-inside: avoid }
p:has(+ div, + img, + ul) { break-after: avoid }
@media screen { body { padding: 1em } }
@media print {
  body { max-width: none; print-color-adjust: exact }
  div { overflow: visible !important }
  img { zoom: .8; max-height: 240mm; object-fit: contain }
  td, th { padding-block: .12em !important }
  .matrix table { zoom: var(--fit) }
  section:has(.wide) { page: wide }
}
"""


_LINKAGE_SECTIONS = {
    "Data and assumptions": data_section,
    "Kinematics": kinematics_section,
    "Mass properties": mass_section,
    "Position vectors": position_vector_section,
    "Accelerations of the CGs": cg_acceleration_section,
    "Free bodies": free_body_section,
    "The matrix equation": matrix_section,
    "Answers": answer_section,
    "Shaking force": shaking_section,
    "Check by virtual work": virtual_work_section,
}


@dataclass(frozen=True, eq=False, repr=False)
class WorkedSolution:
    """What `worked_solution` returns. It shows itself in a notebook.

    Attributes
    ----------
    title : str
        The heading of its page.
    """

    title: str
    _sections: dict[str, list[Block]]

    def save(self, file: File) -> None:
        """Write the solution as one web page, which needs no network and prints from any browser.

        Parameters
        ----------
        file : str or path
            A name that ends in .html.

        Examples
        --------
        >>> import mechlib as ml
        >>> ml.worked_solution(ml.example("12-1a")).save("solution.html")
        >>> with open("solution.html", encoding="utf-8") as file:
        ...     print(file.readline().strip())
        <!doctype html>
        """
        if as_path(file).suffix.lower() not in (".html", ".htm"):
            raise MechlibError(
                f"{quote(str(file))} should end in .html; for a PDF, print that from a browser."
            )
        body = "\n".join(f"<section>{''.join(map(_html, blocks))}</section>" for blocks in self._numbered())
        write(
            file,
            '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<title>{escape(self.title)}</title><style>{_STYLE}</style></head>\n"
            f"<body><h1>{escape(self.title)}</h1>\n{body}\n</body></html>\n",
        )

    def _numbered(self) -> Iterator[list[Block]]:
        for count, (heading, blocks) in enumerate(self._sections.items(), 1):
            yield [f"<h3>{count}. {heading}</h3>", *blocks]

    def __repr__(self) -> str:
        return f"<Solution: {self.title}>"

    def _ipython_display_(self) -> None:
        """Text and pictures go out apart, so that the text is the same on every machine."""
        from IPython.display import display

        blocks = [f"<h2>{safe(self.title)}</h2>", *(block for part in self._numbered() for block in part)]
        for is_text, run in groupby(blocks, key=lambda block: isinstance(block, str)):
            if is_text:
                display({"text/html": "".join(map(str, run)), "text/plain": repr(self)}, raw=True)
            else:
                display(*run)


def worked_solution(problem: Problem | Result | Rotor, *, at: Given = None) -> WorkedSolution:
    """Every step of a solution, from the data to a check of the answers.

    Parameters
    ----------
    problem : Problem, Result or Rotor
        A result must be for one position.
    at : angle or length, optional
        The input position at which a Problem is solved. Left out, it is the problem's own.

    Returns
    -------
    WorkedSolution
        A notebook shows it, and ``save(file)`` writes it as a page that prints.

    Examples
    --------
    >>> import mechlib as ml
    >>> ml.worked_solution(ml.example("11-3a").replace(title="An engine"), at="60 deg")
    <Solution: An engine>
    """
    result = solved_at(problem, at)
    if isinstance(problem, Rotor):
        return WorkedSolution(problem.title or "Rotor", rotor_sections(problem))
    if not isinstance(result, Result):
        raise MechlibError(f"worked_solution() takes a problem, a result or a rotor, not {quote(problem)}.")
    if is_sweep(result):
        raise MechlibError("a worked solution is for one input position: give at= a single value.")
    sections = {heading: list(blocks(result)) for heading, blocks in _LINKAGE_SECTIONS.items()}
    return WorkedSolution(result.problem.title or "Linkage", sections)


def _html(block: Block) -> str:
    return image_html(block) if isinstance(block, Figure) else block
