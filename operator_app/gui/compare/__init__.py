"""The Compare view: every model on the trucks of the day."""
