"""From a sheet's cells to the rows that are trips. `roster.read_roster` gives the steps' order."""
