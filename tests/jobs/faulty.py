"""A course whose marking fails on request. It has a module of its own, for workers to import."""

import os
import time

from gradekit.courses.cam.course import CamCourse


class FaultyCourse(CamCourse):
    def mark(self, submission, variant):
        if "dies" in submission.file:
            os._exit(1)
        if "hangs" in submission.file:
            time.sleep(600)
        if "raises" in submission.file:
            raise ZeroDivisionError
        return super().mark(submission, variant)
