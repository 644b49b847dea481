"""One entry for every format: a work is opened once, and then read as any variant's work."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from gradekit.core.messages import Message
from gradekit.core.people import Student
from gradekit.core.quantities import Vocabulary
from gradekit.files.bundle import Files, open_files
from gradekit.layout.cutting import cut
from gradekit.layout.pieces import Layout
from gradekit.recognition.answers import Submission
from gradekit.recognition.disagreement import disagreements
from gradekit.recognition.identity import check_course, read_identity
from gradekit.recognition.search import search
from gradekit.recognition.stated_variant import Statement
from gradekit.recognition.structured import read_document, read_head
from gradekit.recognition.subject import Subject
from gradekit.records import entity


@entity
class Work:
    file: str
    student: Student
    variant: Statement
    content: Layout | Mapping[str, Any]
    """A spreadsheet's layout, or a document in the answer format."""
    notes: Sequence[Message] = ()
    doubts: Sequence[Message] = ()
    is_form: bool = False
    """It is gradekit's blank or solved workbook, which names its course."""

    def answers(self, subject: Subject) -> Submission:
        if isinstance(self.content, Layout):
            found = search(self.content, subject)
            found.notes += disagreements(found, subject)
        else:
            found = read_document(self.file, self.content, subject)
        found.notes += self.notes
        found.doubts += self.doubts
        return found


def open_work(name: str, files: Files, vocabulary: Vocabulary, older: Collection[str] = ()) -> Work:
    bundle = open_files(name, files, older)
    content, said = bundle.content, (bundle.notes, bundle.doubts)
    if isinstance(content, dict):
        return Work(name, *read_head(name, content, vocabulary), content, *said)
    layout = cut(content)
    student, variant, course = read_identity(layout, vocabulary.variant_prefix)
    check_course(name, course, vocabulary.course)
    return Work(name, student, variant, layout, *said, is_form=bool(course))
