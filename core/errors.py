"""The ways in which work stops on purpose."""


class Refusal(Exception):
    """A request that cannot be met. The text names the cause and the remedy, for the user."""


class Cancelled(Exception):
    """The user asked for the work to stop."""


class Gone(Refusal):
    def __init__(self, path: object) -> None:
        super().__init__(
            f"The ledger {path} was there before, and is missing or empty. Connect its drive and "
            "try again, or restore a backup."
        )
