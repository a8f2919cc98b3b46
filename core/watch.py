"""How a solver learns that time is up or that the user cancelled, and how it reports progress."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence, Sized
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import TypeVar

from core.errors import Cancelled

Item = TypeVar("Item")
Piece = TypeVar("Piece", bound=Sized)
Result = TypeVar("Result")


@dataclass(frozen=True)
class Watch:
    """The clock, the cancel button and the progress bar of a piece of work.

    The caller supplies them as functions. The defaults never stop anything.
    """

    seconds_left: Callable[[], float] = lambda: math.inf
    cancelled: Callable[[], bool] = lambda: False
    on_progress: Callable[[float], None] = lambda _: None
    # How many threads may run HiGHS at once.
    cores: int = 1

    def expired(self) -> bool:
        """Returns whether time is up. Raises Cancelled once the user has asked to stop."""
        if self.cancelled():
            raise Cancelled
        return self.seconds_left() <= 0

    def report(self, fraction_done: float) -> None:
        """Reports progress, from 0 to 1. Raises Cancelled once the user has asked to stop."""
        if self.cancelled():
            raise Cancelled
        self.on_progress(fraction_done)

    def with_time_share(self, share: float) -> "Watch":
        """Returns a watch that expires early: with 10 s left and a share of 0.8, after 8 s."""
        left_s = self.seconds_left()
        if math.isinf(left_s) or left_s <= 0:
            return self
        kept_s = left_s * (1 - share)
        return replace(self, seconds_left=lambda: self.seconds_left() - kept_s)

    def stage(self, start: float, end: float) -> "Watch":
        """Returns a watch for one part of the work, whose 0 to 1 shows as `start` to `end`."""
        return replace(
            self, on_progress=lambda done: self.on_progress(start + done * (end - start))
        )

    def in_parallel(
        self, pieces: Sequence[Piece], work: Callable[[Piece, "Watch"], Result]
    ) -> list[Result]:
        """Does `work` on each piece in threads, and returns the results in the pieces' order.

        Threads help because HiGHS releases Python's lock while it solves.
        """
        total = sum(map(len, pieces)) or 1
        quiet = replace(self, on_progress=lambda _: None)
        done = 0
        results = []
        with ThreadPoolExecutor(self.cores) as threads:
            futures = [threads.submit(work, piece, quiet) for piece in pieces]
            try:
                for piece, future in zip(pieces, futures, strict=True):
                    self.report(done / total)
                    results.append(future.result())
                    done += len(piece)
            finally:
                threads.shutdown(cancel_futures=True)
        return results

    def through(self, items: Collection[Item]) -> Iterator[Item]:
        """Yields the items, and reports progress as they are taken. Raises Cancelled."""
        for done, item in enumerate(items):
            self.report(done / len(items))
            yield item

    def in_steps(self, items: Collection[Item]) -> Iterator[tuple[Item, "Watch"]]:
        """Yields each item with a watch for its stage. All stages are equally long."""
        for done, item in enumerate(self.through(items)):
            yield item, self.stage(done / len(items), (done + 1) / len(items))

    def each(self, pieces: Sequence[Piece]) -> Iterator[tuple[Piece, "Watch"]]:
        """Yields each piece with a watch for its stage. A larger piece has a longer stage."""
        total = sum(map(len, pieces)) or 1
        done = 0
        for piece in pieces:
            self.report(done / total)
            yield piece, self.stage(done / total, (done + len(piece)) / total)
            done += len(piece)


# For work that nobody times, follows or cancels.
UNWATCHED = Watch()
