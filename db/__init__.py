"""The ledger and the saved work, in SQLite."""
