import os
import tomllib
from pathlib import Path

import numpy as np
import pytest
from linkages import TOPOLOGIES, random_problem

import mechlib as ml
from mechlib.io import files
from mechlib.io.course import folder
from mechlib.io.published_answers import agrees

SAVED = Path(__file__).parents[1] / "saved"
CLEAN = (folder("data") / "11-5a.toml").read_text(encoding="utf-8").replace(" deg", "°").replace("^2", "²")


def loaded(tmp_path, content, **options):
    path = tmp_path / "mine.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return ml.load(path, **options)


def again(problem, tmp_path):
    """The problem after a save and a load. It must give the same bits, and save to the same text."""
    ml.save(problem, tmp_path / "one.toml")
    copy = ml.load(tmp_path / "one.toml")
    ml.save(copy, tmp_path / "two.toml")
    assert (tmp_path / "one.toml").read_bytes() == (tmp_path / "two.toml").read_bytes()
    before, after = problem.solve(), copy.solve()
    assert (copy.title, copy.units, set(after)) == (problem.title, problem.units, set(before))
    for name in before:
        assert np.array_equal(after[name].magnitude, before[name].magnitude), name
    return copy


@pytest.mark.parametrize("name", sorted(path.stem for path in folder("data").glob("*.toml")))
def test_every_course_problem_survives_saving(name, tmp_path):
    problem = ml.example(name)
    copy = again(problem, tmp_path)
    for n, link in getattr(problem, "links", {}).items():
        assert (link.shape is None) == (copy.links[n].shape is None)
        for edge, same in zip(link.outline, copy.links[n].outline, strict=True):
            assert all((a == b).all() for a, b in zip(edge, same, strict=True))


@pytest.mark.parametrize("name", [name for name in TOPOLOGIES if "stephenson from" not in name])
def test_every_topology_survives_saving(name, tmp_path):
    again(random_problem(name, 3, unit="ft", scale=1e-3), tmp_path)


@pytest.mark.parametrize("name", ["P 1", "a.b", '"Q"', "it's", "“R”", "Ω", "\\n", "#", "[x]", "=1+1", "$x$"])
def test_odd_names_survive_saving(name, tmp_path):
    problem = ml.example("11-5a").with_link(3, points={name: "2 in @ 10 deg"})
    problem = problem.with_loads(ml.Force(3, name, "5 lbf")).replace(
        title=f"{name}\r\n\t\x07 [\n  a,\n  b,\n]"
    )
    assert name in again(problem, tmp_path).links[3].points


@pytest.mark.parametrize(
    "unit", ["mm", "ft", "yard", "thou", "milliinch", "micrometer", "angstrom", "furlong"]
)
def test_any_unit_survives_saving(unit, tmp_path):
    problem = ml.example("11-5a").with_link(3, points={"Q": f"1.5 {unit}"}).with_input(velocity="3 Hz cw")
    ml.save(problem.replace(gravity="1 gravity @ -90 deg"), tmp_path / "one.toml")
    copy = ml.load(tmp_path / "one.toml")
    assert copy.links[3].points["Q"][0].m_as(unit) == pytest.approx(1.5, rel=1e-14)
    assert copy.input.velocity.m_as("rpm") == pytest.approx(-180)
    assert copy.gravity.m_as("m/s^2") == pytest.approx([0, -9.80665])


def test_gravity_along_x_and_varying_loads_survive_saving(tmp_path):
    table = [("0 deg", "1 lbf @ 10 deg"), ("90 deg", ["2 lbf", "3 lbf"])]
    problem = ml.example("11-5a").with_loads(
        ml.Force(3, "G3", table=table, follows=True, between=(0, "90 deg"), moving="90 deg"),
        ml.Torque(4, table=[(0, "1 N*m"), ("1 rev", "2 N*m")], moving="ccw"),
    )
    copy = again(problem.replace(gravity="9.81 m/s^2 @ 0 deg"), tmp_path)
    assert [load.moving is not None for load in copy.loads].count(True) == 2


# These files were written by the first version of save(). Never change them: format 1 must always open.
@pytest.mark.parametrize(
    ("name", "result", "exact"),
    [
        ("fourbar-with-shapes", "T12", "7116.66 N*m"),
        ("slider-crank", "T12", "98.698 lbf*in"),
        ("crimping-tool", "Fe", ["-47.2 lbf", "41.0 lbf"]),
        ("oil-pump", "T12", "29423.8 lbf*in"),
        ("load-table", "T12", "-15.000 N*m"),
        ("rotor", "mRB", "5.501 kg*m @ 152.101 deg"),
    ],
)
def test_files_of_format_1_still_open(name, result, exact):
    assert agrees(ml.load(SAVED / f"{name}.toml").solve()[result], exact)


