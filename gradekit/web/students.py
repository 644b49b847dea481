"""The students' page. It keeps nothing, and has no route to a solution."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from gradekit.core.messages import InputError, Language, Message, reworded
from gradekit.core.pool import Lost, Pool, default_jobs
from gradekit.courses.course import Course
from gradekit.courses.registry import DEFAULT, course_names, load_course
from gradekit.files.bundle import MOST_FILES, MOST_IN_ALL
from gradekit.files.cells import MOST_BYTES
from gradekit.grading.results import Result
from gradekit.group.roster_reading import read_roster
from gradekit.jobs.assignments import student_from
from gradekit.jobs.checks import known_from
from gradekit.jobs.group_marking import SECONDS_A_FILE, why_lost
from gradekit.jobs.group_options import Options
from gradekit.jobs.students import Upload, blank_files, check_upload, order_for
from gradekit.reports.console import json_text
from gradekit.reports.feedback import prepare
from gradekit.web.guards import hardened
from gradekit.web.pages import Page, RefusedError, application, attachment
from gradekit.web.server import Site
from gradekit.web.turns import Allowance, Queue
from gradekit.web.uploads import Limits, receive

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
_LIMITS = Limits(MOST_IN_ALL >> 20, MOST_FILES, MOST_BYTES >> 20)
_PLACES = 64
_LEAST_WORKERS = 4
"""So that a file which hangs leaves some to the others."""
_IDENTITY = ("course", "name", "record_book", "group", "variant")


class _UnmarkedError(Exception):
    def __init__(self, result: Result) -> None:
        self.result = result


class _Students:
    def __init__(self, options: Options, pool: Pool) -> None:
        is_set = options.course or options.law or options.roster
        names = [options.course or DEFAULT] if is_set else course_names()
        courses = (load_course(name, options.law) for name in names)
        self._courses = {course.name: course for course in courses}
        self._default = self._courses.get(DEFAULT) or next(iter(self._courses.values()))
        self._roster = read_roster(options.roster) if options.roster else None
        self._pool, self._queue = pool, Queue(pool.jobs, _PLACES)
        self._allowance = Allowance(self._default.settings["feedback"]["checks_per_hour"])

    def home(self, request: Request) -> Response:
        page, asked = Page(request), request.query_params
        course, found = self._course(asked), dict[str, object]()
        if asked.keys() & {"name", "variant"}:
            try:
                assignment = order_for(course, self._roster, asked).assignment
                found = {"assignment": assignment, "data": course.data_rows(assignment, page.lang)}
            except InputError as error:
                found = {"fault": error.message}
        return self._page(page, course, asked, 400 if "fault" in found else 200, **found)

    async def blank(self, request: Request) -> Response:
        course = self._course(request.query_params)
        order = order_for(course, self._roster, request.query_params)
        with self._queue.place():
            files = await self._in_worker(blank_files, course, order, order.assignment.variant)
        if isinstance(files, Message):
            raise InputError(files)
        return attachment(*files[request.url.path.rpartition(".")[2]])

    async def check(self, request: Request) -> Response:
        page, fields = Page(request), dict(request.query_params)
        address = request.client.host if request.client else ""
        try:
            with self._allowance.spent_by(address), self._queue.place():
                result = await self._checked(request, fields)
                if result.error:
                    raise _UnmarkedError(result)
        except _UnmarkedError as error:
            result = error.result
        status, course = 422 if result.error else 200, self._course(fields)
        if page.wants_json:
            document = json_text(result.to_json(page.lang)).encode(errors="replace")
            return Response(document, status, media_type="application/json")
        if result.error:
            return page.error(result.error, status)
        result = replace(result, notes=tuple(reworded(note, "page") for note in result.notes))
        return self._page(
            page, course, fields, status, feedback=prepare(result, course.vocabulary, page.lang)
        )

    async def _checked(self, request: Request, fields: dict[str, str]) -> Result:
        """Adds the form's own fields to `fields`."""
        with TemporaryDirectory(prefix="gradekit-", ignore_cleanup_errors=True) as folder:
            received = await receive(request, Path(folder), ["file"], _LIMITS)
            fields |= received.fields
            if not (names := received.names.get("file")):
                raise InputError(Message("web.upload.no_file"))
            course = self._course(fields)
            student = student_from(*(fields.get(key) for key in ("name", "record_book", "group")))
            known = known_from(course, fields.get("variant", "").strip() or None, student, None)
            upload = Upload(Path(folder, "file"), names, replace(known, roster=self._roster))
            return await self._in_worker(check_upload, course, upload, str(names[0]))

    async def _in_worker(
        self, work: Callable[[Course, Task], Outcome], course: Course, task: Task, name: str
    ) -> Outcome:
        outcome: Outcome | Lost = await self._queue.run(
            partial(self._pool.call, work, course, task, SECONDS_A_FILE)
        )
        if isinstance(outcome, Lost):
            raise RefusedError(500 if outcome.cause == "failed" else 422, why_lost(name, outcome))
        return outcome

    def _course(self, fields: Mapping[str, str]) -> Course:
        name = fields.get("course") or self._default.name
        if name not in self._courses:
            raise InputError(Message("web.no_course", course=name, known=tuple(self._courses)))
        return self._courses[name]

    def _page(
        self, page: Page, course: Course, fields: Mapping[str, str], status: int, **found: object
    ) -> Response:
        return page.html(
            "students",
            status,
            courses=self._courses.values(),
            course=course,
            has_roster=self._roster is not None,
            typed={key: fields.get(key, "") for key in _IDENTITY} | {"course": course.name},
            limits=_LIMITS,
            **found,
        )


@contextmanager
def students_site(options: Options, lang: Language | None) -> Iterator[Site]:
    with Pool(max(default_jobs(), _LEAST_WORKERS)) as pool:
        pool.warm_up("gradekit.jobs.students")
        students = _Students(options, pool)
        routes = [
            Route("/", students.home),
            Route("/blank.pdf", students.blank),
            Route("/blank.xlsx", students.blank),
            Route("/check", students.check, methods=["POST"]),
        ]
        yield Site(hardened(application(routes, (), lang, Page)))
