"""The gradebook, the feedback, the files for Moodle, and a student's own file."""

import io
import posixpath

from starlette.exceptions import HTTPException
from starlette.responses import Response

from gradekit.core.output import write_zip
from gradekit.files.folders import read_bytes
from gradekit.jobs.desk.deciding import find_file
from gradekit.web.desk.page import DeskPage, view
from gradekit.web.pages import attachment

_FEEDBACK = "feedback.zip"
_SAID_ON_THE_PAGE = ("group.csv_spoils", "moodle.held_back")
_OFFERED = (
    "gradebook.xlsx",
    "gradebook.csv",
    _FEEDBACK,
    "moodle-worksheet.csv",
    "moodle-feedback.zip",
    "moodle.csv",
    "results.json",
)


@view
def show(page: DeskPage) -> Response:
    desk = page.desk
    outputs = desk.outputs()
    return page.show(
        "downloads",
        desk.current(),
        names=[name for name in _OFFERED if name in (*outputs, _FEEDBACK)],
        notes=[note for note in desk.output_notes if note.key not in _SAID_ON_THE_PAGE],
        folder=desk.out.resolve(),
    )


@view
def output(page: DeskPage) -> Response:
    desk, name = page.desk, page.request.path_params["name"]
    with desk.lock:
        outputs = desk.outputs()
        if outputs and name == _FEEDBACK:
            pages = (path for path in (desk.out / "feedback").glob("*") if path.is_file())
            write_zip(stream := io.BytesIO(), sorted(filter(desk.inputs.holds, pages)))
            return attachment(name, stream.getvalue())
        if name in _OFFERED and name in outputs and desk.inputs.holds(outputs[name]):
            return attachment(name, read_bytes(outputs[name]))
    raise HTTPException(404)


@view
def original(page: DeskPage) -> Response:
    with page.desk.lock:
        outcome = find_file(page.desk, page.id)[1]
        assert page.desk.group
        content = page.desk.group.files[outcome.index].read()
    return attachment(posixpath.basename(outcome.file), content)
