"""What the ledger keeps of the gate: who is there, and how the booked calls are audited."""
