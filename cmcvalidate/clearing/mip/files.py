"""A whole model in the LP or MPS format, as compiled and before any presolve."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from cmcvalidate.clearing.algebra.ranges import Ranges
from cmcvalidate.clearing.algebra.terms import Under
from cmcvalidate.clearing.exact.goal import goal_of
from cmcvalidate.clearing.exact.shapes import Shapes
from cmcvalidate.clearing.mip.lines import Line, chords
from cmcvalidate.clearing.mip.program import Program
from cmcvalidate.clearing.model import Model
from cmcvalidate.exact import ZERO, Exact

FileFormat = Literal["lp", "mps"]


def model_file(
    model: Model,
    ticks: Sequence[int] | None,
    columns: Sequence[str],
    rows: Sequence[str],
    aims: Sequence[str],
    format_: FileFormat,
) -> tuple[str, Exact]:
    """The text, and the most by which it understates an area. It is exact at `ticks`."""
    answer, errors = Ranges(ticks or model.low), [ZERO]

    def lines(atom: Under, least: Exact, most: Exact) -> list[Line]:
        found, error = chords(atom, least, most, answer.value(atom.width))
        errors.append(error)
        return found

    program = Program(Ranges(model.low, model.high), [0] * len(columns), lines, columns)
    for name, constraint in zip(rows, model.constraints, strict=True):
        program.require(name, constraint.condition)
    for name, aim in list(zip(aims, model.aims, strict=True))[:-1]:
        program.hold(name, aim, answer.value(aim))
    program.maximise(aims[-1] if aims else "aim", model.aims[-1] if aims else ZERO)
    # Under gates and nested sums alone, every vertex lies on the grid already.
    shapes = Shapes(model)
    if not all(goal_of(shapes, aim).is_plain for aim in model.aims or [ZERO]):
        program.keep_to_grid()
    with TemporaryDirectory() as folder:
        path = Path(folder, f"model.{format_}")
        program.model.writeProblem(str(path), verbose=False)
        return path.read_text(encoding="ascii"), sum(errors, ZERO)
