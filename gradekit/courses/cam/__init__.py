"""The disc cam with a translating roller follower."""
