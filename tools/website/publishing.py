"""Write a site into a folder, replacing only what an earlier build left there untouched."""

from hashlib import sha256
from pathlib import Path

from mechlib import MechlibError
from mechlib.io.files import write

RECORD = ".built"
"""A line for each file that a build wrote: its checksum and its name."""


def publish(files: dict[str, bytes], folder: Path) -> None:
    record = folder / RECORD
    built = set(record.read_text(encoding="utf-8").splitlines()) if record.exists() else set()
    recorded = {line.partition(" ")[2] for line in built}
    present = {name for name in files.keys() | recorded if (folder / name).is_file()}
    ours = {name for name in present if _line(name, (folder / name).read_bytes()) in built}
    if theirs := sorted((present - ours) & files.keys()):
        raise MechlibError(
            f"{folder / theirs[0]} is your own file, or one that you have edited; "
            "move it away, or name another folder."
        )
    lines = {_line(name, content) for name, content in files.items()}
    folder.mkdir(parents=True, exist_ok=True)
    write(record, "\n".join(sorted(built | lines)))  # so that an interrupted build can be run again
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write(folder / name, content)
    for name in ours - files.keys():
        (folder / name).unlink()
    write(record, "\n".join(sorted(lines)))


def _line(name: str, content: bytes) -> str:
    return f"{sha256(content).hexdigest()} {name}"
