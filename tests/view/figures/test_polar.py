import numpy as np
import pytest
from pictures import layout_faults, shapes, texts

import mechlib as ml
from mechlib.view.style import CURVES

SWEEP = ml.example("figure-11-6").sweep()


def test_a_crank_pins_acceleration_is_a_closed_circle_that_starts_at_minus_x():
    figure = ml.polar_plot(SWEEP, "aA")
    (path,) = [line for line, colour, _ in shapes(figure) if colour == CURVES[0] and len(line) > 100]
    path = path - path[:-1].mean()
    assert path / abs(path[0]) == pytest.approx(-np.exp(1j * np.radians(np.arange(361))))
    assert {"aA: 5000 in/s²", "0°", "330°"} <= set(texts(figure))  # 2 in × (50 rad/s)²


def test_the_peak_is_stated_and_labels_keep_apart():
    figure = ml.polar_plot(SWEEP, "Fs", "F12", {"$half$": SWEEP["Fs"] / 2})
    assert any(text.startswith("Fs: largest 473.1 lbf at") for text in texts(figure))
    assert any(text.startswith("$half$: largest 236.5 lbf") for text in texts(figure))
    assert layout_faults(figure) == []


def test_a_toggle_spike_stays_off_the_page():
    figure = ml.polar_plot(ml.example("11-8").sweep(), "F12")
    assert "F12: off scale near a toggle" in texts(figure)
    assert figure.get_size_inches().max() < 6


def test_a_force_of_zero_can_be_plotted():
    idle = ml.fourbar("1 m", "3 m", "3 m", "4 m", position="40 deg").sweep(12)
    assert "Fs: 0 N" in texts(ml.polar_plot(idle))


def test_refusals():
    with pytest.raises(ml.MechlibError, match="'T12' is not a vector"):
        ml.polar_plot(SWEEP, "T12")
    with pytest.raises(ml.MechlibError, match="of one kind"):
        ml.polar_plot(SWEEP, "F12", "vA")
    with pytest.raises(ml.MechlibError, match="sweep"):
        ml.polar_plot(SWEEP.problem.solve(), "F12")
