"""Payments in the ledger: reading the running accounts, recording, reissuing and auditing."""
