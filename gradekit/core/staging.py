"""A folder beside the results, where the new ones are prepared."""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from gradekit.core.interrupts import uninterrupted
from gradekit.core.messages import InputError, Message
from gradekit.core.output import folder_error

_PREFIX, _LOCK = ".gradekit-", "lock"


@contextmanager
def staging_in(out: Path) -> Iterator[Path]:
    """Made like any folder. One from `tempfile` is private on Windows, and so are files moved out
    of it; and there `tempfile` never stops trying a folder that may not be written to.
    """
    folder = out / f"{_PREFIX}{secrets.token_hex(4)}"
    lock = FileLock(folder / _LOCK, timeout=0)
    try:
        try:
            out.mkdir(parents=True, exist_ok=True)
            _clear_leftovers(out)
            folder.mkdir()
            # Some network drives have no locks.
            with suppress(NotImplementedError):
                lock.acquire()
        except OSError as error:
            raise folder_error(out, error) from error
        yield folder
    finally:
        with uninterrupted():
            lock.release()
            shutil.rmtree(folder, ignore_errors=True)


def _clear_leftovers(out: Path) -> None:
    """The system frees the lock of a run that was killed."""
    for folder in filter(Path.is_dir, out.glob(f"{_PREFIX}*")):
        try:
            with FileLock(folder / _LOCK, timeout=0):
                pass
        except Timeout as error:
            raise InputError(Message("file.busy", file=out)) from error
        except (OSError, NotImplementedError):
            pass
        shutil.rmtree(folder, ignore_errors=True)
