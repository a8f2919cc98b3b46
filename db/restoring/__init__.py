"""What a restore takes out of a ledger, and what the ledger remembers of that."""
