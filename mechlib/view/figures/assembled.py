"""The assembled linkage on a canvas, with its points named and its links numbered."""

import numpy as np

from mechlib.solver.chain import GROUND, Poses
from mechlib.view.figures.diagram import Diagram
from mechlib.view.figures.label_placer import along
from mechlib.view.figures.lettering import words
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
        for marker in sprite.markers:
            diagram.marker(link, marker)
    diagram.hidden_ground()
    diagram.name_markers()
    _number_links(diagram)
    return diagram


def _number_links(diagram: Diagram) -> None:
    """Each number goes by a stretch of its link's edge that no other link, and no marker, comes near."""
    edges, markers = {}, []
    for link, sprite in diagram.scene.sprites.items():
        pose = diagram.poses[link]
        bodies = [diagram.zoom * pose.place(body) for body in sprite.bodies]
        samples = [along(np.append(body, body[0]))[::2] for body in bodies]
        edges[link] = np.concatenate(samples) if samples else np.empty(0)
        markers += [diagram.zoom * pose.place(marker.at) for marker in sprite.markers]
    for link, edge in edges.items():
        if link == GROUND:
            continue
        others = np.concatenate([markers, *(edges[other] for other in edges if other != link)])
        room = np.abs(edge[:, None] - others).min(axis=1)
        middle = diagram.zoom * diagram.poses[link].place(diagram.scene.sprites[link].middle)
        merit = np.minimum(room, 20) - 0.1 * np.abs(edge - middle)
        anchors = edge[np.argsort(-merit.round(3), kind="stable")[:8:2]]
        colour = blend(link_colour(link), INK, 0.4)
        diagram.label(words(str(link), "bold"), *anchors, colour=colour, clear=2, size=11)
