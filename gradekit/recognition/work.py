"""One entry for every format: a file is opened once, and then read as any variant's work."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gradekit.core.people import Student
from gradekit.core.quantities import Vocabulary
from gradekit.files.formats import load
from gradekit.layout.cutting import cut
from gradekit.layout.pieces import Layout
from gradekit.recognition.answers import Submission
from gradekit.recognition.identity import check_course, read_identity
from gradekit.recognition.search import search
from gradekit.recognition.stated_variant import Statement
from gradekit.recognition.structured import read_document, read_head
from gradekit.recognition.subject import Subject


@dataclass(frozen=True, eq=False)
class Work:
    file: str
    student: Student
    variant: Statement
    content: Layout | Mapping[str, Any]
    """A spreadsheet's layout, or a document in the answer format."""

    def answers(self, subject: Subject) -> Submission:
        if isinstance(self.content, Layout):
            return search(self.content, subject)
        return read_document(self.file, self.content, subject)


def open_work(file: str, data: bytes, vocabulary: Vocabulary) -> Work:
    content = load(file, data)
    if isinstance(content, dict):
        return Work(file, *read_head(file, content, vocabulary), content)
    layout = cut(content)
    student, variant, course = read_identity(layout, vocabulary.variant_prefix)
    check_course(file, course, vocabulary.course)
    return Work(file, student, variant, layout)
