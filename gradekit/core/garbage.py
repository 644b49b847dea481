"""The garbage collector's pace in gradekit's own processes."""

import gc


def collect_rarely() -> None:
    """Imports, cells and formulas are many small objects, which the default pace scans often."""
    gc.set_threshold(400_000)


def collect_as_usual() -> None:
    """For a process that lives for days, where each request leaves a little garbage."""
    gc.set_threshold(2000)
