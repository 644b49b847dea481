"""What a results folder remembers between runs."""

import json
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path

from gradekit.core.documents import SCHEMA
from gradekit.core.messages import InputError, Message
from gradekit.core.output import write_files
from gradekit.files.folders import read_bytes

NAME = "state.json"


@dataclass
class Memory:
    options: dict[str, str] = field(default_factory=dict)
    """The works, the course, the roster and the rest, as they were given."""
    works: dict[str, str] = field(default_factory=dict)
    """A digest of the work that each student, and each file, was last shown with."""
    decisions: dict[str, list[str]] = field(default_factory=dict)
    """For each decision, the digests of the works that it was made on."""
    comments: dict[str, str] = field(default_factory=dict)
    """By the name on their line, in case a spreadsheet spoils them."""
    offered: list[list[str]] | None = None
    """The names and files that were written into overrides.csv, which so assign nothing."""
    form: str = ""
    """A digest of overrides.csv as it was written."""
    extras: list[str] = field(default_factory=list)
    """Outputs that a later run may have no cause to write, and must then remove."""

    def save(self, folder: Path) -> None:
        document = {"schema": SCHEMA, **asdict(self)}
        text = json.dumps(document, ensure_ascii=False, indent=0)
        write_files({folder / NAME: text.encode(errors="replace")})


def recall(folder: Path) -> Memory:
    path = folder / NAME
    if not path.is_file():
        return Memory(extras=["moodle.csv"] * (folder / "results.json").is_file())
    try:
        stored = json.loads(path.read_bytes())
        return Memory(**{each.name: stored[each.name] for each in fields(Memory)})
    except (OSError, ValueError, KeyError, TypeError) as error:
        read_bytes(path)
        raise InputError(Message("group.bad_state", file=path)) from error
