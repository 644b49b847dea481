"""`grade`: a folder or an archive to a gradebook and all that goes with it."""

import shutil
from contextlib import ExitStack
from pathlib import Path

from gradekit.core.messages import InputError, Language, Message
from gradekit.core.output import folder_error, long_path
from gradekit.core.people import Student
from gradekit.core.pool import Pool
from gradekit.core.staging import staging_in
from gradekit.courses.registry import DEFAULT, load_course
from gradekit.group.collection import collect
from gradekit.group.desk_files import COPIES, WORKS, with_dropped
from gradekit.group.gradebook import Gradebook
from gradekit.group.memory import recall
from gradekit.jobs.checks import known_from
from gradekit.jobs.group_marking import MarkedGroup, Marker, Progress
from gradekit.jobs.group_options import Options, remember_path, remembered
from gradekit.jobs.group_output import publish
from gradekit.jobs.group_settling import read_decisions, settle
from gradekit.records import record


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
    pool: Pool,
    *,
    lang: Language,
    pdf: bool,
    progress: Progress,
) -> GroupRun:
    """Nothing in `out` changes until everything is ready to move in."""
    memory = recall(long_path(out))
    options, notes = remembered(options, memory, out)
    memory.options |= {"lang": lang} | ({"pdf": "yes"} if pdf else {})
    course = load_course(options.course or DEFAULT, options.law)
    known = known_from(course, options.variant, Student(), options.roster)
    decisions = read_decisions(out, course.grade_scale)
    with ExitStack() as resources:
        own = []
        if source.resolve() != (out / WORKS).resolve():
            own = collect(source, out, resources)
            remember_path("source", source, memory, out)
        files = with_dropped(own, out, resources)
        if not files:
            raise InputError(Message("group.empty", file=source))
        if own and (added := len(files) - len(own)):
            notes.append(Message("group.dropped", count=added, folder=out / WORKS))
        marker = Marker(course, known, resources.enter_context(staging_in(out)), lang, pdf)
        try:
            group = MarkedGroup(marker, pool)
            group.mark_files(files, progress)
            settled = settle(group, decisions, memory, progress)
            paths, faults = publish(settled.book, group.marker, memory, out)
        except OSError as error:
            raise folder_error(out, error) from error
        shutil.rmtree(out / COPIES, ignore_errors=True)
    gone = [Message("group.gone", count=settled.gone, source=source)] * bool(settled.gone)
    warnings = [*notes, *settled.notes, *gone, *settled.book.warnings, *faults]
    return GroupRun(settled.book, list(paths.values()), warnings)
