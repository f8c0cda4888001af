"""Laws that hold for any linkage, checked on random ones of every topology."""

import numpy as np
import pytest
from linkages import TOPOLOGIES, inside, power_imbalance, random_problem, si, z

import mechlib as ml

pytestmark = pytest.mark.parametrize("name", TOPOLOGIES)
seeds = pytest.mark.parametrize("seed", range(2))


def close(found, expected, tolerance=1e-8, floor=1.0):
    np.testing.assert_allclose(found, expected, atol=tolerance * max(floor, np.abs(expected).max()), rtol=0)


@seeds
def test_it_assembles_in_the_pose_it_was_drawn_in(name, seed):
    problem = random_problem(name, seed)
    result = problem.solve()
    for point, place in problem.near.items():
        close(z(result[f"R{point}"]), z(place))


@seeds
def test_rates_agree_with_finite_differences(name, seed):
    problem = random_problem(name, seed)
    at, speed, acceleration = inside(problem), problem.input.velocity, problem.input.acceleration
    dt = ml.quantity("2e-5 s")
    before, now, after = (problem.solve(at + speed * t + acceleration * t**2 / 2) for t in (-dt, 0 * dt, dt))

    def check(positions, velocity, acceleration):
        back, on = positions
        close((on - back) / (2 * si(dt)), velocity, 1e-4)
        close((on + back) / si(dt) ** 2, acceleration, 1e-3, floor=100)

    for point in problem.near:
        moved = [z(r[f"R{point}"]) - z(now[f"R{point}"]) for r in (before, after)]
        check(moved, z(now[f"v{point}"]), z(now[f"a{point}"]))
    for n in list(problem.links)[1:]:
        turned = [np.angle(np.exp(1j * si(r[f"theta{n}"] - now[f"theta{n}"]))) for r in (before, after)]
        check(turned, si(now[f"omega{n}"]), si(now[f"alpha{n}"]))
    for tag in (key[4:] for key in now if key.startswith("sdot")):
        slid = [si(r[f"s{tag}"] - now[f"s{tag}"]) for r in (before, after)]
        check(slid, si(now[f"sdot{tag}"]), si(now[f"sddot{tag}"]))


@seeds
def test_power_balances_and_virtual_work_gives_the_drive(name, seed):
    problem = random_problem(name, seed, friction=0.02 * seed)
    result = problem.solve(inside(problem))
    assert power_imbalance(problem, result) < 1e-9
    work = ml.virtual_work(result)
    close(si(work.drive), si(result["drive"]))
    close(si(sum(work.by_link().values())), si(result["drive"]))
    for tag in (key[1:] for key in result if key[0] == "f"):
        normal, speed = si(result[f"N{tag}"]), si(result[f"sdot{tag}"])
        close(si(result[f"f{tag}"]) * speed, -0.02 * seed * np.abs(normal * speed))


@seeds
def test_the_ground_feels_the_loads_and_the_change_of_momentum(name, seed):
    problem = random_problem(name, seed, friction=0.02 * seed)
    result = problem.solve(inside(problem))
    pivots = problem.links[1].points.keys() & problem.links[max(problem.input.joint)].points.keys()
    pivot = z(result[f"R{pivots.pop()}"]) if pivots and 1 in problem.input.joint else 0
    force = moment = 0
    for n in list(problem.links)[1:]:
        for load, point in ((f"Fi{n}", f"RG{n}"), (f"W{n}", f"RG{n}"), (f"F_P{n}", f"RP{n}")):
            force += z(result[load])
            moment += ((z(result[point]) - pivot).conj() * z(result[load])).imag
        moment += si(result[f"Ti{n}"] + result[f"T_{n}"])
    close(z(result["Fs"]), force)
    close(si(result["Ms"]), moment)


def test_answers_do_not_depend_on_units_scale_or_rotation(name):
    plain = random_problem(name, 2, friction=0.01)
    expected = plain.solve()
    rotary = plain.reach.units == ml.ureg.degree
    for scale, turn, unit in ((1e-3, 0.7, "in"), (1e3, -2.1, "ft")):
        turn *= name != "ground sliding on a link"  # that slide is the x axis
        found = random_problem(name, 2, friction=0.01, scale=scale, turn=turn, unit=unit).solve()
        assert found.units == {"in": "ips", "ft": "fps"}[unit]
        close(si(found["drive"]) / scale ** (1 + rotary), si(expected["drive"]))
        for key in (key for key in expected if key[0] in "Fv"):
            close(z(found[key]) / scale / np.exp(1j * turn), z(expected[key]))


def test_the_order_and_spacing_of_positions_do_not_matter(name):
    problem = random_problem(name, 3)
    at = inside(problem, 24)
    order = np.random.default_rng(0).permutation(24)[:6].reshape(2, 3)
    whole, some = problem.solve(at), problem.solve(at[order])
    for key in whole:
        assert some[key].shape[:2] == (2, 3)
        close(si(some[key]), si(whole[key])[order])


def test_the_displayed_matrix_is_the_one_that_was_solved(name):
    result = random_problem(name, 4, friction=0.02, unit="in").solve()
    shown = ml.matrix(result)
    close(np.linalg.solve(shown.A, shown.b), [result[key].magnitude for key in shown.unknowns])
