"""What keeps strangers and other sites out."""

import ipaddress
import secrets
from collections.abc import Callable, Collection
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gradekit.records import record

_HEADERS = {
    "content-security-policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "cross-origin-resource-policy": "same-origin",
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
}


@record
class Hosts:
    """The names that a server answers to. Another site may point its own name at this computer."""

    is_loopback: bool
    names: Collection[str]

    def has(self, header: str) -> bool:
        """
        >>> [Hosts(True, ()).has(h) for h in ("[::1]:80", "localhost", "10.0.0.1", "a.example")]
        [True, True, False, False]
        """
        try:
            name = urlsplit(f"//{header}").hostname or ""
            if "@" not in header and name in ("localhost", *map(str.lower, self.names)):
                return True
            return "@" not in header and (
                ipaddress.ip_address(name).is_loopback >= self.is_loopback
            )
        except ValueError:
            return False


def hardened(app: ASGIApp) -> ASGIApp:
    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        await app(scope, receive, _adding(_HEADERS, send))

    return guarded


def locked(
    app: ASGIApp, key: str, hosts: Hosts, refuse: Callable[[Request, str, int], Response]
) -> ASGIApp:
    """The key comes once in the address, and from then on in a cookie."""

    def is_key(given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(errors="replace"), key.encode())

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope)
        # Cookies take no heed of ports, and two desks may be open at once.
        cookie = f"gradekit-{scope['server'][1]}"
        if not hosts.has(request.headers.get("host", "")) or _is_foreign(request):
            await refuse(request, "foreign", 403)(scope, receive, send)
        elif is_key(request.query_params.get("key")):
            kept = {"set-cookie": f"{cookie}={key}; HttpOnly; SameSite=Strict; Path=/"}
            await app(scope, receive, _adding(kept, send))
        elif is_key(request.cookies.get(cookie)):
            await app(scope, receive, send)
        else:
            await refuse(request, "no_key", 401)(scope, receive, send)

    return guarded


def _is_foreign(request: Request) -> bool:
    host, origin = request.headers["host"].lower(), request.headers.get("origin")
    if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
        return True
    site = request.headers.get("sec-fetch-site", "none")
    return request.method != "GET" and site not in ("none", "same-origin")


def _adding(headers: dict[str, str], send: Send) -> Send:
    async def sender(message: Message) -> None:
        if message["type"] == "http.response.start":
            for name, value in headers.items():
                MutableHeaders(scope=message).append(name, value)
        await send(message)

    return sender
