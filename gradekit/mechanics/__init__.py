"""Pure numerics on arrays: no files, no text, no course rules."""
