"""`serve`."""

from pathlib import Path
from typing import Annotated

from gradekit.cli import options
from gradekit.core.messages import InputError, Message
from gradekit.reports.console import say, warn

_DESK_PORT, _STUDENTS_PORT = 8765, 8766


def serve(
    folder: Annotated[Path | None, options.argument("dir")] = None,
    students: Annotated[bool, options.option("--students")] = False,
    host: Annotated[str, options.option("--host", "ADDRESS")] = "127.0.0.1",
    port: Annotated[int | None, options.count("--port", 0, 65535)] = None,
    no_browser: Annotated[bool, options.option("--no-browser")] = False,
    roster: options.Roster = None,
    course_name: Annotated[str | None, options.option("--course", "NAME|FILE")] = None,
    law: options.Law = None,
    lang: options.Lang = None,
) -> None:
    from gradekit.jobs.group_options import Options
    from gradekit.web.server import listening_on

    if students and folder:
        raise InputError(Message("usage.together", first="DIR", second="--students"))
    language, given = options.language(lang), Options(course_name, roster, law)
    chosen = language if lang else None
    default_port = _STUDENTS_PORT if students else _DESK_PORT
    with listening_on(host, default_port if port is None else port) as server:
        if students:
            from gradekit.web.students import students_site

            opened = students_site(given, chosen)
        else:
            from gradekit.web.desk.site import desk_site

            opened = desk_site(folder or Path("gradekit-results"), given, chosen, server.hosts)
        with opened as site:
            addresses = server.addresses(site)
            for address in addresses:
                say(address)
            warn(Message(f"web.running.{'students' if students else 'desk'}").text(language))
            server.run(site, browser_at=None if no_browser else addresses[0])
