"""The second half of a linkage's worked solution: from its free bodies to the check of its answers."""

from mechlib.analysis.virtual_work import virtual_work
from mechlib.homework.solution.blocks import Blocks
from mechlib.problem.interface import force_names, kind_of, solution_of, typical_size
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND
from mechlib.units.formatting import number
from mechlib.units.si import unit_label
from mechlib.view.figures.free_bodies import free_bodies
from mechlib.view.html.equations import written_out
from mechlib.view.html.markup import grid, name_html, paragraph, typeset
from mechlib.view.html.matrix import matrix
from mechlib.view.html.tables import table
from mechlib.view.html.virtual_work import virtual_work_html


def free_body_section(result: Result) -> Blocks:
    yield free_bodies(result, symbols=True, title="")
    yield paragraph(
        f"Each link has Σ<i>F</i> = <i>m</i> {typeset('a', 'G')} and "
        f"Σ<i>M</i> = {typeset('I', 'G')} <i>α</i> about its CG, "
        f"with {typeset('F', 'ji')} = −{typeset('F', 'ij')} and the known terms on the right."
    )
    for link in solution_of(result).chain.moving:
        yield grid("", [], [[f"<b>link&nbsp;{link}</b>", "<br>".join(written_out(result, link))]], (0, 1))


def matrix_section(result: Result) -> Blocks:
    equation = matrix(result)
    count = len(equation.rows)
    slanting = [joint for joint in solution_of(result).chain.slides if joint.i != GROUND or joint.along.imag]
    is_wide = count > 9 or any(joint.friction for joint in slanting)  # such friction makes long entries
    classes, columns_on_paper = ("matrix wide", 16) if is_wide else ("matrix", 12)
    fit = min(1.0, columns_on_paper / (count + 5))
    both = equation.symbols.html + equation.numbers.html
    yield f'<div class="{classes}" style="--fit:{fit:.2f}">{both}</div>'


def answer_section(result: Result) -> Blocks:
    *forces, drive = force_names(result)
    normals = [f"N{joint.tag}" for joint in solution_of(result).chain.slides]
    yield table(result, *forces, *normals, drive).html
    yield free_bodies(result, title="")


def shaking_section(result: Result) -> Blocks:
    solution = solution_of(result)
    chain = solution.chain
    forces = [action.name for action in solution.forces.on_link(chain, GROUND) if action.symbol == "F"]
    terms = [name_html(name) for name in forces]
    is_grounded = chain.drive.joins(GROUND)
    if is_grounded and not chain.rotary and not solution.loading.effort:
        terms.append("the reaction of the drive")
    about = "the input's pivot" if chain.rotary and is_grounded else "the origin"
    if "Ts" in result:
        about += f", with the reaction {typeset('T', 's')} of the drive"
    yield paragraph(
        f"The shaking force is all that the linkage exerts on the ground: {typeset('F', 's')} = "
        f"{' + '.join(terms)}. {typeset('M', 's')} is the moment of all this about {about}."
    )
    yield table(result, *forces, *(name for name in ("Fs", "Ts", "Ms") if name in result)).html


def virtual_work_section(result: Result) -> Blocks:
    work, kind = virtual_work(result), kind_of(result, "drive")
    yield paragraph(
        "The power of the drive, the loads and the inertia terms adds up to zero, with no joint forces."
    )
    yield virtual_work_html(work)
    typical, unit = typical_size(result, kind), unit_label(kind, result.units)
    by_work, by_matrix = work.drive.magnitude, result["drive"].magnitude
    if abs(by_work - by_matrix) <= 1e-7 * max(typical, abs(by_work)):
        verdict = "They agree."
    else:
        verdict = "They differ, as the tabulated motion is rounded or is not consistent."
    yield paragraph(
        f"Virtual work gives {number(by_work, scale=typical)} {unit}, and the matrix "
        f"{number(by_matrix, scale=typical)} {unit}. <b>{verdict}</b>"
    )
