"""`grade`: a folder or an archive to a gradebook and all that goes with it."""

import json
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from gradekit.core.documents import SCHEMA, ResultJson
from gradekit.core.messages import InputError, Language, Message
from gradekit.core.output import LockedFileError, move_in, safe_stem, unused_path, write_error
from gradekit.core.pool import default_jobs
from gradekit.courses.course import Course
from gradekit.group.assessment import Known
from gradekit.group.collection import collect
from gradekit.group.gradebook import Gradebook, Row, compile_gradebook
from gradekit.group.overrides import read_overrides
from gradekit.jobs.group_marking import Marker, Progress, mark_files
from gradekit.reports import gradebook as tables
from gradekit.reports.group_page import group_page
from gradekit.reports.html import GENERATOR, OVERRIDE_SLOT, render
from gradekit.reports.xlsx import may_be_edited


@dataclass(frozen=True)
class GroupRun:
    book: Gradebook
    paths: list[Path]
    warnings: list[Message]


def grade_group(
    source: Path,
    out: Path,
    course: Course,
    known: Known,
    *,
    lang: Language,
    jobs: int | None,
    pdf: bool,
    progress: Progress,
) -> GroupRun:
    """Nothing in `out` changes until everything is ready to move in."""
    overrides = read_overrides(out / "overrides.csv")
    with ExitStack() as resources:
        files = collect(source, out, resources)
        if not files:
            raise InputError(Message("group.empty", file=source))
        try:
            out.mkdir(parents=True, exist_ok=True)
            staging = Path(
                resources.enter_context(tempfile.TemporaryDirectory(prefix=".gradekit-", dir=out))
            )
            marker = Marker(course, known, staging, lang, pdf)
            outcomes = mark_files(files, marker, jobs or default_jobs(), progress)
            stages = tuple(
                dict.fromkeys(quantity.stage for quantity in course.vocabulary.quantities)
            )
            book = compile_gradebook(outcomes, known.roster, overrides, course.grade_scale, stages)
            return _publish(book, marker, out)
        except OSError as error:
            raise write_error(out / "gradebook.xlsx", error) from error


def _publish(book: Gradebook, marker: Marker, out: Path) -> GroupRun:
    staging, lang = marker.staging, marker.lang
    pages = _page_names(book)
    table = tables.tabulate(book, lang)
    moodle, warnings = tables.moodle_csv(book, lang)
    links = {row: f"feedback/{stem}.html" for row, stem in pages.items()}
    contents = {
        "gradebook.xlsx": tables.gradebook_xlsx(table, lang),
        "gradebook.csv": tables.gradebook_csv(table),
        "index.html": group_page(book, table, links, lang).encode(errors="replace"),
        "moodle.csv": moodle,
        "overrides.csv": None
        if (out / "overrides.csv").exists()
        else tables.overrides_csv(book, lang),
    }
    names = [name for name, content in contents.items() if content is not None]
    for name in names:
        (staging / name).write_bytes(contents[name] or b"")
    with (staging / "results.json").open("w", encoding="utf-8", errors="replace") as stream:
        stream.writelines(_results(book, marker, links))
    moves = dict(_feedback_moves(pages, marker, out / "feedback"))
    moves |= {staging / name: out / name for name in (*names, "results.json")}
    if may_be_edited(out / "gradebook.xlsx"):
        kept = Path(
            shutil.copy2(out / "gradebook.xlsx", unused_path(out / "gradebook-edited.xlsx"))
        )
        warnings.append(Message("group.edited_kept", file=kept))
    for draft, path in moves.items():
        try:
            move_in(draft, path)
        except LockedFileError:
            moves[draft] = unused_path(path)
            move_in(draft, moves[draft])
            warnings.append(Message("group.locked", file=path, instead=moves[draft]))
    _remove_stale_pages(out / "feedback", set(moves.values()))
    return GroupRun(
        book, [path for path in moves.values() if path.parent == out], book.warnings + warnings
    )


def _page_names(book: Gradebook) -> dict[Row, str]:
    names: dict[Row, str] = {}
    taken: set[str] = set()
    for row in book.rows:
        if row.outcome:
            name = stem = safe_stem(
                row.student.name or Path(row.outcome.result.file).stem, row.student.record_book
            )
            copy = 1
            while name.casefold() in taken:
                copy += 1
                name = f"{stem}-{copy}"
            taken.add(name.casefold())
            names[row] = name
    return names


def _feedback_moves(
    pages: Mapping[Row, str], marker: Marker, folder: Path
) -> Iterator[tuple[Path, Path]]:
    for row, stem in pages.items():
        assert row.outcome
        page = marker.staging / f"{row.outcome.index}.html"
        lines = [note.text(marker.lang) for note in tables.override_notes(row)]
        if lines:
            banner = render("override.html", lines=lines)
            page.write_text(page.read_text("utf-8").replace(OVERRIDE_SLOT, banner), "utf-8")
        yield page, folder / f"{stem}.html"
        if marker.pdf:
            if lines:
                marker.redraw_pdf(row.outcome, lines)
            yield page.with_suffix(".pdf"), folder / f"{stem}.pdf"


def _remove_stale_pages(folder: Path, current: set[Path]) -> None:
    """Feedback of an earlier run must not be sent as this one's. Other people's files stay."""
    for page in folder.glob("*.html"):
        if page not in current and GENERATOR.encode() not in page.read_bytes()[:400]:
            continue
        for path in {page, page.with_suffix(".pdf")} - current:
            path.unlink(missing_ok=True)


def _results(book: Gradebook, marker: Marker, links: Mapping[Row, str]) -> Iterator[str]:
    """results.json in pieces, so that a large group never stands in memory whole."""
    lang = marker.lang

    def text(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    yield f'{{"schema": {SCHEMA}, "course": {text(marker.course.name)},\n"results": ['
    for number, row in enumerate(links):
        assert row.outcome
        result: ResultJson = json.loads((marker.staging / f"{row.outcome.index}.json").read_bytes())
        result.update(
            {
                "score": row.score,
                "grade": book.grade(row),
                "passed": book.passed(row),
                "needs_review": row.needs_review,
            }
        )
        result["notes"][:0] = [note.text(lang) for note in tables.group_notes(row)]
        if row.override:
            result["override"] = {
                "score": row.override.score,
                "comment": row.override.comment,
                "computed_score": row.computed_score,
            }
        yield ("," if number else "") + "\n" + text(result)
    rest = {
        "missing": [
            {"student": row.student.to_json(), "score": row.score, "grade": book.grade(row)}
            for row in book.rows
            if row.outcome is None
        ],
        "files": [
            {
                "file": o.result.file,
                "status": status,
                "error": o.result.error and o.result.error.text(lang),
            }
            for o, status in book.files
        ],
        "shared_errors": [
            {"files": [row.outcome.result.file for row in rows if row.outcome], "checks": checks}
            for rows, checks in book.alike
        ],
    }
    yield "],\n" + ",\n".join(f"{text(key)}: {text(value)}" for key, value in rest.items()) + "}\n"
