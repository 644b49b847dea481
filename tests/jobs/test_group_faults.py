"""Whatever goes wrong, every file is accounted for and nothing is half-written."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import openpyxl
import pytest

from gradekit.cli import marking
from gradekit.courses.registry import load_course
from gradekit.jobs import group as group_job
from gradekit.jobs import group_marking
from tests.groups import csv_rows, make_folder, make_zip, results, snapshot, statuses, submission
from tests.jobs.faulty import FaultyCourse

GOOD = {f"{number}.json": submission("Образцов", f"{number}1") for number in range(1, 4)}
MARKED = dict.fromkeys(GOOD, "marked")


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("dies", "died"), ("hangs", "stopped after"), ("raises", "ZeroDivisionError")],
)
def test_a_failing_worker_costs_only_its_row(capsys, monkeypatch, tmp_path, fault, cause):
    monkeypatch.setattr(
        group_job, "load_course", lambda name, law: FaultyCourse(name, load_course(name).settings)
    )
    monkeypatch.setattr(group_marking, "SECONDS_A_FILE", 8.0)
    group = make_folder(
        tmp_path / "group", {f"0 {fault}.json": submission("Примеров", "1"), **GOOD}
    )
    marking.grade(group, tmp_path / "out", jobs=1, lang="en")
    assert statuses(tmp_path / "out") == MARKED | {f"0 {fault}.json": "unreadable"}
    assert cause in capsys.readouterr().err


def test_a_corrupt_member(cli):
    Path("group.zip").write_bytes(
        make_zip({"bad.json": b"{intact}", **GOOD}).replace(b"{intact}", b"{broken}")
    )
    assert cli("grade", "group.zip", "--out", "out").status == 0
    assert statuses() == MARKED | {"bad.json": "unreadable"}


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
@pytest.mark.parametrize("moment", [".gradekit-*", ".gradekit-*/*.json"])
def test_ctrl_c_leaves_the_earlier_results_whole(cli, moment):
    """While the workers start, and while they work."""
    cli("grade", make_folder("group", GOOD), "--out", "out")
    before = snapshot("out")
    make_folder("group", {f"more/{number}.json": submission() for number in range(400)})
    command = [sys.executable, "-m", "gradekit", "grade", "group", "--out", "out"]
    run = subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while run.poll() is None and not any(Path("out").glob(moment)):
        time.sleep(0.02)
    time.sleep(0.05)
    os.killpg(run.pid, signal.SIGINT)
    errors = run.communicate(timeout=60)[1]
    assert (run.returncode, "Stopped" in errors, "Traceback" in errors) == (130, True, False)
    assert snapshot("out") == before


def test_a_rerun_keeps_edits_and_drops_stale_pages(cli):
    cli("grade", make_folder("group", GOOD), "--out", "group")
    book = openpyxl.load_workbook("group/gradebook.xlsx")
    book.active["Z1"] = "пересдача"
    book.save("group/gradebook.xlsx")
    Path("group/3.json").unlink()
    cli("grade", "group", "--out", "group")
    assert statuses("group") == {"1.json": "marked", "2.json": "marked"}
    assert len(list(Path("group/feedback").iterdir())) == len(csv_rows("group/gradebook.csv")) == 2
    assert openpyxl.load_workbook("group/gradebook-edited.xlsx").active["Z1"].value == "пересдача"


def claiming_3_gb():
    archive = bytearray(make_zip({"big.csv": b"1"}))
    size = archive.rindex(b"PK\x01\x02") + 24
    archive[size : size + 4] = (3 * 2**30).to_bytes(4, "little")
    return archive


@pytest.mark.parametrize(
    ("limit", "archive"),
    [
        ("20,000", lambda: make_zip(dict.fromkeys(map(str, range(20_001)), b""))),
        ("2 GB", claiming_3_gb),
    ],
)
def test_an_archive_past_the_limits(cli, limit, archive):
    Path("group.zip").write_bytes(archive())
    outcome = cli("grade", "group.zip", "--out", "out")
    assert (outcome.status, limit in outcome.err, Path("out").exists()) == (2, True, False)


def test_nothing_is_unpacked_outside_or_too_deep(cli, tmp_path):
    deep = make_zip({"deeper.zip": make_zip(GOOD)})
    members = {
        "../up.json": submission("Примеров", "1"),
        f"{tmp_path}/abs.json": submission("Пробный", "1"),
        "inner.zip": deep,
    }
    make_folder("here", {"group.zip": make_zip(members)})
    cli("grade", "here/group.zip", "--out", "here/out")
    assert {path.name for path in (*tmp_path.iterdir(), *Path("here").iterdir())} == {
        "here",
        "group.zip",
        "out",
    }
    files = results("here/out")["files"]
    assert sorted(file["status"] for file in files) == ["marked", "marked", "unreadable"]
    assert "one archive inside another" in files[-1]["error"]
