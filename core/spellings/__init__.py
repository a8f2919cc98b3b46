"""Other spellings of a company or a place: spotting them, and the operator's answers."""
