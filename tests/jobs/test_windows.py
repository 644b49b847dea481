"""Windows' ways, played by mocks."""

import os
import signal
import stat
import subprocess
import sys
import time
from pathlib import Path

import pytest

import gradekit
from tests.groups import make_folder, snapshot, statuses, submission

GOOD = {"1.json": submission("Образцов", "11"), "2.json": submission("Примеров", "21")}


def refuse(monkeypatch, method, is_refused):
    original = getattr(Path, method)

    def guarded(path, *arguments, **options):
        if is_refused(arguments[0] if method == "replace" else path):
            raise PermissionError(13, "Permission denied")
        return original(path, *arguments, **options)

    monkeypatch.setattr(Path, method, guarded)


def test_results_are_staged_in_a_folder_that_is_not_private(cli, monkeypatch):
    """Windows makes a folder private when it is asked for the mode 0o700."""
    modes, mkdir = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: modes.append(mode) or mkdir(path))
    cli("grade", make_folder("group", GOOD), "--out", "out")
    assert (set(modes), len(statuses())) == ({0o777}, 2)


def test_a_folder_that_may_not_be_written_to(cli, monkeypatch):
    cli("grade", make_folder("group", GOOD), "--out", "out")
    before = snapshot("out")
    for method, folder in (("write_bytes", "out/feedback"), ("mkdir", "out")):
        refuse(monkeypatch, method, lambda path, folder=folder: path.parent == Path(folder))
        outcome = cli("grade", "group", "--out", "out")
        assert (outcome.status, snapshot("out")) == (2, before)
        assert f"{Path(folder)} " in outcome.err.replace(":", " ")


@pytest.mark.parametrize("name", ["gradebook.xlsx", "feedback/Образцов_11.pdf"])
def test_a_locked_file_is_named_and_its_copy_goes_later(cli, monkeypatch, name):
    command, locked = (
        ("grade", make_folder("group", GOOD), "--out", "out", "--pdf"),
        Path("out", name),
    )
    cli(*command)
    before = set(snapshot("out"))
    with monkeypatch.context() as patch:
        for method in ("replace", "unlink"):
            refuse(patch, method, lambda path: path == locked)
        for _ in range(2):
            outcome = cli(*command)
            assert (outcome.status, outcome.err.count("another program")) == (0, 1)
            assert f"{locked} is open" in outcome.err
            assert set(snapshot("out")) - before == {locked.with_stem(f"{locked.stem}-2")}
    cli(*command)
    assert set(snapshot("out")) == before


def test_a_long_path_is_read_or_named_for_what_it_is(cli, monkeypatch):
    name = "/".join(["Образцова_501_assignsubmission_file", "к" * 120, "п" * 120, "a.json"])
    cli("grade", make_folder("group", {name: submission()}), "--out", "out")
    assert statuses() == {name: "marked"}
    refuse(monkeypatch, "stat", lambda path: len(str(path)) >= 260)
    monkeypatch.setattr(Path, "is_symlink", lambda path: stat.S_ISLNK(os.lstat(path).st_mode))
    assert "too long" in cli("grade", "group", "--out", "out").err


def test_what_a_killed_run_left_is_cleared(cli):
    make_folder("group", {f"{number}.json": submission() for number in range(200)})
    run = subprocess.Popen([sys.executable, "-m", "gradekit", "grade", "group", "--out", "out"])
    while run.poll() is None and not any(Path("out").glob(".gradekit-*/*.json")):
        time.sleep(0.02)
    busy = cli("grade", make_folder("other", GOOD), "--out", "out")
    run.kill()
    run.wait()
    assert (busy.status, len(list(Path("out").glob(".*")))) == (2, 1)
    assert cli("grade", "other", "--out", "out").status == 0
    assert list(Path("out").glob(".*")) == []


def test_ctrl_c_while_files_move_in_leaves_no_drafts(tmp_path, monkeypatch):
    replace = Path.replace
    monkeypatch.setattr(
        Path, "replace", lambda *paths: signal.raise_signal(signal.SIGINT) or replace(*paths)
    )
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        gradekit.blank(variant=30, out=tmp_path)
    signal.signal(signal.SIGINT, handler)
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [".pdf", ".xlsx"]


def test_a_pattern_that_the_shell_left_whole(cli):
    make_folder(".", {"работа [1].json": submission()})
    assert cli("check", "*.json", "--json").json["score"] == 100
    assert cli("check", "работа [1].json").status == 0


def test_a_trailing_backslash_in_quotes(cli):
    outcome = cli("grade", 'C:\\Мои работы" --out итоги')
    assert (outcome.status, "backslash" in outcome.err) == (2, True)


def test_a_windows_path_in_a_course_file(cli):
    Path("c.toml").write_text('schema = 1\nbase = "cam"\ndrafting_font = "C:\\Users\\g.ttf"\n')
    assert "line 3: a backslash" in cli("solve", "--variant", 30, "--course", "c.toml").err
