"""The diesel cycle and the dynamics of its crank train."""
