"""E.8.2.5 on 100,000 units: the compiled evaluator beside zen-engine and OpenFisca."""

import json
import sys
from dataclasses import dataclass
from importlib.metadata import version
from importlib.util import find_spec
from statistics import median

from benchmarks.display import print_table
from benchmarks.processes import BenchmarkError, run
from benchmarks.speed.engines import ENGINES
from benchmarks.speed.target import Target, at_most

UNITS = 100_000


@dataclass(frozen=True)
class Timing:
    converting: float
    evaluating: float
    wrong: float
    peak_mb: float


def _time(engine: str, repeats: int, units: int) -> Timing:
    runs = [
        run(sys.executable, "-m", "benchmarks.speed.engines", engine, units) for _ in range(repeats)
    ]
    answers = [json.loads(each.output) | {"peak_mb": each.peak_mb} for each in runs]
    return Timing(**{key: median(answer[key] for answer in answers) for key in answers[0]})


def measure(repeats: int, units: int = UNITS) -> list[Target]:
    present = [name for name, (module, _) in ENGINES.items() if find_spec(module)]
    timings = {name: _time(name, repeats, units) for name in present}
    ours = timings["cmcvalidate"]
    if ours.wrong:
        raise BenchmarkError(f"The evaluator got {ours.wrong:.0f} results wrong.")
    print("CPU time. The ratio is ours to theirs, and leaves out every engine's conversion of text")
    print("to its own input. zen-engine passes each row to Rust inside the call that evaluates it.")
    print_table(
        f"Engine|Evaluating s|Ratio|Converting s|MB|Wrong at 0.001 MW, of {units:,}",
        (
            (
                name if name == "fractions" else f"{name} {version(name)}",
                f"{each.evaluating:.3f}",
                f"{ours.evaluating / each.evaluating:.2f}",
                f"{each.converting:.3f}",
                f"{each.peak_mb:.0f}",
                f"{each.wrong:.0f}",
            )
            for name, each in timings.items()
        ),
    )
    work, targets = f"E.8.2.5 on {units:,} units", []
    if zen := timings.get("zen-engine"):
        targets.append(at_most(work, ours.evaluating / zen.evaluating, 1, "× zen-engine"))
    for name in (name for name in ENGINES if name not in present):
        print(f"{name} is not installed. Install the peers with: pip install -e '.[bench]'")
        targets.append(Target(work, f"beside {name}", f"{name} is not installed", None))
    return targets
