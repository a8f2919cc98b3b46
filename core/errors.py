"""The ways in which work stops on purpose."""


class Refusal(Exception):
    """A request that cannot be met. The text names the cause and the remedy, for the user."""

    def __reduce__(self) -> tuple[object, ...]:
        """Tells pickle to skip the constructor, which would wrap the finished text again."""
        return _unpickled, (type(self), self.args), vars(self)


def _unpickled(kind: type[Refusal], args: tuple[object, ...]) -> Refusal:
    return kind.__new__(kind, *args)


class Cancelled(Exception):
    """The user asked for the work to stop."""


class Gone(Refusal):
    """A ledger that was there before is now missing or empty."""

    def __init__(self, path: object) -> None:
        super().__init__(
            f"The ledger {path} was there before, and is missing or empty. Connect its drive and "
            "try again, or restore a backup."
        )
