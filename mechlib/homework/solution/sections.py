"""The sections of a worked solution. They show the solver's own values, with the steps between them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from mechlib.analysis.rotors import Rotor
from mechlib.analysis.virtual_work import virtual_work
from mechlib.homework.checker.by_hand.motion import attachments
from mechlib.homework.checker.replay import Theories, Theory
from mechlib.model.shapes import Solid
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Body, Chain, Joint
from mechlib.units.formatting import number, si_text, text
from mechlib.units.quantities import Array, G, from_si, to_si, unit_label
from mechlib.view.figures.draw import draw
from mechlib.view.figures.free_bodies import free_bodies
from mechlib.view.figures.vector_polygons import polygons
from mechlib.view.html.balancing import balance_html, rotor_html
from mechlib.view.html.markup import grid, side_by_side
from mechlib.view.html.matrix import matrix, written_out
from mechlib.view.html.problems import problem_html, virtual_work_html
from mechlib.view.html.tables import force_names, noise_floor, table
from mechlib.view.notation import html, safe, symbol

Block = str | Figure
Blocks = Iterator[Block]

_INERTIAS = {
    "bar": "= <i>m</i>(<i>L</i>² + <i>w</i>²)/12",
    "rod": "= <i>m</i>(<i>L</i>² + 3<i>r</i>²)/12",
    "disc": "= <i>m</i>(<i>r</i>² + <i>r</i><sub>bore</sub>²)/2",
    "plate": "is summed over its triangles",
    "point_mass": "is as given",
}


def linkage_sections(result: Result) -> dict[str, list[Block]]:
    sections = {
        "Data and assumptions": _data,
        "Kinematics": _kinematics,
        "Mass properties": _mass_properties,
        "Position vectors": _position_vectors,
        "Accelerations of the CGs": _cg_accelerations,
        "Free bodies": _free_bodies,
        "The matrix equation": _matrix,
        "Answers": _answers,
        "Shaking force": _shaking,
        "Check by virtual work": _virtual_work,
    }
    return {heading: list(blocks(result)) for heading, blocks in sections.items()}


def rotor_sections(rotor: Rotor) -> dict[str, list[Block]]:
    rotor = replace(rotor, title="")
    balance = rotor.solve()
    assumed = ["The rotor is rigid and turns at a steady speed.", "Angles are measured on the rotor."]
    method = "Σ<i>mR</i> = 0, with the corrections in the sum."
    if len(rotor.planes) == 2:
        method = f"With <i>z</i> from plane A, Σ<i>mRz</i> = 0 gives the correction in B; then {method}"
    radius = max(abs(complex(*mass.at.m_as("m"))) for mass in rotor.masses) or 1.0
    left = balance.fitted(f"{radius} m").solve()
    check = "With the corrections fitted as masses, the sums come to:"
    return {
        "Data and assumptions": [rotor_html(rotor), _bullets(assumed)],
        "Unbalance and corrections": [_p(method), balance_html(balance), draw(balance, title="")],
        "Check": [_p(check), table({"ΣmR": left["mR"], "ΣmRz": left["mRz"]}).html],
    }


def _data(result: Result) -> Blocks:
    problem, chain = result.problem, result._state.chain
    yield problem_html(problem.replace(title=""))
    yield draw(result, ("dimensions",), title="")
    rubs = any(joint.friction for joint in chain.joints)
    mass, length, force = (unit_label(kind, result.units) for kind in ("mass", "length", "force"))
    yield _bullets(
        [
            f"The linkage is solved with its input at {text(result['input'])}, in the assembly drawn.",
            "The links are rigid and move in one plane. "
            + ("Sliders have Coulomb friction; pins have none." if rubs else "No joint has friction."),
            f"Gravity is {'left out' if not result._state.loading.gravity else 'included'}.",
            "Link 1 is the ground. Angles and torques are positive counter-clockwise, and "
            f"{html(('F', 'ij'))} is the force of link <i>i</i> on link <i>j</i>.",
            f"Lengths are in {length}, masses in {mass} and forces in {force}.",
        ]
    )


def _kinematics(result: Result) -> Blocks:
    chain = result._state.chain
    yield draw(result, ("angles",), title="")
    slides = [joint for joint in chain.joints if joint.kind != "pin"]
    loops = list(_loops(chain))
    if loops:
        yield _p(
            "Round a loop, the vectors <i>R</i> add up to zero, and so do their derivatives: "
            "<i>v</i> = <i>ω</i> × <i>R</i> and <i>a</i> = <i>α</i> × <i>R</i> − <i>ω</i>²<i>R</i>. "
            + "One that ends on a slide also has the slip <i>ṡ</i> in <i>v</i>, and <i>s̈</i> and the "
            "Coriolis term 2<i>ω</i> × <i>ṡ</i> in <i>a</i>. "
            * bool(slides)
            + "The three sums give the positions, the velocities and the accelerations in turn."
        )
    yield from (_loop(result, count, legs) for count, legs in enumerate(loops, 1))
    keys = ("theta", "omega", "alpha")
    rows = [[str(n), *(_value(result, f"{key}{n}") for key in keys)] for n in chain.moving]
    kinds = ("angle", "angular velocity", "angular acceleration")
    header = [_heading(result, f"<i>{letter}</i>", kind) for letter, kind in zip("θωα", kinds, strict=True)]
    names = [
        f"{key}{j.tag}" for j in slides for key in ("s", "sdot", "sddot", *["coriolis"] * (j.i != GROUND))
    ]
    tables = [table(result, *names, title="Slides").html] if names else []
    yield side_by_side([grid("Links", ["link", *header], rows), *tables])
    if result._state.motion.speed and loops:
        yield polygons(result, title="")


def _loops(chain: Chain) -> Iterator[list[tuple[int, Joint, Joint]]]:
    """Each loop as its links, each with the joints by which the loop enters and leaves it."""
    tree = attachments(chain)

    def to_ground(link: int) -> list[Joint]:
        return [] if link == GROUND else [tree[link], *to_ground(tree[link].i + tree[link].j - link)]

    for closing in (joint for joint in chain.joints if joint not in tree.values()):
        out, back = sorted(
            (to_ground(closing.i), to_ground(closing.j)), key=lambda path: (-len(path), [j.tag for j in path])
        )
        joints = [*(j for j in reversed(out) if j not in back), closing, *(j for j in back if j not in out)]
        pairs = zip(joints, joints[1:] + joints[:1], strict=True)
        shared = [(sorted({a.i, a.j} & {b.i, b.j}), a, b) for a, b in pairs]
        yield [(links[-1 if a is joints[0] else 0], a, b) for links, a, b in shared if a.point != b.point]


def _loop(result: Result, count: int, legs: Sequence[tuple[int, Joint, Joint]]) -> str:
    kinds = {"R": "length", "v": "velocity", "a": "acceleration"}
    rows = []
    for link, start, end in legs:
        parts = [result._si(k + end.point)[1] - result._si(k + start.point)[1] for k in kinds]
        cells = [_shown(result, part, kind) for part, kind in zip(parts, kinds.values(), strict=True)]
        rows.append([f"{safe(start.point)} to {safe(end.point)}", str(link), *cells])
    header = [_heading(result, f"<i>{letter}</i>", kind) for letter, kind in kinds.items()]
    return grid(f"Loop {count}", ["vector", "link", *header], rows)


def _mass_properties(result: Result) -> Blocks:
    chain, links = result._state.chain, result.problem.links
    columns = {"<i>W</i>": "force", "<i>m</i>": "mass", "CG": "length", "<i>k</i>": "length"}
    columns[html(("I", "G"))] = "inertia"
    rows = []
    for n in (n for n in chain.moving if chain.bodies[n].mass or chain.bodies[n].inertia):
        body, shape = chain.bodies[n], links[n].shape
        parts: list[tuple[str, Solid | Body]] = (
            [(_described(result, s), s) for s in shape._solids] if shape else []
        )
        whole = "all, with <i>I</i> = Σ(<i>I</i> + <i>m d</i>²)" if parts else "given"
        for words, part in parts if len(parts) == 1 else [*parts, (whole, body)]:
            gyration = (part.inertia / part.mass) ** 0.5 if part.mass else None
            values = zip(
                (G * part.mass, part.mass, part.cg, gyration, part.inertia), columns.values(), strict=True
            )
            rows.append(
                [str(n), words, *("" if v is None else _shown(result, v, kind) for v, kind in values)]
            )
    if rows:
        g = si_text(G, "acceleration", result.units)
        yield _p(
            f"A weight gives the mass <i>m</i> = <i>W</i>/<i>g</i>, with <i>g</i> = {g}, and a radius of "
            f"gyration the inertia {html(('I', 'G'))} = <i>m k</i>². Each CG is in its link's own frame."
        )
    yield grid("", ["link", "", *(_heading(result, *column) for column in columns.items())], rows, (0, 1))
    if massless := [str(n) for n in chain.moving if not chain.bodies[n].mass]:
        yield _p(f"Without mass: link{'s' * (len(massless) > 1)} {', '.join(massless)}.")


def _described(result: Result, solid: Solid) -> str:
    given = dict(solid.arguments)
    if "density" in given:
        given["density"] = from_si(to_si(given["density"]), "density", result.units)
    keys = ("length", "overhang", "width", "diameter", "bore", "thickness", "density")
    sizes = [f"{key} {text(given[key])}" for key in keys if given.get(key)]
    formula = "includes its round ends" if given.get("ends") == "round" else _INERTIAS[solid.kind]
    return f"{', '.join([solid.kind.replace('_', ' '), *sizes])}<br><i>I</i> {formula}"


def _position_vectors(result: Result) -> Blocks:
    state = result._state
    names = [
        "R" + action.name[1:]
        for link in state.chain.moving
        for action in state.forces.on_link(state.chain, link)
        if action.name[0] == "F"
    ]
    yield _p(
        f"{html(('R', 'ij'))} runs from the CG of link <i>j</i> to where link <i>i</i> acts on it, in the "
        "fixed axes. A link with no CG uses the middle of its points."
    )
    yield table(result, *dict.fromkeys(names)).html


def _cg_accelerations(result: Result) -> Blocks:
    chain, sheet = result._state.chain, Theories(result).sheet(Theory())
    rows = []
    for n, joint in sorted(attachments(chain).items()):
        parts = [
            _shown(result, sheet[f"#{p}{n}"], "acceleration")
            for p in ("anchora", "tangential", "centripetal")
        ]
        rows.append([str(n), safe(joint.point), *parts, f"<b>{_value(result, f'aG{n}')}</b>"])
    terms = [html(("a", "J")), "<i>α</i> × <i>r</i>", "−<i>ω</i>²<i>r</i>", html(("a", "G"))]
    yield _p(
        f"{terms[3]} = {terms[0]} + {terms[1]} − {terms[2][1:]}, where <i>r</i> runs from a joint J of the "
        f"link to its CG. All are in {unit_label('acceleration', result.units)}."
    )
    yield grid("", ["link", "J", *terms], rows, (0, 1))
    names = [f"{key}{n}" for n in chain.moving for key in ("Fi", "Ti") if np.any(result._si(f"{key}{n}")[1])]
    names += [action.name for action in result._state.forces.applied]
    if names:
        yield _p(
            f"The known terms are the inertia forces {html(('F', 'i'))} = −<i>m</i> {terms[3]}, the inertia "
            f"torques {html(('T', 'i'))} = −{html(('I', 'G'))} <i>α</i>, and the loads:"
        )
        yield table(result, *names).html


def _free_bodies(result: Result) -> Blocks:
    yield free_bodies(result, symbols=True, title="")
    yield _p(
        f"Each link has Σ<i>F</i> = <i>m</i> {html(('a', 'G'))} and Σ<i>M</i> = {html(('I', 'G'))} <i>α</i> "
        f"about its CG, with {html(('F', 'ji'))} = −{html(('F', 'ij'))} and the known terms on the right."
    )
    for link in result._state.chain.moving:
        yield grid("", [], [[f"<b>link&nbsp;{link}</b>", "<br>".join(written_out(result, link))]], (0, 1))


def _matrix(result: Result) -> Blocks:
    equation = matrix(result)
    count = len(equation.rows)
    slanting = (j for j in result._state.chain.joints if j.i != GROUND or j.along.imag)
    is_wide = count > 9 or any(joint.friction for joint in slanting)  # such friction makes long entries
    fit = min(1.0, (16 if is_wide else 12) / (count + 5))  # to the width of the paper
    yield f'<div class="matrix{" wide" * is_wide}" style="--fit:{fit:.2f}">{equation._repr_html_()}</div>'


def _answers(result: Result) -> Blocks:
    *forces, drive = force_names(result)
    normals = [f"N{joint.tag}" for joint in result._state.chain.joints if joint.kind != "pin"]
    yield table(result, *forces, *normals, drive).html
    yield free_bodies(result, title="")


def _shaking(result: Result) -> Blocks:
    state = result._state
    forces = [a.name for a in state.forces.on_link(state.chain, GROUND) if a.name[0] == "F"]
    is_grounded = GROUND in (state.chain.drive.i, state.chain.drive.j)
    pushed = is_grounded and not state.chain.rotary and not state.loading.effort
    terms = [html(symbol(name)) for name in forces] + ["the reaction of the drive"] * pushed
    where = "the input's pivot" if state.chain.rotary and is_grounded else "the origin"
    yield _p(
        f"The shaking force is all that the linkage exerts on the ground: {html(('F', 's'))} = "
        f"{' + '.join(terms)}. {html(('M', 's'))} is the moment of all this about {where}"
        + f", with the reaction {html(('T', 's'))} of the drive" * ("Ts" in result)
        + "."
    )
    yield table(result, *forces, *(name for name in ("Fs", "Ts", "Ms") if name in result)).html


def _virtual_work(result: Result) -> Blocks:
    work, kind = virtual_work(result), result._si("drive")[0]
    yield _p("The power of the drive, the loads and the inertia terms adds up to zero, with no joint forces.")
    yield virtual_work_html(work)
    scale = noise_floor(result, kind)
    found, wanted = (
        f"{number(q.magnitude, scale=scale)} {unit_label(kind, result.units)}"
        for q in (work.drive, result["drive"])
    )
    agrees = abs((work.drive - result["drive"]).magnitude) <= 1e-7 * max(scale, abs(work.drive.magnitude))
    verdict = (
        "They agree." if agrees else "They differ, as the tabulated motion is rounded or is not consistent."
    )
    yield _p(f"Virtual work gives {found}, and the matrix {wanted}. <b>{verdict}</b>")


def _value(result: Result, name: str) -> str:
    kind, values = result._si(name)
    return _shown(result, values, kind)


def _shown(result: Result, value: Array, kind: str) -> str:
    """An SI value or vector as numbers in the result's units."""
    numbers = np.ravel(from_si(np.ravel(value)[0], kind, result.units).magnitude)
    scale = max(noise_floor(result, kind), *np.abs(numbers))
    parts = [number(part, scale=scale) for part in numbers]
    return f"({', '.join(parts)})" if len(parts) > 1 else parts[0]


def _heading(result: Result, name: str, kind: str) -> str:
    return f"{name} ({unit_label(kind, result.units)})"


def _p(words: str) -> str:
    return f"<p>{words}</p>"


def _bullets(lines: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{line}</li>" for line in lines) + "</ul>"
