"""The use cases. The window and the commands both call these."""
