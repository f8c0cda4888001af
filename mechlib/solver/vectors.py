"""Plane vectors as complex numbers, a = ax + i ay.

e^(iθ) a                          a, turned through θ
i a                               a, turned a quarter turn counter-clockwise; so ω × r is i ω r
a · b = ax bx + ay by             the real part of conj(a) b
a × b = ax by − ay bx             its imaginary part
"""

from mechlib.units.si import Array


def dot(a: Array, b: Array) -> Array:
    return (a.conjugate() * b).real


def cross(a: Array, b: Array) -> Array:
    # A pin's unknown forces lie along the axes, where half of the arithmetic can be saved.
    if type(b) is complex and b.imag == 0:
        return a.imag * -b.real
    if type(b) is complex and b.real == 0:
        return a.real * b.imag
    return (a.conjugate() * b).imag
