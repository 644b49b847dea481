"""Marks every file of a group in worker processes. Bulky results wait in a staging folder."""

import json
import pickle
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gradekit.core.messages import InputError, Language, Message
from gradekit.core.people import Student
from gradekit.core.pool import Lost, run_all
from gradekit.courses.course import Course
from gradekit.files.archives import InputFile
from gradekit.grading.results import Check, points_by_stage
from gradekit.group.assessment import Assessment, Known, assess_files, failure
from gradekit.group.gradebook import Outcome
from gradekit.reports.feedback import prepare, root_slips, slip_name, title_of
from gradekit.reports.html import feedback_page

SECONDS_A_FILE = 60.0
_MOST_HASHES = 12
"""Of one check's wrong numbers: enough to show a copy, and little to keep."""

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Task:
    index: int
    name: str
    modified: float
    data: bytes


@dataclass(frozen=True)
class Marker:
    course: Course
    known: Known
    staging: Path
    lang: Language
    pdf: bool

    def __call__(self, task: Task) -> Outcome:
        return self.keep(
            task, assess_files(task.name, {task.name: task.data}, self.course, self.known)
        )

    def lose(self, task: Task, cause: Message) -> Outcome:
        return self.keep(task, failure(task.name, cause, self.known, Student()))

    def keep(self, task: Task, assessment: Assessment) -> Outcome:
        result, vocabulary = assessment.result, self.course.vocabulary
        feedback = prepare(result, vocabulary, self.lang)
        files = {
            "json": json.dumps(result.to_json(self.lang), ensure_ascii=False).encode(
                errors="replace"
            ),
            "html": feedback_page(feedback).encode(errors="replace"),
        }
        if self.pdf:
            from gradekit.reports.feedback_pdf import feedback_pdf

            files |= {"pdf": feedback_pdf(feedback), "pickle": pickle.dumps(feedback)}
        for extension, content in files.items():
            (self.staging / f"{task.index}.{extension}").write_bytes(content)
        slips = [
            slip_name(group[0], vocabulary.course)
            for group in root_slips(result.checks, vocabulary)
        ]
        if not slips and any(check.points < check.max_points for check in result.checks):
            slips = [Message("group.incomplete")]
        return Outcome(
            task.index,
            task.modified,
            replace(result, checks=(), reading=()),
            assessment.listed,
            assessment.is_submission,
            {stage: points for stage, (points, _) in points_by_stage(result.checks).items()},
            tuple(dict.fromkeys(slips)),
            {check.id: hashes for check in result.checks if (hashes := _hashes(check))},
            {c.id: title_of([c], vocabulary.course) for c in result.checks if c.unexplained},
        )

    def redraw_pdf(self, outcome: Outcome, preface: Sequence[str]) -> None:
        """Overrides are matched to students only after every file is marked."""
        from gradekit.reports.feedback_pdf import feedback_pdf

        feedback = pickle.loads((self.staging / f"{outcome.index}.pickle").read_bytes())
        (self.staging / f"{outcome.index}.pdf").write_bytes(feedback_pdf(feedback, preface))


def _hashes(check: Check) -> list[int]:
    """Round numbers are left out: anyone may type 0 or 40."""
    odd = [(row, round(number, 2)) for row, number in check.unexplained if round(number, 2) % 0.5]
    return sorted({zlib.crc32(repr(cell).encode()) for cell in odd})[:_MOST_HASHES]


def mark_files(
    files: Sequence[InputFile], marker: Marker, jobs: int, progress: Progress
) -> list[Outcome]:
    outcomes: list[Outcome] = []

    def tasks() -> Iterator[Task]:
        for index, file in enumerate(files):
            try:
                yield Task(index, file.name, file.modified, file.read())
            except InputError as error:
                outcomes.append(
                    marker.lose(Task(index, file.name, file.modified, b""), error.message)
                )

    progress(0, len(files))
    for task, outcome in run_all(marker, tasks(), jobs, SECONDS_A_FILE):
        if isinstance(outcome, Lost):
            cause = Message(
                f"group.{outcome.cause}",
                file=task.name,
                seconds=SECONDS_A_FILE,
                detail=outcome.detail,
            )
            outcomes.append(marker.lose(task, cause))
        else:
            outcomes.append(outcome)
        progress(len(outcomes), len(files))
    return outcomes
