"""The course's own files: beside the package in a checkout, inside it in a wheel."""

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
    """One of the course's Problems or Rotors, such as example("11-3a")."""
    return load(find(folder("data"), name, "problem"))


def copy(destination: Path) -> tuple[list[Path], list[Path]]:
    """Copy the course's folders into `destination`. Gives the files copied, and those already there."""
    sources = {
        destination / name / path.relative_to(folder(name)): path
        for name in FOLDERS
        for path in sorted(folder(name).rglob("*"))
        if path.is_file() and not any(part.startswith(".") for part in path.relative_to(folder(name)).parts)
    }
    copied: list[Path] = []
    kept: list[Path] = []
    for target, source in sources.items():
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            (copied if _create(target, source.read_bytes()) else kept).append(target)
        except OSError as error:
            raise MechlibError(f"cannot write {target}: {error.strerror}.") from None
    return copied, kept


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
