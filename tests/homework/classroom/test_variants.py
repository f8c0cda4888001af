import csv
import io

import by_hand
import numpy as np
import pytest

import mechlib as ml

CLASS = [f"s{n}" for n in range(6)]


def saved(key, tmp_path, **options):
    key.save(tmp_path / "key.csv", **options)
    return list(csv.DictReader(io.StringIO((tmp_path / "key.csv").read_text(encoding="utf-8-sig"))))


def test_the_handout_states_the_problem_that_the_key_answers(tmp_path):
    key = ml.variants(by_hand.Data().problem(), CLASS)
    for row, answers in zip(saved(key, tmp_path, answers=False), saved(key, tmp_path), strict=True):
        given = {name.partition(" (")[0]: float(value) for name, value in row.items() if name != "id"}
        assert "T12" not in given and all(x == by_hand.figures(x, 3) for x in given.values())
        pins = {2: "O2", 3: "A", 4: "O4"}
        data = by_hand.Data(
            tuple(given[f"link {name}"] for name in ("2: O2 to A", "3: A to B", "4: O4 to B", "1: O2 to O4")),
            *(given[f"input {name}"] for name in ("position", "velocity", "acceleration")),
            *(tuple(given[f"{name}{n}"] for n in pins) for name in ("m", "IG")),
            tuple(
                (given[f"link {n}: {p} to CG"], given.get(f"link {n}: {p} to CG, angle", 0))
                for n, p in pins.items()
            ),
            (given["link 3: A to P"], given["link 3: A to P, angle"]),
            (given["force 1 on link 3"], given["force 1 on link 3, angle"]),
            given["torque 1 on link 4"],
        )
        assert float(answers["T12 (lbf·in)"]) == pytest.approx(by_hand.solve(data)["T12"], rel=1e-6)


def test_a_variant_depends_only_on_its_id_and_the_seed():
    def torques(ids, **options):
        return {
            k: r["T12"].magnitude for k, r in ml.variants(ml.example("11-3a"), ids, **options).results.items()
        }

    first = torques([1001, "Zoë", "s3"])
    assert torques(["Zoe\u0308", " 1001 "]).items() < first.items()
    assert len({*first.values(), *torques(first, seed="resit").values()}) == 6


def test_variants_stay_the_same_from_version_to_version(tmp_path):
    """An instructor must be able to make last term's key again."""
    (row,) = saved(ml.variants(ml.example("11-3a"), ["s101"], seed="spring"), tmp_path, answers=False)
    assert list(row.values())[:4] == ["s101", "37.0", "3.42", "1.71"]


@pytest.mark.parametrize(
    "name", ["11-8", "11-11", "11-14", "11-17", "11-18", "11-21", "shaper", "double-slider"]
)
def test_every_variant_assembles_and_moves_like_the_original(name):
    problem = ml.example(name)
    results = ml.variants(problem, CLASS[:3], spread=0.3).results.values()
    assert len({result["drive"].magnitude for result in results}) == 3
    assert {result.problem.turns_fully for result in results} == {problem.turns_fully}


def test_a_parallelogram_stays_one_and_a_crossed_linkage_crossed():
    for result in ml.variants(
        ml.fourbar("2 m", "5 m", "2 m", "5 m", position="60 deg"), CLASS
    ).results.values():
        assert result["theta3"].magnitude == pytest.approx(0, abs=1e-9)
    for result in ml.variants(by_hand.Data(crossed=True).problem(), CLASS).results.values():
        assert result["RBy"].magnitude < 0


def test_only_what_is_asked_for_varies(tmp_path):
    rows = saved(ml.variants(ml.example("11-3a"), CLASS, "theta3", vary="loads", spread=0.1), tmp_path)
    assert {row["theta3 (deg)"][:7] for row in rows} == {"-13.633"}
    assert all(18 <= float(row["torque 1 on link 3 (lbf·in)"]) <= 22 for row in rows)


@pytest.mark.parametrize(
    ("ids", "options", "words"),
    [
        ("s101", {}, "should be a list"),
        ([], {}, "empty"),
        ([7, "7"], {}, "'7' is in the list twice"),
        ([None], {}, "not a student id"),
        (range(10**9), {}, "more than 5000"),
        (CLASS, {"vary": ["lenghts"]}, "did you mean 'lengths'"),
        (CLASS, {"vary": ["masses"]}, "no masses to vary"),
        (CLASS, {"spread": 15}, "a fraction"),
    ],
)
def test_refusals(ids, options, words):
    with pytest.raises(ml.MechlibError, match=words):
        ml.variants(ml.example("11-14"), ids, **options)


def test_the_parts_to_vary_may_be_an_array(tmp_path):
    key = ml.variants(ml.example("11-3a"), ["s1"], vary=np.array(["speed"]))
    (row,) = saved(key, tmp_path, answers=False)
    assert list(row) == ["id", "input velocity (rad/s)", "input acceleration (rad/s²)"]
