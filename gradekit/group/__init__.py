"""A group: its roster, whose each file is, and the instructor's decisions."""
