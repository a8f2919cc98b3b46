"""What the scheme gave over a range of days, and the journal of its accounts."""
