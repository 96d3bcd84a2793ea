"""Runs a command and measures it. Needs Linux or macOS.

A child's peak memory starts from its parent's, so the command is started by this file, run as a
small process of its own.
"""

import json
import resource
import subprocess
import sys
import time
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_RSS_PER_MB = 1e6 if sys.platform == "darwin" else 1e6 / 1024


class BenchmarkError(Exception):
    """A measurement could not be taken, or its answer was wrong."""


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    peak_mb: float
    output: str

    @property
    def cells(self) -> tuple[str, str, str]:
        return f"{self.seconds:.2f}", f"{self.cpu_seconds:.2f}", f"{self.peak_mb:.0f}"


def run(*command: object, repeats: int = 1, cwd: Path = ROOT, exits: Collection[int] = (0,)) -> Run:
    """The run with the median time."""
    words, runs = [str(word) for word in command], []
    for _ in range(repeats):
        done = subprocess.run(
            [sys.executable, "-I", "-S", __file__, *words], capture_output=True, text=True, cwd=cwd
        )
        if done.returncode not in exits:
            raise BenchmarkError(f"{' '.join(words)} exited {done.returncode}:\n{done.stderr}")
        runs.append(Run(**json.loads(done.stdout)))
    return sorted(runs, key=lambda each: each.seconds)[repeats // 2]


def cmcvalidate(
    *arguments: object, repeats: int = 1, cwd: Path = ROOT, exits: Collection[int] = (0,)
) -> Run:
    """The one in `cwd`."""
    return run(
        sys.executable, "-m", "cmcvalidate", *arguments, repeats=repeats, cwd=cwd, exits=exits
    )


def _measure(command: list[str]) -> int:
    started = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8")
    seconds, used = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu_seconds = used.ru_utime + used.ru_stime
    print(json.dumps(vars(Run(seconds, cpu_seconds, used.ru_maxrss / _RSS_PER_MB, done.stdout))))
    return done.returncode


if __name__ == "__main__":
    sys.exit(_measure(sys.argv[1:]))
