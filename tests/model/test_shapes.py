"""Mass properties against a brute-force sum over a fine grid, and against table formulas."""

import numpy as np
import pytest
from linkages import si, z

import mechlib as ml

SHEET = ("1 m", "1 kg/m^3")  # one kilogram per square metre
ELL = [(0, 0), (2, 0), (2, 0.5), (0.5, 0.5), (0.5, 1.5), (0, 1.5)]


def corners(points):
    return [[f"{x} m", f"{y} m"] for x, y in points]


def in_ell(p):
    return (p.real > 0) & (p.imag > 0) & (((p.real < 2) & (p.imag < 0.5)) | ((p.real < 0.5) & (p.imag < 1.5)))


@pytest.mark.parametrize(
    ("shape", "holds"),
    [
        (
            ml.bar("2 m", "1 m", *SHEET, overhang="0.5 m"),
            lambda p: (abs(p.real - 1) < 1.5) & (abs(p.imag) < 0.5),
        ),
        (ml.bar("2 m", "1 m", *SHEET, ends="round"), lambda p: abs(p - np.clip(p.real, 0, 2)) < 0.5),
        (
            ml.bar("2 m", "1 m", *SHEET, start="1 m", angle="90 deg"),
            lambda p: (abs(p.real - 1) < 0.5) & (abs(p.imag - 1) < 1),
        ),
        (ml.disc("2 m", *SHEET, bore="1 m", at="1 m @ 90 deg"), lambda p: abs(abs(p - 1j) - 0.75) < 0.25),
        (ml.plate(corners(ELL), *SHEET), in_ell),
        (ml.plate(corners(ELL[::-1]), *SHEET), in_ell),
        (
            ml.plate(corners(ELL), *SHEET) + ml.disc("1 m", *SHEET, at="-1 m"),
            lambda p: in_ell(p) | (abs(p + 1) < 0.5),
        ),
    ],
)
def test_against_a_grid(shape, holds):
    step = 0.005
    line = np.arange(-3, 3, step) + step / 2
    grid = line + 1j * line[:, None]
    cells = grid[holds(grid)]
    assert si(shape.mass) == pytest.approx(len(cells) * step**2, rel=1e-3)
    assert z(shape.cg) == pytest.approx(cells.mean(), abs=1e-3)
    assert si(shape.inertia) == pytest.approx(np.sum(abs(cells - cells.mean()) ** 2) * step**2, rel=1e-3)


def test_a_thin_rod_with_a_weight_at_its_end():
    rod = ml.rod("3 ft", "0.001 in", "0.3 lbf/in^3")
    assert si(rod.inertia_about(0)) == pytest.approx(si(rod.mass * ml.quantity("3 ft") ** 2 / 3))
    assert rod.weight.m_as("lbf") == pytest.approx(0.3 * 36 * np.pi * 0.0005**2)
    both = sum([rod, ml.point_mass(rod.weight, "3 ft")])
    assert both.cg.m_as("ft") == pytest.approx([2.25, 0])
    assert both.radius_of_gyration.m_as("ft") ** 2 == pytest.approx((3 + 9) / 2 - 2.25**2)


def test_a_link_from_weight_and_radius_of_gyration():
    link = ml.Link({"A": "0 in"}, weight="386.0886 lbf", radius_of_gyration="2 in")
    assert link.mass.m_as("blob") == pytest.approx(1)
    assert link.inertia.m_as("blob*in**2") == pytest.approx(4)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ml.bar("2 m", "-1 m", *SHEET), "bar, width: a length must be more than zero"),
        (lambda: ml.bar("2 m", "1 m", *SHEET, ends="pointed"), "'square' or 'round'"),
        (lambda: ml.disc("1 m", *SHEET, bore="1 m"), "bore must be smaller"),
        (lambda: ml.plate(corners([(0, 0), (1, 1), (1, 0), (0, 2)]), *SHEET), "edges cross"),
        (lambda: ml.plate(corners([(0, 0), (1, 1), (2, 2)]), *SHEET), "no area"),
        (lambda: ml.plate(corners([(0, 0), (1, 1)]), *SHEET), "from 3 to"),
        (lambda: ml.rod("1 m", "1 cm", "7800 kg"), "not a density"),
        (lambda: ml.point_mass("1 kg") + 3, "only a shape"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(ml.MechlibError, match=cause):
        make()
