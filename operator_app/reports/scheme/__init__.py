"""The report on the scheme, as sentences, tables, charts and JSON."""
