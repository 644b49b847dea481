"""Blanks, packs and fresh variants."""

from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.responses import FileResponse, Response

from gradekit.core.people import tidy
from gradekit.jobs.desk.handouts import Handouts
from gradekit.jobs.packs import details_from
from gradekit.web.desk.page import DeskPage, view


@view
def show(page: DeskPage) -> Response:
    desk, handouts = page.desk, _of(page)
    if desk.making.is_running:
        return page.show("progress", None, job=desk.making)
    return page.show(
        "handouts",
        desk.current(),
        handouts=handouts,
        fault=desk.making.fault,
        roster=desk.inputs.path("roster"),
        course=desk.inputs.path("course"),
        title=desk.inputs.course().title,
    )


@view
def make(page: DeskPage) -> Response:
    handouts, kind = _of(page), page.field("kind")
    if page.field("use"):
        handouts.use_variants(page.field("use"))
    elif kind == "variants":
        handouts.generate(page.lang)
    else:
        options = page.field("instructor"), page.field("date"), page.field("rotation") or "cw"
        details = details_from(page.desk.inputs.options.get("variant"), "", *options)
        handouts.make("pack" if kind == "pack" else "blank", tidy(page.field("group")), details)
    return page.go_to("/handouts")


@view
def download(page: DeskPage) -> Response:
    handouts = _of(page)
    in_sets = (file for folder in handouts.variant_sets for file in folder.iterdir())
    offered: dict[str, Path] = {
        path.relative_to(handouts.folder).as_posix(): path
        for path in (*handouts.archives, *in_sets)
    }
    path = offered.get(page.request.path_params["name"])
    if path is None or not page.desk.inputs.holds(path):
        raise HTTPException(404)
    return FileResponse(path, filename=path.name, media_type="application/octet-stream")


def _of(page: DeskPage) -> Handouts:
    handouts: Handouts = page.request.app.state.handouts
    return handouts
