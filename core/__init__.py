"""Pure rules on frozen dataclasses: no Qt, SQL, files or clock."""
