"""The exact values of chapter 12."""

import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees


@pytest.mark.parametrize(
    ("rotor", "name", "value"),
    [
        ("12-1a", "mRA", ["0.233 kg*m", "-0.904 kg*m"]),
        ("12-1a", "mRA", "0.934 kg*m @ -75.524 deg"),
        ("12-5a", "mRB", ["-4.862 kg*m", "2.574 kg*m"]),
        ("12-5a", "mRB", "5.501 kg*m @ 152.101 deg"),
        ("12-5a", "mRA", ["-0.811 kg*m", "-0.069 kg*m"]),
        ("12-5a", "mRA", "0.814 kg*m @ -175.160 deg"),
        ("12-5a", "Fs", "680.07 N @ -23.83 deg"),
        ("12-5a", "Ms", "12066 N*m @ 62.10 deg"),
    ],
)
def test_rotors(rotor, name, value):
    assert agrees(ml.example(rotor).solve()[name], value)


@pytest.mark.parametrize("link", [2, 4])
def test_12_29(link):
    problem = ml.example("12-29")
    weights = ml.counterweights(problem)
    assert agrees(problem.reach, ["-110.69 deg", "110.69 deg"])
    assert agrees(problem.links[3].mass, "2.744e-4 blob")
    assert agrees(problem.links[link].mass, "2.294e-4 blob")
    assert agrees(weights.needed[link], "3.773e-4 blob*in @ 180.00 deg")
    assert agrees(weights.added[link], "6.927e-4 blob*in @ 180.00 deg")
