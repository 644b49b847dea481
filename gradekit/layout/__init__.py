"""Grids to series and single numbers, with label, formula and place, but no meaning yet."""
