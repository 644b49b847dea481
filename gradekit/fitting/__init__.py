"""Models of measured motion."""
