import csv
import datetime
import io
import zipfile

import by_hand
import openpyxl
import pytest

import mechlib as ml
from mechlib.io.course import folder
from mechlib.io.published_answers import agrees

# Problems 11-6a and 11-3a, whose exact torques are known.
HEADINGS = (
    "id,a (in),b (in),c (in),d (in),offset (in),theta2 (deg),omega2 (rad/s),alpha2 (rad/s^2),"
    "m2 (blob),m3 (blob),m4 (blob),I2 (blob*in^2),I3 (blob*in^2),I4 (blob*in^2),"
    "Rg2 (in),Rg3 (in),Rg4 (in),delta4 (deg),FP4 (lbf),deltaFP4 (deg),RP4 (in),T3 (lbf*in),T4 (lbf*in)"
)
FOURBAR = "x,4,12,8,15,,45,20,20,0.002,0.020,0.100,0.10,0.20,0.50,2,5,4,30,40,-30,8.000,-15,25"
SLIDER = "y,4,12,,,0,45,10,20,0.002,0.020,0.060,0.10,0.20,,2,5,,,,,,20,"
CLEAN = f"{HEADINGS}\n{FOURBAR}\n{SLIDER}\n"
GREEK = CLEAN.replace("theta", "θ").replace("omega", "ω").replace("alpha", "α").replace("delta", "δ")
NAMES, UNITS = zip(
    *((h.partition(" (")[0], h.partition(" (")[2][:-1]) for h in HEADINGS.split(",")), strict=True
)


def solved(tmp_path, content, *names, **options):
    path = tmp_path / "set.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return ml.solve_table(path, *names, **options)


def assert_both_right(key):
    assert key.errors == {}
    assert agrees(key.results["x"]["T12"], "166.316 lbf*in") and agrees(
        key.results["y"]["T12"], "98.698 lbf*in"
    )


def with_units(row):
    return ",".join(f"{cell} {unit}" * bool(cell) for cell, unit in zip(row.split(","), UNITS, strict=True))


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "set.xlsx")
    return tmp_path / "set.xlsx"


def cells():
    rows = [line.split(",") for line in CLEAN.splitlines()]
    return [rows[0], *([row[0], *(float(x) if x else None for x in row[1:])] for row in rows[1:])]


FORMS = {
    "clean": CLEAN,
    "byte-order mark": GREEK.encode("utf-8-sig"),
    "Excel's Unicode text": GREEK.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Western code page": CLEAN.replace("^2", "²").replace("(deg)", "(°)").replace("*", "·").encode("cp1252"),
    "Greek code page": GREEK.encode("cp1253"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": "\n".join(
        '"' + '","'.join(r.split(",")) + '"' for r in CLEAN.splitlines()
    ).replace(".", ","),
    "title, gaps and a margin": "sep=,\nSet 4; due Monday, a week on\n\n"
    + "".join(f",{r},,\n,,,\n" for r in CLEAN.splitlines()),
    "capitals": HEADINGS.upper() + f"\n{FOURBAR}\n{SLIDER}",
    "Greek capitals and subscripts": GREEK.replace("θ2", "Θ₂")
    .replace("ω2", "Ω_2")
    .replace("a (in)", "Link 2 [in]"),
    "units in the cells": "\n".join([",".join(NAMES), with_units(FOURBAR), with_units(SLIDER)]),
    "units in a row": "\n".join([",".join(NAMES), ",".join(UNITS), FOURBAR, SLIDER]),
    "a cell's own unit": CLEAN.replace("x,4,12", "x,101.6 mm,1 ft").replace(",-15,", ",15 cw,"),
    "curly quotes and dashes": CLEAN.replace("x,4,12", "“x”,4”,“12”")
    .replace(",,", ",–,")
    .replace("-30", "−30"),
    "full-width characters": CLEAN.replace("a (in)", "ａ（in）").replace("x,4,12", "x,４,１２"),
    "a row of totals": CLEAN + "Total,8,24,8,15",
    "footnotes": f"{CLEAN.rstrip()}\n* as drawn\nAll angles are measured from the x axis",
    "longer headings": CLEAN.replace("a (in)", "Crank length (in)").replace("Rg3 (in)", "Rg3 mag (in)"),
    "repeated headings": f"{HEADINGS}\n{FOURBAR}\n{HEADINGS}\n{SLIDER}",
}


@pytest.mark.parametrize("form", FORMS)
def test_a_table_as_people_save_it_gives_the_same_answers(form, tmp_path):
    assert_both_right(solved(tmp_path, FORMS[form]))


