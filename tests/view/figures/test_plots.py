import numpy as np
import pytest

import mechlib as ml

Q = ml.ureg.Quantity
SWEEP = ml.example("figure-11-6").sweep()


def test_one_panel_for_each_kind_of_unit_with_units_on_the_axes():
    torque, force = ml.plot(SWEEP, "T12", "Fs", {"limit": "1 kN"}).axes
    assert [torque.get_ylabel(), force.get_ylabel()] == [r"$T_{\mathrm{12}}$ (lbf·in)", "force (lbf)"]
    assert force.get_xlabel() == r"$θ_{\mathrm{2}}$ (deg)"
    assert force.get_xlim() == pytest.approx((0, 360))
    assert np.ptp(torque.lines[0].get_ydata()) == pytest.approx(735.6 + 533.8, abs=0.1)
    assert force.lines[0].get_ydata().max() == pytest.approx(473.1, abs=0.1)
    assert force.lines[1].get_ydata() == pytest.approx(224.809, abs=1e-3)


def test_angles_plain_numbers_torques_and_energies_do_not_share_a_panel():
    x = np.arange(3.0)
    wanted = {"a": Q(x, "deg"), "b": x, "c": Q(x, "N*m"), "d": Q(x, "J"), "e": Q(x, "rad")}
    figure = ml.plot(Q(x, "s"), wanted, xlabel="time", ylabel="lead")
    assert [axes.get_ylabel() for axes in figure.axes] == ["lead (deg)", "b", "c (N·m)", "d (J)"]
    assert figure.axes[-1].get_xlabel() == "time (s)"


def test_angles_are_unwrapped():
    sweep = ml.fourbar("3 m", "3.5 m", "4 m", "1 m", position="0 deg", velocity="1 rad/s").sweep()
    (axes,) = ml.plot(sweep, "theta4", {"heading": ml.direction(sweep["vB"])}).axes
    for line in axes.lines[:2]:
        assert np.abs(np.diff(line.get_ydata())).max() < 3
        assert np.ptp(line.get_ydata()) > 355


def test_a_toggle_spike_does_not_flatten_the_curve_but_a_real_peak_is_kept():
    (axes,) = ml.plot(ml.example("11-8").sweep()).axes
    torque = axes.lines[0].get_ydata()
    low, high = axes.get_ylim()
    assert high - low < np.ptp(torque) / 100
    assert np.mean((low < torque) & (torque < high)) > 0.9
    assert "off scale" in axes.texts[0].get_text()

    hammered = SWEEP.problem.with_loads(ml.Torque(2, "-1e6 lbf*in", between=["1 deg", "2 deg"]))
    (axes,) = ml.plot(hammered.sweep()).axes
    assert axes.get_ylim()[1] > 1e6


def test_rounding_noise_is_not_blown_up_into_a_curve():
    parallelogram = ml.fourbar("1 m", "3 m", "1 m", "3 m", position="50 deg", velocity="2 rad/s").sweep(36)
    coupler, rocker = (ml.plot(parallelogram, name).axes[0] for name in ("omega3", "omega4"))
    assert coupler.get_ylim() == (-1, 1)
    assert rocker.get_ylim() == pytest.approx((1.8, 2.2))


def test_labels_stay_text_and_on_the_page():
    labels = [r"$\oops{$", "_hidden?", "a long label for a curve, " * 2, "<b>"]
    figure = ml.plot(SWEEP, dict.fromkeys(labels, SWEEP["T12"]), xlabel="$^$", title="$^$ " * 30)
    figure._repr_mimebundle_()
    assert [text.get_text().replace(r"\$", "$") for text in figure.axes[0].get_legend().texts] == [
        label.strip() for label in labels
    ]
    drawn = figure.get_tightbbox()
    assert np.all(drawn.p0 >= 0) and np.all(drawn.p1 <= figure.get_size_inches())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((SWEEP.problem, "T12"), r"use problem.sweep\(\)"),
        ((SWEEP.problem.solve(), "T12"), "a row of positions"),
        ((SWEEP, "T13"), "this result has no 'T13'"),
        ((SWEEP, SWEEP["T12"]), "cannot be plotted"),
        ((SWEEP, {"short": np.ones(5)}), "'short': .* each of 360 positions"),
        ((SWEEP, {"bad": np.full(360, np.nan)}), "'bad': .* not a finite number"),
        ((np.arange(3),), "from 1 to 24 curves"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ml.MechlibError, match=message):
        ml.plot(*arguments)


def test_a_logarithmic_axis_needs_positive_values():
    assert ml.plot(SWEEP, "Fs", log=True).axes[0].get_yscale() == "log"
    with pytest.raises(ml.MechlibError, match="never positive"):
        ml.plot(SWEEP, {"y": -np.ones(360)}, log=True)
