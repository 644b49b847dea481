"""A course whose marking fails on request. It has a module of its own, for workers to import."""

import os
import time

from gradekit.courses.course import Course


class FaultyCourse(Course):
    def mark(self, submission, variant):
        if "dies" in submission.file:
            os._exit(1)
        if "hangs" in submission.file:
            time.sleep(600)
        if "raises" in submission.file:
            raise ZeroDivisionError
        return super().mark(submission, variant)


if __name__ == "__main__":
    # The command line with this course, and little patience.
    from gradekit.cli.main import main
    from gradekit.courses import registry
    from gradekit.jobs import group_marking
    from tests.jobs import faulty

    registry.built_in = lambda name, real=registry.built_in: faulty.FaultyCourse(
        "cam", real("cam").settings
    )
    group_marking.SECONDS_A_FILE = 8.0
    main()
