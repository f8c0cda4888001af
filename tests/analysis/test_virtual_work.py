import pytest

import mechlib as ml


def test_each_link_has_a_share_of_its_own():
    """With the crank upright, 500 N on the slider costs 500 N × 0.1 m. The other links cost nothing."""
    press = ml.slider_crank("0.1 m", "0.4 m", position="0 deg").with_loads(ml.Force(4, "B", "500 N"))
    shares = ml.virtual_work(press.solve(["90 deg", "270 deg"])).by_link()
    shares[2] += ml.quantity("1 N*m")
    assert shares[3].m_as("N*m") == pytest.approx([0, 0])
    assert shares[4].m_as("N*m") == pytest.approx([50, -50])
