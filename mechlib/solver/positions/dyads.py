"""Closed-form positions of the five dyads.

A dyad is two bodies that are joined to each other by their *inner* joint. Each is also held, by its *outer*
joint, to an *anchor* on something that is placed already. A joint is a pin (R, revolute) or a slide (P,
prismatic), and a dyad is named for its three joints in order: outer, inner, outer.

A fourbar's coupler and rocker are an RRR dyad. The anchors are the crank pin A and the pivot O4, and the
inner joint is B. A slider-crank's rod and slider are an RRP. For bodies La and Lb long, anchored d apart:

    RRR    cos μ = (La² + Lb² − d²) / (2 La Lb)    μ: the angle between the two bodies
    RRP    s = x ± √(La² − y²)                     s: where the inner pin is, along the line that it runs on
                                                   (x, y): the first anchor, along that line and off it
    RPR    s = ± √(d² − e²)                        (s, e): d, along the slide and off it
    PRP, RPP    two straight lines meet, unless they are parallel

Every solver takes the two bodies a and b, and returns their poses and a margin. The margin is positive where
the dyad assembles, zero at a toggle and negative out of reach. `sign` (±1) picks one of the two assemblies.
`size` is that of the linkage.
"""

from typing import NamedTuple

import numpy as np

from mechlib.solver.chain import Pose
from mechlib.solver.vectors import cross
from mechlib.units.si import Array


class Contact(NamedTuple):
    """One side of a joint: a point, and for a slide the unit direction of the line through it."""

    point: Array
    along: Array = None

    def carried_by(self, pose: Pose) -> "Contact":
        """Where this is when its body has that pose."""
        return Contact(pose.place(self.point), None if self.along is None else pose.turn * self.along)


class Member(NamedTuple):
    """One body of a dyad: its `outer` joint must meet `anchor`, its `inner` one the other body."""

    anchor: Contact  # global
    outer: Contact  # these two are in the body's own frame
    inner: Contact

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


Placed = tuple[Pose, Pose, Array]
"""The poses of a dyad's two bodies, and its margin."""


def rrr(a: Member, b: Member, sign: Array, size: float) -> Placed:
    """Two circles meet."""
    gap = b.anchor.point - a.anchor.point
    gap_squared = gap.real**2 + gap.imag**2
    radius_a, radius_b = a.length, b.length
    cos_mu = (radius_a**2 + radius_b**2 - gap_squared) / (2 * radius_a * radius_b)
    margin = 1 - cos_mu**2  # sin² μ
    # The pin lies this far along the gap, and this far to its left, each times the length of the gap.
    ahead = (radius_a**2 - radius_b**2 + gap_squared) / 2
    aside = sign * radius_a * radius_b * _root(margin)
    pin = a.anchor.point + gap * ((ahead + 1j * aside) / gap_squared)
    return a.reaching(pin), b.reaching(pin), margin


def rrp(a: Member, b: Member, sign: Array, size: float) -> Placed:
    """A circle meets a line."""
    start = b.slid().place(b.inner.point)
    along = b.anchor.along
    centre = (a.anchor.point - start) / along  # seen from the line: along it, and off it
    margin = 1 - (centre.imag / a.length) ** 2
    distance = centre.real + sign * a.length * _root(margin)
    return a.reaching(start + distance * along), b.slid(distance), margin


def rpr(a: Member, b: Member, sign: Array, size: float) -> Placed:
    """A line passes two pivots at given distances."""
    gap = b.anchor.point - a.anchor.point
    offset_a = cross(a.inner.along, a.outer.point - a.inner.point)
    offset_b = cross(b.inner.along, b.outer.point - b.inner.point)
    offset = offset_b - offset_a
    margin = (gap.real**2 + gap.imag**2 - offset**2) / size**2
    along = gap / (sign * size * _root(margin) + 1j * offset)
    return a.turned(along / a.inner.along), b.turned(along / b.inner.along), margin


def prp(a: Member, b: Member, sign: Array, size: float) -> Placed:
    """Two lines meet. They do so once, so `sign` only marks which side of parallel they are on."""
    gap = b.slid().place(b.inner.point) - a.slid().place(a.inner.point)
    sine = cross(a.anchor.along, b.anchor.along)
    return a.slid(cross(gap, b.anchor.along) / sine), b.slid(cross(gap, a.anchor.along) / sine), sign * sine


def rpp(a: Member, b: Member, sign: Array, size: float) -> Placed:
    """The slides fix both rotations, and b slides until its slot meets a's."""
    slot = b.inner.carried_by(b.slid())
    pose = a.turned(slot.along / a.inner.along)
    sine = cross(b.anchor.along, slot.along)
    return pose, b.slid(cross(pose.place(a.inner.point) - slot.point, slot.along) / sine), sign * sine


SOLVERS = {"RRR": rrr, "RRP": rrp, "RPR": rpr, "PRP": prp, "RPP": rpp}


def _root(margin: Array) -> Array:
    return np.sqrt(np.maximum(margin, 0.0))
