"""The limits within which proofs are attempted."""

import time

DEFAULT_ROWS = 3
MAX_ROWS = 64
DEFAULT_SECONDS = 60.0


class Budget:
    """The time left for proofs, shared by everything that one command proves."""

    def __init__(self, seconds: float, rows: int = DEFAULT_ROWS) -> None:
        self.seconds = seconds
        self.rows = rows
        """How many rows each loop is given where no proof for any number of rows is found."""
        self._spent = 0.0
        self._since: float | None = None

    def __enter__(self) -> None:
        """The clock runs only inside a `with` block."""
        self._since = time.monotonic()

    def __exit__(self, *_: object) -> None:
        self._spent, self._since = self.seconds - self.remaining, None

    @property
    def remaining(self) -> float:
        running = 0.0 if self._since is None else time.monotonic() - self._since
        return max(0.0, self.seconds - self._spent - running)
