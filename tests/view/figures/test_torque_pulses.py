"""The picture of a torque curve's pulses."""

import numpy as np
import pytest

import mechlib as ml

u = ml.ureg
PRESS = [0, 90, 90, 360] * u.deg, [40, 40, 0, 0] * u("N*m")


def shaded(pulses, label):
    """How far below and above the mean the shading with this label reaches."""
    (patch,) = (c for c in ml.plot(pulses).axes[0].collections if c.get_label() == label)
    heights = patch.get_paths()[0].vertices[:, 1] - pulses.mean.magnitude
    return [heights.min(), heights.max()]


def test_areas_are_written_in_their_pulses_and_the_energy_is_their_running_total():
    top, bottom = ml.plot(ml.pulses(*PRESS)).axes
    assert [text.get_text() for text in top.texts] == ["+47.12", "−47.12"]
    assert [text.get_position() for text in top.texts] == [
        pytest.approx((45, 25), abs=1),
        pytest.approx((225, 5), abs=1),
    ]
    x, energy = bottom.lines[0].get_data()
    assert np.interp([45, 90, 360], x, energy) == pytest.approx([-7.5 * np.pi, -15 * np.pi, 0], abs=1e-9)


def test_the_flywheel_gives_when_a_machine_needs_more_and_when_an_engine_gives_less():
    assert shaded(ml.pulses(*PRESS), "flywheel gives") == pytest.approx([0, 30])
    assert shaded(ml.pulses(*PRESS, engine=True), "flywheel gives") == pytest.approx([-10, 0])


def test_on_a_clockwise_crank_a_positive_torque_is_braking():
    backwards = ml.pulses(ml.example("11-5a").with_input(velocity="20 rad/s cw").sweep())
    assert shaded(backwards, "flywheel stores") == pytest.approx(
        [0, backwards.torque.max().magnitude], rel=1e-3
    )


@pytest.mark.parametrize(
    "torques", [np.ones(500), np.random.default_rng(0).normal(size=500)], ids=["flat", "noisy"]
)
def test_a_curve_with_no_pulses_or_hundreds_is_drawn_without_labels(torques):
    figure = ml.plot(ml.pulses(np.linspace(0, 360, 500) * u.deg, torques * u("N*m")), title=r"$\oops$")
    assert figure._repr_mimebundle_()[0]["image/png"]
    assert not figure.axes[0].texts
