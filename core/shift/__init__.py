"""The parts of a day's `Standing`: which rows are taken, and which platoons still hold."""
