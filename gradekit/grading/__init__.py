"""Tolerances, follow-through, scores and the group run."""
