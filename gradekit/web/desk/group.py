"""The group with its queue, the signs of borrowed work, and the questions for the defence."""

from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from gradekit.core.messages import Message
from gradekit.group.gradebook import Gradebook, Row
from gradekit.group.outcome import Outcome
from gradekit.jobs.desk.deciding import OutdatedError, fits_course, id_of
from gradekit.jobs.desk.looking import look_at
from gradekit.jobs.desk.session import option_in
from gradekit.reports.gradebook import tabulate
from gradekit.reports.group_page import overview, summary, unassigned_lines, why_uncounted
from gradekit.reports.sheet_view import TOP
from gradekit.web.desk import works
from gradekit.web.desk.page import DeskPage, address_of, view


@view
def home(page: DeskPage) -> Response:
    desk = page.desk
    if (settled := desk.current()) is None:
        page.section = "works"
        return works.form(page)
    book = settled.book
    links = {row: address_of(row) for row in book.rows}
    why = reasons(book)
    warnings = [each for each in book.warnings if each not in why.values()]
    faults = [*filter(None, [desk.marking.fault]), *desk.copy_notes]
    return page.show(
        "group",
        settled,
        **overview(book, tabulate(book, page.lang), links, page.lang),
        totals=summary(book),
        course=desk.group and desk.group.marker.course.title,
        fits_course=fits_course(book),
        reasons=why,
        offers=[(each, key) for each in book.left if (key := _offer(each, page))],
        notes=list(dict.fromkeys([*faults, *settled.notes, *warnings])),
        uncounted=why_uncounted(book),
    )


def reasons(book: Gradebook) -> dict[Row | Outcome, Message]:
    """The chief one, for each row or file that waits."""
    found: dict[Row | Outcome, Message] = {}
    found |= {each: each.result.error for each in book.left if each.result.error}
    found |= dict(zip(book.unassigned, unassigned_lines(book), strict=True))
    for row in (row for row in book.rows if row.needs_review):
        result = row.outcome.result if row.outcome else None
        own = (*filter(None, [result.error]), *result.notes) if result else ()
        doubts = (*(row.decision.doubts if row.decision else ()), *row.doubts, *own)
        found[row] = next(iter(doubts), Message("feedback.needs_review"))
    return found


def _offer(outcome: Outcome, page: DeskPage) -> str:
    key = option_in(outcome)
    return "" if not key or page.desk.inputs.path(key) else key


async def progress(request: Request) -> Response:
    desk = DeskPage(request).desk
    job = desk.marking if desk.marking.is_running else desk.making
    return JSONResponse({"running": job.is_running, "done": job.done, "total": job.total})


@view
def signs(page: DeskPage) -> Response:
    settled = page.desk.current()
    # What two works share tells more than what half the group does.
    found = sorted(settled.book.signs if settled else (), key=lambda sign: len(sign.files))
    return page.show("signs", settled, signs=found)


@view
def sign(page: DeskPage) -> Response:
    settled = page.desk.current()
    found = [each for each in settled.book.signs if id_of(each) == page.id] if settled else []
    if not (settled and found):
        raise OutdatedError(Message("desk.no_longer"))
    sign, files = found[0], {outcome.file: (outcome, row) for outcome, _, row in settled.book.files}
    others = dict(zip(sign.files[1:], sign.students[1:], strict=True))
    second = page.field("beside") if page.field("beside") in others else next(iter(others), None)
    check = next(iter(sign.checks), "")
    sides = [
        (outcome, row, look_at(page.desk, outcome, page.lang, "" if check else TOP, check))
        for outcome, row in (files[name] for name in filter(None, (sign.files[0], second)))
    ]
    return page.show("sign", settled, sign=sign, sides=sides, others=others, second=second)


@view
def questions(page: DeskPage) -> Response:
    return page.show("questions", page.desk.current())
