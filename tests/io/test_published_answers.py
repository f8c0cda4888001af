"""The records of published answers, and the page that is made from them."""

import re
from pathlib import Path

import nbformat
import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees
from tools import published_answers

ROOT = Path(__file__).parents[2]
RECORDS = published_answers.records()


def test_the_page_is_up_to_date():
    found = published_answers.PAGE.read_text(encoding="utf-8")
    assert found == published_answers.page(), "run: python tools/published_answers.py"


@pytest.mark.parametrize("name", RECORDS)
def test_a_record_is_whole_and_its_chapter_checks_it(name):
    record = RECORDS[name]
    assert {"title", "source", "chapter", "cause"} <= record.keys()
    assert record.keys() <= {"title", "source", "chapter", "cause", "not_reproduced", "given", "answer"}
    for key, answer in record.get("answer", {}).items():
        assert answer and answer.keys() <= {"printed", "replayed", "exact"}, key
        if "replayed" in answer:
            assert agrees(ml.quantity(answer["replayed"]), answer["printed"]), key
        elif "printed" in answer:
            assert record.get("not_reproduced"), f"{key} is neither replayed nor explained"
        if {"printed", "exact"} <= answer.keys() and not agrees(
            ml.quantity(answer["exact"]), answer["printed"]
        ):
            assert record["cause"] or record.get("not_reproduced"), f"{key} differs with no cause"
    notebook = nbformat.read(ROOT / "notebooks" / f"{record['chapter']}.ipynb", as_version=4)
    shown = [
        o.get("data", {}).get("text/plain", "") for cell in notebook.cells for o in cell.get("outputs", [])
    ]
    if any(answer.keys() & {"exact", "replayed"} for answer in record.get("answer", {}).values()):
        assert any(re.match(f"<Comparison with {name}:", text) for text in shown)


@pytest.mark.parametrize(
    ("value", "stated", "expected"),
    [
        ("99.69 N", "99.6 N", True),
        ("99.71 N", "99.6 N", False),
        ("5587.9 N", "5587 N", True),
        ("1.9445e-3 kg", "1.943e-3 kg", False),
        ("1 ft", "12.000 in", True),
        ("2 N @ -90 deg", "2.0 N @ 270 deg", True),
        ("2 N @ -92 deg", "2.0 N @ 270 deg", False),
        (["1 N", "2.02 N"], ["1.0 N", "2.00 N"], False),
    ],
)
def test_agreement_is_to_one_unit_of_the_last_digit(value, stated, expected):
    assert agrees(ml.quantity(value), stated) == expected
