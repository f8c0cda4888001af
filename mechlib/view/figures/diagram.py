"""Links and their arrows on a canvas: what the linkage picture and the free bodies have in common."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from mechlib.analysis.inertia_forces import moment_arm
from mechlib.errors import MechlibError, quote
from mechlib.problem.interface import solution_of
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Pose, Poses
from mechlib.units.si import Array
from mechlib.view.figures.canvas import BACK, LINKS, MARKS, WEBS, Canvas
from mechlib.view.figures.label_placer import along
from mechlib.view.figures.lettering import Words, notation, words
from mechlib.view.figures.scales import SHORTEST, Scales, components, label_quantity
from mechlib.view.notation import point_symbol, symbol
from mechlib.view.scene.arrows import Arrow
from mechlib.view.scene.machine_parts import FACE
from mechlib.view.scene.outlines import CIRCLE, inside
from mechlib.view.scene.sprites import Marker, Scene
from mechlib.view.style import ARROWS, FAINT, INK, PAPER, blend, link_colour

_ARC = np.exp(1j * np.linspace(-1.9, 1.9, 25))
_FAR = 150.0  # points; an offset force farther than this from its CG stays a force and a torque


def one_position(subject: Any, what: str) -> Result:
    """The result that a picture of one position is to show."""
    result = subject.solve() if isinstance(subject, Problem) else subject
    if not isinstance(result, Result):
        raise MechlibError(f"{what}() takes a problem or a result, not {quote(subject)}.")
    if solution_of(result).motion.position.size > 1:
        raise MechlibError(f"{what}() shows one position: use problem.solve(at=...) with a single value.")
    return result


def pose_at(poses: Poses, index: int) -> Poses:
    """One of many positions, in plain numbers."""
    return {link: Pose(_item(cg, index), _item(turn, index)) for link, (cg, turn) in poses.items()}


def arrows_at(arrows: Iterable[Arrow], index: int = 0) -> list[Arrow]:
    """Arrows at one of many positions, in plain numbers."""
    return [a._replace(arm=_item(a.arm, index), value=_item(a.value, index)) for a in arrows]


def _item(values: Array, index: int) -> Any:
    return np.ravel(values)[index if np.size(values) > 1 else 0].item()


def in_order(arrows: Iterable[Arrow]) -> list[Arrow]:
    """Those that have a choice of place come last, to take what room is left."""
    return sorted(arrows, key=lambda arrow: (arrow.is_curved, arrow.drawn == "either"))


def name_of(arrow: Arrow) -> Words:
    return notation(symbol(arrow.name))


def point_words(name: str) -> Words:
    parts = point_symbol(name)
    return notation(parts) if parts[1] else words(name, "italic" if len(name) < 3 else "plain")


class Diagram(Canvas):
    """A canvas on which a metre is `zoom` points."""

    def __init__(self, scene: Scene, poses: Poses, zoom: float) -> None:
        super().__init__()
        self.scene, self.poses, self.zoom = scene, poses, zoom
        self._pin = float(np.clip(0.6 * scene.half_width * zoom, 2.4, 4.0))
        self._rings: list[tuple[complex, float]] = []
        self._markers: dict[str, complex] = {}
        self._bodies: list[np.ndarray] = []

    def at(self, link: int, arm: Any) -> Any:
        """Where on the canvas a place is, given from a link's CG in the directions of the ground."""
        return self.zoom * (self.poses[link].cg + arm)

    def link(self, link: int, pale: float = 0.0) -> None:
        pose, colour = self.poses[link], blend(link_colour(link), PAPER, pale)
        behind = BACK if link == GROUND else LINKS
        for role, points in self.scene.sprites[link].parts:
            placed = self.zoom * pose.place(points)
            if role == "line":
                self.line(placed, width=0.7, layer=BACK)
            elif role == "web":
                self.polygon(placed, colour + "50", blend(FAINT, PAPER, 0.3), layer=WEBS, weight=0.7)
            else:
                if link != GROUND:
                    self._bodies.append(placed)
                fill = PAPER if role == "hole" else colour
                self.polygon(placed, fill, layer=behind, weight=1.2 if link == GROUND else 2.5)

    def hidden_ground(self) -> None:
        """Dashed edges for any support that the links cover, as a counterweight may."""
        for support in self.scene.sprites[GROUND].bodies:
            edge = self.zoom * np.append(support, support[0])
            if np.any([inside(along(edge), body) for body in self._bodies], axis=0).mean() > 0.8:
                self.line(edge, dashed=True, weight=1)

    def ghost(self, link: int, pose: Pose) -> None:
        """A faint copy of a link in another pose."""
        for body in self.scene.sprites[link].bodies:
            placed = self.zoom * pose.place(body)
            self.polygon(placed, link_colour(link) + "30", FAINT + "70", layer=BACK, weight=0.3)

    def marker(self, link: int, marker: Marker) -> None:
        at = self.zoom * self.poses[link].place(marker.at)
        if marker.name in self._markers:
            return
        self._markers[marker.name] = at
        if marker.kind == "cg":
            self.dot(at, 3.6, PAPER)
            for quarter in (CIRCLE[:7], CIRCLE[12:19]):
                self.polygon(at + 3.6 * np.append(quarter, 0), INK, "none", layer=MARKS, weight=0)
        elif marker.kind == "pin":
            self.dot(at, self._pin, PAPER)
        else:
            self.dot(at, 1.7, INK)

    def name_markers(self) -> None:
        """Name every marker. Those in one place share a label."""
        labels: dict[complex, Words] = {}
        for name, at in self._markers.items():
            shared = next((place for place in labels if abs(place - at) < 1), None)
            if shared is None:
                labels[at] = point_words(name)
            else:
                labels[shared] += words(", ") + point_words(name)
        for at, text in labels.items():
            self.label(text, at, clear=self._pin + 2)

    def vector(self, arrow: Arrow, length: float, text: Words, *, hollow: bool = False) -> None:
        """An arrow from its point. A force pushes on its point instead if there is more room that way."""
        at, way = self.at(arrow.link, arrow.arm), arrow.value / abs(arrow.value)
        room = np.array([self._pin + 5, length + 14])
        ahead, behind = self._in_the_way(at + way * room), self._in_the_way(at - way * room)
        if arrow.drawn == "to" or (arrow.drawn == "either" and behind < 0.6 * ahead - 8):
            gap = FACE * self.scene.half_width * self.zoom if arrow.drawn == "to" else self._pin
            path, outward = at - way * np.array([gap + length, gap]), -way
        else:
            gap = self._pin if length < 2 * SHORTEST else 0.0  # so that the pin does not hide a short one
            path, outward = at + way * np.array([gap, gap + length]), way
        self.arrow(path, ARROWS[arrow.role], hollow=hollow)
        outer_end = at + outward * (gap + length)
        anchors = outer_end - outward * length * np.array([0, 0.3, 0.6])
        self.label(text, *anchors, colour=ARROWS[arrow.role], prefer=outward)

    def _in_the_way(self, line: np.ndarray) -> float:
        ends_on_a_link = any(inside(line[1:], body).any() for body in self._bodies)
        return self.placer.crowding(line) + (50 if ends_on_a_link else 0)

    def turning(self, arrow: Arrow, text: Words) -> None:
        """A curved arrow, outside any other round the same place and open on its most crowded side."""
        widest = 40 if arrow.is_guide_couple else 22  # to go round the whole block
        centre = self.at(arrow.link, arrow.arm)
        radius = np.clip(4.8 * self.scene.half_width * self.zoom, 15, widest)
        while any(abs(centre - other) < 9 and abs(radius - size) < 5 for other, size in self._rings):
            radius += 7
        self._rings.append((centre, radius))
        bend = _ARC if arrow.value > 0 else _ARC[::-1]
        arcs = [centre + radius * 1j * way * bend for way in CIRCLE[::2]]
        arc = min(arcs, key=lambda a: round(self.placer.crowding(a) + 2 * self.placer.crowding(a[-4:]), 6))
        self.arrow(arc, ARROWS[arrow.role], 1.5)
        self.label(text, *arc[[12, 18, 6, 24, 0]], colour=ARROWS[arrow.role])

    def to_scale(self, arrows: list[Arrow], scales: Scales, *, parts: bool = False) -> None:
        """Arrows with their sizes, and if asked their x and y `parts`. A force of zero is only named."""
        for arrow in in_order(arrows):
            text = name_of(arrow) + words(f" = {label_quantity(abs(arrow.value), arrow.kind, scales.system)}")
            if scales.is_zero(arrow):
                if arrow.role in ("joint", "drive") and not arrow.is_guide_couple:
                    at = self.at(arrow.link, arrow.arm)
                    self.label(name_of(arrow) + words(" = 0"), at, colour=ARROWS[arrow.role], clear=6)
            elif arrow.is_curved:
                self.turning(arrow, text + words(" ccw" if arrow.value > 0 else " cw"))
            else:
                length = scales.length(arrow)
                if parts:
                    text += words(components(arrow.value, arrow.kind, scales.system), "below")
                self.vector(arrow, max(length, SHORTEST), text, hollow=length < SHORTEST)

    def offset_inertia(self, arrows: list[Arrow], scales: Scales, sized: bool = True) -> list[Arrow]:
        """`arrows` with each link's inertia force moved aside until its moment is the inertia torque.

        The offsets are drawn here.
        """
        by_name = {arrow.name: arrow for arrow in arrows}
        for link in self.poses:
            force, torque = by_name.get(f"Fi{link}"), by_name.get(f"Ti{link}")
            if not force or not torque or scales.is_zero(force) or scales.is_zero(torque):
                continue
            offset = moment_arm(force.value, torque.value)
            if self.zoom * abs(offset) < _FAR:
                by_name[force.name] = force._replace(arm=offset, drawn="from")
                del by_name[torque.name]
                ends = self.at(link, offset * np.array([0, 1]))
                self.line(ends, ARROWS["inertia"], 1.0, dashed=True, layer=MARKS - 1, weight=6)
                self.dot(ends[1], 1.3, ARROWS["inertia"], ARROWS["inertia"])
                text = notation(("e", str(link)))
                if sized:
                    text += words(f" = {label_quantity(abs(offset), 'length', scales.system)}")
                self.label(text, ends.mean(), colour=ARROWS["inertia"])
        return list(by_name.values())
