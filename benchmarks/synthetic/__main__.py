"""Write a synthetic auction. fixtures/full-size is what the defaults give."""

import argparse
from pathlib import Path

from benchmarks.synthetic.generate import FULL_SIZE, generate
from benchmarks.synthetic.scenarios import SCENARIOS
from benchmarks.synthetic.tables import write


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.synthetic", description=__doc__)
    parser.add_argument("folder", type=Path, help="a new or empty folder")
    parser.add_argument("--scenario", choices=SCENARIOS, default="full-size")
    parser.add_argument("--units", type=int, default=FULL_SIZE)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.folder.is_file() or any(options.folder.glob("*")):
        parser.error(f"{options.folder} is in use. Name a new or empty folder.")
    if options.units < 10:
        parser.error("--units must be 10 or more, to fill every table.")
    try:
        auction = generate(options.scenario, options.seed, options.units)
    except ValueError as error:
        parser.error(str(error))
    print(f"Wrote {write(auction.tables, options.folder)}")


if __name__ == "__main__":
    main()
