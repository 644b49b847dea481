"""What every layer shares: messages, errors, declared quantities and safe output."""
