"""`clear` on many 150-unit auctions, half of them crowded at the price cap, beside plain SCIP."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.display import print_table
from benchmarks.processes import BenchmarkError, cmcvalidate, run
from benchmarks.speed.auctions import CROWDS, drawn, written
from benchmarks.speed.target import Target, at_least, at_most
from benchmarks.synthetic.generate import FULL_SIZE
from benchmarks.synthetic.plain import PLAIN_SCIP, agrees

TIME_LIMIT = 20
ORDINARY = "ordinary"


@dataclass(frozen=True)
class Trial:
    kind: str
    seconds: float
    proof: str | None
    peer_seconds: float
    peer_finished: bool


def _trial(seed: int, scratch: Path, peer_limit: float) -> Trial:
    crowd = CROWDS[seed // 2 % len(CROWDS)] if seed % 2 else None
    folder, plain = written(drawn(seed, FULL_SIZE, crowd), scratch / str(seed))
    ours = cmcvalidate("clear", folder, "-f", "json", "--time-limit", TIME_LIMIT, exits=(0, 3))
    answer, peer = (
        json.loads(ours.output),
        json.loads(run(sys.executable, PLAIN_SCIP, plain, peer_limit).output),
    )
    if answer["status"] == "optimal":
        welfare, is_met = float(answer["net_social_welfare"]), answer["constraints_satisfiable"]
        if not (agrees(welfare, peer) if is_met else peer["welfare"] is None):
            raise BenchmarkError(f"Seed {seed}: welfare is {welfare}, but plain SCIP gives {peer}.")
    return Trial(
        crowd or ORDINARY,
        ours.seconds,
        answer["proof"],
        peer["seconds"],
        peer["status"] != "timelimit",
    )


def measure(seeds: range, peer_limit: float) -> list[Target]:
    with TemporaryDirectory() as scratch:
        trials = [_trial(seed, Path(scratch), peer_limit) for seed in seeds]
    kinds = {kind: [x for x in trials if x.kind == kind] for kind in (ORDINARY, *CROWDS)}
    print(
        f"Our whole process is timed, with {TIME_LIMIT} s allowed; SCIP alone, with {peer_limit} s."
    )
    print_table(
        "Kind|Auctions|Proved|Exactly|Median s|Slowest s|SCIP proved|SCIP median s",
        (
            (
                kind,
                len(some),
                sum(each.proof is not None for each in some),
                sum(each.proof == "exact" for each in some),
                f"{median(each.seconds for each in some):.2f}",
                f"{max(each.seconds for each in some):.2f}",
                sum(each.peer_finished for each in some),
                f"{median(each.peer_seconds for each in some):.2f}",
            )
            for kind, some in (kinds | {"all": trials}).items()
            if some
        ),
    )
    seconds, work = [each.seconds for each in trials], f"clear, {len(trials)} auctions of 150 units"
    proved, exactly = (
        100 * sum(x.proof in ways for x in trials) / len(trials)
        for ways in (("exact", "solver"), ("exact",))
    )
    return [
        at_least(f"{work}, proved", proved, 100, "%"),
        at_least(f"{work}, proved exactly", exactly, 95, "%"),
        at_most(f"{work}, the slowest", max(seconds) / median(seconds), 3, "× the median"),
    ]
