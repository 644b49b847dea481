"""Dropping works, a roster and a course file."""

from pathlib import Path

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response

from gradekit.core.messages import InputError, Message
from gradekit.courses.registry import DEFAULT, built_in, course_names
from gradekit.files.archives import MOST_MEMBERS, MOST_UNPACKED
from gradekit.group.desk_files import drops_in, items_in
from gradekit.jobs.desk.deciding import find_file
from gradekit.jobs.group_options import is_path
from gradekit.web.desk.page import DeskPage, view
from gradekit.web.uploads import Limits, Received, receive

_LIMITS = Limits(MOST_UNPACKED >> 20, MOST_MEMBERS, MOST_UNPACKED >> 20)
_FILE_FIELDS = ("works", "roster", "course_file")


def form(page: DeskPage) -> Response:
    desk = page.desk
    options = desk.inputs.options
    files = {k: Path(v).name for k, v in options.items() if is_path(k, options)}
    return page.show(
        "works",
        desk.current(),
        options=options,
        files=files,
        chosen="" if "course" in files else options.get("course", DEFAULT),
        courses=list(map(built_in, course_names())),
        drops=[(drop.name, [item.name for item in items_in(drop)]) for drop in drops_in(desk.out)],
        fault=desk.marking.fault,
        has_results=(desk.out / "results.json").exists(),
        limits=_LIMITS,
    )


show = view(form)


async def add(request: Request) -> Response:
    page = DeskPage(request)
    with page.desk.scratch() as folder:
        received = await receive(request, folder, _FILE_FIELDS, _LIMITS)
        await run_in_threadpool(_apply, page, folder, received)
    return page.go_to("/")


def _apply(page: DeskPage, folder: Path, received: Received) -> None:
    """A field that was not sent stays as it is. A law and a variant go with their course."""
    desk, fields, names = page.desk, received.fields, received.names
    with desk.lock:
        changes: dict[str, str | Path] = {"lang": desk.inputs.options.get("lang", page.lang)}
        course = fields.get("course")
        if "course_file" in names or (course and course != desk.inputs.options.get("course")):
            changes |= {"course": course or "", "law": "", "variant": ""}
        changes |= {k: fields[k].strip() for k in ("law", "variant", "lang", "pdf") if k in fields}
        if "roster" in names:
            changes["roster"] = desk.inputs.adopt(folder / "roster" / names["roster"][0])
        if "course_file" in names:
            file = min(names["course_file"], key=lambda name: name.suffix.lower() != ".toml")
            changes["course"] = desk.inputs.adopt(folder / "course_file" / file)
        if not str(changes.get("law") or 1).isdecimal():
            raise InputError(Message("web.upload.broken"))
        desk.change(changes, folder / "works" if "works" in names else None)


@view
def remove(page: DeskPage) -> Response:
    if page.field("option") in ("roster", "source"):
        page.desk.change({page.field("option"): ""})
    else:
        page.desk.remove_dropped(page.field("drop"), page.field("name"))
    return page.go_to("/works")


@view
def mark_afresh(page: DeskPage) -> Response:
    page.desk.mark_afresh()
    return page.go_to("/")


@view
def use_as_option(page: DeskPage) -> Response:
    page.desk.use_as_option(find_file(page.desk, page.id)[1])
    return page.go_to("/")
