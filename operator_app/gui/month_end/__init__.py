"""The month's-end view: the steps from unbooked days to payments."""
