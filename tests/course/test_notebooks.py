"""What nbval does not see: the folded solutions, and the form that every chapter keeps."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parents[2] / "notebooks"
NOTEBOOKS = sorted(path.name for path in FOLDER.glob("*.ipynb") if re.match(r"\d\d-|homework\.", path.name))
CHAPTERS = [name for name in NOTEBOOKS if name[0].isdigit()]


def read(name):
    return nbformat.read(FOLDER / name, as_version=4)


def prose(notebook):
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_folded_solutions_run(name):
    notebook = read(name)
    text = prose(notebook)
    folded = re.findall(r"<details>\s*<summary>Solution</summary>(.*?)</details>", text, re.DOTALL)
    assert len(folded) == len(re.findall("^### Exercise", text, re.MULTILINE)) >= 3
    for solution in folded:
        code = "\n".join(re.findall(r"```python\n(.*?)```", solution, re.DOTALL))
        assert "assert" in code
        notebook.cells.append(nbformat.v4.new_code_cell(code))
    NotebookClient(notebook, kernel_name="python3", resources={"metadata": {"path": FOLDER}}).execute()


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_is_stored_small_whole_and_checked(name):
    notebook = read(name)
    assert (FOLDER / name).stat().st_size < 1.5e6
    assert "widgets" not in notebook.metadata
    for cell in notebook.cells:
        assert cell.metadata.slideshow.slide_type
        assert not re.search("nbval|pytest_validate", cell.source + str(cell.metadata), re.IGNORECASE)
        if cell.cell_type == "code":
            assert cell.execution_count
            assert all(output.get("name") != "stderr" and "ename" not in output for output in cell.outputs)
            if re.search(r"^ml\.explore\(", cell.source, re.MULTILINE):
                assert "image/png" in cell.outputs[-1].data


@pytest.mark.parametrize("name", CHAPTERS[1:])
def test_a_chapter_has_sliders_and_is_on_both_maps(name):
    notebook = read(name)
    assert any(re.search(r"ml\.(explore|vary)\(", c.source) for c in notebook.cells if c.cell_type == "code")
    assert f"({name})" in prose(read("00-start-here.ipynb"))
    assert f"(notebooks/{name})" in (FOLDER.parent / "README.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_links_lead_somewhere(name):
    targets = re.findall(r"\]\(([\w./-]+\.\w+)(?:#[^)]*)?\)", prose(read(name)))
    assert targets
    assert [target for target in targets if not (FOLDER / target).exists()] == []
