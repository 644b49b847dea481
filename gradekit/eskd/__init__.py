"""ESKD sheets, title blocks, flowing text, formulas and scale drawing."""
