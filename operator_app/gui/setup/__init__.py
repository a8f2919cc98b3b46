"""Setting a terminal up, and choosing its ledger."""
