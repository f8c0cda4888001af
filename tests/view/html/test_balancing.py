"""The tables of rotors and counterweights."""

import mechlib as ml


def test_the_balance_is_laid_out_as_by_hand():
    table = ml.example("12-5a").solve()._repr_html_()
    for cell in ("5.9063", "-57.97", "5.5014 kg·m @ 152.1°", "680.07 N", "12066 N·m"):
        assert f">{cell}" in table
    assert "mRz" not in ml.example("12-1a").solve()._repr_html_()


def test_a_title_stays_text():
    rotor = ml.Rotor([ml.Unbalance("1 kg", "1 m")], title="<img src=x>")
    for table in (rotor._repr_html_(), rotor.solve()._repr_html_()):
        assert "&lt;img src=x&gt;" in table


def test_a_counterweight_behind_its_pivot_is_at_plus_180_degrees():
    assert ml.counterweights(ml.example("12-29"))._repr_html_().count("0.00069273 blob·in @ 180°") == 2
