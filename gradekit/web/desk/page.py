"""What every page of the desk needs."""

from collections.abc import Awaitable, Callable
from functools import wraps

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response

from gradekit.group.gradebook import Row
from gradekit.group.moodle import PREFIX
from gradekit.group.outcome import Outcome
from gradekit.jobs.desk.deciding import OutdatedError, id_of, queue
from gradekit.jobs.desk.session import Desk
from gradekit.jobs.group_settling import Settled
from gradekit.web.pages import Page

Endpoint = Callable[[Request], Awaitable[Response]]


def address_of(item: Row | Outcome) -> str:
    return f"/{'students' if isinstance(item, Row) else 'files'}/{id_of(item)}"


class DeskPage(Page):
    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.desk: Desk = request.app.state.desk
        self.id: str = request.path_params.get("id", "")
        self.section = request.url.path.split("/")[1]
        self.fields = dict(request.query_params)
        """With those of the form that was sent."""

    def text(self, value: object) -> str:
        """Paths lose what only programs need."""
        return PREFIX.sub(r"\1 ", self.desk.inputs.without_folders(super().text(value)))

    def field(self, name: str) -> str:
        return self.fields.get(name, "")

    def show(self, template: str, settled: Settled | None, **context: object) -> Response:
        rulings = settled.rulings if settled else None
        made = (*rulings.marks.items(), *rulings.assignments.items()) if rulings else ()
        done_on, done = next((e for e in made if e[1].id == self.field("done")), (None, None))
        return self.html(
            template,
            200,
            section=self.section,
            book=settled and settled.book,
            waiting=queue(settled.book) if settled else [],
            done=done,
            done_on=done_on,
            address_of=address_of,
            id_of=id_of,
            **context,
        )


def view(handler: Callable[[DeskPage], Response]) -> Endpoint:
    """While works are being marked, a page shows how far that is, and a decision waits."""

    @wraps(handler)
    async def endpoint(request: Request) -> Response:
        page = DeskPage(request)
        if request.method == "POST":
            form = await request.form(max_files=0)
            page.fields |= {name: str(value) for name, value in form.items()}
        elif page.desk.marking.is_running:
            return page.show("progress", None, job=page.desk.marking)
        try:
            return await run_in_threadpool(handler, page)
        except OutdatedError as error:
            return page.error(error.message, 409 if request.method == "POST" else 404)

    return endpoint
