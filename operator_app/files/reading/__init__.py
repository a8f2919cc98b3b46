"""From the bytes of a roster to its rows. `roster.read_roster` is the way in."""
