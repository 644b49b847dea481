"""A process pool in which a task that hangs or kills its worker costs only itself.

concurrent.futures cannot stop one task, and a dead worker breaks all of its pool.
"""

import gc
import itertools
import multiprocessing
import operator
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection, wait
from types import ModuleType
from typing import Any, Literal, Self, TypeVar

from gradekit.core.garbage import collect_rarely
from gradekit.core.interrupts import deaf_children, uninterrupted
from gradekit.records import record

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
_MOST_BY_DEFAULT = 8
_START_SECONDS = 120
_TASKS_BETWEEN_SWEEPS = 200


@record
class Lost:
    """What stands for the outcome of a task that gave none."""

    cause: Literal["hung", "died", "failed"]
    detail: str = ""


class ClosedError(Exception):
    """Another thread has closed the pool."""


def default_jobs() -> int:
    return min(os.cpu_count() or 1, _MOST_BY_DEFAULT)


class Pool:
    """Workers start when they are needed, and stay until it is closed. Threads may share it."""

    def __init__(self, jobs: int | None = None) -> None:
        self.jobs = jobs or default_jobs()
        self._workers: set[_Worker] = set()
        self._idle: list[_Worker] = []
        self._lock = threading.Lock()
        self._turns = threading.Semaphore(self.jobs)
        self._is_closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with uninterrupted(), self._lock:
            self._is_closed = True
            for worker in self._workers:
                worker.kill()
            while self._idle:
                self._idle.pop().stop()

    def warm_up(self, module: str) -> None:
        """One worker imports this while the caller goes on."""
        with uninterrupted(), self._lock:
            self._idle.append(self._started(module))

    def run_all(
        self, work: Callable[[Task], Outcome], tasks: Iterable[Task], timeout: float
    ) -> Iterator[tuple[Task, Outcome | Lost]]:
        """Each task with its outcome, as they finish. `work` is pickled once for each worker."""
        return self._run(operator.call, work, tasks, timeout)

    def call(
        self, work: Callable[[Shared, Task], Outcome], shared: Shared, task: Task, timeout: float
    ) -> Outcome | Lost:
        """It waits for its turn. A worker keeps `shared` from one call to the next."""
        with self._turns:
            outcomes: list[tuple[Task, Outcome | Lost]] = [
                *self._run(work, shared, [task], timeout)
            ]
        return outcomes[0][1]

    def _run(
        self, work: Callable[..., Any], shared: object, tasks: Iterable[Task], timeout: float
    ) -> Iterator[tuple[Task, Any]]:
        busy: dict[_Worker, Task] = {}
        pending = iter(tasks)
        try:
            while True:
                for task in itertools.islice(pending, self.jobs - len(busy)):
                    with uninterrupted():
                        busy[worker := self._borrowed()] = task
                    worker.take(work, shared, task, timeout)
                if not busy:
                    return
                soonest = min(worker.deadline for worker in busy)
                ready = wait([worker.pipe for worker in busy], max(soonest - time.monotonic(), 0))
                for worker in [
                    w for w in busy if w.pipe in ready or w.deadline <= time.monotonic()
                ]:
                    if (outcome := worker.collect()) is not _STARTED:
                        self._give_back(worker)
                        yield busy.pop(worker), outcome
        finally:
            with uninterrupted(), self._lock:
                for worker in busy:
                    self._workers.discard(worker)
                    worker.stop()

    def _borrowed(self) -> "_Worker":
        with self._lock:
            while self._idle:
                if (worker := self._idle.pop()).is_alive:
                    return worker
                self._workers.remove(worker)
            return self._started(__name__)

    def _started(self, module: str) -> "_Worker":
        if self._is_closed:
            raise ClosedError
        self._workers.add(worker := _Worker(module))
        return worker

    def _give_back(self, worker: "_Worker") -> None:
        with self._lock:
            if self._is_closed:
                raise ClosedError
            self._idle.append(worker)


_STARTED = object()


class _Worker:
    deadline: float
    _order: tuple[object, object, object, float]

    def __init__(self, module: str) -> None:
        # Always by spawn, so that every system runs the same code path.
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self._has_started = False
        self._shared: object = None
        self._process = context.Process(target=_serve, args=(far_end, module), daemon=True)
        # Spawn would run the caller's script again in the worker, which needs nothing of it.
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            with deaf_children():
                self._process.start()
        finally:
            sys.modules["__main__"] = main
        far_end.close()

    @property
    def is_alive(self) -> bool:
        return not self.pipe.closed and self._process.is_alive()

    def take(self, work: object, shared: object, task: object, timeout: float) -> None:
        """A worker that is still starting gets its task when it reports, so nobody waits on it."""
        if not self._has_started:
            self._order = work, shared, task, timeout
            self.deadline = time.monotonic() + _START_SECONDS
            return
        self.deadline = time.monotonic() + timeout
        news, self._shared = () if shared is self._shared else (shared,), shared
        # A worker that has died shows as the end of its pipe, in `collect`.
        with suppress(OSError):
            self.pipe.send((work, task, *news))

    def collect(self) -> Any:
        try:
            outcome = self.pipe.recv() if self.pipe.poll() else Lost("hung")
        except (EOFError, OSError):
            outcome = Lost("died")
        if isinstance(outcome, Lost) and outcome.cause != "failed":
            self.stop()
        elif not self._has_started:
            self._has_started = True
            self.take(*self._order)
            del self._order
            return _STARTED
        return outcome

    def kill(self) -> None:
        self._process.kill()

    def stop(self) -> None:
        self.kill()
        self._process.join()
        self.pipe.close()


def _serve(pipe: Connection, module: str) -> None:
    collect_rarely()
    import_module(module)
    shared = None
    with suppress(EOFError, OSError):
        pipe.send(None)
        for count in itertools.count(1):
            work, task, *news = pipe.recv()
            shared = news[0] if news else shared
            try:
                outcome = work(shared, task)
            except Exception as error:
                outcome = Lost("failed", f"{type(error).__name__}: {error}")
            pipe.send(outcome)
            # A task's garbage is cheap to free while it is young, and a worker may live for days.
            gc.collect(1 if count % _TASKS_BETWEEN_SWEEPS else 2)
