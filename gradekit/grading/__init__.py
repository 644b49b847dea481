"""One work: tolerances, follow-through, diagnosis and points."""
