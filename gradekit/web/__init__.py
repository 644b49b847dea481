"""`serve`: pages over the same jobs as the commands. No other command loads it."""
