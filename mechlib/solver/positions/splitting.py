"""Split a chain into dyads, and place them one after another.

    a dyad:   2 bodies × 3 freedoms − 3 joints × 2 constraints = 0

So once its two anchors are placed a dyad is placed too, and can anchor the next.

Two devices make every case a plain dyad. A pin in a slot gets an imaginary block between pin and slot.
And at a given input position the two links of the driven joint are one rigid body.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

import numpy as np

from mechlib.solver.chain import GROUND, STILL, Chain, Pose
from mechlib.solver.positions.dyads import SOLVERS, Contact, Member
from mechlib.units.si import Array


class Side(NamedTuple):
    """One link's side of a joint."""

    link: int  # negative for an imaginary block
    contact: Contact

    @property
    def letter(self) -> str:
        return "R" if self.contact.along is None else "P"


Sides = tuple[Side, ...]
"""The sides of one joint: two for a slide, two or more for a pin."""


class Hung(NamedTuple):
    """One `body` of a dyad. Its `outer` side hangs from `anchor`, and its `inner` one meets the other."""

    body: int
    anchor: Side
    outer: Side
    inner: Side


class Dyad(NamedTuple):
    kind: str
    first: Hung
    second: Hung


@dataclass(frozen=True)
class Split:
    """The driven link `rider` is carried by link `base`, where `seat(position)` puts it."""

    base: int
    rider: int
    seat: Callable[[Array], Pose]
    dyads: tuple[Dyad, ...]
    size: float

    def place(self, position: np.ndarray, signs: Sequence[Array]) -> tuple[dict[int, Pose], list[Array]]:
        """The poses and margins from the first len(signs) dyads."""
        seat = self.seat(position)
        poses: dict[int, Pose] = {}
        margins = []

        def settle(link: int, pose: Pose) -> None:
            poses[link] = pose
            if link == self.base:
                poses[self.rider] = Pose(pose.place(seat.cg), pose.turn * seat.turn)

        def on_body(side: Side) -> Contact:
            return side.contact.carried_by(seat) if side.link == self.rider else side.contact

        def member(hung: Hung) -> Member:
            anchor = hung.anchor.contact.carried_by(poses[hung.anchor.link])
            return Member(anchor, on_body(hung.outer), on_body(hung.inner))

        settle(GROUND, STILL)
        with np.errstate(all="ignore"):  # out of reach the poses mean nothing, and the margin says so
            for dyad, sign in zip(self.dyads, signs, strict=False):
                solver = SOLVERS[dyad.kind]
                first, second, margin = solver(member(dyad.first), member(dyad.second), sign, self.size)
                settle(dyad.first.body, first)
                settle(dyad.second.body, second)
                margins.append(np.fmax(margin, np.full(position.shape, -1.0)))  # NaN becomes -1
        return poses, margins


def split(chain: Chain) -> Split | None:
    """The chain as a series of dyads, or None if it is not one."""
    joints, (base, rider) = _pins_and_slides(chain)
    forward = 1
    if rider.link == GROUND:  # the ground cannot ride, so look at the driven joint from its other side
        base, rider, forward = rider, base, -1

    def seat(position: Array) -> Pose:
        if chain.rotary:
            turn = np.exp(1j * forward * position)
            return Pose(base.contact.point - turn * rider.contact.point, turn)
        turn = base.contact.along / rider.contact.along
        point = base.contact.point + forward * position * base.contact.along
        return Pose(point - turn * rider.contact.point, turn)

    body_by_link = {side.link: side.link for sides in joints for side in sides}
    body_by_link[rider.link] = base.link
    placed, dyads = {GROUND}, []
    while len(placed) < len(set(body_by_link.values())):
        dyad = _next_dyad(joints, body_by_link, placed)
        if dyad is None:
            return None
        dyads.append(dyad)
        placed |= {dyad.first.body, dyad.second.body}
    return Split(base.link, rider.link, seat, tuple(dyads), chain.size)


def _pins_and_slides(chain: Chain) -> tuple[list[Sides], Sides]:
    """Every joint as pins and slides, and the driven one among them."""
    pins: dict[str, dict[int, Side]] = defaultdict(dict)  # by point, then by link
    slides: list[Sides] = []
    drive = chain.drive
    driven: Sides = (Side(drive.i, Contact(drive.on_i)), Side(drive.j, Contact(drive.on_j)))
    for count, joint in enumerate(chain.joints, 1):
        if joint.is_pin:
            pins[joint.point][joint.i] = Side(joint.i, Contact(joint.on_i))
            pins[joint.point][joint.j] = Side(joint.j, Contact(joint.on_j))
            continue
        if joint.kind == "slot":
            block = -count
            pins[joint.point][joint.j] = Side(joint.j, Contact(joint.on_j))
            pins[joint.point][block] = Side(block, Contact(0j))
            slider = Side(block, Contact(0j, 1 + 0j))
        else:
            slider = Side(joint.j, Contact(joint.on_j, 1 + 0j))
        slides.append((Side(joint.i, Contact(joint.on_i, joint.along)), slider))
        if joint == drive:
            driven = slides[-1]
    return [tuple(sides.values()) for sides in pins.values()] + slides, driven


def _next_dyad(joints: Sequence[Sides], body_by_link: dict[int, int], placed: set[int]) -> Dyad | None:
    """Two bodies that are joined to each other, and each by one joint to the bodies `placed` so far."""
    holds: dict[int, list[tuple[Side, Side]]] = defaultdict(list)  # for a body: anchors, with its own sides
    free_joints = []  # those between bodies that are not placed yet
    for sides in joints:
        anchors = [side for side in sides if body_by_link[side.link] in placed]
        loose = {body_by_link[side.link]: side for side in sides if side not in anchors}
        if anchors:
            for body, side in loose.items():
                holds[body].append((anchors[0], side))
        else:
            free_joints.append(loose)

    for loose in free_joints:
        hung = []
        for body, inner in loose.items():
            if len(holds[body]) == 1:
                anchor, outer = holds[body][0]
                hung.append(Hung(body, anchor, outer, inner))
        for first, second in permutations(hung, 2):
            kind = first.outer.letter + first.inner.letter + second.outer.letter
            if kind in SOLVERS:
                return Dyad(kind, first, second)
    return None
