"""Counterweights, against the formulas of Berkof and Lowen and against the force analysis."""

import numpy as np
import pytest

import mechlib as ml

u = ml.ureg


def weighted(problem, seed):
    """The problem with random masses, and CGs off the link lines."""
    rng = np.random.default_rng(seed)
    for link in list(problem.links)[1:]:
        mass, cg = rng.uniform(0.5, 3) * u.kg, rng.normal(size=2) * u.m
        problem = problem.with_link(link, mass=mass, cg=cg, inertia="0.1 kg*m^2")
    return problem


def fourbar(*lengths, **more):
    return ml.fourbar(*(f"{x} m" for x in lengths), position="60 deg", velocity="9 rad/s", **more)


def sixbar():
    """A Watt sixbar. The frame of link 6 does not start at its pivot."""
    base = (
        fourbar(1, 3, 2.5, 3).with_link(1, points={"O6": "6 m"}).with_link(4, points={"C": "1 m @ -20 deg"})
    )
    more = {5: ml.Link({"C": "0 m", "D": "3.2 m"}), 6: ml.Link({"O6": ["1 m", "1 m"], "D": ["3 m", "1 m"]})}
    return base.replace(links={**base.links, **more}, near={**base.near, "D": ["6 m", "2 m"]})


def as_complex(vector, unit):
    return complex(*vector.m_as(unit))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("lengths", [(1, 3, 2.5, 3.2), (1, 2, 1, 2)], ids=["crank-rocker", "parallelogram"])
def test_a_fourbar_gets_the_products_of_berkof_and_lowen(lengths, seed):
    problem, (a, b, c, _) = weighted(fourbar(*lengths), seed), lengths
    m2, m3, m4 = (problem.links[n].mass.m_as("kg") for n in (2, 3, 4))
    b2, b3, b4 = (as_complex(problem.links[n].cg, "m") for n in (2, 3, 4))
    weights = ml.counterweights(problem)
    for link, own, needed in ((2, m2 * b2, m3 * (b3 * a / b - a)), (4, m4 * b4, -m3 * b3 * c / b)):
        assert as_complex(weights.own[link], "kg*m") == pytest.approx(own)
        assert as_complex(weights.needed[link], "kg*m") == pytest.approx(needed)
        assert as_complex(weights.added[link], "kg*m") == pytest.approx(needed - own)


LINKAGES = {
    "crossed": lambda: fourbar(1, 3, 2.5, 3.2, crossed=True, ground_angle="25 deg"),
    "triple rocker": lambda: fourbar(2.75, 3.26, 2.75, 4.46),
    "sixbar": sixbar,
    "inverted slider-crank": lambda: ml.inverted_slider_crank(
        "1 m", "3 m", "0.7 m", "70 deg", position="60 deg", velocity="9 rad/s"
    ),
}


@pytest.mark.parametrize("name", LINKAGES)
def test_fitted_counterweights_leave_no_shaking_force(name):
    problem = weighted(LINKAGES[name](), 1).with_input(acceleration="40 rad/s^2")
    balanced, angles = ml.counterweights(problem).fitted("0.8 m"), np.linspace(-90, 90, 19) * u.deg
    before, after = (ml.magnitude(p.solve(at=angles)["Fs"]).max() for p in (problem, balanced))
    assert after < 1e-11 * before
    assert not any(product.magnitude.any() for product in ml.counterweights(balanced).added.values())


def test_a_lone_crank_is_a_rotor():
    links = {1: ml.Link({"O": "0 m"}), 2: ml.Link({"O": "0 m"}, mass="2 kg", cg="0.5 m @ 90 deg")}
    weights = ml.counterweights(ml.Problem(links, ml.Input((1, 2), "0 deg")))
    assert weights.added[2].m_as("kg*m") == pytest.approx([0, -1])
    assert weights.fitted("0.25 m").links[2].mass.m_as("kg") == pytest.approx(6)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ml.counterweights(ml.example("11-3a")), "mass slides"),
        (lambda: ml.counterweights(fourbar(1, 3, 2.5, 3.2)), "massless"),
        (lambda: ml.counterweights(ml.example("11-5a").solve()), "takes a linkage's Problem"),
        (lambda: ml.counterweights(ml.example("11-5a")).fitted("0 in"), "more than zero"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(ml.MechlibError, match=cause):
        make()
