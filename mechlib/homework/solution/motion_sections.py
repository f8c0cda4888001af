"""The first half of a linkage's worked solution: from its data to the accelerations of its CGs."""

from collections.abc import Sequence

import numpy as np

from mechlib.homework.attachments import attachments
from mechlib.homework.checker.by_hand.motion import cg_acceleration_terms
from mechlib.homework.checker.linkage.replay import LinkageReplay
from mechlib.homework.checker.replay import FAULTLESS
from mechlib.homework.solution.blocks import Blocks, column_headings, named_numbers, numbers
from mechlib.homework.solution.loops import Leg, vector_loops
from mechlib.model.shapes import Solid, solids_of
from mechlib.problem.interface import si_value, solution_of
from mechlib.problem.names import arm_name
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Body, Chain
from mechlib.units.formatting import si_text, text
from mechlib.units.si import G, from_si, to_si, unit_label
from mechlib.view.figures.draw import draw
from mechlib.view.figures.vector_polygons import polygons
from mechlib.view.html.markup import bullets, grid, paragraph, safe, side_by_side, typeset
from mechlib.view.html.problems import problem_html
from mechlib.view.html.tables import table

_INERTIAS = {
    "bar": "= <i>m</i>(<i>L</i>² + <i>w</i>²)/12",
    "rod": "= <i>m</i>(<i>L</i>² + 3<i>r</i>²)/12",
    "disc": "= <i>m</i>(<i>r</i>² + <i>r</i><sub>bore</sub>²)/2",
    "plate": "is summed over its triangles",
    "point_mass": "is as given",
}


def data_section(result: Result) -> Blocks:
    solution = solution_of(result)
    yield problem_html(result.problem.replace(title=""))
    yield draw(result, "dimensions", title="")
    has_friction = any(joint.friction for joint in solution.chain.joints)
    friction = "Sliders have Coulomb friction; pins have none." if has_friction else "No joint has friction."
    mass, length, force = (unit_label(kind, result.units) for kind in ("mass", "length", "force"))
    yield bullets(
        [
            f"The linkage is solved with its input at {text(result['input'])}, in the assembly drawn.",
            f"The links are rigid and move in one plane. {friction}",
            f"Gravity is {'included' if solution.loading.gravity else 'left out'}.",
            "Link 1 is the ground. Angles and torques are positive counter-clockwise, and "
            f"{typeset('F', 'ij')} is the force of link <i>i</i> on link <i>j</i>.",
            f"Lengths are in {length}, masses in {mass} and forces in {force}.",
        ]
    )


def kinematics_section(result: Result) -> Blocks:
    solution = solution_of(result)
    chain = solution.chain
    yield draw(result, "angles", title="")
    loops = vector_loops(chain)
    if loops:
        yield _loop_method(chain)
    for count, legs in enumerate(loops, 1):
        yield _loop_table(result, count, legs)

    kinds = {"<i>θ</i>": "angle", "<i>ω</i>": "angular velocity", "<i>α</i>": "angular acceleration"}
    rows = []
    for link in chain.moving:
        names = f"theta{link}", f"omega{link}", f"alpha{link}"
        rows.append([str(link), *(named_numbers(result, name) for name in names)])
    tables = [grid("Links", ["link", *column_headings(result, kinds)], rows)]
    of_slides = []
    for joint in chain.slides:
        of_slides += [f"s{joint.tag}", f"sdot{joint.tag}", f"sddot{joint.tag}"]
        if joint.i != GROUND:
            of_slides.append(f"coriolis{joint.tag}")
    if of_slides:
        tables.append(table(result, *of_slides, title="Slides").html)
    yield side_by_side(tables)
    if solution.motion.speed and loops:
        yield polygons(result, title="")


def _loop_method(chain: Chain) -> str:
    sentences = [
        "Round a loop, the vectors <i>R</i> add up to zero, and so do their derivatives: "
        "<i>v</i> = <i>ω</i> × <i>R</i> and <i>a</i> = <i>α</i> × <i>R</i> − <i>ω</i>²<i>R</i>."
    ]
    if chain.slides:
        sentences.append(
            "One that ends on a slide also has the slip <i>ṡ</i> in <i>v</i>, and <i>s̈</i> and the "
            "Coriolis term 2<i>ω</i> × <i>ṡ</i> in <i>a</i>."
        )
    sentences.append("The three sums give the positions, the velocities and the accelerations in turn.")
    return paragraph(" ".join(sentences))


def _loop_table(result: Result, count: int, legs: Sequence[Leg]) -> str:
    kinds = {"R": "length", "v": "velocity", "a": "acceleration"}
    rows = []
    for leg in legs:
        row = [f"{safe(leg.start)} to {safe(leg.end)}", str(leg.link)]
        for letter, kind in kinds.items():
            relative = si_value(result, letter + leg.end) - si_value(result, letter + leg.start)
            row.append(numbers(result, relative, kind))
        rows.append(row)
    header = column_headings(result, {f"<i>{letter}</i>": kind for letter, kind in kinds.items()})
    return grid(f"Loop {count}", ["vector", "link", *header], rows)


