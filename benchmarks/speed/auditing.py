"""`audit` as a whole process, on 150 units and on 1,500, and `--help`."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.display import print_table
from benchmarks.processes import ROOT, Run, cmcvalidate, run
from benchmarks.speed import scaling
from benchmarks.speed.clearing import LARGE, LARGE_CASE, plain_scip
from benchmarks.speed.target import Target, at_most
from benchmarks.synthetic.generate import generate
from benchmarks.synthetic.plain import auction_only
from benchmarks.synthetic.tables import write

SMALL_CASE, ALL_TABLES = ROOT / "fixtures/cases/t4-150-units", ROOT / "fixtures/full-size"


def _audit(folder: Path, repeats: int) -> Run:
    return cmcvalidate("audit", folder, repeats=repeats)


def measure_small(repeats: int) -> list[Target]:
    with TemporaryDirectory() as scratch:
        plain = write(auction_only(generate("full-size", 0)), Path(scratch))
        peers = [plain_scip(folder, repeats) for folder in (SMALL_CASE, plain)]
    rows = [
        (f"audit {folder.name}", _audit(folder, repeats), 1.5, peer)
        for folder, peer in zip((SMALL_CASE, ALL_TABLES), peers, strict=True)
    ]
    bare = run(sys.executable, "-c", "pass", repeats=repeats)
    rows.append(("--help", cmcvalidate("--help", repeats=repeats), 0.3, bare))
    print("An audit's peer is the plain SCIP process, which only clears. That of --help is Python.")
    print_table(
        "Command|s|CPU s|MB|Peer s|CPU s|MB|Ratio",
        (
            (name, *ours.cells, *peer.cells, f"{ours.seconds / peer.seconds:.2f}")
            for name, ours, _, peer in rows
        ),
    )
    return [at_most(name, ours.seconds, limit, "s") for name, ours, limit, _ in rows]


def measure_large(repeats: int) -> list[Target]:
    with TemporaryDirectory() as scratch:
        complete = write(generate("full-size", 0, LARGE).tables, Path(scratch))
        rows = [
            (name, _audit(small, repeats), _audit(large, repeats))
            for name, small, large in (
                ("auction tables", SMALL_CASE, LARGE_CASE),
                ("all twelve tables", ALL_TABLES, complete),
            )
        ]
        print_table(
            "Audit of|150 units s|CPU s|MB|1,500 units s|CPU s|MB|Ratio",
            (
                (name, *small.cells, *large.cells, f"{large.seconds / small.seconds:.2f}")
                for name, small, large in rows
            ),
        )
        growth = scaling.measure(ALL_TABLES, complete, repeats)
    targets = []
    for name, small, large in rows:
        work = f"audit, 1,500 units, {name}"
        targets.append(at_most(work, large.seconds / small.seconds, 10, "× 150 units"))
        targets.append(at_most(f"{work}, memory", large.peak_mb, 500, "MB"))
    return [*targets, growth]
