"""The instructions that drivers have been given, and who must be told of a change."""
