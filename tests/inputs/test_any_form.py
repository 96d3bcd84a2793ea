"""However an auction is laid out, it gets the same findings, or a refusal that names the cause."""

import csv
import os
import shutil
from random import Random

import pytest

from tests.inputs.forms import BASE, Form, records, unit_totals
from tests.inputs.support import contents, faults_of, load

SEEDS = int(os.environ.get("FORM_SEEDS", "60"))
AUDITED = {}


def findings(cli, folder):
    """Forms that give the same tables are audited once."""
    tables = repr(
        {
            name: [sorted(item for item in row.items() if item[1] != "EUR") for row in rows]
            for name, rows in contents(load(folder)).items()
        }
    )
    if tables not in AUDITED:
        found = cli("audit", folder, "--format", "json").json["findings"]
        AUDITED[tables] = {(each["paragraph"], each["subject"], each["status"]) for each in found}
    return AUDITED[tables]


def results(underpaid):
    rows = records("results")
    rows[-1]["awarded_price"] = "71000" if underpaid else "72000"
    return rows


def plainly(folder, rows):
    shutil.copytree(BASE, folder)
    with (folder / "results.csv").open("w", newline="") as file:
        csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
    return folder


@pytest.mark.parametrize("seed", range(SEEDS))
def test_any_form(tmp_path, cli, seed):
    underpaid, form = seed % 2, Form(Random(seed))
    form.save(tmp_path, results(underpaid))
    if form.causes:
        assert {error.code for error in faults_of(tmp_path)} == form.causes
        return
    found = findings(cli, tmp_path)
    rows = results(underpaid) if form.by_pair else unit_totals(results(underpaid))
    assert found == findings(cli, plainly(tmp_path / "plain", rows))
    failed = {(name, subject.split()[0]) for name, subject, status in found if status == "fail"}
    assert failed == ({("F.9.1", "DSU_400430")} if underpaid else set())
