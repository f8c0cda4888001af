"""Plane vectors as complex numbers, a = ax + i ay. Python writes i as 1j.

e^(iθ) a                          a, turned through θ
i a                               a, turned a quarter turn counter-clockwise; so ω × r is i ω r
a · b = ax bx + ay by             the real part of conj(a) b
a × b = ax by − ay bx             its imaginary part
"""

from mechlib.units.si import Array


def dot(a: Array, b: Array) -> Array:
    return (a.conjugate() * b).real


def cross(a: Array, b: Array) -> Array:
    # The last line is the whole rule. The first two cases are only quicker, for a b that lies on an axis.
    if type(b) is complex and b.imag == 0:
        return a.imag * -b.real
    if type(b) is complex and b.real == 0:
        return a.real * b.imag
    return (a.conjugate() * b).imag
