import errno
import io
import subprocess
import sys
from pathlib import Path

import pytest

import mechlib as ml
from mechlib.io import course


@pytest.fixture
def bundled(tmp_path, monkeypatch):
    """A small course, in a hidden folder as an installed one often is."""
    root = tmp_path / ".venv"
    for name in (
        "notebooks/a.ipynb",
        "notebooks/.ipynb_checkpoints/a.ipynb",
        "data/deep/b.toml",
        "docs/c.md",
    ):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(name, encoding="utf-8")
    monkeypatch.setattr(course, "folder", lambda name: root / name)


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8") for path in files}


def test_an_unknown_example_suggests_the_nearest():
    with pytest.raises(ml.MechlibError, match="did you mean '11-3a'"):
        ml.example("11-3A")


def test_copy_adds_what_is_missing_and_keeps_the_rest(bundled, tmp_path):
    mine = tmp_path / "mine"
    (mine / "notebooks").mkdir(parents=True)
    (mine / "notebooks/a.ipynb").write_text("my work", encoding="utf-8")
    copied, kept = course.copy(mine)
    assert (copied, kept) == ([mine / "data/deep/b.toml", mine / "docs/c.md"], [mine / "notebooks/a.ipynb"])
    assert contents(mine) == {
        "notebooks/a.ipynb": "my work",
        "data/deep/b.toml": "data/deep/b.toml",
        "docs/c.md": "docs/c.md",
    }


def test_a_full_disk_leaves_no_stump(bundled, tmp_path, monkeypatch):
    class Full(io.FileIO):
        def write(self, content):
            super().write(content[:3])
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", lambda path, mode: Full(path, mode))
        with pytest.raises(ml.MechlibError, match="a.ipynb: No space left"):
            course.copy(tmp_path / "mine")
    assert contents(tmp_path / "mine") == {}


def run_copy(folder):
    return subprocess.run([sys.executable, "-m", "mechlib", "copy", folder], capture_output=True, text=True)


def test_the_command_copies_the_real_course(tmp_path):
    assert run_copy(tmp_path / "my course").returncode == 0
    assert ml.load(tmp_path / "my course/data/11-3a.toml").title == ml.example("11-3a").title
    assert (tmp_path / "my course/notebooks/00-start-here.ipynb").is_file()


def test_the_command_refuses_a_file_as_its_folder(tmp_path):
    (tmp_path / "file").write_text("my work", encoding="utf-8")
    done = run_copy(tmp_path / "file")
    assert done.returncode == 1
    assert done.stderr.startswith("cannot write")
    assert contents(tmp_path) == {"file": "my work"}
