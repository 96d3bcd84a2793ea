"""A table as Markdown."""

from cmcvalidate.report.escape import markdown_text
from cmcvalidate.report.sheets import Table, cell_text


def markdown_table(table: Table) -> str:
    rule = ["---"] * (len(table.header) - table.figures) + ["--:"] * table.figures
    rows = ([markdown_text(cell_text(cell)) for cell in row] for row in table.rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in (table.header, rule, *rows))
