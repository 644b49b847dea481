"""One entry for every format: bytes in, a submission out."""

from collections.abc import Iterator

from gradekit.core.messages import Message
from gradekit.core.quantities import Vocabulary
from gradekit.submissions.answers import Submission
from gradekit.submissions.blocks import read_sheet
from gradekit.submissions.cells import Place
from gradekit.submissions.formats import load
from gradekit.submissions.identity import check_course, read_identity
from gradekit.submissions.labels import lexicon_of
from gradekit.submissions.sheet import Sheet
from gradekit.submissions.standing import Standing, text_standing
from gradekit.submissions.structured import read_document

_MOST_LISTED = 40


def read_submission(file: str, data: bytes, vocabulary: Vocabulary) -> Submission:
    lexicon = lexicon_of(vocabulary)
    content = load(file, data)
    if isinstance(content, dict):
        return read_document(file, content, lexicon)
    sheets = [Sheet(grid, lexicon) for grid in content]
    answers = [read_sheet(sheet) for sheet in sheets]
    student, variant, course = read_identity(sheets)
    check_course(file, course, vocabulary.course)
    return Submission(
        file,
        student,
        variant,
        tuple(choice for sheet in answers for choice in sheet.choices),
        tuple(block for sheet in answers for block in sheet.blocks),
        tuple(problem for sheet in answers for problem in sheet.problems),
        tuple(note for sheet in sheets for note in _left_alone(sheet)),
        tuple(miss for sheet in sheets for miss in _near_misses(sheet)),
        tuple(
            dict.fromkeys(
                text[:40]
                for sheet in sheets
                for place, text in _unread(sheet)
                if _is_header(sheet, place)
            )
        ),
    )


def _left_alone(sheet: Sheet) -> Iterator[Message]:
    """Headers and labels that have numbers by them and were not read, so a misread can be seen."""
    if not sheet.taken and sheet.grid.name:
        yield Message("reading.sheet_left", sheet=sheet.grid.name)
        return
    for place, text in _unread(sheet):
        yield Message("reading.label_left", cell=sheet.grid.address(place), text=text[:40])


def _near_misses(sheet: Sheet) -> Iterator[tuple[str, Message]]:
    for place, text in _unread(sheet):
        if text_standing(text) is not Standing.LIMIT:
            for key in sheet.lexicon.mentioned_in(text):
                symbol = sheet.lexicon.vocabulary[key].symbol
                yield (
                    key,
                    Message(
                        "reading.near_miss",
                        cell=sheet.grid.address(place),
                        text=text[:40],
                        symbol=symbol,
                    ),
                )


def _is_header(sheet: Sheet, place: Place) -> bool:
    """Of a column that stands among those that were read."""
    row, column = place
    return (
        not sheet.taken.isdisjoint([(row, column - 1), (row, column + 1)])
        and (row + 2, column) in sheet.numeric
    )


def _unread(sheet: Sheet) -> list[tuple[Place, str]]:
    unread = [
        (place, text)
        for place, text in sheet.texts.items()
        if place not in sheet.taken
        and not sheet.meaning(place).is_section_word
        and sheet.meaning(place).section is None
        and (
            sheet.is_free_number((place[0], place[1] + 1))
            or (
                all((place[0] + step, place[1]) in sheet.numeric for step in (2, 3))
                and (place[0] - 1, place[1]) not in sheet.taken
            )
        )
    ]
    return unread[:_MOST_LISTED]
