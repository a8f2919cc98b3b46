"""The Ledger and Scores views."""
