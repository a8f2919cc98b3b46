"""What each report says, whatever it is shown on: tables, JSON and sentences."""
