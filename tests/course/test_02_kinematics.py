"""K1 to K4. The records hold the exact values of K1 to K3; K4's dimensions are the course's own."""

import numpy as np
import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees

# The records name sizes in words, as their source gives no signs or directions for them.
SIZES = {
    "K1": {"speed of C": "vC"},
    "K2": {"slip speed": "sdot43"},
    "K3": {
        "slip speed": "sdot34",
        "angular speed of the rod": "omega3",
        "Coriolis acceleration": "coriolis34",
        "speed of B": "vB",
        "acceleration of B": "aB",
    },
}


@pytest.mark.parametrize(
    ("name", "answer"), [(name, answer) for name in SIZES for answer in ml.published(name).printed]
)
def test_exact_answer(name, answer):
    value = ml.example(name).solve()[SIZES[name].get(answer, answer)]
    if answer in SIZES[name]:
        value = np.linalg.norm(value.magnitude) * value.units
    assert agrees(value, ml.published(name)._answers[answer]["exact"])


def test_k1_has_the_stated_geometry():
    result = ml.example("K1").solve()
    assert agrees(result["theta5"], "83.0000 deg")
    assert agrees(ml.magnitude(result["RC"] - result["RA"]), "4.00000 in")
    assert agrees(ml.magnitude(result["RC"] - result["RB"]), "7.00000 in")


def test_k4_over_its_travel():
    result = ml.example("K4").sweep(steps=29)
    x, height, speed = np.linspace(-7, 7, 29), 3, 12
    square = x**2 + height**2
    assert result["theta3"].m_as("rad") == pytest.approx(np.arctan2(height, -x))
    assert result["omega3"].magnitude == pytest.approx(height * speed / square)
    assert result["alpha3"].magnitude == pytest.approx(-2 * height * x * speed**2 / square**2)
    assert result["sdot34"].magnitude == pytest.approx(x * speed / np.sqrt(square))
