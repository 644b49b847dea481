"""Files become grids of cells, and grids become answers that remember their cell."""
