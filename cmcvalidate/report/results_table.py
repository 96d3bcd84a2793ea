"""The reference clearing as a results table that `audit` accepts."""

from cmcvalidate.audit.figures import figure
from cmcvalidate.audit.result import ClearingReport
from cmcvalidate.report.sheets import Table, csv_text, number


def results_table(report: ClearingReport) -> Table:
    rows = [
        (
            pair.unit,
            pair.pair,
            number(pair.reference, 3),
            number(pair.awarded_price, 2),
            figure(pair.duration, None) if pair.reference else None,
        )
        for pair in report.clearing.pairs
    ]
    return Table(("unit", "pair", "cleared_mw", "awarded_price", "duration_years"), rows)


def results_csv(report: ClearingReport) -> str:
    table = results_table(report)
    return csv_text(table.header, table.rows)
