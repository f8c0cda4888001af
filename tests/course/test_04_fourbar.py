"""Problems 11-5a and 11-8 to 11-12. The chapter itself replays their printed answers."""

import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees

SHAPED = ("11-8", "11-9", "11-10", "11-11", "11-12")
PLATES = {"11-8": "0.013432 blob*in^2", "11-9": "51.198 kg*m^2", "11-10": "1.0417 kg*m^2"}


@pytest.mark.parametrize("name", ["11-5a", *SHAPED])
def test_exact_answers(name):
    result, answers = ml.example(name).solve(), ml.published(name)._answers
    assert {"F12", "F32", "F43", "F14", "T12"} <= answers.keys()
    assert [key for key, answer in answers.items() if not agrees(result[key], answer["exact"])] == []


@pytest.mark.parametrize("name", SHAPED)
def test_the_printed_kinematics_and_masses_are_right_but_for_the_two_steps(name):
    result = ml.example(name).solve()
    differing = set()
    for key, value in ml.published(name).given.items():
        last_digit = 1e-6 if name == "11-8" and key[0] in "mI" else 1e-3
        if result[key].magnitude != pytest.approx(value.magnitude, abs=last_digit):
            differing.add(key)
    assert differing == ({"IG3"} if name in PLATES else set()) | ({"aG2", "aG4"} if name == "11-9" else set())


@pytest.mark.parametrize(("name", "inertia"), PLATES.items())
def test_exact_inertia_of_the_plates(name, inertia):
    assert agrees(ml.example(name).solve()["IG3"], inertia)
