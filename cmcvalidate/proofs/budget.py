"""The limits within which proofs are attempted."""

import time

DEFAULT_ROWS = 3
MAX_ROWS = 64
DEFAULT_SECONDS = 60.0
GRACE_SECONDS = 5.0


class Budget:
    """The time left for proofs, shared by everything that one command proves."""

    def __init__(self, seconds: float, rows: int = DEFAULT_ROWS) -> None:
        self.seconds = seconds
        self.rows = rows
        """How many rows each loop is given where no proof for any number of rows is found."""
        self._spent, self._since, self._depth = 0.0, 0.0, 0

    def __enter__(self) -> None:
        """The clock runs only inside `with` blocks, which may nest."""
        self._spent, self._since = self._used, time.monotonic()
        self._depth += 1

    def __exit__(self, *_: object) -> None:
        self._spent, self._since = self._used, time.monotonic()
        self._depth -= 1

    @property
    def _used(self) -> float:
        return self._spent + (time.monotonic() - self._since if self._depth else 0.0)

    @property
    def remaining(self) -> float:
        return max(0.0, self.seconds - self._used)

    @property
    def is_overrun(self) -> bool:
        """Work that needs no solver goes on a little past the limit, and then stops too."""
        return self._used > self.seconds + GRACE_SECONDS
