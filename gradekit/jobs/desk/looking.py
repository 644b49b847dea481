"""A student's work as the instructor sees it. It is read again in a worker, and never kept."""

from gradekit.core.messages import InputError, Language
from gradekit.core.pool import Lost
from gradekit.group.gradebook import Row
from gradekit.group.outcome import Outcome
from gradekit.group.versions import Selection
from gradekit.jobs.desk.session import Desk
from gradekit.jobs.group_marking import SECONDS_A_FILE, Marker, Task, why_lost
from gradekit.records import record
from gradekit.reports.review import Review, review_of

_HARMFUL = ("group.hung", "group.died")


@record
class _Request:
    task: Task
    lang: Language
    spot: str
    check: str


def look_at(
    desk: Desk, item: Row | Outcome, lang: Language, spot: str = "", check: str = ""
) -> Review | None:
    """The sheet opens at `spot`, else at this check's cells, else at the first cell in question."""
    outcome = item.outcome if isinstance(item, Row) else item
    if outcome is None or (outcome.result.error and outcome.result.error.key in _HARMFUL):
        return None
    with desk.lock:
        if desk.group is None:
            return None
        files = item.files if isinstance(item, Row) else Selection([item])
        marker, task = desk.group.marker, desk.group.task_for(files, outcome.claim)
    seen = desk.pool.call(_review, marker, _Request(task, lang, spot, check), SECONDS_A_FILE)
    if isinstance(seen, Lost):
        raise InputError(why_lost(task.name, seen))
    return seen


def _review(marker: Marker, request: _Request) -> Review:
    assessment, course = marker.assess(request.task), marker.course
    result, content = assessment.result, assessment.work.content if assessment.work else None
    reference = (
        course.method.answers(result.variant) if result.is_provisional and result.variant else {}
    )
    start = request.spot, request.check
    return review_of(result, content, course.vocabulary, reference, request.lang, *start)
