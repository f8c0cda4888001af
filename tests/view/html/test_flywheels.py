"""The tables of pulses, discs and runs."""

import re

import numpy as np

import mechlib as ml

u = ml.ureg


def rows(value):
    return [
        re.findall("<td[^>]*>(.*?)</td>", row) for row in value._repr_html_().split("<tr>") if "<td" in row
    ]


def test_pulses_with_their_running_total():
    found = rows(ml.pulses([0, 90, 90, 360] * u.deg, [40, 40, 0, 0] * u("N*m")))
    assert found[:2] == [["1", "0°", "90°", "47.124", "-47.124"], ["2", "90°", "0°", "-47.124", "0"]]
    assert ["slowest at", "90°"] in found


def test_a_noisy_curve_lists_only_its_first_pulses():
    noisy = ml.pulses(np.arange(360) * u.deg, (-1) ** np.arange(360) * u("N*m"))
    assert "first 40 of 360" in noisy._repr_html_()


def test_a_disc_in_si_has_its_stress_in_megapascals():
    found = rows(ml.flywheel_disc("1 kg*m^2", "900 rad/s", "7800 kg/m^3", max_stress="80 MPa"))
    assert ["greatest stress", "80 MPa"] in found


def test_a_clockwise_run_reports_speeds_as_sizes():
    links = {1: ml.Link({"O": "0 m"}), 2: ml.Link({"O": "0 m"})}
    found = rows(ml.simulate(ml.Problem(links, ml.Input((1, 2), 0, "30 rpm cw")), "1 kg*m^2"))
    assert {("highest speed", "3.1416 rad/s"), ("fluctuation", "0"), ("time for one cycle", "2 s")} <= {
        tuple(row) for row in found
    }
