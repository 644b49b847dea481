"""The socket and the server that runs a site on it."""

import errno
import ipaddress
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import uvicorn
from starlette.types import ASGIApp

from gradekit.core.garbage import collect_as_usual
from gradekit.core.messages import InputError, Message
from gradekit.records import record
from gradekit.web.guards import Hosts

_SECONDS_TO_FINISH = 3
_BUSY = (errno.EADDRINUSE, getattr(errno, "WSAEADDRINUSE", None))


@record
class Site:
    app: ASGIApp
    start: str = "/"
    """The path and query of its first page."""


class Server:
    def __init__(self, listener: socket.socket, host: str) -> None:
        bound, self._port = listener.getsockname()[:2]
        self._listener, self._bound = listener, ipaddress.ip_address(bound)
        self._host = host
        self.hosts = Hosts(self._bound.is_loopback, (host, socket.gethostname()))

    def addresses(self, site: Site) -> list[str]:
        """The first works on this computer."""
        own = "::1" if self._bound.version == 6 else "127.0.0.1"
        hosts = [own, *_in_network()] if self._bound.is_unspecified else [self._host]
        return [
            f"http://{f'[{host}]' if ':' in host else host}:{self._port}{site.start}"
            for host in hosts
        ]

    def run(self, site: Site, browser_at: str | None) -> None:
        """Until Ctrl-C. The socket listens already, so a browser's request waits for the start."""
        sys.stdout.flush()
        collect_as_usual()
        config = uvicorn.Config(
            site.app,
            log_level="critical",
            lifespan="off",
            ws="none",
            server_header=False,
            proxy_headers=False,
            timeout_graceful_shutdown=_SECONDS_TO_FINISH,
        )
        if browser_at:
            threading.Thread(target=webbrowser.open, args=(browser_at,), daemon=True).start()
        # uvicorn raises the signal again as it ends, and SIGTERM would skip all cleaning up.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([self._listener])


def _in_network() -> list[str]:
    """Numbers where they can be had: a phone does not know a computer by its name."""
    name, numbers = socket.gethostname(), list[str]()
    with suppress(OSError, UnicodeError):
        numbers = socket.gethostbyname_ex(name)[2]
    return [each for each in numbers if not each.startswith("127.")] or [name]


@contextmanager
def listening_on(host: str, port: int) -> Iterator[Server]:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, TypeError) as error:
        key = "busy_port" if getattr(error, "errno", 0) in _BUSY else "cannot_listen"
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(Message(f"web.{key}", host=host, port=port, cause=cause)) from error
    # Connections inherit it. Without it, each answer's last packet waits some 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    with listener:
        yield Server(listener, host)
