"""The course's own files: beside the package in a checkout, inside it in a wheel."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mechlib.errors import MechlibError, quote, suggest
from mechlib.io.problem_files import load

FOLDERS = ("notebooks", "data", "docs")


def folder(name: str) -> Path:
    """One of FOLDERS."""
    package = Path(__file__).parents[1]
    return package / name if (package / name).is_dir() else package.parent / name


def find(directory: Path, name: str, what: str) -> Path:
    files = {path.stem: path for path in sorted(directory.glob("*.toml"))}
    if not isinstance(name, str) or name not in files:
        raise MechlibError(f"the course has no {what} {quote(name)}; {suggest(name, files)}")
    return files[name]


def example(name: str) -> Any:
    """One of the course's own problems.

    Parameters
    ----------
    name : str
        The name of a file in the course's data folder, without ".toml": "11-3a", "11-9", "shaper".

    Returns
    -------
    Problem or Rotor
        Whichever the file holds.

    Examples
    --------
    >>> import mechlib as ml
    >>> print(ml.text(ml.example("11-3a").solve()["T12"]))
    98.698 lbf·in
    """
    return load(find(folder("data"), name, "problem"))


def copy(destination: Path) -> tuple[list[Path], list[Path]]:
    """Copy the course's folders into `destination`. Gives the files copied, and those already there."""
    copied, kept = [], []
    for source, name in list(_course_files()):  # listed first, as the destination may lie among them
        target = destination / name
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            is_new = _create(target, source.read_bytes())
        except OSError as error:
            raise MechlibError(f"cannot write {target}: {error.strerror}.") from None
        if is_new:
            copied.append(target)
        else:
            kept.append(target)
    return copied, kept


def _course_files() -> Iterator[tuple[Path, Path]]:
    """Each file that is not hidden, with its name in a copy of the course."""
    for name in FOLDERS:
        for path in sorted(folder(name).rglob("*")):
            inside = path.relative_to(folder(name))
            if path.is_file() and not any(part.startswith(".") for part in inside.parts):
                yield path, name / inside


def _create(path: Path, content: bytes) -> bool:
    """Write a new file, whole or not at all. False if the name is taken."""
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # or the next copy would take the stump for the user's own work
        raise
    return True
