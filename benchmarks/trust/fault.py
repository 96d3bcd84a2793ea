"""What a planted fault is, and the means that the families of faults share."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from benchmarks.synthetic.allocation import allocate
from benchmarks.synthetic.generate import Synthetic
from benchmarks.synthetic.market import Market
from benchmarks.synthetic.publish import publish
from benchmarks.synthetic.tables import Row, Tables

AUCTION = "auction"
TWO_KW, TWO_CENTS = Fraction(2, 1000), Fraction(2, 100)
USUAL = ("ordinary", "sterling", "price-ties", "clearance-ratio", "area-short", "maximum-binds")

Plant = Callable[[Random, Synthetic], set[str]]
"""Changes an auction's tables and gives the subjects that are now at fault."""
Where = Callable[[Row], object]


class UnsuitableError(Exception):
    """This auction has no place for the fault, so another is drawn."""


@dataclass(frozen=True)
class Fault:
    rule: str
    name: str
    plant: Plant
    scenarios: tuple[str, ...] = USUAL
    knock_on: tuple[str, ...] = ()
    """The other rules that the same change can break. No further rule may fail."""


def pick(rng: Random, rows: list[Row], where: Where = bool) -> Row:
    if not (fitting := [row for row in rows if where(row)]):
        raise UnsuitableError
    return rng.choice(fitting)


def subject(table: str, row: Row) -> str:
    if table == AUCTION:
        return AUCTION
    if table == "constraints":
        return str(row["name"])
    return f"{row['unit']} pair {row['pair']}" if row.get("pair") else str(row["unit"])


def rerun(tables: Tables) -> None:
    """Clear and publish again after a change of input, so that the change is the only fault."""
    market = Market(tables)
    if (allocation := allocate(market)) is None:
        raise UnsuitableError
    publish(tables, market, allocation)


def edit(
    table: str,
    change: Callable[[Row], Row],
    where: Where = bool,
    then: Callable[[Tables], None] | None = None,
) -> Plant:
    """Give new cells to one random row, which is then the subject at fault."""

    def plant(rng: Random, auction: Synthetic) -> set[str]:
        row = pick(rng, auction.tables[table], where)
        row.update(change(row))
        if then:
            then(auction.tables)
        return {subject(table, row)}

    return plant
