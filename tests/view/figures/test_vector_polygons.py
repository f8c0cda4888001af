import numpy as np
import pytest
from linkages import TOPOLOGIES, random_problem
from pictures import layout_faults, straight, texts

import mechlib as ml
from mechlib.view.figures.vector_polygons import sides
from mechlib.view.style import ARROWS


@pytest.mark.parametrize("kind", ["velocity", "acceleration"])
@pytest.mark.parametrize("name", TOPOLOGIES)
def test_every_polygon_closes(name, kind):
    found = list(sides(random_problem(name, 4).solve(), kind, ["P2", "G2"]))
    corners = np.array([0, *(side.value for side in found if side.role == "absolute")])
    last = [side for side in found if side.role != "absolute" and side.part not in ("n", "cor")]
    assert len(corners) > 3
    for side in last:
        assert np.abs(corners - side.start - side.value).min() < 1e-9 * np.abs(corners).max()


def test_slip_and_coriolis_of_a_rod_in_a_swivel_block():
    figure = ml.polygons(ml.example("K3"), "B")
    sizes = {text.split(" = ")[0]: float(text.split()[2]) for text in texts(figure) if "∠" in text}
    assert [sizes[name] for name in ("vslip34", "acor34", "vB", "aB")] == pytest.approx(
        [103.35, 1273, 157.8, 2370], rel=1e-3
    )
    slip, coriolis = (straight(figure, ARROWS[role])[0] for role in ("drive", "inertia"))
    assert np.angle(coriolis / slip) == pytest.approx(-np.pi / 2)  # the rod turns clockwise
    assert layout_faults(figure) == []


def test_velocities_are_drawn_to_the_scale_of_their_bar():
    figure = ml.polygons(ml.example("K1"))
    *drawn, bar = straight(figure, ARROWS["velocity"])
    (amount,) = [float(text.split()[0]) for text in texts(figure) if text.endswith("in/s")]
    assert amount * np.array(drawn[1:]) / bar == pytest.approx(
        [-65.360, -61.092 + 29.544j, 22.043j], abs=2e-3
    )
    assert layout_faults(figure) == []


def test_a_single_link_shows_its_points():
    links = {1: ml.Link({"O": "0 m"}), 2: ml.Link({"O": "0 m", "P": "2 m"})}
    arm = ml.Problem(links, ml.Input((1, 2), "0 deg", "3 rad/s", "5 rad/s^2"))
    assert {"vP = 6 m/s ∠ 90°", "anP = 18 m/s² ∠ 180°", "atP = 10 m/s² ∠ 90°"} <= set(texts(ml.polygons(arm)))


def test_refusals():
    with pytest.raises(ml.MechlibError, match="no point moves"):
        ml.polygons(ml.example("11-14"))
    with pytest.raises(ml.MechlibError, match="no link has a point 'Z'"):
        ml.polygons(ml.example("K1"), "Z")
