"""Shared roads: the tree of places, and the legs that a departure drives on it."""
