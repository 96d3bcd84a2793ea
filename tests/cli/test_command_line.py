"""The installed command, as a separate process."""

import os
import signal
import subprocess
import sys

import pytest

from tests.audit.folders import CASES, OFFERS, SETTINGS, written

COMMAND = [sys.executable, "-m", "cmcvalidate"]
ESCAPE = "\x1b"


def run(*arguments, folder=None, **environment):
    ignored = ("FORCE_COLOR", "NO_COLOR", "COLUMNS", "CMCVALIDATE_DEBUG")
    env = {key: value for key, value in os.environ.items() if key not in ignored} | environment
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=env, cwd=folder)


def test_help_imports_nothing_heavy():
    done = run("--help", PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"sympy", "pyscipopt", "z3", "openpyxl", "pydantic", "lark"}
    for name in (
        "audit",
        "clear",
        "compare",
        "explain",
        "rules",
        "init",
        "lint",
        "diff",
        "check-draft",
    ):
        assert f"\n  {name} " in done.stdout


def test_the_packaged_rules_are_found_from_any_folder_in_any_locale(tmp_path):
    done = run("audit", CASES / "default-gap", folder=tmp_path, PYTHONIOENCODING="ascii")
    assert done.returncode == 1
    assert "€7,350.00" in done.stdout
    assert ESCAPE not in done.stdout


def test_no_color_keeps_colour_out_of_a_terminal():
    coloured = run("audit", CASES / "default-gap", FORCE_COLOR="1", TERM="xterm").stdout
    plain = run("audit", CASES / "default-gap", FORCE_COLOR="1", TERM="xterm", NO_COLOR="1").stdout
    assert f"{ESCAPE}[1;31mFAIL" in coloured
    assert "31m" not in plain and "FAIL" in plain


def test_a_closed_pipe_does_not_change_the_verdict():
    command = [*COMMAND, "audit", str(CASES / "t4-150-units"), "--verbose"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == 0


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_long_work_shows_progress_and_ctrl_c_leaves_no_file(tmp_path):
    """No subset of these huge, even quantities meets the odd demand, which is slow to prove."""
    sizes = [2 * (7919**n % 99_999_989 + 400_000_000) for n in range(1, 121)]
    target = f"{(sum(sizes) // 2 | 1) / 1000:.3f}"
    offers = "".join(f"U{n},1,50000,{size / 1000:.3f},no,1,no\n" for n, size in enumerate(sizes))
    tables = {
        "auction": SETTINGS,
        "demand_curve": f"quantity_mw,price\n{target},90000\n",
        "units": "unit,area\n" + "".join(f"U{n},\n" for n in range(len(sizes))),
        "offers": OFFERS + offers,
    }
    folder, output = written(tmp_path / "a", tables), tmp_path / "out" / "results.csv"
    output.parent.mkdir()
    command = [*COMMAND, "clear", str(folder), "--output", str(output)]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert any("allocation" in line or "olv" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=30)
    assert (process.returncode, out) == (130, "")
    assert "Traceback" not in err
    assert list(output.parent.iterdir()) == []
