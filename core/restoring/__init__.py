"""What restoring a backup takes out of a ledger."""
