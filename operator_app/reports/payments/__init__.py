"""What is owed and paid, in words, tables and JSON."""
