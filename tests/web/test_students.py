"""The students' page."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import gradekit
from gradekit.web.pages import RefusedError
from gradekit.web.turns import Allowance
from tests.groups import submission
from tests.servers import parts, serving, text_of
from tests.students.cam import DATA
from tests.students.layouts import as_csv

WORKS = DATA / "works"
SLIPPED = WORKS / "cam-4-mistakes.xlsx"


def test_from_the_variant_to_the_feedback_on_a_phone(students, open_page, tmp_path):
    page = open_page(students.address, 390, "ru-RU")
    page.get_by_label("Фамилия").fill("Иванов Иван")
    page.get_by_label("Зачётная книжка").fill("765431")
    page.get_by_role("button", name="Показать задание").click()
    assert page.inner_text("#variant") == "Вариант 30"
    expected = gradekit.blank("Иванов Иван", "765431", out=tmp_path)
    for label, path in zip(("Лист задания", "Бланк"), expected, strict=True):
        with page.expect_download() as started:
            page.get_by_role("link", name=label).click()
        assert started.value.suggested_filename == path.name
        assert started.value.path().read_bytes() == path.read_bytes()
    page.goto(students.address)
    for file, shown, words in (
        (SLIPPED, "#result .plot", "=MIN(G55:G75)"),
        ({"name": "a.jpg", "mimeType": "", "buffer": b"\xff\xd8\xff\xe0"}, ".fault", "изображение"),
        (WORKS / "cam-4.xlsx", "#result .plot", "100 из 100"),
    ):
        page.set_input_files(".drop [multiple]", file)
        page.get_by_role("button", name="Проверить").click()
        page.wait_for_selector(shown)
        assert words in page.inner_text("main")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.get_by_role("link", name="English").click()
    page.goto(students.address)
    assert "Check your work" in page.inner_text("main")


@pytest.mark.parametrize(
    ("paths", "course"),
    [
        ([SLIPPED], "cam"),
        (sorted((WORKS / "cam-24").glob("*.*")), "cam"),
        ([WORKS / "followers-6.2-mistakes.xlsx"], "followers"),
        ([DATA / "moodle/worksheet.csv"], "cam"),
    ],
)
def test_json_is_what_check_prints(students, cli, monkeypatch, paths, course):
    monkeypatch.chdir(paths[0].parent)
    printed = cli("check", *(path.name for path in paths), "--json", "--course", course)
    answer = students.check(paths, course=course)
    assert answer.text + "\n" == printed.out
    assert answer.status_code == (422 if printed.status == 2 else 200)


def test_thirty_at_once_get_their_own_results_and_nothing_is_kept(tmp_path):
    slips = ["", "degrees_for_radians"] * 15
    works = [{"a.json": submission("Образцов", f"{n}1", slip)} for n, slip in enumerate(slips)]
    with serving("--students", TMPDIR=str(tmp_path)) as served, ThreadPoolExecutor(30) as threads:
        results = [answer.json() for answer in threads.map(served.check, works)]
        assert list(tmp_path.iterdir()) == []
    assert [(each["student"]["record_book"], each["score"] < 100) for each in results] == [
        (f"{n}1", bool(slip)) for n, slip in enumerate(slips)
    ]


def test_a_file_that_hangs_or_kills_costs_only_its_own_request():
    with (
        serving("--students", "--course", "cam", program=("-m", "tests.jobs.faulty")) as served,
        ThreadPoolExecutor() as threads,
    ):
        names = ("hangs", "dies", "raises", "fine")
        sent = {
            name: threads.submit(served.check, {f"{name}.json": submission()}) for name in names
        }
        assert sent["fine"].result().json()["score"] == 100
        for name, cause in zip(names, ("stopped after", "died", "ZeroDivision"), strict=False):
            assert cause in sent[name].result().json()["error"]
        assert served.check({"a.json": submission()}).json()["score"] == 100


def test_no_solution_is_on_offer(students, mark):
    for path in ("/solve", "/pack", "/pack.pdf", "/downloads/results.json", "/blank.dxf"):
        assert students.get(f"{path}?variant=30").status_code == 404
    blank = students.get("/blank.xlsx?variant=30").content
    assert mark(blank, "blank.xlsx")["score_at_most"] == 0
    assert "no course" in students.check([SLIPPED], course=str(DATA)).json()["error"]


def test_a_course_file_hides_values_and_limits_checks(tmp_path):
    settings = "[feedback]\nhide_expected = true\nchecks_per_hour = 2"
    (tmp_path / "course.toml").write_text(f'schema = 1\nbase = "cam"\n{settings}')
    with serving("--students", "--course", tmp_path / "course.toml") as served:
        assert served.check({"empty.xlsx": b""}).status_code == 422
        page = served.post("/check", files=parts("file", [SLIPPED]))
        for answer in (page, served.check([SLIPPED])):
            assert "J=9!B102" in answer.text
            assert "43.18" not in answer.text and "<svg" not in answer.text
        served.client.headers["x-forwarded-for"] = "192.0.2.1"
        refused = served.check([SLIPPED])
        assert refused.status_code == 429 and "2 an hour" in refused.json()["error"]
        assert 3500 < int(refused.headers["retry-after"]) <= 3600


def test_an_allowance_is_by_address_and_returns_in_an_hour(monkeypatch):
    allowance, now = Allowance(1), time.monotonic()

    def is_allowed(address, seconds):
        monkeypatch.setattr("gradekit.web.turns.time.monotonic", lambda: now + seconds)
        try:
            with allowance.spent_by(address):
                return True
        except RefusedError:
            return False

    tries = [("a", 0), ("a", 3599), ("b", 3599), ("a", 3601), ("b", 3601)]
    assert [is_allowed(*each) for each in tries] == [True, False, True, True, False]


def test_a_roster_gives_the_variant_but_no_record_book(tmp_path):
    rows = [["ФИО", "Зачётная книжка", "Вариант"], ["Иванов Иван", "765431", 7]]
    (tmp_path / "roster.csv").write_bytes(as_csv(rows))
    with serving("--students", "--roster", tmp_path / "roster.csv") as served:
        page = served.get("/", params={"name": "Иванов Иван"})
        assert "Variant 7" in text_of(page) and "765431" not in page.text
        assert "does not match" in text_of(served.get("/", params={"name": "Чужой Пётр"}))
