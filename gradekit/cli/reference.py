"""`variant` and `solve`."""

from gradekit.cli import options
from gradekit.core.messages import Language, Message
from gradekit.core.people import Assignment
from gradekit.courses.course import Course
from gradekit.courses.registry import DEFAULT, load_course
from gradekit.jobs.assignments import find_assignment, solution_document, student_from
from gradekit.reports.console import print_json, say, warn


def variant(
    surname: options.Surname = "",
    record_book: options.RecordBook = "",
    variant: options.Variant = None,
    as_json: options.Json = False,
    course_name: options.CourseName = DEFAULT,
    law: options.Law = None,
    lang: options.Lang = None,
) -> None:
    course, language = load_course(course_name, law), options.language(lang)
    assignment = find_assignment(course, student_from(surname, record_book), variant)
    if as_json:
        print_json(assignment.to_json(language))
    else:
        _print_assignment(course, assignment, language)


def solve(
    surname: options.Surname = "",
    record_book: options.RecordBook = "",
    variant: options.Variant = None,
    as_json: options.Json = False,
    group: options.Group = "",
    rotation: options.Rotation = "cw",
    course_name: options.CourseName = DEFAULT,
    law: options.Law = None,
    lang: options.Lang = None,
) -> None:
    course, language = load_course(course_name, law), options.language(lang)
    student = student_from(surname, record_book, group)
    assignment = find_assignment(course, student, variant)
    if as_json:
        for note in assignment.notes:
            warn(note.text(language))
        print_json(solution_document(course, student, assignment, rotation))
        return
    from gradekit.reports.terminal import print_comparison

    _print_assignment(course, assignment, language)
    print_comparison(course.method.comparison(assignment.variant), language)


def _print_assignment(course: Course, assignment: Assignment, lang: Language) -> None:
    say(Message("variant.title", variant=assignment.variant).text(lang))
    rows = course.data_rows(assignment, lang)
    width = max(len(name) for name, _ in rows)
    for name, value in rows:
        say(f"  {name:{width}}  {value}")
    for note in assignment.notes:
        say(note.text(lang))
