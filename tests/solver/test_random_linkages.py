"""A thousand seeded linkages, awkward ones among them: a right answer or a clear refusal, never a jump."""

from collections import Counter

import numpy as np
from linkages import TOPOLOGIES, power_imbalance, random_problem, si, z

import mechlib as ml

DYADS = [name for name in TOPOLOGIES if "stephenson from" not in name and name != "single slider"]
AWKWARD = ("near-toggle", "change-point", "parallelogram", "nearly change-point", "non-Grashof")
CAUSES = ("toggle", "change point", "cannot reach", "cannot be assembled", "friction")


def awkward_fourbar(kind, rng, scale):
    a, b, c = rng.uniform(0.3, 0.6), *rng.uniform(0.8, 1.5, 2)
    d = {
        "near-toggle": b + c - a + 10 ** rng.uniform(-7, -2),
        "change-point": rng.choice([b + c - a, a + abs(b - c)]),
        "parallelogram": b,
        "nearly change-point": b + c - a - 10 ** rng.uniform(-7, -2),
        "non-Grashof": b + c - a * rng.uniform(-0.9, 0.9),
    }[kind]
    lengths = (f"{float(x) * scale} m" for x in (a, b, a if kind == "parallelogram" else c, d))
    problem = ml.fourbar(
        *lengths, position=f"{rng.uniform(-70, 70)} deg", velocity="3 rad/s", crossed=bool(rng.integers(2))
    )
    size = f"{0.4 * scale} m @ 20 deg"
    for n in (2, 3, 4):
        problem = problem.with_link(
            n, points={f"P{n}": size}, mass="2 kg", cg=size, inertia=f"{scale**2} kg*m^2"
        )
    loads = [load for n in (2, 3, 4) for load in (ml.Force(n, f"P{n}", "5 N @ 1 rad"), ml.Torque(n, "1 N*m"))]
    return problem.with_loads(*loads).replace(gravity="9.81 m/s^2 @ -90 deg")


def cases():
    rng = np.random.default_rng(2026)
    for seed in range(1000):
        scale = 10 ** rng.uniform(-3, 3)
        if seed < 400:
            kind = AWKWARD[seed % len(AWKWARD)]
            yield kind, scale, awkward_fourbar(kind, rng, scale)
        else:
            name = DYADS[seed % len(DYADS)] if seed < 980 else list(TOPOLOGIES)[-1 - seed % 2]
            yield (
                "any topology",
                scale,
                random_problem(name, seed, scale=scale, friction=0.05 * (seed % 3 == 0)),
            )


def largest_jump(problem, result, scale):
    """How far any point moves in one step beyond what its speeds at both ends of the step allow."""
    step = np.diff(si(result["input"])) / si(problem.input.velocity)
    jumps = []
    for n in list(problem.links)[1:]:
        place, speed = z(result[f"RP{n}"]), np.abs(z(result[f"vP{n}"]))
        jumps.append(np.abs(np.diff(place)) - 2 * np.abs(step) * np.maximum(speed[1:], speed[:-1]))
    return np.max(jumps) / scale


def sides(result):
    """Which side of the line from A to O4 the pin B is on."""
    a, b, o4 = (z(result[name]) for name in ("RA", "RB", "RO4"))
    return set(np.sign(((o4 - a).conj() * (b - a)).imag))


def test_a_thousand_linkages():
    outcomes, worst = Counter(), 0.0
    for count, (kind, scale, problem) in enumerate(cases()):
        try:
            result = problem.sweep(360)
        except ml.MechlibError as refusal:
            cause = next((cause for cause in CAUSES if cause in str(refusal)), None)
            assert cause, (count, refusal)
            outcomes[kind, cause] += 1
            continue
        outcomes[kind, "solved"] += 1
        assert all(np.isfinite(result[name].magnitude).all() for name in result if name[0] in "Fad"), count
        worst = max(worst, power_imbalance(problem, result))
        assert worst < 1e-8, count
        assert largest_jump(problem, result, scale) < 0.02, count
        if kind in ("near-toggle", "nearly change-point", "non-Grashof"):
            assert sides(result) == sides(problem.solve([si(problem.input.position)] * ml.ureg.rad)), count
    print(*(f"{kind}, {what}: {n}" for (kind, what), n in sorted(outcomes.items())), sep="\n")
    print(f"largest power imbalance: {worst:.1e}")
    assert outcomes.total() == 1000
    assert sum(n for (_, what), n in outcomes.items() if what == "solved") > 900
