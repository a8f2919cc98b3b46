"""The picture of the roads, and the table that they are entered in."""
