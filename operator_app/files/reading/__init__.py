"""Reading files. For a roster, call `roster.load_sheet` and then `roster.read_roster`."""