def test_a_workbook_gives_the_same_answers(tmp_path):
    assert_both_right(ml.solve_table(workbook(tmp_path, notes=[["read me"]], set=[["Set 4"], [], *cells()])))


def test_of_several_sheets_one_must_be_picked(tmp_path):
    path = workbook(tmp_path, spring=cells()[:2], autumn=cells())
    with pytest.raises(ml.MechlibError, match="several sheets.*'spring'"):
        ml.solve_table(path)
    with pytest.raises(ml.MechlibError, match="did you mean 'autumn'"):
        ml.solve_table(path, sheet="autum")
    assert_both_right(ml.solve_table(path, sheet="autumn"))


@pytest.mark.parametrize(
    ("cell", "words"), [("=2*10", "no stored value"), (datetime.date(2026, 1, 2), "a date")]
)
def test_a_workbook_cell_that_is_no_number_is_not_taken_as_blank(cell, words, tmp_path):
    rows = cells()
    rows[1][8] = cell
    key = ml.solve_table(workbook(tmp_path, set=rows))
    assert "row 2, column 'alpha2 (rad/s^2)'" in key.errors["x"] and words in key.errors["x"]


def test_the_sample_agrees_with_a_hand_solution():
    key = ml.solve_table(folder("data") / "tables" / "sample.csv")
    data = by_hand.Data(
        (4, 11, 8, 12), 35, 12, -8, (0.005, 0.025, 0.015), (0.03, 0.3, 0.09), ((2, 0), (5, -15), (4, 0)),
        (7, -25), (30, 180), 20, gravity=0, crossed=True,
    )  # fmt: skip
    assert list(key.results) == list("abcdef")
    assert key.results["c"]["T12"].m_as("lbf*in") == pytest.approx(by_hand.solve(data)["T12"])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("x,4,12", "x,4,twelve", "row 2, column 'b (in)': 'twelve' should be a number"),
        ("x,4,12", "x,-4,12", "row 2, column 'a (in)': a link's length must be more than zero"),
        ("x,4,12", "x,4 kg,12", "row 2, column 'a (in)': '4 kg' is not a length"),
        ("8,15,,", "8,,,", "row 2, column 'd (in)': this row needs a value"),
        ("8,15,,", "8,15,1,", "row 2, column 'offset (in)': this row's linkage has no use for it"),
        ("8,15,,", "8,150,,", "row 2: the links cannot be assembled"),
        ("8,15,,45", "8,21,,145", "row 2, column 'theta2 (deg)': the input cannot reach 145°"),
        ("20,20,0.002", "20,20,-0.002", "row 2, column 'm2 (blob)': it cannot be negative"),
        ("20,20,0.002", "20,20,", "row 2, column 'm2 (blob)': this row needs a value"),
        ("0.50,2,", "0.50,,", "row 2, column 'Rg2 (in)': this row needs a value"),
        ("40,-30,", "40,,", "row 2, column 'deltaFP4 (deg)': this row needs a value"),
        ("8.000", '"8,000"', "row 2, column 'RP4 (in)': '8,000' is ambiguous"),
        ("8.000", "8,5", "row 2: cell 25, '25', has no heading"),
    ],
)
def test_a_bad_row_is_reported_and_the_rest_are_solved(old, new, words, tmp_path):
    key = solved(tmp_path, f"{HEADINGS}\n{FOURBAR.replace(old, new)}\n{SLIDER}")
    assert key.errors["x"].startswith(f"set.csv, {words}")
    assert agrees(key.results["y"]["T12"], "98.698 lbf*in")


def test_a_point_among_decimal_commas_is_not_guessed(tmp_path):
    key = solved(tmp_path, FORMS["decimal commas"].replace("8,000", "8.000"))
    assert "'8.000' is ambiguous" in key.errors["x"] and list(key.results) == ["y"]


def test_a_last_row_with_the_wrong_separator_is_no_footnote(tmp_path):
    key = solved(tmp_path, f"{HEADINGS}\n{FOURBAR}\n{SLIDER.replace(',', ' ')}")
    assert list(key.results) == ["x"] and len(key.errors) == 1


