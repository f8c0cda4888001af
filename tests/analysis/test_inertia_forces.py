import numpy as np
import pytest

import mechlib as ml
from mechlib.analysis.inertia_forces import inertia_offset, superposition


def swinging_rod(cg):
    """A fourbar whose crank is a thin rod, 0.6 m and 2 kg, starting from rest."""
    fourbar = ml.fourbar("0.6 m", "2 m", "1.5 m", "2 m", position="30 deg", acceleration="5 rad/s^2")
    return fourbar.with_link(2, mass="2 kg", inertia="0.06 kg*m^2", cg=cg)


def test_a_rod_starting_about_its_end_has_its_force_at_two_thirds_of_its_length():
    result = swinging_rod("0.3 m").solve()
    place = result["RG2"] + inertia_offset(result, 2)
    assert place.m_as("m") == pytest.approx([0.4 * np.sqrt(3) / 2, 0.2])


@pytest.mark.parametrize("link", [2, 3, 4])
def test_the_offset_is_square_to_the_force_and_gives_the_inertia_torque(link):
    result = ml.example("11-5a").solve(at=np.arange(0, 360, 30).reshape(3, 4) * ml.ureg.deg)
    offset, force = inertia_offset(result, link).m_as("in"), result[f"Fi{link}"].m_as("lbf")
    assert offset.shape == (3, 4, 2)
    assert (offset * force).sum(axis=-1) == pytest.approx(0, abs=1e-9)
    moment = offset[..., 0] * force[..., 1] - offset[..., 1] * force[..., 0]
    assert moment == pytest.approx(result[f"Ti{link}"].m_as("lbf*in"))


@pytest.mark.parametrize(
    ("link", "words"),
    [(1, "is the ground"), (2, "at 30° the CG of link 2 does not"), (3, "no mass"), (7, "no link 7")],
)
def test_a_link_with_no_inertia_force_is_refused(link, words):
    with pytest.raises(ml.MechlibError, match=words):
        inertia_offset(swinging_rod("0 m").solve(), link)


SOLVED = {
    "loads on two links": lambda: ml.example("11-5a").solve(),
    "a sweep with gravity": lambda: ml.example("11-21").sweep(24).to("SI"),
    "a sweep drops the input's acceleration": lambda: ml.example("11-3a").sweep(2),
    "tabulated motion": lambda: ml.example("11-3a").solve(motion={"alpha3": "-2.4 rad/s^2"}),
    "an effort": lambda: ml.example("11-14").with_loads(ml.Torque(3, "50 lbf*in")).solve(),
    "a shape, driven at a slider": lambda: ml.example("11-18").with_link(2, mass="40 kg").sweep(5),
}


@pytest.mark.parametrize("case", SOLVED)
def test_the_parts_add_up_to_the_whole(case):
    whole = SOLVED[case]()
    parts = superposition(whole)
    assert list(parts) == [2, 3, 4]
    for name in ("F12", "F32", "F43", "F14", "drive", "Fs"):
        assert parts[2][name].units == whole[name].units
        total = sum(part[name].magnitude for part in parts.values())
        assert total == pytest.approx(whole[name].magnitude, abs=1e-6)


def test_the_piston_alone_loads_the_rod_along_its_line():
    """The piston's m aG is 21.430 lbf, and the rod is asin(4 sin 45° / 12) from the slide."""
    parts = superposition(ml.example("11-3a").solve())
    slope = np.tan(np.arcsin(4 * np.sin(np.pi / 4) / 12))
    assert parts[4]["F32"].m_as("lbf") == pytest.approx([21.430, -21.430 * slope], abs=1e-3)
    assert parts[2]["F32"].m_as("lbf") == pytest.approx([0, 0])
    assert parts[2]["T12"].m_as("lbf*in") == pytest.approx((0.10 + 0.002 * 2**2) * 20)


def test_superposition_refuses_friction():
    problem = ml.slider_crank("4 in", "12 in", position="45 deg", velocity="10 rad/s", friction=0.2)
    with pytest.raises(ml.MechlibError, match="does not hold with friction"):
        superposition(problem.solve())


@pytest.mark.parametrize("method", [superposition, lambda problem: inertia_offset(problem, 3)])
def test_an_unsolved_problem_is_refused(method):
    with pytest.raises(ml.MechlibError, match=r"needs a result, from solve\(\)"):
        method(ml.example("11-3a"))
