"""A process pool in which a task that hangs or kills its worker costs only itself.

concurrent.futures cannot stop one task, and a dead worker breaks all of its pool.
"""

import multiprocessing
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from types import ModuleType
from typing import Any, Generic, Literal, TypeVar

from gradekit.core.garbage import collect_rarely
from gradekit.core.interrupts import deaf_children, uninterrupted
from gradekit.records import record

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
_MOST_BY_DEFAULT = 8
_START_SECONDS = 120


@record
class Lost:
    """What stands for the outcome of a task that gave none."""

    cause: Literal["hung", "died", "failed"]
    detail: str = ""


def default_jobs() -> int:
    return min(os.cpu_count() or 1, _MOST_BY_DEFAULT)


def run_all(
    work: Callable[[Task], Outcome], tasks: Iterable[Task], jobs: int, timeout: float
) -> Iterator[tuple[Task, Outcome | Lost]]:
    """Each task with its outcome, as they finish. `work` is pickled once for each worker."""
    busy: list[_Worker[Task]] = []
    idle: list[_Worker[Task]] = []
    pending = iter(tasks)
    try:
        while True:
            while len(busy) < jobs and (task := next(pending, None)) is not None:
                with uninterrupted():
                    busy.append(idle.pop() if idle else _Worker(work, timeout))
                busy[-1].take(task)
            if not busy:
                return
            soonest = min(worker.deadline for worker in busy)
            ready = wait([worker.pipe for worker in busy], max(soonest - time.monotonic(), 0))
            for worker in [w for w in busy if w.pipe in ready or w.deadline <= time.monotonic()]:
                outcome = worker.collect()
                if outcome is not _STARTED:
                    busy.remove(worker)
                    idle += [] if worker.pipe.closed else [worker]
                    yield worker.task, outcome
    finally:
        with uninterrupted():
            for worker in busy + idle:
                worker.stop()


_STARTED = object()


class _Worker(Generic[Task]):
    task: Task
    deadline: float

    def __init__(self, work: Callable[[Task], object], timeout: float) -> None:
        # Always by spawn, so that every system runs the same code path.
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self._timeout = timeout
        self._work: Callable[[Task], object] | None = work
        self._process = context.Process(target=_serve, args=(far_end,), daemon=True)
        # Spawn would run the caller's script again in the worker, which needs nothing of it.
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            with deaf_children():
                self._process.start()
        finally:
            sys.modules["__main__"] = main
        far_end.close()

    def take(self, task: Task) -> None:
        """A worker that is still starting gets its task when it reports, so nobody waits on it."""
        self.task = task
        self.deadline = time.monotonic() + (self._timeout if self._work is None else _START_SECONDS)
        if self._work is None:
            self._send(task)

    def collect(self) -> Any:
        try:
            outcome = self.pipe.recv() if self.pipe.poll() else Lost("hung")
        except (EOFError, OSError):
            outcome = Lost("died")
        if isinstance(outcome, Lost) and outcome.cause != "failed":
            self.stop()
        elif self._work is not None:
            self._send(self._work)
            self._work = None
            self.take(self.task)
            return _STARTED
        return outcome

    def _send(self, item: object) -> None:
        # A worker that has died shows as the end of its pipe, in `collect`.
        with suppress(OSError):
            self.pipe.send(item)

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(pipe: Connection) -> None:
    collect_rarely()
    with suppress(EOFError, OSError):
        pipe.send(None)
        work = pipe.recv()
        while True:
            task = pipe.recv()
            try:
                outcome = work(task)
            except Exception as error:
                outcome = Lost("failed", f"{type(error).__name__}: {error}")
            pipe.send(outcome)
