import sys

import pytest

from tests.groups import EXAMPLE_GROUP
from tests.servers import serving

collect_ignore_glob = ["*"] if sys.platform == "win32" else []
"""They stop servers by POSIX signals."""


@pytest.fixture
def desk(tmp_path):
    with serving(tmp_path / "out") as served:
        yield served


@pytest.fixture(scope="module")
def marked_desk(tmp_path_factory):
    """With the example group. Tests that share it decide nothing."""
    out = tmp_path_factory.mktemp("desk") / "out"
    with serving(out) as served:
        files = {
            path.relative_to(EXAMPLE_GROUP).as_posix(): path.read_bytes()
            for path in EXAMPLE_GROUP.rglob("*.*")
        }
        served.drop(files, [EXAMPLE_GROUP / "roster.xlsx"])
        served.out = out
        yield served


@pytest.fixture(scope="module")
def students():
    with serving("--students") as served:
        yield served


@pytest.fixture
def open_page(browser):
    """Pages fail the test on a script's error, a broken policy or a request to another host."""
    contexts, complaints = [], []

    def opened(address, width=1366, locale="en-GB"):
        contexts.append(
            browser.new_context(viewport={"width": width, "height": 768}, locale=locale)
        )
        page = contexts[-1].new_page()
        page.set_default_timeout(120_000)
        page.on("pageerror", complaints.append)
        page.on("console", lambda line: "Policy" in line.text and complaints.append(line.text))
        page.on("request", lambda sent: "//127.0.0.1:" in sent.url or complaints.append(sent.url))
        page.goto(address)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert complaints == []
