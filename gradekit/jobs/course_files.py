"""Writing course files: a commented one to edit, and a copy that works from any folder."""

import json
import re
from pathlib import Path

from gradekit.core.messages import InputError, Language, Message
from gradekit.core.output import write_files
from gradekit.courses.commented import commented_course_file
from gradekit.courses.course import Course
from gradekit.files.folders import read_bytes
from gradekit.files.text import decode


def write_course_file(path: Path, course: Course, lang: Language) -> None:
    if path.exists():
        raise InputError(Message("file.exists", file=path))
    write_files({path: commented_course_file(course, lang).encode()})


def portable_lines(path: Path, course: Course) -> list[str]:
    """A course file's text, with its font named so that it is found from another folder."""
    font = f"drafting_font = {json.dumps(course.settings.get('drafting_font'), ensure_ascii=False)}"
    lines = (decode(read_bytes(path)) or "").splitlines()
    return [font if re.match(r"\s*drafting_font\s*=", line) else line for line in lines]
