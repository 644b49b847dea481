"""Bytes to grids of cells: a module a format."""
