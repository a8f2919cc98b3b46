"""The algorithms for trucks that part on the way, or that save more or less in the middle."""
