"""Free-body diagrams: in symbols, to write the equations from, or with the solved forces to scale."""

import numpy as np

from mechlib.errors import MechlibError, quote, within
from mechlib.model.fields import link_number, true_or_false
from mechlib.problem.interface import si_value, solution_of
from mechlib.problem.names import arm_name
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Poses, body_of
from mechlib.solver.linkage import Solution
from mechlib.units.si import unit_label
from mechlib.view.figures.assembled import fit
from mechlib.view.figures.canvas import Canvas, caption, flowed, stacked
from mechlib.view.figures.diagram import Diagram, arrows_at, in_order, name_of, one_position, pose_at
from mechlib.view.figures.lettering import Words, notation, words
from mechlib.view.figures.page import WIDTH, Picture, heading, page
from mechlib.view.figures.scales import (
    Scales,
    arrow_sample,
    components,
    key_under,
    label_quantity,
    noise_levels,
)
from mechlib.view.notation import symbol
from mechlib.view.scene import arrows
from mechlib.view.scene.arrows import Arrow
from mechlib.view.scene.sprites import Marker, Scene, build_scene
from mechlib.view.style import ARROWS, FAINT

_NOTE = "#555555"
_LENGTH = 34.0  # of an arrow whose size is not known yet


def free_bodies(
    subject: Problem | Result,
    *links: int,
    inertia: bool | str = False,
    symbols: bool = False,
    title: str | None = None,
) -> Picture:
    """Each link cut free, with all that acts on it.

    Parameters
    ----------
    subject : Problem or Result
        At one position.
    *links : int
        The numbers of the links to show; 1 is the ground. With none, every moving link is shown.
    inertia : bool or "offset", default False
        True adds d'Alembert's force and torque, and "offset" draws the two as one force.
    symbols : bool, default False
        Whether to give nothing away. The unknowns are then drawn as components, in their assumed
        directions, with the R vectors from the CG.
    title : str, optional
        Shown over the picture.

    Returns
    -------
    matplotlib Figure
        A notebook shows it, and ``savefig`` keeps it.

    Examples
    --------
    >>> import mechlib as ml
    >>> ml.free_bodies(ml.example("11-3a"), 3, 4, symbols=True)
    <Figure: free bodies>
    """
    result = one_position(subject, "free_bodies")
    solution = solution_of(result)
    for link in links:
        body_of(solution.chain.bodies, link_number(link))
    if not isinstance(inertia, bool | str) or inertia not in (False, True, "offset"):
        raise MechlibError(f"inertia is True, False or 'offset', not {quote(inertia)}.")
    with within("symbols"):
        arrows_on = _assumed if true_or_false(symbols) else _solved

    scene, poses = build_scene(result.problem, solution.motion.poses), pose_at(solution.motion.poses, 0)
    acting = {link: arrows_on(solution, scene, link) for link in links or solution.chain.moving}
    if inertia:
        for arrow in arrows_at(arrows.inertia(solution)):
            if arrow.link in acting:
                acting[arrow.link].append(arrow)
    every_arrow = [arrow for on_link in acting.values() for arrow in on_link]
    scales = Scales(every_arrow, result, longest=60)

    zoom, enlargements = _zooms(scene, poses, acting, grow=1.25 if symbols or inertia else 1.0)
    panels = []
    for link, on_link in acting.items():
        diagram = Diagram(scene, poses, zoom * enlargements[link])
        _cut_free(diagram, solution, link, symbols)
        if inertia == "offset":
            on_link = diagram.offset_inertia(on_link, scales, sized=not symbols)
        if symbols:
            _in_symbols(diagram, on_link, scales)
        else:
            diagram.to_scale(on_link, scales, parts=True)
        top = words(f"Link {link}", "bold")
        if enlargements[link] > 1:
            top += words(f"  enlarged {enlargements[link]}×")
        sums = [] if symbols or inertia or link == GROUND else _sums(result, link)
        panels.append(stacked(caption(top), diagram, stacked(*sums, gap=2), gap=6))
    drawn = flowed(panels, WIDTH, 24 + 18j, level=1)
    entries = _legend(every_arrow) if symbols else scales.key()
    return page(heading(title), "free bodies", drawn, key_under(drawn, [_axes(), *entries]))


def _zooms(
    scene: Scene, poses: Poses, acting: dict[int, list[Arrow]], grow: float
) -> tuple[float, dict[int, float]]:
    """The zoom that all links share, and for each how many times more it is enlarged."""
    room = grow * (160 + 135j if len(acting) > 1 else 240 + 170j)
    fitting = {}
    for link, on_link in acting.items():
        places = [poses[link].cg + arrow.arm for arrow in on_link]
        fitting[link] = fit(np.append(scene.points({link: poses[link]}), places), room)
    zoom = min(7 / scene.half_width, *fitting.values())
    enlargements = {}
    for link, most in fitting.items():
        possible = max(1, min(0.75 * most, 9.5 / scene.half_width) / zoom)
        enlargements[link] = max(times for times in (1, 1.5, 2, 3, 5) if times <= possible)
    return zoom, enlargements


