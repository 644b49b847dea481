"""The README's commands run, and the package installs in each promised way."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
README = (ROOT / "README.md").read_text("utf-8")
INSTALL, TEST = re.findall(r"(?m)^python3 -m venv .*$", README)
posix_only = pytest.mark.skipif(
    sys.platform == "win32", reason="the commands are for a POSIX shell"
)


def run(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture
def clone(tmp_path):
    names = ("gradekit", "templates", "pyproject.toml", "README.md")
    (tmp_path / "clone").mkdir()
    for name in names:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(
            ROOT / name, tmp_path / "clone" / name
        )
    return tmp_path / "clone"


def test_ci_calls_the_test_command():
    assert TEST in (ROOT / ".ci/run").read_text("utf-8")


def test_the_examples_run(cli):
    shutil.copytree(ROOT / "student_inputs", "student_inputs")
    examples = re.findall(r"(?m)^gradekit (?!is )([^#\n]+)", README)
    assert len(examples) > 5
    for example in examples:
        assert cli(*shlex.split(example)).status == 0, example


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


@posix_only
@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_the_install_command_a_wheel_and_a_git_url_write_a_pack(clone, tmp_path):
    printed = run("sh", "-c", INSTALL.replace("python3", shlex.quote(sys.executable), 1), cwd=clone)
    assert (clone / printed.splitlines()[-3]).read_bytes().startswith(b"%PDF")
    pip, program = clone / ".venv/bin/pip", clone / ".venv/bin/gradekit"
    run(pip, "wheel", "--no-deps", "-w", tmp_path, clone)
    run("git", "init", cwd=clone)
    run("git", "add", "gradekit", "templates", "pyproject.toml", "README.md", cwd=clone)
    identity = (
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "-c",
        "commit.gpgsign=false",
    )
    run("git", *identity, "commit", "-m", "Test", cwd=clone)
    for number, source in enumerate((next(tmp_path.glob("*.whl")), f"git+{clone.as_uri()}")):
        run(pip, "uninstall", "-y", "gradekit")
        run(pip, "install", "--no-deps", source)
        run(program, "pack", "--variant", "0", "--out", str(number), cwd=tmp_path)
        assert len(list((tmp_path / str(number)).iterdir())) == 3
