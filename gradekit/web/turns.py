"""Who may have a worker, and how often."""

import asyncio
import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from starlette.concurrency import run_in_threadpool

from gradekit.core.messages import Message
from gradekit.web.pages import RefusedError

Outcome = TypeVar("Outcome")
_HOUR = 3600
_SECONDS_TO_RETRY = 30


class Queue:
    def __init__(self, workers: int, places: int) -> None:
        self._workers, self._free = asyncio.Semaphore(workers), places

    @contextmanager
    def place(self) -> Iterator[None]:
        """Taken before an upload is read, so that waiting files cannot fill the disk."""
        if not self._free:
            raise RefusedError(503, Message("web.queue_full"), _SECONDS_TO_RETRY)
        self._free -= 1
        try:
            yield
        finally:
            self._free += 1

    async def run(self, job: Callable[[], Outcome]) -> Outcome:
        """Those who wait hold no thread, which other pages need."""
        async with self._workers:
            return await run_in_threadpool(job)


class Allowance:
    """So many checks in any hour for each address; 0 sets no limit."""

    def __init__(self, per_hour: int) -> None:
        self._per_hour = per_hour
        self._times: dict[str, deque[float]] = {}

    @contextmanager
    def spent_by(self, address: str) -> Iterator[None]:
        """A check that ends in an error is not counted."""
        if not self._per_hour:
            yield
            return
        now = time.monotonic()
        self._times = {who: at for who, at in self._times.items() if at and at[-1] > now - _HOUR}
        times = self._times.setdefault(address, deque())
        while times and times[0] <= now - _HOUR:
            times.popleft()
        if len(times) >= self._per_hour:
            wait = math.ceil(times[0] + _HOUR - now)
            cause = Message("web.too_often", limit=self._per_hour, minutes=math.ceil(wait / 60))
            raise RefusedError(429, cause, wait)
        times.append(now)
        try:
            yield
        except Exception:
            if now in times:
                times.remove(now)
            raise