def mass_section(result: Result) -> Blocks:
    chain = solution_of(result).chain
    rows = []
    for link in chain.moving:
        body, solids = chain.bodies[link], solids_of(result.problem.links[link].shape)
        for solid in solids:
            rows.append([str(link), _described(result, solid), *_mass_cells(result, solid)])
        if len(solids) > 1:
            together = "all, with <i>I</i> = Σ(<i>I</i> + <i>m d</i>²)"
            rows.append([str(link), together, *_mass_cells(result, body)])
        elif not solids and (body.mass or body.inertia):
            rows.append([str(link), "given", *_mass_cells(result, body)])
    if rows:
        g = si_text(G, "acceleration", result.units)
        yield paragraph(
            f"A weight gives the mass <i>m</i> = <i>W</i>/<i>g</i>, with <i>g</i> = {g}, and a radius of "
            f"gyration the inertia {typeset('I', 'G')} = <i>m k</i>². Each CG is in its link's own frame."
        )
    kinds = {
        "<i>W</i>": "force",
        "<i>m</i>": "mass",
        "CG": "length",
        "<i>k</i>": "length",
        typeset("I", "G"): "inertia",
    }
    yield grid("", ["link", "", *column_headings(result, kinds)], rows, (0, 1))
    if massless := [str(link) for link in chain.moving if link not in chain.with_mass]:
        noun = "links" if len(massless) > 1 else "link"
        yield paragraph(f"Without mass: {noun} {', '.join(massless)}.")


def _mass_cells(result: Result, part: Solid | Body) -> list[str]:
    return [
        numbers(result, G * part.mass, "force"),
        numbers(result, part.mass, "mass"),
        numbers(result, part.cg, "length"),
        numbers(result, (part.inertia / part.mass) ** 0.5, "length") if part.mass else "",
        numbers(result, part.inertia, "inertia"),
    ]


def _described(result: Result, solid: Solid) -> str:
    given = dict(solid.arguments)
    if "density" in given:
        given["density"] = from_si(to_si(given["density"]), "density", result.units)
    keys = ("length", "overhang", "width", "diameter", "bore", "thickness", "density")
    sizes = [f"{key} {text(given[key])}" for key in keys if given.get(key)]
    formula = "includes its round ends" if given.get("ends") == "round" else _INERTIAS[solid.kind]
    return f"{', '.join([solid.kind.replace('_', ' '), *sizes])}<br><i>I</i> {formula}"


def position_vector_section(result: Result) -> Blocks:
    solution = solution_of(result)
    names = []
    for link in solution.chain.moving:
        acting = solution.forces.on_link(solution.chain, link)
        names += [arm_name(action.name) for action in acting if action.symbol == "F"]
    yield paragraph(
        f"{typeset('R', 'ij')} runs from the CG of link <i>j</i> to where link <i>i</i> acts on it, in the "
        "fixed axes. A link with no CG uses the middle of its points."
    )
    yield table(result, *dict.fromkeys(names)).html


def cg_acceleration_section(result: Result) -> Blocks:
    solution = solution_of(result)
    chain, sheet = solution.chain, LinkageReplay(result).sheet(FAULTLESS)
    rows = []
    for link, joint in sorted(attachments(chain).items()):
        terms = [numbers(result, sheet[cell], "acceleration") for cell in cg_acceleration_terms(link)]
        rows.append([str(link), safe(joint.point), *terms, f"<b>{named_numbers(result, f'aG{link}')}</b>"])
    of_cg, of_joint = typeset("a", "G"), typeset("a", "J")
    tangential, centripetal = "<i>α</i> × <i>r</i>", "<i>ω</i>²<i>r</i>"
    yield paragraph(
        f"{of_cg} = {of_joint} + {tangential} − {centripetal}, where <i>r</i> runs from a joint J of the "
        f"link to its CG. All are in {unit_label('acceleration', result.units)}."
    )
    yield grid("", ["link", "J", of_joint, tangential, f"−{centripetal}", of_cg], rows, (0, 1))

    inertia = [f"{name}{link}" for link in chain.moving for name in ("Fi", "Ti")]
    known = [name for name in inertia if np.any(si_value(result, name))]
    known += [action.name for action in solution.forces.applied]
    if known:
        yield paragraph(
            f"The known terms are the inertia forces {typeset('F', 'i')} = −<i>m</i> {of_cg}, the inertia "
            f"torques {typeset('T', 'i')} = −{typeset('I', 'G')} <i>α</i>, and the loads:"
        )
        yield table(result, *known).html
