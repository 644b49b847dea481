"""The desk in real Chromium, from dropping the files to downloading the marks."""

import base64
import zipfile

import openpyxl
import pytest

from tests.groups import EXAMPLE_GROUP, csv_rows, make_zip, submission
from tests.students.cam import DATA
from tests.students.layouts import as_xlsx

DROP = """files => {
  const transfer = new DataTransfer();
  for (const [name, content] of files)
    transfer.items.add(new File([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))], name));
  const event = new DragEvent("drop", { dataTransfer: transfer, bubbles: true, cancelable: true });
  document.querySelector(".drop").dispatchEvent(event);
}"""


def follow(page, link):
    """It waits for the next page's scripts too."""
    with page.expect_navigation():
        link.first.click()


def drop(page, files):
    page.evaluate(DROP, [[name, base64.b64encode(data).decode()] for name, data in files.items()])
    page.wait_for_selector(".chosen li")


def mark(page):
    page.get_by_role("button", name="Save and mark").click()
    page.wait_for_selector("#students")
    page.wait_for_load_state()


def press(page, key):
    with page.expect_navigation():
        page.keyboard.press(key)


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, exact=True).click()
    return started.value.path()


def test_from_a_folder_to_the_gradebook_by_keyboard(desk, open_page):
    page = open_page(desk.address)
    page.set_input_files(".drop [webkitdirectory]", EXAMPLE_GROUP)
    page.set_input_files("[name=roster]", EXAMPLE_GROUP / "roster.xlsx")
    page.get_by_role("button", name="Save and mark").click()
    page.wait_for_selector("progress#job")
    page.wait_for_selector("#students")
    page.wait_for_load_state()
    follow(page, page.get_by_role("link", name="Works"))
    drop(page, {"без имени.json": submission()})
    mark(page)
    assert [name.split()[0] for name in page.locator("#queue a").all_inner_texts()] == [
        "без",
        "Датская",
        "Сканов",
    ]
    press(page, "j")
    page.keyboard.press("s")
    page.select_option("[name=student]", label="Тихая Мария Львовна")
    press(page, "Enter")
    assert "Датская" in page.inner_text("h1")
    assert page.inner_text("td.doubt") == "2026-05-04"
    press(page, "a")
    assert "Сканов" in page.inner_text("h1")
    press(page, "u")
    assert "Датская" in page.inner_text("h1")
    page.keyboard.press("s")
    page.keyboard.type("сто")
    page.keyboard.press("Enter")
    assert "not a score" in page.inner_text(".fault:visible")
    page.fill("[name=score]", "97,5")
    assert page.get_by_role("button", name="Accept").is_disabled()
    page.fill("[name=comment]", "- дата вместо числа")
    press(page, "Enter")
    page.keyboard.press("g")
    page.keyboard.type("3")
    press(page, "Enter")
    follow(page, page.get_by_role("link", name="Download", exact=True))
    with download(page, "gradebook.xlsx").open("rb") as stream:
        header, *lines = openpyxl.load_workbook(stream).active.values
    rows = {line[0].split()[0]: dict(zip(header, line, strict=True)) for line in lines}
    assert (rows["Датская"]["Score"], rows["Сканов"]["Grade"]) == (97.5, 3)
    assert "- дата вместо числа" in rows["Датская"]["Notes"]
    assert rows["Тихая"]["File"] == "без имени.json"
    with zipfile.ZipFile(download(page, "feedback.zip")) as archive:
        (name,) = (name for name in archive.namelist() if name.startswith("Датская"))
        assert "97.5 of 100" in archive.read(name).decode()


