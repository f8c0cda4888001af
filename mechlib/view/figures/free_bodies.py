"""Free-body diagrams: in symbols, to write the equations from, or with the solved forces to scale."""

from typing import Any

import numpy as np

from mechlib.errors import MechlibError, quote, within
from mechlib.model.parts import flag, link_number
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Poses, body_of
from mechlib.units.quantities import unit_label
from mechlib.view.figures.assembled import fit
from mechlib.view.figures.canvas import Sheet, caption, flowed, stacked
from mechlib.view.figures.diagram import Diagram, in_order, instant, name_of, noise, pose_at, solved
from mechlib.view.figures.lettering import notation, words
from mechlib.view.figures.page import WIDTH, Picture, heading, page
from mechlib.view.figures.scales import Scales, components, key, measure, sample
from mechlib.view.notation import symbol
from mechlib.view.scene import arrows
from mechlib.view.scene.arrows import Arrow
from mechlib.view.scene.sprites import Mark, Scene, scene
from mechlib.view.style import ARROWS, FAINT

_NOTE = "#555555"
_LENGTH = 34.0  # of an arrow whose size is not known yet


def free_bodies(
    subject: Any, *links: int, inertia: bool | str = False, symbols: bool = False, title: str | None = None
) -> Picture:
    """Each moving link, or each of `links`, cut free with all that acts on it.

    With `symbols` nothing is given away: the unknowns are drawn as components, in their assumed
    directions, with the R vectors from the CG. `inertia=True` adds d'Alembert's force and torque, and
    `inertia="offset"` draws the two as one force.
    """
    result = solved(subject, "free_bodies")
    state, chain = result._state, result._state.chain
    for link in links:
        body_of(chain.bodies, link_number(link))
    if not isinstance(inertia, bool | str) or inertia not in (False, True, "offset"):
        raise MechlibError(f"inertia is True, False or 'offset', not {quote(inertia)}.")
    with within("symbols"):
        gather = _assumed if flag(symbols) else _acting
    look, poses = scene(result.problem, state.motion.poses), pose_at(state.motion.poses, 0)
    acting = {link: gather(result, look, link) for link in links or chain.moving}
    for arrow in instant(arrows.inertia(state)) if inertia else []:
        acting.get(arrow.link, []).append(arrow)
    scales = Scales([a for found in acting.values() for a in found], result.units, 60, noise(result))

    panels = []
    for link, (zoom, times) in _zooms(look, poses, acting, 1.25 if symbols or inertia else 1.0).items():
        diagram = Diagram(look, poses, zoom * times)
        diagram.link(link, pale=0.55 if symbols else 0.3)
        needs_cg = symbols and link != GROUND and chain.span(link) > 0
        for mark in (*look.sprites[link].marks, *[Mark("cg", f"G{link}", 0j)] * needs_cg):
            diagram.mark(link, mark)
        diagram.name_marks()
        if symbols and link != GROUND:
            _radii(diagram, result, link)
        found = acting[link]
        if inertia == "offset":
            found = diagram.offset_inertia(found, scales, sized=not symbols)
        if symbols:
            _in_symbols(diagram, found, scales)
        else:
            diagram.to_scale(found, scales, parts=True)
        top = words(f"Link {link}", "bold") + words(f"  enlarged {times}×" * (times > 1))
        sums = [] if symbols or inertia or link == GROUND else _sums(result, link)
        panels.append(stacked(caption(top), diagram, stacked(*sums, gap=2), gap=6))
    drawn = flowed(panels, WIDTH, 24 + 18j, level=1)
    entries = _legend(acting) if symbols else scales.key()
    return page(heading(title), "free bodies", drawn, key([_axes(), *entries], drawn))


def _zooms(
    look: Scene, poses: Poses, acting: dict[int, list[Arrow]], grow: float
) -> dict[int, tuple[float, float]]:
    """For each link, the zoom that all share, and how many times more a small one needs."""
    room, fits = grow * (160 + 135j if len(acting) > 1 else 240 + 170j), {}
    for link, found in acting.items():
        places = [poses[link].cg + arrow.arm for arrow in found]
        fits[link] = fit(np.append(look.points({link: poses[link]}), places), room)
    zoom = min(7 / look.unit, *fits.values())
    wanted = {link: max(1, min(0.75 * most, 9.5 / look.unit) / zoom) for link, most in fits.items()}
    return {link: (zoom, max(t for t in (1, 1.5, 2, 3, 5) if t <= times)) for link, times in wanted.items()}


