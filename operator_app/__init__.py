"""The program that the operator runs: use cases, files, window and commands."""

VERSION = "1.1.0"
