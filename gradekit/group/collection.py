"""Every file of a group's folder or archive, less what an earlier run wrote there."""

import re
from contextlib import ExitStack
from pathlib import Path

from gradekit.core.messages import InputError, Message
from gradekit.files.archives import InputFile
from gradekit.files.folders import in_archive, in_folder
from gradekit.group.desk_files import DESK

_OWN_OUTPUT = re.compile(
    r"feedback/[^/]+\.(?:html|pdf)|overrides\.\w+|moodle-feedback(?:-\d+)?\.zip(?:/.*)?"
    rf"|{DESK}/.+"
    r"|(?:gradebook|moodle|moodle-worksheet|index|results|state)(?:-edited)?(?:-\d+)?"
    r"\.(?:xlsx|csv|html|json)"
)


def collect(source: Path, out: Path, resources: ExitStack) -> list[InputFile]:
    """`resources` keeps the archives open. What an earlier run wrote is left out."""
    is_folder = source.is_dir()
    files = (
        list(in_folder(source, resources))
        if is_folder
        else in_archive(source, str(source), "", resources)
    )
    if files is None:
        raise InputError(Message("group.not_a_group", file=source))
    names = {file.name for file in files}
    earlier = {name.removesuffix("results.json") for name in names if name.endswith("results.json")}
    folders = {folder for folder in earlier if f"{folder}index.html" in names}
    if out.resolve().is_relative_to(source.resolve()):
        folders.add(f"{out.resolve().relative_to(source.resolve()).as_posix()}/".removeprefix("./"))
    return [
        file
        for file in sorted(files, key=lambda file: file.name)
        if not any(
            file.name.startswith(f) and _OWN_OUTPUT.fullmatch(file.name[len(f) :]) for f in folders
        )
    ]
