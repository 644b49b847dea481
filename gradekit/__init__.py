"""Reference solutions, marking and ESKD documents for theory-of-mechanisms coursework."""

from gradekit.api import blank, check, fit, grade, pack, solve, variant
from gradekit.core.messages import InputError

__version__ = "0.1.0"
__all__ = ["InputError", "blank", "check", "fit", "grade", "pack", "solve", "variant"]
