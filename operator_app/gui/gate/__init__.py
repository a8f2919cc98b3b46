"""The Gate view, and the drivers' screen."""
