"""The two ways in which work stops on purpose."""


class Refusal(Exception):
    """A request that cannot be met. The text names the cause and the remedy, for the user."""


class Cancelled(Exception):
    """The user asked for the work to stop."""
