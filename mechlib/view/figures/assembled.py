"""The assembled linkage on a sheet, with its points named and its links numbered."""

from collections.abc import Collection

import numpy as np

from mechlib.problem.names import State
from mechlib.solver.chain import GROUND, Poses
from mechlib.view.figures.diagram import Diagram
from mechlib.view.figures.label_placer import along
from mechlib.view.figures.lettering import words
from mechlib.view.scene import arrows
from mechlib.view.scene.arrows import Arrow
from mechlib.view.scene.outlines import corners
from mechlib.view.scene.sprites import Scene
from mechlib.view.style import INK, blend, link_colour

ROOM = 400 + 260j  # points, for the linkage alone


def fit(points: np.ndarray, room: complex) -> float:
    """The zoom at which `points` just fill `room`."""
    low, high = corners(points)
    return 1 / max((high - low).real / room.real, (high - low).imag / room.imag)


def assembled(scene: Scene, poses: Poses, zoom: float) -> Diagram:
    diagram = Diagram(scene, poses, zoom)
    for link, sprite in scene.sprites.items():
        diagram.link(link)
        for mark in sprite.marks:
            diagram.mark(link, mark)
    diagram.hidden_ground()
    diagram.name_marks()
    _number_links(diagram)
    return diagram


def layers(state: State, scene: Scene, show: Collection[str]) -> list[Arrow]:
    """The arrows that `show` asks for. The applied loads are there unless it asks only for motion."""
    inertia = "inertia" in show or "offset inertia" in show
    motion = [
        kind
        for layer, kind in (("velocities", "velocity"), ("accelerations", "acceleration"))
        if layer in show
    ]
    found = arrows.loads(state, scene) if inertia or "forces" in show or not motion else []
    found += arrows.forces(state, scene) if "forces" in show else []
    found += arrows.inertia(state) if inertia else []
    return found + [arrow for kind in motion for arrow in arrows.motion(state, scene, kind)]


def _number_links(diagram: Diagram) -> None:
    """Each number goes by a stretch of its link's edge that no other link, and no mark, comes near."""
    edges, marks = {}, []
    for link, sprite in diagram.scene.sprites.items():
        placed = [
            diagram.zoom * diagram.poses[link].place(p.points) for p in sprite.parts if p.role == "body"
        ]
        edges[link] = np.concatenate([np.empty(0), *(along(np.append(p, p[0]))[::2] for p in placed)])
        marks += [diagram.zoom * diagram.poses[link].place(mark.at) for mark in sprite.marks]
    for link in (link for link in edges if link != GROUND):
        others = np.concatenate([marks, *(edge for n, edge in edges.items() if n != link)])
        room = np.abs(edges[link][:, None] - others).min(axis=1)
        middle = diagram.zoom * diagram.poses[link].place(diagram.scene.sprites[link].middle)
        merit = np.minimum(room, 20) - 0.1 * np.abs(edges[link] - middle)
        anchors = edges[link][np.argsort(-merit.round(3), kind="stable")[:8:2]]
        colour = blend(link_colour(link), INK, 0.4)
        diagram.label(words(str(link), "bold"), *anchors, colour=colour, clear=2, size=11)
