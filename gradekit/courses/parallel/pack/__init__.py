"""The drawings of the note and of the A1 sheet."""
