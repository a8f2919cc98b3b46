"""The use cases of the gate: checking in, calling, booking what has left, and replaying."""
