"""The explanatory note is a work, from whatever program it comes."""

import io
import re
import subprocess
import sys

import pypdfium2
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

import gradekit
from gradekit.files.pdf import pdf_blocks
from tests.marks import by_id, losses, points
from tests.students import notes
from tests.students.cam import DATA, work


def verdict(result):
    return result["error"] or (result["score"], result["score_at_most"], result["needs_review"])


@pytest.mark.parametrize("name", ["cam-33.docx", "cam-33.pdf"])
def test_a_note_made_with_no_knowledge_of_gradekit(name):
    assert verdict(gradekit.check(DATA / "works" / name)) == (100, 100, False)


@pytest.mark.parametrize(
    "tabulated", [notes.continued, notes.with_captions, notes.in_halves, notes.across]
)
def test_every_format_of_a_note_scores_the_same(mark, libreoffice, tmp_path, tabulated):
    right = notes.as_docx(notes.note(work("17"), tabulated))
    slipped = work("17", slip="phase_not_squared", slipped_law=6)
    flawed = notes.as_docx(notes.note(slipped, tabulated))
    assert verdict(mark(right, "right.docx")) == (100, 100, False)
    expected = points(mark(flawed, "flawed.docx"))
    assert expected == points(mark(slipped))
    for extension in ("odt", "pdf"):
        converted = libreoffice([tmp_path / "right.docx", tmp_path / "flawed.docx"], extension)
        assert verdict(gradekit.check(converted[0])) == (100, 100, False), extension
        assert points(gradekit.check(converted[1])) == expected, extension


@pytest.mark.parametrize(
    ("course", "variant"),
    [("cam", "30"), ("cam", "7"), ("engine", "1")]
    + [("followers", name) for name in ("1.4", "2.0", "5.6", "6.2")],
)
def test_the_pages_of_a_pack_are_a_right_work(tmp_path, course, variant):
    pages = pypdfium2.PdfDocument.new()
    pages.import_pages(
        pypdfium2.PdfDocument(gradekit.pack(variant=variant, course=course, out=tmp_path)[0])
    )
    pages.save(tmp_path / "pages.pdf")
    result = gradekit.check(tmp_path / "pages.pdf", course=course)
    assert verdict(result) == (100, 100, False), result["notes"]
    assert [c["id"] for c in result["checks"] if c["status"] in ("wrong", "partial")] == []


@pytest.mark.parametrize(
    ("lang", "place"),
    [("en", "table 1.2, row 9, column 2"), ("ru", "табл. 1.2, строка 9, столбец 2")],
)
def test_feedback_names_the_table_row_and_column(mark, libreoffice, tmp_path, lang, place):
    answers = work("30")
    answers["law"]["4"]["S"][5] = 9.99
    result = mark(notes.as_docx(notes.note(answers)), "note.docx", lang=lang)
    assert list(losses(result)) == ["law.4.S"]
    assert place in by_id(result)["law.4.S"]["message"]
    (pdf,) = libreoffice([tmp_path / "note.docx"], "pdf")
    assert by_id(gradekit.check(pdf, lang="en"))["law.4.S"]["cells"][0].startswith("p. ")


def test_an_equation_that_cannot_be_read_is_no_lost_answer(mark):
    parts = [notes.OLD_EQUATION if "<m:f>" in p else p for p in notes.note(work("30"))]
    result = mark(notes.as_docx(parts), "note.docx")
    assert verdict(result) == (98, 100, True)


def test_a_table_that_is_only_a_picture_is_no_lost_answer(mark):
    parts = notes.note(work("30"), notes.in_halves)
    parts.remove(next(part for part in parts if part.startswith("<w:tbl>")))
    parts.insert(4, "Рисунок")
    parts[5:5] = ["Текст"] * 3
    score, at_most, needs_review = verdict(mark(notes.as_docx(parts), "note.docx"))
    assert (score < 100, at_most, needs_review) == (True, 100, True)


