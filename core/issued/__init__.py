"""What a day has given out, and cannot take back: platoon numbers and drivers' instructions."""