def test_moodle_both_ways_with_the_worksheet_among_the_works(desk, open_page):
    page = open_page(desk.address)
    files = ("draft_and_final.zip", "worksheet.csv")
    drop(page, {name: (DATA / "moodle" / name).read_bytes() for name in files})
    mark(page)
    with page.expect_navigation():
        page.get_by_role("button", name="Mark with it").click()
    page.get_by_role("link", name="Кузнецова").wait_for()
    follow(page, page.get_by_role("link", name="Download", exact=True))
    lines = csv_rows(download(page, "moodle-worksheet.csv"), ",")
    assert [line["Оценка"] for line in lines] == ["100,00", "", ""]
    assert "_101_" in zipfile.ZipFile(download(page, "moodle-feedback.zip")).namelist()[0]


def test_a_slip_leads_to_its_cell_and_formula(desk, open_page):
    desk.drop([DATA / "works/cam-4-mistakes.xlsx"])
    page = open_page(desk.address)
    follow(page, page.get_by_role("link", name="Ветрова"))
    page.locator(".findings .place", has_text="J=9!B102").click()
    page.wait_for_selector(".tabs [aria-current]:text('J=9')")
    assert "=MIN(G55:G75)" in page.inner_text(".formula-bar")
    assert "expected 43.184" in page.inner_text(".formula-bar")
    assert page.locator("td.focus.bad").is_visible()
    assert page.locator("td.read").count() > 100
    assert page.locator(".findings .plot").count() == 2
    page.click("[data-address=B60]")
    page.keyboard.press("ArrowDown")
    assert page.inner_text(".formula-bar b") == "B61"


def test_a_second_tab_cannot_overwrite_a_decision(desk, open_page):
    desk.drop({"a.json": submission("Образцов Иван", "765431")})
    first, second = open_page(desk.address), open_page(desk.address)
    for page, score in ((first, "70"), (second, "80")):
        follow(page, page.get_by_role("link", name="Образцов"))
        page.fill("[name=score]", score)
    press(first, "Enter")
    second.keyboard.press("Enter")
    assert "Nothing was saved" in second.inner_text(".fault:visible")
    assert second.input_value("[name=score]") == "80"
    second.reload()
    assert second.inner_text(".verdict").startswith("70 of 100")


def test_names_cells_and_comments_stay_text(desk, open_page):
    markup = "<img src=x id=hit>\"'><b id=hit>"
    sheet = as_xlsx({"<i id=hit>": [["Фамилия", f"Образцов {markup}"], ["Вариант", 30], [markup]]})
    desk.drop({"group.zip": make_zip({f"{markup}.xlsx": sheet, f"{markup}.txt": markup})})
    page = open_page(desk.address)
    follow(page, page.locator("#students a"))
    page.fill("[name=comment]", markup)
    press(page, "Enter")
    assert markup in page.inner_text(".cells")
    assert page.input_value("[name=comment]") == markup
    files = page.eval_on_selector_all(".rest a", "links => links.map((link) => link.href)")
    for address in (page.url, *files, desk.base, f"{desk.base}/works", f"{desk.base}/signs"):
        page.goto(address)
        assert page.locator("#hit").count() == 0


def test_signs_stand_side_by_side(marked_desk, open_page):
    page = open_page(marked_desk.address)
    follow(page, page.get_by_role("link", name="Borrowing"))
    follow(page, page.get_by_role("link", name="Копиева"))
    page.wait_for_selector(".pair")
    left, right = (sheet.bounding_box() for sheet in page.locator(".sheet").all())
    assert left["y"] == right["y"] and left["x"] + left["width"] < right["x"]
    assert page.inner_text("td.focus.bad") == "61.6808"


@pytest.mark.parametrize(("width", "locale"), [(390, "ru-RU"), (1366, "en-GB")])
def test_every_page_fits_its_window_in_its_language(marked_desk, open_page, width, locale):
    page = open_page(marked_desk.address, width, locale)
    links = page.eval_on_selector_all("nav a, main a", "links => links.map((link) => link.href)")
    assert len(links) > 15
    for address in {*links, marked_desk.base + marked_desk.link("Копиева", "/signs")}:
        assert page.goto(address).status == 200
        assert page.get_attribute("html", "lang") == locale[:2]
        assert page.evaluate("document.documentElement.scrollWidth") <= width, address