@pytest.mark.parametrize("separator", [" ", " | "])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_programs_printed_output(mark, separator, encoding):
    text = notes.printout(work("24"), separator)
    assert verdict(mark(text.encode(encoding), "out.txt")) == (100, 100, False)


def test_framed_headings_in_printed_output(mark):
    text = re.sub(r"Закон \d+", r"===== \g<0> =====", notes.printout(work("24"), " "))
    assert verdict(mark(text.encode(), "out.txt")) == (100, 100, False)


def test_a_remark_on_several_laws_chooses_none(mark):
    text = notes.printout(work("24"), " ") + "\nЗаконы 7 и 10 лучше по динамике."
    assert verdict(mark(text.encode(), "out.txt")) == (100, 100, False)


def test_a_chapter_on_the_choice_may_begin_with_a_rejected_law(mark):
    *parts, choice, roller = notes.note(work("17"))
    rejected = "Наименьший кулачок даёт закон J = 10, но он плохо воспроизводит заданные точки."
    contents = ["Содержание", "6 Выбор закона движения", "7 Построение профиля", "Введение"]
    note = notes.as_docx([*contents, *parts, contents[1], rejected, choice, roller])
    assert verdict(mark(note, "note.docx")) == (100, 100, False)


def test_a_deep_subscript_stays_with_its_letter():
    def draw(canvas):
        line = canvas.beginText(50, 700)
        for text, size, rise in (
            ("R", 12, 0),
            ("0", 9, -8),
            (" = 55 mm, as the drawing shows", 12, 0),
        ):
            line.setFont("Helvetica", size)
            line.setRise(rise)
            line.textOut(text)
        canvas.drawText(line)

    assert [block.text[:7] for block in pdf_blocks("a.pdf", pdf_of(draw))] == ["R0 = 55"]


def test_sizes_under_a_line_that_adopts_them(mark):
    parts = [
        "Вариант 30",
        "2 Закон движения J=11",
        "Начальный радиус 50 мм.",
        "Окончательно принимаем",
    ]
    result = mark(notes.as_docx([*parts, "R0 = 55,371 мм; e = 9 мм"]), "note.docx")
    assert by_id(result)["law.11.R0"]["status"] == "correct"


def pdf_of(draw, pages=1, **options):
    canvas = Canvas(stream := io.BytesIO(), **options)
    for _ in range(pages):
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def write(canvas):
    canvas.drawString(50, 50, "a line that is long enough to be text")


def scan(canvas):
    picture = pypdfium2.PdfDocument(pdf_of(write))[0].render(0.3).to_pil()
    canvas.drawImage(ImageReader(picture), 0, 0)


@pytest.mark.parametrize(
    ("cause", "make"),
    [
        ("is a scan", lambda: pdf_of(scan)),
        ("password", lambda: pdf_of(write, encrypt=StandardEncryption("secret"))),
        ("300 pages", lambda: pdf_of(write, pages=301)),
        ("cut off", lambda: (DATA / "works/cam-33.pdf").read_bytes()[:60_000]),
        ("cut off", lambda: (DATA / "works/cam-33.docx").read_bytes()[:60_000]),
        ("does not know", lambda: bytes(range(256)) * 20),
        ("1,000,000", lambda: b"<table>" + (b"<tr>" + b"<td>1" * 1001) * 1000),
    ],
)
def test_each_cause_has_its_own_message(mark, cause, make):
    result = mark(make(), "note.pdf")
    assert cause in result["error"]
    assert result["score"] is None


def test_a_workbook_loads_no_library_for_other_formats():
    script = (
        "import sys, gradekit; gradekit.check(sys.argv[1]);"
        "print(sorted({'pypdfium2', 'py7zr', 'msoffcrypto', 'striprtf'} & set(sys.modules)))"
    )
    command = [sys.executable, "-c", script, DATA / "works/cam-4.xlsx"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "[]\n"
