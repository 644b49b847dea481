"""`grade`: a folder or an archive to a gradebook and all that goes with it."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path

from gradekit.core.messages import InputError, Language, Message
from gradekit.core.output import folder_error, long_path
from gradekit.core.people import Student
from gradekit.core.pool import default_jobs
from gradekit.core.staging import staging_in
from gradekit.courses.course import Course
from gradekit.courses.registry import DEFAULT, course_names, load_course
from gradekit.files.archives import InputFile
from gradekit.grading.results import GradeScale
from gradekit.group.collection import collect
from gradekit.group.decisions import Decider
from gradekit.group.gradebook import Gradebook, Row
from gradekit.group.memory import Memory, recall
from gradekit.group.names import plain_lower
from gradekit.group.outcome import Outcome
from gradekit.group.overrides import NAME, override_files, read_overrides
from gradekit.group.ownership import Claim, Clues, claim_for, shared_folders
from gradekit.group.sorting import Sorting, sort_files
from gradekit.group.versions import select
from gradekit.jobs.checks import known_from
from gradekit.jobs.group_marking import Marker, Progress, Task, mark_all, task_of
from gradekit.jobs.group_output import publish
from gradekit.records import record

_Mark = Callable[[Iterable[Task], int], Iterable[Outcome]]


@record
class Options:
    """None for what is not given, which the results folder may remember."""

    course: str | Path | None = None
    roster: Path | None = None
    law: int | None = None
    variant: str | None = None


@record
class GroupRun:
    book: Gradebook
    paths: list[Path]
    """results.json is the last."""
    warnings: list[Message]


def grade_group(
    source: Path,
    out: Path,
    options: Options,
    *,
    lang: Language,
    jobs: int | None,
    pdf: bool,
    progress: Progress,
) -> GroupRun:
    """Nothing in `out` changes until everything is ready to move in."""
    memory = recall(long_path(out))
    options, notes = _remembered(options, memory, out)
    course = load_course(options.course or DEFAULT, options.law)
    known = known_from(course, options.variant, Student(), options.roster)
    sheets = override_files(out)
    decider = Decider(
        [line for s in sheets for line in read_overrides(s, course.grade_scale)], memory
    )
    notes += [Message("decision.other_file", file=sheet) for sheet in sheets if sheet.name != NAME]
    notes += [*course.warnings, *(known.roster.notes if known.roster else ())]
    with ExitStack() as resources:
        files = collect(source, out, resources)
        if not files:
            raise InputError(Message("group.empty", file=source))
        if known.roster:
            shared = shared_folders(known.roster, (file.name for file in files))
            known = replace(known, shared_folders=shared)
        marker = Marker(course, known, resources.enter_context(staging_in(out)), lang, pdf)
        mark = partial(mark_all, marker=marker, jobs=jobs or default_jobs(), progress=progress)
        try:
            tasks = (task_of(index, [file], None, ()) for index, file in enumerate(files))
            sorting = sort_files(list(mark(tasks, len(files))), known.roster)
            decider.assign_files(sorting)
            sorting.finish()
            rows = _rows(sorting, files, course.grade_scale, mark)
            for row in rows:
                names = [each.file for each in row.files.counted]
                row.decision = decider.decision(row.entry, names, row.work)
            notes += _at_odds(rows)
            left = sorted(sorting.left, key=lambda outcome: outcome.index)
            book = Gradebook(
                rows, left, known.roster, course.grade_scale, _stages(course), decider.warnings
            )
            paths, faults = publish(book, marker, memory, out)
        except OSError as error:
            raise folder_error(out, error) from error
    lost = [row for row in rows if row.outcome is None and decider.had_work(row.entry)]
    notes += [Message("group.gone", count=len(lost), source=source)] * bool(lost)
    return GroupRun(book, paths, [*notes, *book.warnings, *faults])


def _at_odds(rows: Iterable[Row]) -> Iterator[Message]:
    """A grade may differ from its score on purpose, so both are applied."""
    for row in rows:
        if row.score is not None and row.grade != row.scale.grade(row.score):
            yield Message("decision.at_odds", name=row.name, score=row.score, grade=row.grade)


def _stages(course: Course) -> tuple[str, ...]:
    return tuple(dict.fromkeys(quantity.stage for quantity in course.vocabulary.quantities))


def _remembered(options: Options, memory: Memory, out: Path) -> tuple[Options, list[Message]]:
    """A forgotten option must not replace good marks. A law and a variant go with a course."""
    given = {key: str(value) for key, value in vars(options).items() if value is not None}
    kept = {
        key: value
        for key, value in memory.options.items()
        if key in vars(options).keys() - given.keys() and (key == "roster" or "course" not in given)
    }
    is_file = {
        "roster": True,
        "course": (given | kept).get("course", DEFAULT) not in course_names(),
    }
    for key in (key for key in kept if is_file.get(key)):
        kept[key] = _found_again(key, memory, out)
    said = given | kept
    memory.options = dict(said)
    for key in (key for key in said if is_file.get(key)):
        path = Path(said[key]).resolve()
        is_near = path.drive == out.resolve().drive
        memory.options[key] = str(path)
        memory.options[f"{key}_from_here"] = os.path.relpath(path, out.resolve()) if is_near else ""
    notes = [Message("group.remembered", option=key, value=value) for key, value in kept.items()]
    roster, law = said.get("roster"), said.get("law")
    paths = said.get("course"), Path(roster) if roster else None
    return Options(*paths, int(law) if law else None, said.get("variant")), notes


def _found_again(key: str, memory: Memory, out: Path) -> str:
    """The folder may have been moved together with the file, or without it."""
    places = out.resolve() / memory.options.get(f"{key}_from_here", ""), Path(memory.options[key])
    for path in filter(Path.is_file, places):
        return str(path.resolve())
    raise InputError(Message("group.forgotten", file=places[1], option=key, out=out))


def _rows(
    sorting: Sorting, files: Sequence[InputFile], scale: GradeScale, mark: _Mark
) -> list[Row]:
    rows = [Row(entry, select(own), scale) for entry, own in sorting.files.items()]
    claims = {n: claim for n, row in enumerate(rows) if (claim := _claim_to_mark_by(row, sorting))}
    tasks = (
        task_of(
            len(files) + number,
            [files[each.index] for each in rows[number].files.counted],
            claim,
            [each.file for each in rows[number].files.older],
        )
        for number, claim in claims.items()
    )
    again = {each.index - len(files): each for each in (mark(tasks, len(claims)) if claims else ())}
    for number, row in enumerate(rows):
        row.doubts = [*sorting.doubts[row.entry], *filter(None, [row.entry.fault])]
        if row.files.counted:
            row.outcome = row.files.settled_by(again.get(number))
            row.doubts += row.files.doubts(row.outcome)
            is_sure = (
                sorting.is_listed or row.entry.participant or len(row.student.name.split()) > 1
            )
            if row.files.superseded and not (is_sure or row.student.book_key):
                row.doubts.append(Message("group.maybe_namesakes"))
    return sorted(rows, key=_order)


def _claim_to_mark_by(row: Row, sorting: Sorting) -> Claim | None:
    """None where the one file that counts was marked as this student's already."""
    if not row.files.counted:
        return None
    lead, entry = row.files.counted[0], row.entry
    claim = lead.claim
    if sorting.is_listed and claim.owner != entry:
        claim = claim_for(entry, Clues(""))
    elif not sorting.is_listed and entry.student not in (claim.student, Student()):
        claim = Claim(entry.student.completed_by(claim.student))
    elif lead.result.student != claim.student:
        claim = replace(claim, is_order_sure=True)
    elif len(row.files.counted) == 1:
        return None
    return claim


def _order(row: Row) -> tuple[object, ...]:
    student = row.student
    return not student.name, student.group, plain_lower(row.name), student.book_key
