"""The gate: who leaves now, from who is here and who is expected. The caller brings the minute."""
