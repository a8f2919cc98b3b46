"""The month's end: how far a period has come, from unbooked days to payments."""
