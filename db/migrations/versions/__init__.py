"""A released script never changes. A new format is a new script."""
