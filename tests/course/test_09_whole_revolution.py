"""The exact values of chapter 9, from separate solutions of its five machines."""

import numpy as np
import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees


def peak(turn, name):
    return ml.magnitude(turn[name]).max()


@pytest.mark.parametrize(
    ("name", "least", "greatest"),
    [
        ("11-16", "-2.503 N*m", "2.176 N*m"),
        ("figure-11-6", "-735.6 lbf*in", "533.8 lbf*in"),
        ("flying-shear", "-341.35 N*m", "275.98 N*m"),
    ],
)
def test_extremes_of_the_torque(name, least, greatest):
    torque = ml.example(name).sweep()["T12"]
    assert agrees(torque.min(), least)
    assert agrees(torque.max(), greatest)


@pytest.mark.parametrize(
    ("name", "force", "exact"),
    [
        ("11-16", "F32", "209.8 N"),
        ("11-16", "F14", "58.65 N"),
        ("11-17", "F32", "352.9 N"),
        ("figure-11-6", "Fs", "473.1 lbf"),
        ("flying-shear", "F12", "7741.9 N"),
        ("flying-shear", "F43", "5779.8 N"),
        ("flying-shear", "F14", "5556.5 N"),
    ],
)
def test_peak_forces(name, force, exact):
    assert agrees(peak(ml.example(name).sweep(), force), exact)


def test_the_hacksaw():
    turn = ml.example("11-17").sweep(3600)
    assert agrees(np.ptp(turn["RBx"]), "157.17 mm")
    assert agrees(turn["T12"].mean(), "7.504 N*m")
    assert agrees(turn["T12"].max(), "24.19 N*m")


def test_the_hacksaw_run_backwards_leans_most_at_its_inner_dead_centre():
    turn = ml.example("11-17").with_input(velocity="50 rpm cw").sweep(3600)
    lean = np.arcsin(45 / (170 - 75))
    assert peak(turn, "F32").m_as("N") == pytest.approx(250 / np.cos(lean), rel=1e-3)
    assert agrees(turn["T12"].mean(), "-7.504 N*m")


def test_the_loom():
    loom = ml.example("11-13")
    assert agrees(loom.links[3].inertia, "0.08041 blob*in^2")
    assert agrees(loom.links[4].mass, "0.048725 blob")
    assert agrees(loom.links[4].cg[0], "6.3633 in")
    assert agrees(loom.links[4].inertia, "0.16297 blob*in^2")
    torque = loom.replace(loads=[]).sweep()["T12"]
    assert agrees(torque.min(), "-479.8 lbf*in")
    assert agrees(torque.max(), "316.0 lbf*in")


def test_the_looms_printed_inertias_follow_from_the_steps_named_in_its_record():
    g, printed = 9.80665 / 0.0254, ml.published("11-13").printed
    m2, m4 = (length * 2 * 1 * 0.3 / g for length in (2, 7.187))
    coupler = m2 * (8.375**2 + 2**2) / 12
    rocker = m4 * (7.187**2 + 2**2) / 12 + 14.5 / g * (7.187 / 2) ** 2
    assert printed["IG3"].magnitude == pytest.approx(coupler, abs=1e-5)
    assert printed["IG4"].magnitude == pytest.approx(rocker, abs=1e-5)


def test_the_beat_up_force_acts_until_the_reed_turns_back():
    turn = ml.example("11-13").sweep()
    beating, forwards = turn["F_Rx"].magnitude < 0, turn["vRx"].magnitude > 0
    assert beating.sum() == 30
    assert forwards[beating].all()
    assert not forwards[np.roll(beating, 1)].all()


def test_the_shears_blades_meet_in_the_middle_of_the_cut_and_never_cross():
    turn = ml.example("flying-shear").sweep()
    gap = (turn["RC3y"] - turn["RC4y"]).m_as("mm")
    assert gap.argmin() == 140
    assert 0 <= gap.min() < 0.05
