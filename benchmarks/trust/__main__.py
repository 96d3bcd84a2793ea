"""Plant faults for every rule, and audit lawful auctions. Exits 1 on any miss or false alarm."""

import argparse
import gc
import os
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import cycle

from benchmarks.display import count, machine, positive, print_table
from benchmarks.synthetic.generate import FULL_SIZE, generate
from benchmarks.synthetic.scenarios import SCENARIOS
from benchmarks.trust import trials
from benchmarks.trust.trials import FAULTS


@dataclass(frozen=True)
class Trial:
    kind: str
    """fault, lawful or peer."""
    group: str
    """The rule or the scenario."""
    seed: int
    fault: int = 0

    def __str__(self) -> str:
        what = FAULTS[self.fault].name if self.kind == "fault" else self.kind
        return f"{self.group} ({what}, seed {self.seed})"


def attempt(trial: Trial) -> list[str]:
    """What went wrong. A crash counts against the trial, and the run goes on."""
    try:
        if trial.kind == "fault":
            tables, subjects = trials.planted(FAULTS[trial.fault], trial.seed)
            return trials.misses(FAULTS[trial.fault], subjects, trials.audit(tables))
        auction = generate(trial.group, trial.seed)
        if trial.kind == "peer":
            return trials.peer_disagreements(auction)
        return trials.false_alarms(trial.group, trials.audit(auction.tables))
    except Exception as error:
        return [f"{type(error).__name__}: {error}"]


def plan(options: argparse.Namespace) -> list[Trial]:
    faults = [
        Trial("fault", fault.rule, options.seed + turn, at)
        for at, fault in enumerate(FAULTS)
        for turn in range(options.plantings)
        if not options.only or fault.rule in options.only
    ]
    scenarios = [name for name in SCENARIOS if not options.only or name in options.only]
    return faults + [
        Trial(kind, name, options.seed + turn // len(scenarios))
        for kind, number in (
            ("lawful", options.lawful),
            ("peer", min(options.peer, options.lawful)),
        )
        for turn, name in zip(range(number), cycle(scenarios))
    ]


def report(results: dict[Trial, list[str]]) -> None:
    tried = Counter((trial.kind, trial.group) for trial in results)
    sound = Counter((trial.kind, trial.group) for trial, wrong in results.items() if not wrong)

    def share(kind: str, group: str | None = None) -> str:
        keys = [key for key in tried if key[0] == kind and group in (None, key[1])]
        return f"{sum(sound[key] for key in keys):,} of {sum(tried[key] for key in keys):,}"

    if rules := [rule for rule in trials.rulebook().rules if tried["fault", rule]]:
        print_table(
            "Rule|Caught|Faults planted",
            (
                (rule, share("fault", rule), "; ".join(f.name for f in FAULTS if f.rule == rule))
                for rule in rules
            ),
        )
    if scenarios := [name for name in SCENARIOS if tried["lawful", name]]:
        print_table(
            "Scenario|No false alarm|Plain SCIP agrees",
            ((name, share("lawful", name), share("peer", name)) for name in scenarios),
        )
    for trial, wrong in results.items():
        for line in wrong[:5]:
            print(f"WRONG {trial}: {line}")
    print(f"Caught under the right rule and subject: {share('fault')}. Rules: {len(rules)}.")
    print(f"Lawful auctions with no false alarm: {share('lawful')}.")
    print("Each passed in full, but for rounded-unsaid, which must be left undecided.")
    print(f"Of those, confirmed by the plain SCIP model: {share('peer')} tried.")


def arguments(argv: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.trust", description=__doc__)
    for flag, default, meaning in (
        ("--plantings", 5, "auctions in which each kind of fault is planted"),
        ("--lawful", 1000, "lawful auctions, spread over the scenarios"),
        ("--peer", 150, "how many of those the plain SCIP model also clears"),
        ("--seed", 0, "the first seed"),
    ):
        parser.add_argument(flag, type=count, default=default, help=f"{meaning} ({default})")
    parser.add_argument("--jobs", type=positive, default=os.cpu_count(), help="processes")
    parser.add_argument("--only", action="append", help="a rule or scenario; may be repeated")
    options = parser.parse_args(argv)
    known = [*trials.rulebook().rules, *SCENARIOS]
    if unknown := set(options.only or ()) - set(known):
        parser.error(f"--only does not know {', '.join(unknown)}. Choose from {', '.join(known)}.")
    if not plan(options):
        parser.error("These counts leave nothing to try.")
    return options


def main(argv: list[str] | None = None) -> int:
    options, started = arguments(argv), time.perf_counter()
    if unmatched := trials.judging_rules() ^ {fault.rule for fault in FAULTS}:
        print(f"The rulebook and the planted faults differ in: {', '.join(sorted(unmatched))}.")
        return 1
    planned, results = plan(options), {}
    # An audit makes many objects and frees few, so the workers collect garbage rarely.
    with ProcessPoolExecutor(options.jobs, None, gc.set_threshold, (200_000,)) as pool:
        for trial, wrong in zip(planned, pool.map(attempt, planned), strict=True):
            results[trial] = wrong
            if len(results) % 100 == 0:
                print(f"{len(results):,} of {len(planned):,} trials", file=sys.stderr)
    report(results)
    seconds = time.perf_counter() - started
    print(f"Synthetic auctions of {FULL_SIZE} units; {seconds:.0f} s on {machine()}.")
    return 1 if any(results.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
