"""Takes a form's files into a folder as they stream, and stops at a limit.

Starlette's own parser has no limit on a file, and keeps files in the system's temporary folder.
"""

import asyncio
import os
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import IO

from python_multipart.exceptions import FormParserError
from python_multipart.multipart import MultipartParser, parse_options_header
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request

from gradekit.core.messages import Message
from gradekit.core.output import long_path, safe_path, unused_path
from gradekit.files.archives import SUFFIXES
from gradekit.records import record
from gradekit.web.pages import RefusedError

_SECONDS_OF_SILENCE = 30
_LONGEST_FIELD = 2000
_MOST_FIELDS = 20
_BYTES_AROUND_A_FILE = 2000


@record
class Limits:
    megabytes: int
    files: int
    file_megabytes: int
    """An archive may be as large as the whole."""

    @property
    def request_bytes(self) -> int:
        return (self.megabytes << 20) + _BYTES_AROUND_A_FILE * (self.files + _MOST_FIELDS)


@record
class Received:
    fields: dict[str, str]
    names: dict[str, list[Path]]
    """By field, the files and folders at the top of the folder of that name."""


async def receive(
    request: Request, folder: Path, file_fields: Collection[str], limits: Limits
) -> Received:
    """A field `modified` gives the time of the file after it, in milliseconds."""
    kind, options = parse_options_header(request.headers.get("content-type"))
    if kind != b"multipart/form-data" or not options.get(b"boundary"):
        raise RefusedError(400, Message("web.upload.not_a_form"))
    too_large = RefusedError(413, Message("web.upload.too_large", limit=limits.megabytes))
    if int(request.headers.get("content-length", 0)) > limits.request_bytes:
        raise too_large
    parts, size, chunks = _Parts(folder, file_fields, limits), 0, aiter(request.stream())
    try:
        parser = parts.parser(options[b"boundary"])
        while chunk := await asyncio.wait_for(anext(chunks), _SECONDS_OF_SILENCE):
            size += len(chunk)
            await run_in_threadpool(parser.write, chunk)
            if size > limits.request_bytes or parts.stored > limits.megabytes << 20:
                raise too_large
    except TimeoutError as error:
        raise RefusedError(408, Message("web.upload.broken")) from error
    except FormParserError as error:
        raise RefusedError(400, Message("web.upload.broken")) from error
    except OSError as error:
        cause = Message("web.upload.unsaved", file=parts.name, cause=error.strerror)
        raise RefusedError(400, cause) from error
    finally:
        parts.close()
    if not parts.is_complete:
        raise RefusedError(400, Message("web.upload.broken"))
    return Received(parts.fields, {field: list(names) for field, names in parts.tops.items()})


class _Parts:
    def __init__(self, folder: Path, file_fields: Collection[str], limits: Limits) -> None:
        self._folder, self._file_fields, self._limits = long_path(folder), file_fields, limits
        self.fields: dict[str, str] = {}
        self.tops: dict[str, dict[Path, None]] = defaultdict(dict)
        self.name, self.stored, self.is_complete = "", 0, False
        self._headers: list[list[bytes]] = []
        self._field, self._text, self._count = "", b"", 0
        self._file: IO[bytes] | None = None

    def parser(self, boundary: bytes) -> MultipartParser:
        return MultipartParser(
            boundary,
            {
                "on_header_begin": lambda: self._headers.append([b"", b""]),
                "on_header_field": lambda data, start, end: self._header(0, data[start:end]),
                "on_header_value": lambda data, start, end: self._header(1, data[start:end]),
                "on_headers_finished": self._begin,
                "on_part_data": lambda data, start, end: self._take(data[start:end]),
                "on_part_end": self._end,
                "on_end": self._finish,
            },
        )

    def close(self) -> None:
        if self._file:
            self._file.close()
        self._file = None

    def _header(self, side: int, data: bytes) -> None:
        self._headers[-1][side] += data

    def _begin(self) -> None:
        headers = {name.lower(): value for name, value in self._headers}
        _, options = parse_options_header(headers.get(b"content-disposition"))
        self._field, self.name = (
            options.get(key, b"").decode(errors="replace") for key in (b"name", b"filename")
        )
        self._headers, self._text = [], b""
        if not self.name:
            return
        if self._field not in self._file_fields:
            raise RefusedError(400, Message("web.upload.not_a_form"))
        self._count += 1
        if self._count > self._limits.files:
            raise RefusedError(413, Message("web.upload.too_many", limit=self._limits.files))
        top = self._folder / self._field
        path = unused_path(top / safe_path(self.name))
        path.parent.mkdir(parents=True, exist_ok=True)
        self._file = path.open("xb")
        self.tops[self._field][Path(path.relative_to(top).parts[0])] = None

    def _take(self, data: bytes) -> None:
        if self._file is None:
            self._text += data
            self._check_fields()
            return
        self.stored += self._file.write(data)
        most = self._limits.file_megabytes
        if self._file.tell() > most << 20 and not self.name.lower().endswith(SUFFIXES):
            raise RefusedError(413, Message("limit.bytes", file=self.name, limit=most))

    def _end(self) -> None:
        if self._file is None:
            self.fields[self._field] = self._text.decode(errors="replace")
            self._check_fields()
            return
        path = self._file.name
        self.close()
        # The newer of a student's versions counts.
        with suppress(KeyError, ValueError, OverflowError, OSError):
            os.utime(path, (seconds := int(self.fields.pop("modified")) / 1000, seconds))

    def _check_fields(self) -> None:
        if len(self._text) > _LONGEST_FIELD or len(self.fields) > _MOST_FIELDS:
            cause = Message("web.upload.long_field", fields=_MOST_FIELDS, limit=_LONGEST_FIELD)
            raise RefusedError(413, cause)

    def _finish(self) -> None:
        self.is_complete = True
