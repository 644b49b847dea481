"""Writes a group's results aside, and moves them in."""

import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from gradekit.core.interrupts import uninterrupted
from gradekit.core.messages import Message
from gradekit.core.output import LockedFileError, check_writable, move_in, safe_stem, unused_path
from gradekit.group import overrides
from gradekit.group.decisions import name_key_of
from gradekit.group.gradebook import Gradebook, Row
from gradekit.group.memory import Memory
from gradekit.group.traces import digest
from gradekit.jobs.group_marking import Marker
from gradekit.reports import gradebook as tables
from gradekit.reports import moodle
from gradekit.reports.group_page import group_page
from gradekit.reports.html import GENERATOR, with_verdict
from gradekit.reports.results_json import results_json
from gradekit.reports.xlsx import may_be_edited

_ALWAYS = ("gradebook.xlsx", "gradebook.csv", "index.html", overrides.NAME, "results.json")


def publish(
    book: Gradebook, marker: Marker, memory: Memory, out: Path
) -> tuple[dict[str, Path], list[Message]]:
    """Where each of the main outputs went, and what there is to say of them."""
    staging, lang, pages = marker.staging, marker.lang, _page_names(book)
    links = {row: f"feedback/{stem}.html" for row, stem in pages.items()}
    feedback = {row: dict(_feedback(row, stem, marker)) for row, stem in pages.items()}
    table = tables.tabulate(book, lang)
    contents = {
        "gradebook.xlsx": tables.table_xlsx(table, Message("group.title").text(lang)),
        "gradebook.csv": tables.gradebook_csv(table),
    }
    form = _form(book, marker, memory, out)
    for name, content in (contents | form).items():
        (staging / name).write_bytes(content)
    drafts = {row: list(own.values()) for row, own in feedback.items()}
    for_moodle, warnings = moodle.write_files(book, drafts, staging, lang)
    streamed = {
        "index.html": group_page(book, table, links, lang),
        "results.json": results_json(book, marker.course.name, marker.draft, lang),
    }
    for name, pieces in streamed.items():
        with (staging / name).open("w", encoding="utf-8", errors="replace") as stream:
            stream.writelines(pieces)
    names = [*contents, "index.html", *form, *for_moodle, "results.json"]
    moves = {
        draft: out / "feedback" / name for own in feedback.values() for name, draft in own.items()
    }
    moves |= {staging / name: out / name for name in names}
    check_writable(out / "feedback")
    with uninterrupted():
        warnings += _move_in(moves, memory, out)
        memory.save(out)
    return {name: moves[staging / name] for name in names}, [*tables.csv_notes(table), *warnings]


def _form(book: Gradebook, marker: Marker, memory: Memory, out: Path) -> dict[str, bytes]:
    """overrides.csv is written again only while nobody has saved it."""
    path = out / overrides.NAME
    if path.exists() and digest(path.read_bytes()) != memory.form:
        return {}
    form = tables.overrides_csv(book, marker.lang)
    pairs = {(name_key_of(row.student), row.outcome.file) for row in book.rows if row.outcome}
    # A copy of an earlier form may still be open in a spreadsheet program.
    memory.offered = [[*pair] for pair in sorted({*pairs, *map(tuple, memory.offered or ())})]
    is_same = path.exists() and memory.form == digest(form)
    memory.form = digest(form)
    return {} if is_same else {overrides.NAME: form}


def _page_names(book: Gradebook) -> dict[Row, str]:
    names: dict[Row, str] = {}
    copies: dict[str, int] = {}
    for row in book.rows:
        if row.outcome:
            number = row.entry.participant * (book.title_of(row) != row.name)
            name = row.student.name or Path(row.outcome.file).stem
            stem = safe_stem(name, row.student.record_book or number)
            count = copies[stem.casefold()] = copies.get(stem.casefold(), 0) + 1
            names[row] = stem if count == 1 else f"{stem}({count})"
    return names


def _feedback(row: Row, stem: str, marker: Marker) -> Iterator[tuple[str, Path]]:
    """A decision leads a copy of the page. The draft stays as it is, for the desk's next one."""
    assert row.outcome
    verdict = tables.verdict_of(row, marker.lang)
    for extension in ("html", "pdf") if marker.pdf else ("html",):
        content = marker.draft(row.outcome, extension).read_bytes()
        if verdict and extension == "html":
            content = with_verdict(content.decode(), verdict).encode(errors="replace")
        elif verdict:
            from gradekit.reports.feedback_pdf import feedback_pdf

            content = feedback_pdf(replace(marker.feedback(row.outcome), verdict=verdict))
        copy = marker.draft(row.outcome, f"final.{extension}")
        copy.write_bytes(content)
        yield f"{stem}.{extension}", copy


def _move_in(moves: dict[Path, Path], memory: Memory, out: Path) -> list[Message]:
    """Changes `moves` to where each file went."""
    warnings = []
    if may_be_edited(out / "gradebook.xlsx") and not _is_kept(out):
        kept = shutil.copy2(out / "gradebook.xlsx", unused_path(out / "gradebook-edited.xlsx"))
        warnings.append(Message("group.edited_kept", file=Path(kept)))
    stale = sorted(set(_stale(memory, out)) - set(moves.values()))
    stuck = [path for path in stale if not _removed(path)]
    warnings += [Message("group.stale_locked", file=path) for path in stuck]
    extras = [path for path in moves.values() if path.parent == out and path.name not in _ALWAYS]
    for draft, path in moves.items():
        try:
            move_in(draft, path)
        except LockedFileError:
            # The instructor is typing in it.
            if path.name != overrides.NAME:
                moves[draft] = unused_path(path)
                move_in(draft, moves[draft])
                extras.append(moves[draft])
                warnings.append(Message("group.locked", file=path, instead=moves[draft]))
    memory.extras = [path.relative_to(out).as_posix() for path in (*extras, *stuck)]
    return warnings


def _is_kept(out: Path) -> bool:
    """An edited gradebook that is still open was copied by the run before."""
    content = (out / "gradebook.xlsx").read_bytes()
    return any(path.read_bytes() == content for path in out.glob("gradebook-edited*.xlsx"))


def _stale(memory: Memory, out: Path) -> Iterator[Path]:
    """What an earlier run wrote must not be sent as this one's. Other people's files stay."""
    for path in (out / name for name in memory.extras if ".." not in name):
        is_inside = path.parent in (out, out / "feedback")
        if is_inside and not (path.suffix == ".xlsx" and may_be_edited(path)):
            yield path
    for page in (out / "feedback").glob("*.html"):
        if _is_feedback(page):
            yield from (page, page.with_suffix(".pdf"))


def _is_feedback(page: Path) -> bool:
    try:
        with page.open("rb") as stream:
            return GENERATOR.encode() in stream.read(400)
    except OSError:
        return False


def _removed(path: Path) -> bool:
    try:
        path.unlink(missing_ok=True)
    except OSError:
        return False
    return True
