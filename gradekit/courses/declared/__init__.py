"""A course that is its declaration, formulas, conditions, slips and drawing."""
