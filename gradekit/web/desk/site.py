"""The desk's routes, behind its key."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from starlette.routing import Route

from gradekit.core.messages import Language
from gradekit.courses.registry import course_names, load_course
from gradekit.jobs.desk.handouts import Handouts
from gradekit.jobs.desk.session import open_desk
from gradekit.jobs.group_options import Options
from gradekit.web.desk import decisions, downloads, group, handouts, works
from gradekit.web.desk.page import DeskPage
from gradekit.web.guards import Hosts, hardened, locked
from gradekit.web.pages import application, plain_refusal
from gradekit.web.server import Site

_ROUTES = [
    Route("/", group.home),
    Route("/progress", group.progress),
    Route("/signs", group.signs),
    Route("/signs/{id}", group.sign),
    Route("/questions", group.questions),
    Route("/works", works.show),
    Route("/works", works.add, methods=["POST"]),
    Route("/works/remove", works.remove, methods=["POST"]),
    Route("/works/mark", works.mark_afresh, methods=["POST"]),
    Route("/students/{id}", decisions.student),
    Route("/students/{id}", decisions.decide, methods=["POST"]),
    Route("/files/{id}", decisions.file),
    Route("/files/{id}", decisions.assign, methods=["POST"]),
    Route("/files/{id}/use", works.use_as_option, methods=["POST"]),
    Route("/files/{id}/original", downloads.original),
    Route("/undo", decisions.undo, methods=["POST"]),
    Route("/downloads", downloads.show),
    Route("/downloads/{name}", downloads.output),
    Route("/handouts", handouts.show),
    Route("/handouts", handouts.make, methods=["POST"]),
    Route("/handouts/{name:path}", handouts.download),
]
_STATIC = ("group.css", "group.js", "web/desk.css", "web/desk.js")


@contextmanager
def desk_site(out: Path, options: Options, lang: Language | None, hosts: Hosts) -> Iterator[Site]:
    with open_desk(out, _changes(options, lang)) as desk:
        app, key = application(_ROUTES, _STATIC, lang, DeskPage), secrets.token_urlsafe(24)
        app.state.desk, app.state.handouts = desk, Handouts(desk)
        guarded = locked(app, key, hosts, partial(plain_refusal, default=lang))
        yield Site(hardened(guarded), f"/?key={key}")


def _changes(options: Options, lang: Language | None) -> dict[str, str | Path]:
    """As in `grade`, a course that is given withdraws the remembered law and variant."""
    changes: dict[str, str | Path] = {}
    if course := options.course:
        load_course(course)
        changes = {"course": course if course in course_names() else Path(course)}
        changes |= {"law": "", "variant": ""}
    given = {"roster": options.roster, "law": options.law and str(options.law), "lang": lang}
    return changes | {key: value for key, value in given.items() if value}