def curled(text, opening, closing):
    parts = text.split('"')
    return "".join(part + (opening, closing)[k % 2] for k, part in enumerate(parts[:-1])) + parts[-1]


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n")),
        *(curled(CLEAN, *pair) for pair in ("“”", "„“", "‘’", "””")),
        curled(CLEAN, "“", "”").encode("cp1252"),
        CLEAN.replace(" = ", "\u00a0=\u00a0").replace('"-', '"−'),
        CLEAN.replace('"0.10 ', '"0,10 ').replace('"0.002 ', '"0,002 '),
    ],
    ids=lambda content: "",
)
def test_a_file_as_people_save_it_gives_the_same_answer(content, tmp_path):
    assert agrees(loaded(tmp_path, content).solve()["T12"], "176.372 lbf*in")


def test_a_guessed_code_page_is_announced_and_can_be_named(tmp_path):
    content = CLEAN.replace("Fourbar of", "Čtyřkloub of").replace("²", "^2").encode("cp1250")
    with pytest.warns(UserWarning, match="Ètyøkloub.*encoding="):
        loaded(tmp_path, content)
    assert loaded(tmp_path, content, encoding="cp1250").title.startswith("Čtyřkloub")
    with pytest.raises(ml.MechlibError, match="'klingon' is not an encoding"):
        loaded(tmp_path, content, encoding="klingon")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("inertia", "inertai", r"\[link.2\]: the key 'inertai' is not known; did you mean 'inertia'"),
        ("[[torque]]", "[[torqe]]", "did you mean 'torque'"),
        ("[[torque]]", "[torque]", r"line \d+, '\[torque\]': this is given twice"),
        ("format = 1", "format = 2\nsprings = 1", "format 2, newer"),
        ("format = 1", "", "'format' is missing"),
        ('"0.002 blob"', "0.002 blob", r"line \d+, 'mass = 0.002 blob': .* goes in quotes"),
        ('"0.002 blob"', '"0.002 blob', "a quotation mark is missing"),
        ('"0.002 blob"', "0.002", r"\[link.2\]: mass: 0.002 has no unit"),
        ('"0.002 blob"', '"1,500 blob"', r"\[link.2\]: mass: '1,500 blob' is ambiguous"),
        ('"0.002 blob"', "\"__import__('os').getcwd()\"", "should be a number"),
        ('point = "P"', 'point = "P"\nfollows = True', "small letters"),
        ("[input]", '[input]\ngravity = "1 m/s^2"', "belongs at the top"),
        ("format = 1", "format = 1\n" + "a." * 10_000 + "a = 1", "more than 20 parts"),
        ("format = 1", "format = " + "[" * 10_000, "nested too deeply"),
        ("format = 1", "format = 1\nx = [" + "1," * 40_001 + "]", "the limit for a problem file"),
        ("format = 1", "#" * 2_000_001, "limit of 2 MB"),
        ("format = 1", "\0", "not a text file"),
    ],
    ids=lambda value: value[:20].encode("unicode_escape").decode(),
)
def test_a_refusal_names_the_file_the_place_and_the_cause(old, new, words, tmp_path):
    with pytest.raises(ml.MechlibError, match=rf"mine\.toml: .*{words}"):
        loaded(tmp_path, CLEAN.replace(old, new))


def test_what_is_not_a_problem_file_is_refused(tmp_path):
    loaded(tmp_path, CLEAN)
    for file, words in [
        (tmp_path / "mien.toml", "no such file.*did you mean 'mine.toml'"),
        (tmp_path, "folder"),
        (tmp_path / "rows.csv", "solve_table"),
        (None, "not the name of a file"),
    ]:
        with pytest.raises(ml.MechlibError, match=words):
            ml.load(file)
    with pytest.raises(ml.MechlibError, match="only a Problem or a Rotor"):
        ml.save(ml.example("11-5a").solve(), tmp_path / "result.toml")


def test_a_saved_file_is_plain_toml_that_a_person_can_read(tmp_path):
    ml.save(ml.example("11-5a"), tmp_path / "one.toml")
    text = (tmp_path / "one.toml").read_text(encoding="utf-8")
    assert "joint = [1, 2]" in text
    assert tomllib.loads(text)["link"]["2"]["points"]["A"] == "4 in"


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_save_leaves_the_old_file_and_nothing_else(step, failure, tmp_path, monkeypatch):
    def fail(*_):
        raise failure

    path = files.write(tmp_path / "work.toml", "hours of work")
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(ml.MechlibError if isinstance(failure, OSError) else KeyboardInterrupt):
        ml.save(ml.example("11-5a"), path)
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [
        ("work.toml", b"hours of work")
    ]


def test_saving_where_no_file_can_go_is_refused(tmp_path):
    for file, words in [(tmp_path / "no" / "a.toml", "does not exist"), (tmp_path, "not a file")]:
        with pytest.raises(ml.MechlibError, match=words):
            ml.save(ml.example("11-5a"), file)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions, and links need privileges")
def test_saving_keeps_a_files_permissions_and_links_to_it(tmp_path):
    path = files.write(tmp_path / "real.txt", "old")
    path.chmod(0o640)
    (tmp_path / "link.txt").symlink_to(path)
    files.write(tmp_path / "link.txt", "new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"new", 0o640)
