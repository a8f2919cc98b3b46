"""The Plan view: the day's trucks, their departures and their payments."""
