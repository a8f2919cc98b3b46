"""Checking signed statements in the window, with no ledger."""