def _acting(result: Result, look: Scene, link: int) -> list[Arrow]:
    """The solved forces on a link. A guide that rubs has its normal force and its friction apart."""
    state = result._state
    found = {arrow.name: arrow for arrow in instant(arrows.free_body(state, look, link))}
    for k, drag in state.forces.friction.items():
        if link in (drag.link, drag.by):
            parts = [a.times(state.forces.sizes[k]) for a in (state.forces.unknowns[k], drag)]
            felt = [part if part.link == link else part.reaction() for part in parts]
            del found["F" + felt[0].name[1:]]
            found |= {a.name: a for a in instant(arrows.of_action(a, "joint", state, look) for a in felt)}
    return list(found.values())


def _assumed(result: Result, look: Scene, link: int) -> list[Arrow]:
    """Unit arrows for the unknowns, as the matrix has them, and the known loads.

    A reaction keeps the name of its unknown and points the other way.
    """
    state, found = result._state, []
    *joints, drive = state.forces.unknowns
    for action in (*joints, *state.forces.rubbing(), drive):
        if link in (action.link, action.by):
            felt, role = (
                action if action.link == link else action.reaction(),
                "drive" if action is drive else "joint",
            )
            found.append(arrows.of_action(felt, role, state, look)._replace(name=action.name))
    return instant(found + [arrow for arrow in arrows.loads(state, look) if arrow.link == link])


def _in_symbols(diagram: Diagram, found: list[Arrow], scales: Scales) -> None:
    """Arrows all of one length."""
    for arrow in in_order(found):
        if not arrow.value or (arrow.role in ("load", "inertia") and scales.is_zero(arrow)):
            continue
        if arrow.turns:
            diagram.turning(arrow, name_of(arrow))
        else:
            diagram.vector(arrow, _LENGTH, name_of(arrow))


def _radii(diagram: Diagram, result: Result, link: int) -> None:
    """An R vector from the CG to each place where a force acts."""
    state = result._state
    ends: list[complex] = []
    for action in (a for a in state.forces.on_link(state.chain, link) if not a.is_couple):
        start, end = diagram.at(link, np.append(0, action.arm))
        if abs(end - start) > 8 and all(abs(end - other) > 1 for other in ends):
            ends.append(end)
            diagram.arrow([start, end - 3 * (end - start) / abs(end - start)], _NOTE, 0.8)
            anchors = start + (end - start) * np.array([0.5, 0.65, 0.35])
            diagram.label(notation(symbol("R" + action.name[1:])), *anchors, colour=_NOTE, clear=5)


def _legend(acting: dict[int, list[Arrow]]) -> list[Sheet]:
    meanings = {
        "joint": "unknown joint force, or reversed for its reaction",
        "drive": "unknown drive",
        "load": "known load",
        "inertia": "inertia",
    }
    roles = {arrow.role for found in acting.values() for arrow in found}
    return [sample(words(text), ARROWS[role]) for role, text in meanings.items() if role in roles]


def _sums(result: Result, link: int) -> list[Sheet]:
    """What the arrows on a link add up to."""
    body, floor, system = result._state.chain.bodies[link], noise(result), result.units
    if not body.mass and not body.inertia:
        return [caption(words("massless: the arrows balance"), _NOTE, 8.5)]
    force, torque = (-result._si(f"{name}{link}")[1][0] for name in ("Fi", "Ti"))
    values = (
        f"{components(force, 'force', system)} {unit_label('force', system)}"
        if abs(force) > floor["force"]
        else "0",
        measure(torque, "torque", system) if abs(torque) > floor["torque"] else "0",
    )
    totals = words("F", "italic"), notation(("M", f"G{link}"))
    products = (f"m{link}", f"aG{link}"), (f"IG{link}", f"alpha{link}")
    return [
        caption(
            words("Σ")
            + total
            + words(" = ")
            + notation(symbol(a))
            + notation(symbol(b))
            + words(f" = {value}"),
            _NOTE,
            8.5,
        )
        for total, (a, b), value in zip(totals, products, values, strict=True)
    ]


def _axes() -> Sheet:
    sheet = Sheet()
    for name, way, at in (("x", 1, 19 - 4j), ("y", 1j, 4 + 9j)):
        sheet.arrow([0, 17 * way], FAINT, 0.7)
        sheet.write(words(name, "italic"), at, size=8.5)
    return sheet
