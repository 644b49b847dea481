"""`check` and `grade`."""

from pathlib import Path
from typing import Annotated

from gradekit.cli import options
from gradekit.core.messages import Message
from gradekit.courses.registry import DEFAULT, load_course
from gradekit.jobs.assignments import student_from
from gradekit.reports.console import print_json, say, warn


def check(
    file: Annotated[list[Path], options.argument("file")],
    as_json: options.Json = False,
    report: Annotated[Path | None, options.option("--report", "FILE")] = None,
    verbose: Annotated[bool, options.option("--verbose")] = False,
    variant: options.Variant = None,
    name: options.Name = "",
    group: options.Group = "",
    roster: options.Roster = None,
    course_name: options.CourseName = DEFAULT,
    law: options.Law = None,
    lang: options.Lang = None,
) -> int:
    from gradekit.jobs.checks import (
        check_report_path,
        check_work,
        expanded,
        known_from,
        write_report,
    )

    course, language = load_course(course_name, law), options.language(lang)
    file = expanded(file)
    if report:
        check_report_path(report, file)
    result = check_work(
        file, course, known_from(course, variant, student_from(name, "", group), roster)
    )
    if as_json:
        print_json(result.to_json(language))
        for line in result.reading if verbose else ():
            warn(line.text(language))
    if result.error:
        warn(result.error.text(language))
        return 2
    if not as_json:
        from gradekit.reports.feedback import prepare
        from gradekit.reports.feedback_terminal import print_feedback

        print_feedback(prepare(result, course.vocabulary, language), verbose=verbose)
    if report:
        write_report(report, result, course, language)
        (warn if as_json else say)(str(report))
    return 0 if result.passed else 1


def grade(
    folder: Annotated[Path, options.argument("folder")],
    out: options.Out = Path("gradekit-results"),
    roster: options.Roster = None,
    jobs: Annotated[int | None, options.count("--jobs", 1, 61)] = None,
    pdf: Annotated[bool, options.option("--pdf")] = False,
    variant: options.Variant = None,
    course_name: Annotated[str | None, options.option("--course", "NAME|FILE")] = None,
    law: options.Law = None,
    lang: options.Lang = None,
) -> None:
    from gradekit.core.pool import Pool

    with Pool(jobs) as pool:
        pool.warm_up("gradekit.jobs.group_marking")
        from gradekit.cli.progress import progress_bar
        from gradekit.jobs.group import grade_group
        from gradekit.jobs.group_options import Options
        from gradekit.reports.group_page import sign_lines, summary, unassigned_lines

        language, given = options.language(lang), Options(course_name, roster, law, variant)
        with progress_bar(Message("group.marking").text(language)) as progress:
            run = grade_group(folder, out, given, pool, lang=language, pdf=pdf, progress=progress)
    unread = [
        error
        for outcome, status, row in run.book.files
        if (error := outcome.result.error) and not (run.book.roster and error.key == "kind.roster")
        if status == "unreadable" or row is None
    ]
    for message in (*unread, *unassigned_lines(run.book), *sign_lines(run.book), *run.warnings):
        warn(message.text(language))
    say(summary(run.book).text(language))
    for path in run.paths:
        say(str(path))
