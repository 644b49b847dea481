"""The sheet and the figures of the pack."""
