"""Ratios and teeth of a multi-flow gearbox, after K. B. Salamandra."""
