"""One of each object that a user can get hold of, for the tests of the public names and their help."""

from functools import cache

import mechlib as ml


@cache
def objects():
    problem, rotor = ml.example("11-5a"), ml.example("12-5a")
    result = problem.solve()
    return {
        "Problem": problem,
        "Result": result,
        "Rotor": rotor,
        "Link": problem.links[2],
        "Input": problem.input,
        "Force": ml.Force(2, "A", "1 N"),
        "Torque": ml.Torque(2, "1 N*m"),
        "Slider": ml.Slider(guide=1, through="O2", link=4, point="B"),
        "Effort": ml.Effort(2, "A", "0 deg"),
        "Unbalance": rotor.masses[0],
        "shape": ml.point_mass("1 kg"),
        "balance": rotor.solve(),
        "work": ml.virtual_work(result),
        "term": ml.virtual_work(result).terms[0],
        "pulses": ml.pulses(problem.sweep()),
        "disc": ml.flywheel_disc("1 kg*m^2", "100 rpm", "7800 kg/m^3", max_diameter="1 m"),
        "run": ml.simulate(problem, "9 kg*m^2"),
        "counterweights": ml.counterweights(problem),
        "record": ml.published("11-3a"),
        "matrix": ml.matrix(result),
        "report": ml.check(result, T12=None),
        "solution": ml.worked_solution(rotor),
        "key": ml.variants(problem, ["s101"]),
        "explorer": ml.explore(problem),
    }


def find(name):
    """ml.NAME; or for 'Problem.solve', that attribute of one of the objects."""
    owner, _, attribute = name.rpartition(".")
    return getattr(objects()[owner] if owner else ml, attribute)
