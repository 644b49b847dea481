"""Works that have no long tables: single numbers by parts, and short lists in any order."""
