"""index.html and the feedback pages in a real browser."""

import pytest

import gradekit
from tests.groups import EXAMPLE_GROUP


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    gradekit.grade(EXAMPLE_GROUP, out, roster=EXAMPLE_GROUP / "roster.xlsx")
    return (out / "index.html").as_uri()


@pytest.fixture
def page(browser, index):
    page, complaints = browser.new_page(), []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on(
        "request", lambda request: request.url.startswith("file:") or complaints.append(request.url)
    )
    page.goto(index)
    yield page
    page.close()
    assert complaints == []


def shown(page, column=1):
    return page.locator(f"#students tbody tr:visible td:nth-child({column})").all_inner_texts()


def test_sorting_by_score_keeps_empty_cells_last(page):
    column = page.locator("#students th").all_inner_texts().index("Score") + 1
    for is_descending in (False, True):
        page.get_by_role("button", name="Score").click()
        *scored, first_empty, second_empty = shown(page, column)
        assert scored == sorted(scored, key=float, reverse=is_descending)
        assert (first_empty, second_empty) == ("", "")


def test_filtering(page):
    page.fill("#search", "ВЕРНАЯ")
    assert shown(page) == ["Верная Анна Петровна"]
    page.fill("#search", "")
    page.select_option("#show", "unscored")
    assert [name.split()[0] for name in shown(page)] == ["Сканов", "Тихая"]
    assert page.inner_text("#count") == "2"


@pytest.mark.parametrize("width", [1280, 360])
def test_every_link_opens_that_students_page_and_nothing_overflows(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    names = page.locator("#students a").all_inner_texts()
    assert len(names) == 10
    for name in names:
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        page.get_by_role("link", name=name).click()
        assert page.inner_text("h1").startswith(name)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        page.go_back()
