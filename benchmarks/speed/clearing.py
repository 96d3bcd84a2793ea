"""`clear` on 1,500 units, as a whole process, beside the plain SCIP model."""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.display import print_table
from benchmarks.processes import ROOT, BenchmarkError, Run, cmcvalidate, run
from benchmarks.speed.target import Target, at_most
from benchmarks.synthetic.generate import generate
from benchmarks.synthetic.plain import PLAIN_SCIP, auction_only, same_welfare
from benchmarks.synthetic.tables import write

LARGE = 1500
LARGE_CASE = ROOT / "fixtures/cases/t4-1500-units"


@dataclass(frozen=True)
class Race:
    name: str
    ours: Run
    peer: Run
    solving: float
    """The seconds inside SCIP, leaving out the peer's start-up, reading and model building."""
    welfare: float
    peer_welfare: float

    @property
    def ratio(self) -> float:
        return self.ours.seconds / self.solving


def plain_scip(folder: Path, repeats: int) -> Run:
    return run(sys.executable, PLAIN_SCIP, folder, repeats=repeats)


def race(folder: Path, repeats: int) -> Race:
    ours = cmcvalidate("clear", folder, "--format", "json", repeats=repeats)
    peer = plain_scip(folder, repeats)
    welfare, answer = float(json.loads(ours.output)["net_social_welfare"]), json.loads(peer.output)
    if not same_welfare(welfare, answer):
        raise BenchmarkError(f"{folder.name}: welfare is {welfare}, but plain SCIP gives {answer}.")
    return Race(folder.name, ours, peer, answer["seconds"], welfare, answer["welfare"])


def _auctions(scratch: Path, seeds: int) -> Iterator[Path]:
    yield LARGE_CASE
    for seed in range(1, seeds + 1):
        yield write(auction_only(generate("ordinary", seed, LARGE)), scratch / f"seed {seed}")


def measure(repeats: int, seeds: int) -> list[Target]:
    with TemporaryDirectory() as scratch:
        races = [race(folder, repeats) for folder in _auctions(Path(scratch), seeds)]
    print("The ratio is our whole process to the time inside SCIP alone.")
    print_table(
        "Auction|clear s|CPU s|MB|SCIP s|SCIP process s|MB|Ratio|Welfare €|SCIP's less ours €",
        (
            (
                each.name,
                *each.ours.cells,
                f"{each.solving:.2f}",
                f"{each.peer.seconds:.2f}",
                f"{each.peer.peak_mb:.0f}",
                f"{each.ratio:.2f}",
                f"{each.welfare:,.2f}",
                f"{each.peer_welfare - each.welfare:.2f}",
            )
            for each in races
        ),
    )
    overall = sum(each.ours.seconds for each in races) / sum(each.solving for each in races)
    worst = max(each.ratio for each in races)
    return [
        at_most(f"clear, 1,500 units, {len(races)} auctions in all", overall, 0.5, "× SCIP"),
        at_most("clear, 1,500 units, the worst auction", worst, 0.5, "× SCIP"),
    ]
