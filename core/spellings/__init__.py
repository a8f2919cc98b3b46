"""Other spellings of a company, a place or a plate: spotting them, and the operator's answers."""
