"""Which series or number is which answer."""
