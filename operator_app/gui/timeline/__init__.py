"""The timeline of departures."""
