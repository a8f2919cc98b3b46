"""The program as a folder that needs no Python: building it, starting it and testing it."""
