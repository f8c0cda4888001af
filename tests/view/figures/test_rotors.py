"""The picture of a rotor."""

import pytest

import mechlib as ml


def written(subject, **options):
    """The pieces of text in a picture, with each label's runs joined."""
    labels = {}
    for text in ml.draw(subject, **options).axes[0].texts:
        labels[text.get_gid()] = labels.get(text.get_gid(), "") + text.get_text()
    return list(labels.values())


def test_a_rotor_shows_its_gaps_and_not_its_answer():
    labels = written(ml.example("12-5a"))
    assert {"m1", "mR3", "mRz3", "B, z = 20 m", "sum = 6.201 kg·m", "sum = 110 kg·m²"} <= set(labels)
    assert "mRA" not in labels


def test_the_corrections_close_both_polygons():
    labels = written(ml.example("12-5a").solve())
    assert labels.count("the polygon closes") == 2
    assert {"mRA", "mRB", "mRzB", "A: −175.2°", "B: 152.1°"} <= set(labels)


def test_a_flat_rotor_has_one_view_and_one_polygon():
    labels = written(ml.example("12-1a"), title=r"$\oops$")
    assert r"$\oops$" in labels
    assert not any("side" in label or "Moment" in label for label in labels)


def test_one_plane_leaves_the_moment_polygon_open():
    labels = written(ml.Rotor([ml.Unbalance("2 kg", "1 m", "3 m")]).solve())
    assert {"the polygon closes", "sum = 6 kg·m²"} <= set(labels)


@pytest.mark.parametrize("mass", [("0 kg", "1 m"), ("1 kg", "0 m")])
def test_a_rotor_with_no_unbalance_is_drawn(mass):
    assert written(ml.Rotor([ml.Unbalance(*mass)], planes=["0 m", "1 m"]).solve()).count("none") == 2


def test_many_masses_go_without_their_numbers():
    rotor = ml.Rotor([ml.Unbalance("1 kg", f"1 m @ {n} deg", f"{n} mm") for n in range(200)])
    assert "m1" not in written(rotor)
