"""Long jobs, run one after another while a page shows how far they are."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress

from gradekit.core.messages import InputError, Message
from gradekit.core.pool import ClosedError
from gradekit.jobs.group_marking import Progress


class Background:
    def __init__(self) -> None:
        self.done = self.total = 0
        self.fault: Message | None = None
        """Why the last job stopped short."""
        self._thread = ThreadPoolExecutor(1)
        self._last: Future[None] | None = None

    @property
    def is_running(self) -> bool:
        return self._last is not None and not self._last.done()

    def start(self, job: Callable[[Progress], None]) -> None:
        self._last = self._thread.submit(self._run, job)

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)

    def _run(self, job: Callable[[Progress], None]) -> None:
        self.fault = None
        try:
            with suppress(ClosedError):
                job(self._show)
        except InputError as error:
            self.fault = error.message
        except Exception as error:
            self.fault = Message("usage.internal", detail=f"{type(error).__name__}: {error}")
        self._show(0, 0)

    def _show(self, done: int, total: int) -> None:
        self.done, self.total = done, total
