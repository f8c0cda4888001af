"""Split a chain into dyads, and place them one after another.

Two devices make every case a plain dyad. A pin in a slot gets an imaginary block between pin and slot.
And at a given input position the two links of the driven joint are one rigid body.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mechlib.solver.chain import GROUND, STILL, Chain, Pose
from mechlib.solver.positions.dyads import SOLVERS, Arm, Mark
from mechlib.units.quantities import Array


class Side(NamedTuple):
    link: int  # negative for an imaginary block
    mark: Mark


Contact = tuple[Side, ...]
"""The sides of one joint: two for a slide, two or more for a pin."""


@dataclass(frozen=True)
class Dyad:
    kind: str
    bodies: tuple[int, int]
    arms: tuple[tuple[Side, Side, Side], ...]  # for each body: the anchor, its outer and its inner side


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
        poses, margins = {GROUND: STILL}, []

        def settle(link: int, pose: Pose) -> None:
            poses[link] = pose
            if link == self.base:
                poses[self.rider] = Pose(pose.place(seat.cg), pose.turn * seat.turn)

        def on_body(side: Side) -> Mark:
            return side.mark.seen_from(seat) if side.link == self.rider else side.mark

        settle(GROUND, STILL)
        with np.errstate(all="ignore"):  # out of reach the poses mean nothing, and the margin says so
            for dyad, sign in zip(self.dyads, signs, strict=False):
                a, b = (
                    Arm(anchor.mark.seen_from(poses[anchor.link]), on_body(outer), on_body(inner))
                    for anchor, outer, inner in dyad.arms
                )
                *found, margin = SOLVERS[dyad.kind](a, b, sign, self.size)
                for link, pose in zip(dyad.bodies, found, strict=True):
                    settle(link, pose)
                margins.append(np.fmax(margin, np.full(position.shape, -1.0)))
        return poses, margins


def split(chain: Chain) -> Split | None:
    """The chain as a series of dyads, or None if it is not one."""
    contacts, driven = _contacts(chain)
    base, rider = sorted(driven, key=lambda side: side.link != GROUND)
    forward = 1 if base is driven[0] else -1

    def seat(position: Array) -> Pose:
        if chain.rotary:
            turn = np.exp(1j * forward * position)
            return Pose(base.mark.point - turn * rider.mark.point, turn)
        turn = base.mark.along / rider.mark.along
        return Pose(base.mark.point + forward * position * base.mark.along - turn * rider.mark.point, turn)

    body = {side.link: side.link for contact in contacts for side in contact} | {rider.link: base.link}
    placed, dyads = {GROUND}, []
    while len(placed) < len(set(body.values())):
        dyad = next(_dyads(contacts, body, placed), None)
        if dyad is None:
            return None
        dyads.append(dyad)
        placed.update(dyad.bodies)
    return Split(base.link, rider.link, seat, tuple(dyads), chain.size)


def _contacts(chain: Chain) -> tuple[list[Contact], Contact]:
    """Every joint as pins and slides, and the driven one among them."""
    pins: dict[str, dict[int, Side]] = {}
    contacts: list[Contact] = []
    drive = chain.drive
    driven: Contact = (Side(drive.i, Mark(drive.on_i)), Side(drive.j, Mark(drive.on_j)))
    for count, joint in enumerate(chain.joints, 1):
        if joint.kind == "pin":
            for link, point in ((joint.i, joint.on_i), (joint.j, joint.on_j)):
                pins.setdefault(joint.point, {})[link] = Side(link, Mark(point))
            continue
        slider = Side(joint.j, Mark(joint.on_j, 1 + 0j))
        if joint.kind == "slot":
            slider = Side(-count, Mark(0j, 1 + 0j))
            pin = pins.setdefault(joint.point, {})
            pin.update({joint.j: Side(joint.j, Mark(joint.on_j)), -count: Side(-count, Mark(0j))})
        contacts.append((Side(joint.i, Mark(joint.on_i, joint.along)), slider))
        if joint == drive:
            driven = contacts[-1]
    return [tuple(sides.values()) for sides in pins.values()] + contacts, driven


def _dyads(contacts: Sequence[Contact], body: dict[int, int], placed: set[int]) -> Iterator[Dyad]:
    """The dyads that hang from the bodies placed so far."""
    holds: dict[int, list[tuple[Side, Side]]] = {}
    free = []
    for contact in contacts:
        anchor = next((side for side in contact if body[side.link] in placed), None)
        if anchor is None:
            free.append(contact)
            continue
        for loose, side in {body[s.link]: s for s in contact if body[s.link] not in placed}.items():
            holds.setdefault(loose, []).append((anchor, side))
    for contact in free:
        held = {body[s.link]: s for s in contact if len(holds.get(body[s.link], ())) == 1}
        arms = {loose: (*holds[loose][0], inner) for loose, inner in held.items()}
        for a, b in ((a, b) for a in arms for b in arms if a != b):
            kind = "".join("R" if s.mark.along is None else "P" for s in (arms[a][1], held[a], arms[b][1]))
            if kind in SOLVERS:
                yield Dyad(kind, (a, b), (arms[a], arms[b]))
