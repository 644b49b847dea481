"""Whole-process times against baselines measured in the same run, and peak memory.

Run it as `python -m benchmarks.speed [JOB…]` in a clone, on Linux or macOS.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

import gradekit
from tests.students import layouts
from tests.students.cam import VARIANTS, laws_of, random_habits, work

REPEATS = 5
MOST_MEGABYTES = 300
READ_WITH_OPENPYXL = """
import pathlib, sys, openpyxl
for path in pathlib.Path(sys.argv[1]).iterdir():
    for sheet in openpyxl.load_workbook(path, data_only=True):
        list(sheet.iter_rows(values_only=True))
"""
# A child inherits its parent's peak memory, so a small process stands between.
LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@cache
def measure(*arguments, repeats=REPEATS):
    """The median seconds, and the megabytes of the largest process."""
    command = [sys.executable, "-c", LAUNCHER, sys.executable, *map(str, arguments)]
    runs = [
        subprocess.run(command, capture_output=True, check=True).stdout.split()
        for _ in range(repeats)
    ]
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return statistics.median(float(run[0]) for run in runs), max(int(run[1]) for run in runs) / unit


def command(*arguments, repeats=REPEATS):
    return measure("-m", "gradekit", *arguments, repeats=repeats)


def report(job, measured, baseline, limit):
    (seconds, megabytes), ratio = measured, measured[0] / baseline[0]
    is_met = ratio <= limit and megabytes < MOST_MEGABYTES
    print(
        f"| {job} | {seconds:.2f} | {baseline[0]:.2f} | {ratio:.2f} | {limit} | {megabytes:.0f} |"
        + ("" if is_met else " OVER")
    )
    return is_met


def workbook(seed):
    """A sheet a law; every second student has made a slip."""
    seeded = random.Random(seed)
    variant = seeded.choice(list(VARIANTS)[1:])
    slip = seeded.choice(
        ("degrees_for_radians", "phase_not_squared", "stale_radius", "return_sign_lost")
    ) * (seed % 2)
    return layouts.tidy_sheets(
        work(
            variant, **random_habits(seeded), slip=slip, slipped_law=seeded.choice(laws_of(variant))
        )
    )


def group(folder, size):
    folder.mkdir()
    workbooks = [workbook(seed) for seed in range(300)]
    for number in range(size):
        sheets = workbooks[number % 300]
        head = [["Фамилия", "Образцов"], ["Зачётная книжка", 100000 + number], *sheets["Данные"]]
        (folder / f"{number}.xlsx").write_bytes(layouts.as_xlsx(sheets | {"Данные": head}))
    return folder


def variant(folder):
    yield report("`variant`", command("variant", "Иванов", "1"), measure("-c", "import typer"), 4)


def check(folder):
    baseline = measure("-c", "import numpy, openpyxl")
    for course, name in COURSES.items():
        path = gradekit.pack(variant=name, course=course, out=folder)[1]
        yield report(f"`check`, {course}", command("check", path, "--course", course), baseline, 2)


def pack(folder):
    baseline = measure("-c", "import matplotlib.figure, reportlab.platypus")
    for course, name in COURSES.items():
        made = command("pack", "--variant", name, "--course", course, "--out", folder)
        yield report(f"`pack`, {course}", made, baseline, 8 if course == "engine" else 5)
    rows = [["ФИО", "Вариант"], *([f"Образцов {number}", number] for number in range(1, 31))]
    (folder / "roster.csv").write_bytes(layouts.as_csv(rows))
    seconds, megabytes = command(
        "pack", "--roster", folder / "roster.csv", "--out", folder, repeats=1
    )
    yield report("`pack --roster`, per pack of 30", (seconds / 30, megabytes), baseline, 1.5)


def grade(folder):
    small = group(folder / "300", 300)
    first = command("grade", small, "--out", folder / "out-300", repeats=3)
    yield report(
        "`grade`, 300 workbooks", first, measure("-c", READ_WITH_OPENPYXL, small, repeats=3), 1
    )
    second = command("grade", group(folder / "3000", 3000), "--out", folder / "out-3000", repeats=1)
    yield report("`grade`, 3,000 workbooks", second, first, 11) and second[1] <= 2 * first[1]


COURSES = {"cam": "30"}
JOBS = {job.__name__: job for job in (variant, check, pack, grade)}

if __name__ == "__main__":
    print(f"{time.strftime('%Y-%m-%d')}, {os.cpu_count()} cores, Python {sys.version.split()[0]}")
    print("| Job | Seconds | Baseline, s | Ratio | At most | Peak, MB |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        verdicts = [is_met for name in sys.argv[1:] or JOBS for is_met in JOBS[name](Path(scratch))]
    sys.exit(not all(verdicts))