def _cut_free(diagram: Diagram, solution: Solution, link: int, symbols: bool) -> None:
    """One link with its points named. For writing equations it also has its CG and its R vectors."""
    has_equations = symbols and link != GROUND
    diagram.link(link, pale=0.55 if symbols else 0.3)
    for marker in diagram.scene.sprites[link].markers:
        diagram.marker(link, marker)
    if has_equations and solution.chain.span(link) > 0:
        diagram.marker(link, Marker("cg", f"G{link}", 0j))
    diagram.name_markers()
    if has_equations:
        _position_vectors(diagram, solution, link)


def _solved(solution: Solution, scene: Scene, link: int) -> list[Arrow]:
    """The solved forces on a link. A guide that rubs has its normal force and its friction apart."""
    forces = solution.forces
    by_name = {arrow.name: arrow for arrow in arrows.free_body(solution, scene, link)}
    for k, unit_friction in forces.friction.items():
        if link in (unit_friction.link, unit_friction.by):
            normal = forces.unknowns[k].times(forces.sizes[k]).felt_by(link)
            friction = unit_friction.times(forces.sizes[k]).felt_by(link)
            del by_name["F" + normal.name[1:]]
            for part in (normal, friction):
                by_name[part.name] = arrows.of_action(part, "joint", solution, scene)
    return arrows_at(by_name.values())


def _assumed(solution: Solution, scene: Scene, link: int) -> list[Arrow]:
    """Unit arrows for the unknowns, as the matrix has them, and the known loads.

    A reaction keeps the name of its unknown and points the other way.
    """
    *joints, drive = solution.forces.unknowns
    on_link = []
    for action in (*joints, *solution.forces.friction_forces(), drive):
        if link in (action.link, action.by):
            role = "drive" if action is drive else "joint"
            arrow = arrows.of_action(action.felt_by(link), role, solution, scene)
            on_link.append(arrow._replace(name=action.name))
    on_link += [arrow for arrow in arrows.loads(solution, scene) if arrow.link == link]
    return arrows_at(on_link)


def _in_symbols(diagram: Diagram, on_link: list[Arrow], scales: Scales) -> None:
    """Arrows all of one length."""
    for arrow in in_order(on_link):
        if not arrow.value or (arrow.role in ("load", "inertia") and scales.is_zero(arrow)):
            continue
        if arrow.is_curved:
            diagram.turning(arrow, name_of(arrow))
        else:
            diagram.vector(arrow, _LENGTH, name_of(arrow))


def _position_vectors(diagram: Diagram, solution: Solution, link: int) -> None:
    """An R vector from the CG to each place where a force acts."""
    ends: list[complex] = []
    for action in solution.forces.on_link(solution.chain, link):
        if action.is_couple:
            continue
        start, end = diagram.at(link, np.append(0, action.arm))
        if abs(end - start) > 8 and all(abs(end - other) > 1 for other in ends):
            ends.append(end)
            diagram.arrow([start, end - 3 * (end - start) / abs(end - start)], _NOTE, 0.8)
            anchors = start + (end - start) * np.array([0.5, 0.65, 0.35])
            diagram.label(notation(symbol(arm_name(action.name))), *anchors, colour=_NOTE, clear=5)


def _legend(every_arrow: list[Arrow]) -> list[Canvas]:
    meanings = {
        "joint": "unknown joint force, or reversed for its reaction",
        "drive": "unknown drive",
        "load": "known load",
        "inertia": "inertia",
    }
    roles = {arrow.role for arrow in every_arrow}
    return [arrow_sample(words(text), ARROWS[role]) for role, text in meanings.items() if role in roles]


def _sums(result: Result, link: int) -> list[Canvas]:
    """What the arrows on a link add up to."""
    body, noise, system = solution_of(result).chain.bodies[link], noise_levels(result), result.units
    if not body.mass and not body.inertia:
        return [caption(words("massless: the arrows balance"), _NOTE, 8.5)]

    def line(total: Words, mass: str, acceleration: str, value: str) -> Canvas:
        product = notation(symbol(f"{mass}{link}")) + notation(symbol(f"{acceleration}{link}"))
        return caption(words("Σ") + total + words(" = ") + product + words(f" = {value}"), _NOTE, 8.5)

    force, torque = -si_value(result, f"Fi{link}")[0], -si_value(result, f"Ti{link}")[0]
    force_text = torque_text = "0"
    if abs(force) > noise["force"]:
        force_text = f"{components(force, 'force', system)} {unit_label('force', system)}"
    if abs(torque) > noise["torque"]:
        torque_text = label_quantity(torque, "torque", system)
    return [
        line(words("F", "italic"), "m", "aG", force_text),
        line(notation(("M", f"G{link}")), "IG", "alpha", torque_text),
    ]


def _axes() -> Canvas:
    canvas = Canvas()
    for name, way, at in (("x", 1, 19 - 4j), ("y", 1j, 4 + 9j)):
        canvas.arrow([0, 17 * way], FAINT, 0.7)
        canvas.write(words(name, "italic"), at, size=8.5)
    return canvas
