"""A student's work or a file, and the decision on it."""

from starlette.responses import Response

from gradekit.core.messages import InputError, Message
from gradekit.group.gradebook import Gradebook, Row
from gradekit.group.journal import Ruling
from gradekit.group.outcome import Outcome
from gradekit.jobs.desk import deciding
from gradekit.jobs.desk.deciding import Entered, find_file, find_row, queue, state_of
from gradekit.jobs.desk.looking import look_at
from gradekit.jobs.group_settling import at_odds
from gradekit.reports.gradebook import verdict_of
from gradekit.reports.sheet_view import TOP
from gradekit.web.desk.group import reasons
from gradekit.web.desk.page import DeskPage, address_of, view


@view
def student(page: DeskPage) -> Response:
    settled, row = find_row(page.desk, page.id)
    book = settled.book
    doubts = [*(row.decision.doubts if row.decision else ()), *row.doubts, *at_odds([row])]
    return page.show(
        "student",
        settled,
        row=row,
        seen=state_of(row),
        verdict=verdict_of(row, page.lang),
        doubts=dict.fromkeys(doubts),
        files=[(each, status) for each, status, owner in book.files if owner is row],
        candidates=[each for each in book.unassigned if row.entry in each.claim.others],
        signs={each.students: each for each in book.signs if row.name in each.students}.values(),
        ruling=settled.rulings.marks.get(row.entry),
        **_look(page, row, ""),
        **_neighbours(book, row),
    )


@view
def file(page: DeskPage) -> Response:
    settled, outcome, owner = find_file(page.desk, page.id)
    book = settled.book
    return page.show(
        "file",
        settled,
        outcome=outcome,
        owner=owner,
        reason=reasons(book).get(outcome) or outcome.claim.doubt,
        likely=deciding.likely_owners(book, outcome, page.desk.inputs.course()),
        nobody=deciding.NOBODY,
        ruling=settled.rulings.assignments.get(outcome.file),
        **_look(page, outcome, TOP),
        **_neighbours(book, outcome),
    )


@view
def decide(page: DeskPage) -> Response:
    score = page.field("offered") or page.field("score")
    grade = "" if page.field("offered") else page.field("grade")
    entered = Entered(score, grade, page.field("comment"), bool(page.field("accepts")))
    with page.desk.lock:
        waited = _waiting(page)
        return _onward(
            page, waited, deciding.decide(page.desk, page.id, page.field("seen"), entered)
        )


@view
def assign(page: DeskPage) -> Response:
    student = page.field("aside") or page.field("student")
    name = page.field("name")
    with page.desk.lock:
        waited = _waiting(page)
        ruling = deciding.assign(page.desk, page.id, page.field("seen"), student, name)
        return _onward(page, waited, ruling)


@view
def undo(page: DeskPage) -> Response:
    item = deciding.undo(page.desk, page.field("ruling"))
    return page.go_to(address_of(item) if item else "/")


def _look(page: DeskPage, item: Row | Outcome, start: str) -> dict[str, object]:
    """A file that cannot be shown can still be decided on."""
    outcome = item.outcome if isinstance(item, Row) else item
    fault: Message | None = outcome.result.error if outcome else None
    try:
        review = look_at(page.desk, item, page.lang, page.field("spot") or start)
        return {"review": review, "fault": fault}
    except InputError as error:
        return {"review": None, "fault": error.message}


def _neighbours(book: Gradebook, item: Row | Outcome) -> dict[str, object]:
    """Within the queue for what is in it, else within the group."""
    waiting = queue(book)
    items: list[Row | Outcome] = waiting if item in waiting else [*book.rows]
    at = items.index(item) if item in items else None
    if at is None:
        return {"position": None}
    key = "in_queue" if items is waiting else "in_group"
    return {
        "position": Message(f"web.{key}", number=at + 1, count=len(items)),
        "before": items[at - 1] if at else None,
        "after": next(iter(items[at + 1 :]), None),
    }


def _waiting(page: DeskPage) -> list[str]:
    settled = page.desk.current()
    return [address_of(item) for item in queue(settled.book)] if settled else []


def _onward(page: DeskPage, waited: list[str], ruling: Ruling) -> Response:
    """What is settled gives way to the next in the queue."""
    here, waiting = page.request.url.path, _waiting(page)
    if here not in waited or here in waiting:
        return page.go_to(here, done=ruling.id)
    still = set(waiting)
    later = [address for address in waited[waited.index(here) :] if address in still]
    return page.go_to(next(iter([*later, *waiting]), "/"), done=ruling.id)
