"""Reading what the scheme gave, and the journal of its accounts."""
