"""Getting paid: the transfers that closings issue, running accounts, and what has been paid."""
