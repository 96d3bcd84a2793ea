"""Says how a draft's formula stands against the rulebook's."""

from collections.abc import Iterator

from cmcvalidate.drafts.documents.attach import definition_of
from cmcvalidate.language.nodes import Node
from cmcvalidate.proofs.budget import Budget
from cmcvalidate.proofs.candidate import Trial, try_formula
from cmcvalidate.rulebook.in_force import Code
from cmcvalidate.rulebook.model import Provision


def extent(trial: Trial) -> str:
    return f" for sums of up to {trial.rows} rows" if trial.rows else ""


def difference(trial: Trial, provision: Provision, symbol: str) -> str:
    text = f"This formula for {symbol} differs from the rulebook's {provision.paragraph}."
    new, old = " and ".join(trial.only_new), " and ".join(trial.only_old)
    if new and old:
        text += f" It uses {new} where the rulebook uses {old}."
    elif new or old:
        text += f" It adds {new}." if new else f" It leaves out {old}."
    given = f"With {trial.counterexample} it" if trial.counterexample else "It"
    return f"{text} {given} gives {trial.new}, and the rulebook {trial.old}."


def likenesses(
    code: Code, provision: Provision, symbol: str, node: Node, budget: Budget
) -> Iterator[str]:
    """A sentence for each other reading or version of the rule that the formula is equal to."""
    in_force, tried = code.version(provision.id), [definition_of(provision, symbol)]
    versions = code.rulebook.rules[provision.id].versions
    for version in sorted(versions, key=lambda each: each is not in_force):
        for other in version.readings:
            formula = definition_of(other, symbol)
            if formula is None or any(each and each.node == formula.node for each in tried):
                continue
            tried.append(formula)
            if try_formula(code, other, symbol, node, budget).verdict != "equivalent":
                continue
            reading = f"the reading '{other.reading}' of " if other.reading else ""
            if version is in_force:
                yield f"It is equivalent to {reading}{other.paragraph}."
            else:
                age = "earlier" if version.sample_day < code.day else "later"
                yield f"It is equivalent to {reading}the {age} version ({version.period})."
