"""Closed-form positions of the five dyads.

A dyad is two bodies joined to each other, each also held by one joint to something already placed.
Each joint is a pin (R) or a slide (P). Every solver returns both poses and a margin, which is
positive where the dyad assembles, zero at a toggle and negative out of reach. `sign` (±1) picks one
of the two assemblies.
"""

from typing import NamedTuple

import numpy as np

from mechlib.solver.chain import Pose
from mechlib.solver.jacobian import cross
from mechlib.units.quantities import Array


class Mark(NamedTuple):
    """One side of a joint: a point, and for a slide the unit direction of the line through it."""

    point: Array
    along: Array = None

    def seen_from(self, pose: Pose) -> "Mark":
        return Mark(pose.place(self.point), None if self.along is None else pose.turn * self.along)


class Arm(NamedTuple):
    """One body of a dyad: its `outer` joint must meet `anchor`, its `inner` one the other body."""

    anchor: Mark  # global
    outer: Mark  # these two are in the body's own frame
    inner: Mark

    @property
    def length(self) -> Array:
        return np.abs(self.inner.point - self.outer.point)

    def turned(self, turn: Array) -> Pose:
        """The pose with this rotation that puts the outer joint on its anchor."""
        return Pose(self.anchor.point - turn * self.outer.point, turn)

    def reaching(self, pin: Array) -> Pose:
        """The pose, hinged at the anchor, that puts the inner joint at `pin`."""
        return self.turned((pin - self.anchor.point) * np.reciprocal(self.inner.point - self.outer.point))

    def slid(self, distance: Array = 0.0) -> Pose:
        """The pose at `distance` along the anchor's line."""
        start = self.turned(self.anchor.along / self.outer.along)
        return Pose(start.cg + distance * self.anchor.along, start.turn)


Solution = tuple[Pose, Pose, Array]


def rrr(a: Arm, b: Arm, sign: Array, size: float) -> Solution:
    """Two circles meet."""
    gap = b.anchor.point - a.anchor.point
    gap2, ra, rb = gap.real**2 + gap.imag**2, a.length, b.length
    margin = 1 - ((ra**2 + rb**2 - gap2) / (2 * ra * rb)) ** 2  # sin² of the angle between the links
    pin = a.anchor.point + gap * (((ra**2 - rb**2 + gap2) / 2 + 1j * sign * ra * rb * _root(margin)) / gap2)
    return a.reaching(pin), b.reaching(pin), margin


def rrp(a: Arm, b: Arm, sign: Array, size: float) -> Solution:
    """A circle meets a line."""
    start, along = b.slid().place(b.inner.point), b.anchor.along
    centre = (a.anchor.point - start) / along  # seen from the line: along it, and off it
    margin = 1 - (centre.imag / a.length) ** 2
    distance = centre.real + sign * a.length * _root(margin)
    return a.reaching(start + distance * along), b.slid(distance), margin


def rpr(a: Arm, b: Arm, sign: Array, size: float) -> Solution:
    """A line passes two pivots at given distances."""
    gap = b.anchor.point - a.anchor.point
    off_a, off_b = (cross(arm.inner.along, arm.outer.point - arm.inner.point) for arm in (a, b))
    margin = (gap.real**2 + gap.imag**2 - (off_b - off_a) ** 2) / size**2
    along = gap / (sign * size * _root(margin) + 1j * (off_b - off_a))
    return a.turned(along / a.inner.along), b.turned(along / b.inner.along), margin


def prp(a: Arm, b: Arm, sign: Array, size: float) -> Solution:
    """Two lines meet. They do so once, so `sign` only marks which side of parallel they are on."""
    gap = b.slid().place(b.inner.point) - a.slid().place(a.inner.point)
    sine = cross(a.anchor.along, b.anchor.along)
    return a.slid(cross(gap, b.anchor.along) / sine), b.slid(cross(gap, a.anchor.along) / sine), sign * sine


def rpp(a: Arm, b: Arm, sign: Array, size: float) -> Solution:
    """The slides fix both rotations, and b slides until its slot meets a's."""
    slot = b.inner.seen_from(b.slid())
    pose = a.turned(slot.along / a.inner.along)
    sine = cross(b.anchor.along, slot.along)
    return pose, b.slid(cross(pose.place(a.inner.point) - slot.point, slot.along) / sine), sign * sine


SOLVERS = {"RRR": rrr, "RRP": rrp, "RPR": rpr, "PRP": prp, "RPP": rpp}


def _root(margin: Array) -> Array:
    return np.sqrt(np.maximum(margin, 0.0))
