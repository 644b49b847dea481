"""Marks a group's files in worker processes. Bulky results wait in a staging folder."""

import hashlib
import json
import pickle
import posixpath
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from gradekit.core.messages import InputError, Language, Message
from gradekit.core.pool import Lost, run_all
from gradekit.courses.course import Course
from gradekit.courses.originals import origin_of
from gradekit.files.archives import InputFile
from gradekit.files.bundle import Files, read_all
from gradekit.grading.defence import questions
from gradekit.grading.results import points_by_stage
from gradekit.group.assessment import Assessment, Known, assess_files, failure
from gradekit.group.outcome import Form, Outcome, answer_bits
from gradekit.group.ownership import Claim
from gradekit.group.traces import Traces, likeness_of, mistakes_in
from gradekit.layout.pieces import Layout
from gradekit.recognition.work import Work
from gradekit.records import record
from gradekit.reports.feedback import Feedback, prepare, root_slips, slip_name, title_of
from gradekit.reports.html import feedback_page

SECONDS_A_FILE = 60.0

Progress = Callable[[int, int], None]


@record
class Task:
    index: int
    name: str
    modified: float
    files: Files
    claim: Claim | None = None
    """If it is settled whose they are."""
    older: tuple[str, ...] = ()


def task_of(
    index: int, files: Sequence[InputFile], claim: Claim | None, older: Sequence[str]
) -> Task:
    """The first file leads. Several go by their paths below the folder that they share."""
    lead = files[0]
    shared = posixpath.commonpath([f"/{file.name}" for file in files]).lstrip("/")
    start = (
        len(shared) + bool(shared) if len(files) > 1 and lead.name.startswith(f"{shared}/") else 0
    )
    own = [replace(file, name=file.name[start:]) for file in sorted(files, key=lambda f: f.name)]
    try:
        contents = read_all(lead.name, own)
    except InputError as error:
        contents = {lead.name: error.message}
    return Task(index, lead.name, lead.modified, contents, claim, tuple(n[start:] for n in older))


@record
class Marker:
    course: Course
    known: Known
    staging: Path
    lang: Language
    pdf: bool

    def __call__(self, task: Task) -> Outcome:
        return self._keep(task, assess_files(task.name, task.files, self.course, self._known(task)))

    def lose(self, task: Task, lost: Lost) -> Outcome:
        facts = {"file": task.name, "seconds": SECONDS_A_FILE, "detail": lost.detail}
        cause = Message(f"group.{lost.cause}", **facts)
        return self._keep(task, failure(task.name, cause, self.course, self._known(task)))

    def feedback(self, outcome: Outcome) -> Feedback:
        """Kept only for the PDF, which a decision must have drawn again."""
        feedback: Feedback = pickle.loads(self.draft(outcome, "pickle").read_bytes())
        return feedback

    def draft(self, outcome: Outcome, extension: str) -> Path:
        return self.staging / f"{outcome.index}.{extension}"

    def _known(self, task: Task) -> Known:
        return replace(self.known, claim=task.claim, older=task.older)

    def _keep(self, task: Task, assessment: Assessment) -> Outcome:
        outcome = self._outcome(task, assessment)
        result = replace(assessment.result, submission=None)
        feedback = prepare(result, self.course.vocabulary, self.lang)
        document = json.dumps(result.to_json(self.lang), ensure_ascii=False)
        texts = {"json": document, "html": feedback_page(feedback)}
        files = {extension: text.encode(errors="replace") for extension, text in texts.items()}
        if self.pdf:
            from gradekit.reports.feedback_pdf import feedback_pdf

            files |= {"pdf": feedback_pdf(feedback), "pickle": pickle.dumps(feedback)}
        for extension, content in files.items():
            self.draft(outcome, extension).write_bytes(content)
        return outcome

    def _outcome(self, task: Task, assessment: Assessment) -> Outcome:
        result, work, course = assessment.result, assessment.work, self.course
        checks, found, variant = result.checks, result.submission, result.variant
        slips = [
            slip_name(group[0], course.name) for group in root_slips(checks, course.vocabulary)
        ]
        if not slips and any(check.points < check.max_points for check in checks):
            slips = [Message("group.incomplete")]
        outcome = Outcome(
            task.index,
            task.modified,
            _digest(task.files),
            replace(result, checks=(), reading=(), submission=None),
            replace(assessment.claim, student=result.student),
            assessment.is_submission,
            _form(work) if work else None,
            answer_bits(checks),
            any(check.points < check.max_points and not check.has_wrong_values for check in checks),
            {stage: points for stage, (points, _) in points_by_stage(checks).items()},
            tuple(dict.fromkeys(slips)),
        )
        if not (work and found and variant) or result.is_blank:
            return outcome
        subject = course.subject(variant)
        wrong = ((check, mistakes_in(check)) for check in checks if check.unexplained)
        traces = Traces(
            origin_of(course, work, found, variant),
            {check.id: (title_of([check], course.name), cells) for check, cells in wrong},
            likeness_of(work, result, subject, outcome.digest),
        )
        turn = zlib.crc32(result.student.name.encode(errors="replace"))
        asked = questions(subject, found, course.settings["defence"], turn)
        return replace(outcome, traces=traces, questions=asked)


def _digest(files: Files) -> str:
    contents = (data for data in files.values() if isinstance(data, bytes))
    return hashlib.sha256(b"".join(contents)).hexdigest()[:16]


def _form(work: Work) -> Form:
    if not isinstance(work.content, Layout):
        return "answers"
    return "note" if any(grid.is_note for grid in work.content.grids) else "workbook"


def mark_all(
    tasks: Iterable[Task], count: int, marker: Marker, jobs: int, progress: Progress
) -> Iterator[Outcome]:
    progress(0, count)
    for done, (task, outcome) in enumerate(run_all(marker, tasks, jobs, SECONDS_A_FILE), 1):
        yield marker.lose(task, outcome) if isinstance(outcome, Lost) else outcome
        progress(done, count)
