"""The faster algorithms for trucks that all drive the same way, with no middle saving."""
