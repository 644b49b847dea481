"""One folder a course: its variants, solution, checks and pack outline."""