def test_a_repeated_id_hides_no_row(tmp_path):
    key = solved(tmp_path, CLEAN.replace("y,4", "x,4"))
    assert list(key.results) == ["x"] and "earlier row" in key.errors["x (row 3)"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (CLEAN.replace("omega2", "omgea2"), "row 1: the heading 'omgea2 .* did you mean 'omega2'"),
        (
            CLEAN.replace("a (in)", "a (kg)"),
            "the heading 'a .kg.' is read as a, but 'kg' is not a unit of length",
        ),
        ("a (in),b (in),theta2 (deg),w2 (rad/s)\n1,3,30,5", "the crank's speed is headed omega2"),
        ("a (in),b (in),theta2 (deg),FP (lb)\n1,3,30,5", "add the number of its link, as in 'FP3'"),
        ("a (in),b (in),theta2 (deg),θ3 (deg)\n1,3,30,5", "one of the answers"),
        ("id,a,b,theta2,omega2\nx,1,3,30,5\nid,m2,m3,m4,I2,I3\nx,1,1,1,1,1", "row 3: .* in parts"),
        (CLEAN.replace("b (in)", "crank (in)"), "mean the same"),
        (CLEAN.replace("omega2 (rad/s)", "note"), "needs a column headed omega2"),
        (CLEAN.replace("x,4", '"x,4'), "row 2 .*quotation mark"),
        (GREEK.encode("cp949"), "garbled.*encoding="),
        (GREEK.encode().replace(b"y,4", b"\xe9,4"), "line 3 is not utf-8 text"),
        (HEADINGS, "no rows under the headings"),
        ("one,two\n1,2", "no row of headings"),
        ("", "empty"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "old or password-protected"),
        (b"PK\x03\x04 and no more", "damaged"),
        (HEADINGS + f"\n{SLIDER}" * 5001, "more than 5000 rows"),
        (HEADINGS + ",x" * 200, "more than 200 columns"),
    ],
    ids=lambda value: "",
)
@pytest.mark.filterwarnings("ignore:The file is not in UTF-8")
def test_a_table_that_cannot_be_read_is_refused_as_a_whole(content, words, tmp_path):
    with pytest.raises(ml.MechlibError, match=rf"set\.csv: .*{words}"):
        solved(tmp_path, content)


def test_a_workbook_that_unpacks_to_too_much_is_refused(tmp_path):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(21_000_000))
    with pytest.raises(ml.MechlibError, match="unpacked"):
        solved(tmp_path, packed.getvalue())


def test_a_key_has_units_answers_and_errors(tmp_path):
    key = solved(tmp_path, CLEAN + "z,4,nothing", "F32", "T12")
    key.save(tmp_path / "key.csv")
    x, y, z = csv.DictReader(io.StringIO((tmp_path / "key.csv").read_text(encoding="utf-8-sig")))
    assert list(x) == ["id", "F32x (lbf)", "F32y (lbf)", "T12 (lbf·in)", "error"]
    assert [round(float(y[name]), 3) for name in list(y)[1:4]] == [28.366, -5.765, 98.698]
    assert (x["error"], z["T12 (lbf·in)"]) == ("", "") and "row 4, column 'b (in)'" in z["error"]
    for file, words in (("set.csv", "the table itself"), ("key.txt", "should end in .csv or .xlsx")):
        with pytest.raises(ml.MechlibError, match=words):
            key.save(tmp_path / file)
    with pytest.raises(ml.MechlibError, match="did you mean 'T12'"):
        solved(tmp_path, CLEAN, "T122")


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1+1", "@SUM(1)", "a;=1+1", "<b>x</b>"])
def test_an_id_stays_text(name, tmp_path):
    key = solved(tmp_path, CLEAN.replace("\nx,", f"\n{name},"))
    key.save(tmp_path / "key.csv")
    key.save(tmp_path / "key.xlsx")
    line = (tmp_path / "key.csv").read_text(encoding="utf-8").splitlines()[1]
    assert not any(part[0] in "=+-@" for part in line.split(",")[0].split(";"))
    cell = openpyxl.load_workbook(tmp_path / "key.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == (name, "s")
    assert "<b>x" not in key._repr_html_()


def test_only_a_long_run_shows_progress(tmp_path, capsys):
    solved(tmp_path, CLEAN)
    assert capsys.readouterr().out == ""
    solved(tmp_path, HEADINGS + "\n,0" * 60)
    assert capsys.readouterr().out.endswith("\r50 of 60 rows\r60 of 60 rows\n")


def test_a_cycle_is_saved_with_units(tmp_path):
    ml.save_table(ml.example("11-16").sweep(720), tmp_path / "cycle.xlsx")
    columns = {
        name: values
        for name, *values in openpyxl.load_workbook(tmp_path / "cycle.xlsx").active.iter_cols(
            values_only=True
        )
    }
    assert columns["input (deg)"][:3] == [0, 0.5, 1]
    assert (round(min(columns["T12 (N·m)"]), 3), round(max(columns["T12 (N·m)"]), 3)) == (-2.503, 2.176)
    with pytest.raises(ml.MechlibError, match="takes a result"):
        ml.save_table(ml.example("11-16"), tmp_path / "cycle.csv")
