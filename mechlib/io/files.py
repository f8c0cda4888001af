"""Reading and saving a user's file: its name, its size, its encoding, and a write that cannot half fail."""

import codecs
import os
import re
import secrets
import shutil
import warnings
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from mechlib.errors import MechlibError, quote, suggest, within

File: TypeAlias = str | os.PathLike[str]

MAX_BYTES = 2_000_000

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_GREEK_HEADING = re.compile(rb"(?<![A-Za-z\x80-\xff])[\xe8\xf9\xe1\xc8\xd9\xc1]_?\d")  # θ2, ω2, α2 in cp1253


def as_path(file: File) -> Path:
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else None
    if not isinstance(name, str) or not name.strip() or "\0" in name:
        raise MechlibError(f"{quote(file)} is not the name of a file.")
    return Path(os.path.expanduser(name))


def read_bytes(path: Path) -> bytes:
    try:
        if not path.exists():
            others = sorted(other.name for other in path.parent.glob("*") if other.suffix == path.suffix)
            advice = f"; {suggest(path.name, others)}" if others else "."
            raise MechlibError(f"there is no such file in {path.parent.resolve()}{advice}")
        if not path.is_file():
            raise MechlibError("it is a folder or a device, not a file.")
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise MechlibError(f"it cannot be read ({error.strerror}).") from None
    if len(data) > MAX_BYTES:
        raise MechlibError(f"it is larger than the limit of {MAX_BYTES // 1_000_000} MB.")
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    """A file's text, with plain line ends. A byte-order mark counts before `encoding`."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    chosen = marked or encoding or _guessed_encoding(data)
    try:
        text = data.decode(chosen)
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].count(b"\n") + 1
        raise MechlibError(
            f"line {line} is not {chosen} text: save the file as UTF-8, or name its code page, "
            "such as encoding='cp1250'."
        ) from None
    except (LookupError, TypeError, ValueError):
        raise MechlibError(f"{quote(encoding)} is not an encoding; an example is 'cp1250'.") from None
    text = re.sub("\r{1,2}\n|\r", "\n", text).lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise MechlibError("it is not a text file.")
    # Signs such as ° and curly quotes are the same in the Windows code pages, but letters are not.
    if chosen == "cp1252" and not encoding and (word := re.search(r"\w{0,20}[À-ÖØ-öø-ž]\w{0,20}", text)):
        warnings.warn(
            f"The file is not in UTF-8, so it was read as Western European. If {word[0]!r} is misspelt, "
            "name its code page, such as encoding='cp1250'.",
            stacklevel=2,
        )
    return text


def write(file: File, content: str | bytes) -> Path:
    """Write a whole file or, if anything goes wrong, leave what was there. Text is written as UTF-8."""
    path = as_path(file)
    with within(str(file)):
        try:
            _replace(Path(os.path.realpath(path)), content.encode() if isinstance(content, str) else content)
        except UnicodeError:
            raise MechlibError("a title or name holds a broken character that cannot be saved.") from None
        except FileNotFoundError:
            raise MechlibError(f"the folder {quote(str(path.parent))} does not exist.") from None
        except OSError as error:
            raise MechlibError(
                f"it cannot be written ({error.strerror}); any earlier version is unchanged."
            ) from None
    return path


def _replace(target: Path, data: bytes) -> None:
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        raise MechlibError("it is read-only, or is not a file, so it cannot be replaced.")
    draft = target.with_name(f".mechlib-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _guessed_encoding(data: bytes) -> str:
    start = data[:400]
    if start.count(0) > len(start) / 4:  # plain letters in UTF-16 have one empty byte each
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    text = data.decode("utf-8", "surrogateescape")
    stray_bytes = len(re.findall(r"[\udc80-\udcff]", text))
    not_ascii = len(re.findall(r"[^\0-\x7f]", text))
    if 2 * stray_bytes <= not_ascii:  # a few stray bytes are damage, and not another encoding
        return "utf-8"
    return "cp1253" if _GREEK_HEADING.search(data) else "cp1252"
