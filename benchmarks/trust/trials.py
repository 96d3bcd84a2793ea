"""One trial: write an auction to files, audit it, and compare the findings with what is known."""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.synthetic.generate import FULL_SIZE, Synthetic, generate
from benchmarks.synthetic.plain import PLAIN_SCIP, auction_only, same_welfare
from benchmarks.synthetic.scenarios import SCENARIOS
from benchmarks.synthetic.tables import Tables, write
from benchmarks.trust import allocations, constraints, figures, inputs, offers, partial, register
from benchmarks.trust.fault import Fault, UnsuitableError
from cmcvalidate.audit.provenance import code_for
from cmcvalidate.audit.result import AuditReport
from cmcvalidate.audit.run import run_audit
from cmcvalidate.errors import Diagnostic
from cmcvalidate.inputs.load import load_auction
from cmcvalidate.rulebook.loader import load_rulebook

FAULTS = (
    *constraints.FAULTS,
    *offers.FAULTS,
    *allocations.FAULTS,
    *figures.FAULTS,
    *register.FAULTS,
    *partial.FAULTS,
    *inputs.FAULTS,
)
_MOST_AUCTIONS = 100

rulebook = cache(load_rulebook)


def judging_rules() -> set[str]:
    """Those that can be broken: a rule that only defines values has no fault of its own."""
    return {key for key, rule in rulebook().rules.items() if not rule.latest.only_defines}


def audit(tables: Tables) -> AuditReport:
    with TemporaryDirectory() as folder:
        auction = load_auction(write(tables, Path(folder)), rulebook().glossary)
    return run_audit(auction, code_for(auction, rulebook()))


def planted(fault: Fault, seed: int, units: int = FULL_SIZE) -> tuple[Tables, set[str]]:
    """An auction whose only fault is this one, and the subjects at fault."""
    rng = Random(f"{fault.rule} {fault.name} {seed}")
    for _ in range(_MOST_AUCTIONS):
        auction = generate(rng.choice(fault.scenarios), rng.randrange(10**9), units)
        try:
            return auction.tables, fault.plant(rng, auction)
        except UnsuitableError:
            continue
    raise RuntimeError(f"No auction has a place for {fault.rule}: {fault.name}.")


def _warnings(report: AuditReport) -> list[Diagnostic]:
    codes = ("inputs_disagree", "figure_not_compared")
    return [each for each in report.provenance.notices if each.code in codes]


def misses(fault: Fault, subjects: set[str], report: AuditReport) -> list[str]:
    """Each subject that was not caught under the fault's rule, and each wrong accusation."""
    failed = {(each.rule.id, each.subject) for each in report.findings if each.status == "fail"}
    due = {(fault.rule, subject) for subject in subjects}
    if (rule := rulebook().rules[fault.rule].latest).warns:
        said = " ".join(n.message for n in _warnings(report) if n.paragraph == rule.paragraph)
        due = {each for each in due if each[1] not in said}
    wrong = (each for each in sorted(failed - due) if each[0] not in fault.knock_on)
    return [
        *(f"missed {rule} {subject}" for rule, subject in sorted(due - failed)),
        *(f"wrongly failed {rule} {subject}" for rule, subject in wrong),
    ]


def alarms(report: AuditReport) -> list[str]:
    """Whatever keeps a complete, lawful auction from a plain pass."""
    found = [
        f"{each.status} {each.rule.id} {each.subject}: {each.message}"
        for each in report.findings
        if each.status in ("fail", "not_checked")
    ]
    found += map(str, _warnings(report))
    return [report.undecided, *found] if report.undecided else found


def accusations(report: AuditReport) -> list[str]:
    """For a release that is rounded without saying so: it must be left undecided, and no worse."""
    found = [
        f"{each.status} {each.rule.id} {each.subject}: {each.message}"
        for each in report.findings
        if each.status == "fail"
    ]
    if not any(each.suspect and "published_places" in each.message for each in report.findings):
        found.append("no possible breach names published_places")
    return found


def false_alarms(scenario: str, report: AuditReport) -> list[str]:
    return accusations(report) if SCENARIOS[scenario].places_unsaid else alarms(report)


def peer_disagreements(auction: Synthetic) -> list[str]:
    """The plain SCIP model must reach the same welfare, or agree that the areas conflict."""
    with TemporaryDirectory() as folder:
        command = sys.executable, PLAIN_SCIP, write(auction_only(auction), Path(folder))
        peer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    if auction.market.plainly_unsatisfiable:
        return [] if peer["status"] == "infeasible" else [f"plain SCIP met every area: {peer}"]
    ours = float(auction.market.welfare(auction.unshared or auction.allocation))
    return [] if same_welfare(ours, peer) else [f"welfare is {ours:.2f}; plain SCIP gives {peer}"]
