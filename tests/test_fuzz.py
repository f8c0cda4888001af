"""Any text given to the quantity reader or to a loader yields a value or a MechlibError, and soon.

FUZZ_ROUNDS=20 in the environment makes each test that many times longer.
"""

import io
import os
import random
import re
import zipfile
from contextlib import suppress

import numpy as np
import pytest

import mechlib as ml
from mechlib.io.course import folder
from mechlib.io.spreadsheets import read_grids, write_rows
from mechlib.units.si import KINDS

pytestmark = pytest.mark.filterwarnings("ignore:The file is not in UTF-8")

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 1))
SAMPLE = folder("data") / "tables" / "sample.csv"
NUMBERS = "0 1 2 9 45 1.5 1,5 1,500 .5 1/2 1/0 1e3 1e308 1e-320 9**9**9 nan inf 0x10 1_0 ٣ ½ ² ⁻¹"
WORDS = "m mm in ft kg lb lbf blob N Nm rad deg rpm Hz s degC dB pi e cw ccw per dimensionless __class__"
PIECES = [*NUMBERS.split(), *WORDS.split(), *"°%+-−*·/^()@∠,.'\"_\\${}[]=;#\t\n\0\u00a0\u202e", *" " * 12]
TOML = "0 1 2 -1 999 1e400 nan inf true 1979-05-27 07:32:00 {} [] [[]] [1,2] [2,2] [[1,2],[3,4]] {a=1}"
VALUES = [
    *TOML.split(),
    *(
        f'"{text}"'
        for text in ("", "A", "G3", "O2", "0", "0 in", "-1 in", "1e-300 m", "1e17 m", "1e17 N", "3 kg")
    ),
    *('["1 in"]', '["1 in", "1 in", "1 in"]', '[["1 in", "2 in"], "3 in"]', '["1 in", 2]', "9" * 5000),
]


def junk(rng):
    return "".join(rng.choices(PIECES, k=rng.randint(0, 7)))


def spoilt(rng, data):
    """`data` with a few bytes changed, removed or repeated."""
    for _ in range(rng.randint(1, 3)):
        at, count = rng.randrange(len(data) + 1), rng.randint(1, 12)
        middle = rng.choice([b"", rng.randbytes(1), junk(rng).encode(), data[at : at + count] * 2])
        data = data[:at] + middle + data[at + rng.choice([0, 1, count]) :]
    return data


def solved_or_refused(path):
    try:
        result = ml.load(path).solve()
    except ml.MechlibError as error:
        assert len(str(error)) < 700
        return False
    assert all(np.isfinite(result[name].magnitude).all() for name in result)
    return True


def test_the_quantity_reader():
    rng, read = random.Random(1), 0
    for _ in range(4000 * ROUNDS):
        text = rng.choice(["", "4 ", "-2.5"]) + junk(rng)
        with suppress(ml.MechlibError):
            value = ml.quantity(text, rng.choice([None, None, *KINDS]))
            assert np.isfinite(value.magnitude).all() and ml.text(value), text
            read += 1
    assert read > 50


@pytest.mark.parametrize("name", ["11-3a", "11-9", "11-14", "11-17", "12-5a"])
def test_problem_files_with_a_wrong_value_or_damage(name, tmp_path):
    rng, text = random.Random(name), (folder("data") / f"{name}.toml").read_text(encoding="utf-8")
    text = re.sub(r"(?ms)^outline = \[$.*?^\]$|^#[^\n]*", "", text)
    places = list(re.finditer(r'(?<== )("[^"]*"|\[[^\[\]]*\]|[\w.]+)', text))
    outcomes, path = set(), tmp_path / "fuzz.toml"
    for _ in range(50 * ROUNDS):
        start, end = rng.choice(places).span()
        value = rng.choice([*VALUES, f"'{junk(rng)}'", rng.choice(places)[0]])
        for data in ((text[:start] + value + text[end:]).encode(), spoilt(rng, text.encode())):
            path.write_bytes(data)
            outcomes.add(solved_or_refused(path))
    assert outcomes == {True, False}


def tabled(path):
    try:
        key = ml.solve_table(path)
    except ml.MechlibError:
        return 0
    assert key._repr_html_() and all(len(error) < 700 for error in key.errors.values())
    return len(key.results)


def test_damaged_csv_tables(tmp_path):
    rng, path, counts = random.Random(2), tmp_path / "fuzz.csv", set()
    header, *rows = SAMPLE.read_bytes().splitlines(keepends=True)[1:]
    for _ in range(60 * ROUNDS):
        cells = rng.choice(rows).split(b",")
        cells[rng.randrange(len(cells))] = rng.choice([junk(rng), rng.choice(VALUES)]).encode()
        for data in (header + b",".join(cells), spoilt(rng, header + rng.choice(rows))):
            path.write_bytes(data)
            counts.add(tabled(path))
    assert counts >= {0, 1}


def test_damaged_workbooks(tmp_path):
    rng, path, counts = random.Random(3), tmp_path / "fuzz.xlsx", set()
    write_rows(path, [cells for _, cells in read_grids(SAMPLE, None)[0].rows[:3]])
    whole = path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(15 * ROUNDS):
        packed, victim = io.BytesIO(), rng.choice([*members, *["xl/worksheets/sheet1.xml"] * 5])
        with zipfile.ZipFile(packed, "w") as archive:
            for name, data in members.items():
                archive.writestr(name, spoilt(rng, data) if name == victim else data)
        for data in (packed.getvalue(), spoilt(rng, whole)):
            path.write_bytes(data)
            counts.add(tabled(path))
    assert counts == {0, 1}


@pytest.mark.parametrize("unit", ['"', "“", '"\\', "'", "a.", ". ", "[", "1,", "\n", " ", ",", "(", '"""a'])
def test_long_runs_of_one_character_are_refused(unit, tmp_path):
    """A pattern that backtracks would take hours over these."""
    (tmp_path / "long.txt").write_text("a = " + unit * 150_000, encoding="utf-8")
    for reader in (ml.load, ml.solve_table):
        with pytest.raises(ml.MechlibError):
            reader(tmp_path / "long.txt")
