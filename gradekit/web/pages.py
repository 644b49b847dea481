"""What both sites share: the language, templates, errors and static files."""

import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import quote, urlencode

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from gradekit.core.messages import (
    InputError,
    Language,
    Message,
    reworded,
    spell,
    system_language,
)
from gradekit.core.resources import TEMPLATES
from gradekit.reports.html import render

_LANGUAGE_COOKIE = "gradekit-lang"
_TYPES = {"css": "text/css", "js": "text/javascript"}


class RefusedError(InputError):
    def __init__(self, status: int, message: Message, retry_seconds: int = 0) -> None:
        super().__init__(message)
        self.status, self.retry_seconds = status, retry_seconds


def language_of(request: Request, default: Language | None) -> Language:
    """The visitor's own choice, then the command's, then the browser's."""
    accepted = re.findall(r"\b(ru|en)\b", request.headers.get("accept-language", "").lower())
    chosen = request.query_params.get("lang"), request.cookies.get(_LANGUAGE_COOKIE), default
    name = next((each for each in (*chosen, *accepted) if each in ("ru", "en")), system_language())
    return "ru" if name == "ru" else "en"


class Page:
    """Answers one request, in its language."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.lang = language_of(request, request.app.state.lang)

    @property
    def wants_json(self) -> bool:
        return "application/json" in self.request.headers.get("accept", "")

    def text(self, value: object) -> str:
        return spell(reworded(value, "page") if isinstance(value, Message) else value, self.lang)

    def say(self, key: str, /, **parameters: object) -> str:
        return Message(f"web.{key}", **parameters).text(self.lang)

    def html(self, template: str, status: int, **context: object) -> Response:
        query = {name: v for name, v in self.request.query_params.items() if name != "key"}
        other = urlencode(query | {"lang": "en" if self.lang == "ru" else "ru"})
        page = render(
            f"web/{template}.html",
            lang=self.lang,
            t=self.say,
            text=self.text,
            other_language=f"?{other}" if self.request.method == "GET" else f"/?{other}",
            **context,
        )
        response = HTMLResponse(page.encode(errors="replace"), status)
        if self.request.query_params.get("lang") == self.lang:
            response.set_cookie(_LANGUAGE_COOKIE, self.lang, 365 * 86400)
        return response

    def error(self, message: Message, status: int) -> Response:
        if self.wants_json:
            return JSONResponse({"error": self.text(message)}, status)
        return self.html("error", status, message=message)

    def go_to(self, path: str, **query: str) -> Response:
        """A script goes there itself: following a redirect would make the page twice."""
        status = 204 if "x-script" in self.request.headers else 303
        location = f"{path}?{urlencode(query)}" if query else path
        return Response(status_code=status, headers={"location": location})


def attachment(name: str, content: bytes) -> Response:
    """Always saved, and never shown: a student's file may be a page with a script."""
    headers = {
        "content-disposition": f"attachment; filename*=utf-8''{quote(name, errors='replace')}"
    }
    return Response(content, headers=headers, media_type="application/octet-stream")


def plain_refusal(request: Request, key: str, status: int, default: Language | None) -> Response:
    """With no page around it, since its styles would be refused too."""
    return PlainTextResponse(Message(f"web.{key}").text(language_of(request, default)), status)


def application(
    routes: Sequence[Route], static: Sequence[str], lang: Language | None, page: type[Page]
) -> Starlette:
    """`static` names the styles and scripts under templates/html that its pages use."""

    async def failure(request: Request, error: Exception) -> Response:
        return _failure(page(request), error)

    files = [_static(name) for name in ("style.css", "web/web.css", "web/forms.js", *static)]
    handlers: dict[Any, Any] = dict.fromkeys(
        (InputError, HTTPException, ClientDisconnect, Exception), failure
    )
    app = Starlette(routes=[*routes, *files], exception_handlers=handlers)
    app.state.lang = lang
    return app


def _static(name: str) -> Route:
    content = (TEMPLATES / "html" / name).read_bytes()

    async def send(_: Request) -> Response:
        return Response(content, media_type=_TYPES[name.rpartition(".")[2]])

    return Route(f"/static/{name.rpartition('/')[2]}", send)


def _failure(page: Page, error: Exception) -> Response:
    if isinstance(error, RefusedError):
        response = page.error(error.message, error.status)
        if error.retry_seconds:
            response.headers["retry-after"] = str(error.retry_seconds)
        return response
    if isinstance(error, InputError):
        return page.error(error.message, 400)
    if isinstance(error, HTTPException) and error.status_code in (404, 405):
        return page.error(Message("web.no_page"), error.status_code)
    if isinstance(error, HTTPException | ClientDisconnect):
        return page.error(Message("web.upload.broken"), 400)
    return page.error(Message("usage.internal", detail=f"{type(error).__name__}: {error}"), 500)
