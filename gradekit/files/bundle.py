"""The files of one work, joined."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from gradekit.core.messages import InputError, Message
from gradekit.files.archives import InputFile
from gradekit.files.cells import Grid, check_size
from gradekit.files.formats import Content, load
from gradekit.files.kinds import NotASubmissionError, kind_by_signature

Files = Mapping[str, bytes | Message]
"""By name: the content, or why it cannot be had."""
MOST_FILES, MOST_IN_ALL = 200, 80 * 2**20
_MOST_NAMED = 5


@dataclass
class Bundle:
    content: Content
    notes: list[Message] = field(default_factory=list)
    """On files that hold nothing to mark, such as drawings."""
    doubts: list[Message] = field(default_factory=list)
    """On files that may hold answers, and could not be read."""


def read_all(name: str, files: Sequence[InputFile]) -> Files:
    contents: dict[str, bytes | Message] = {}
    size = 0
    for file in files:
        if len(files) > MOST_FILES or size > MOST_IN_ALL:
            facts = {"limit": MOST_FILES, "size": MOST_IN_ALL >> 20}
            raise InputError(Message("bundle.too_many", file=name, **facts))
        try:
            data = file.read()
        except InputError as error:
            contents[file.name] = error.message
            continue
        # Photos are large, and their first bytes tell what they are.
        contents[file.name] = data = data[:64] if kind_by_signature(data) else data
        size += len(data)
    return contents


def open_files(name: str, files: Files, older: Collection[str]) -> Bundle:
    """`older` are files that count only for what the others lack."""
    if len(files) == 1:
        ((file, data),) = files.items()
        return Bundle(_loaded(file, data))
    grids: list[Grid] = []
    documents: dict[str, dict[str, Any]] = {}
    others: list[Message] = []
    faults: list[Message] = []
    for file, data in files.items():
        try:
            content = _loaded(file, data)
        except InputError as error:
            (others if isinstance(error, NotASubmissionError) else faults).append(error.message)
            continue
        if isinstance(content, dict):
            documents[file] = content
        else:
            grids += [
                replace(
                    grid,
                    file=f"{file}/{grid.file}" if grid.file else file,
                    is_outranked=grid.is_outranked or file in older,
                )
                for grid in content
            ]
            check_size(name, sheets=len(grids), cells=sum(len(grid.cells) for grid in grids))
    # Answers in the program's own format need no search, and are taken whole.
    answers = [file for file, document in documents.items() if {"schema", "law"} & document.keys()]
    if answers:
        only = [Message("bundle.answer_file", file=answers[-1])] * bool(grids or answers[1:])
        return Bundle(documents[answers[-1]], only + _left_aside(others), faults)
    if not grids:
        causes = [*faults, *others]
        failure = InputError if faults else NotASubmissionError
        raise failure(Message("bundle.nothing", file=name, cause=causes[0] if causes else ""))
    if any(not (grid.is_note or grid.is_outranked) for grid in grids):
        grids = [replace(grid, is_outranked=True) if grid.is_note else grid for grid in grids]
    return Bundle(grids, _left_aside(others), faults)


def _left_aside(others: list[Message]) -> list[Message]:
    files = tuple(str(dict(each.parameters)["file"]) for each in others)
    return [Message("bundle.left", files=files[:_MOST_NAMED], count=len(files))] * bool(files)


def _loaded(file: str, data: bytes | Message) -> Content:
    if isinstance(data, Message):
        raise InputError(data)
    return load(file, data)
