"""The three-slider parallel mechanism."""
