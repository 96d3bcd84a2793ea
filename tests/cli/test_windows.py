"""What Windows does differently, simulated."""

import errno
import io
import os
import shutil
import subprocess
import sys
import types

import pytest
import rich.console
from rich.text import Text

from cmcvalidate.cli import output
from cmcvalidate.errors import InputError, RuleError
from cmcvalidate.rulebook.files import decoded
from tests.conftest import ROOT
from tests.proofs.books import folder_of, rule


class Stream(io.TextIOWrapper):
    def __init__(self, descriptor, *, terminal=False, error=None):
        super().__init__(self.Bytes(error), encoding="utf-8", write_through=True)
        self.fileno, self.isatty = lambda: descriptor, lambda: terminal

    class Bytes(io.BytesIO):
        def __init__(self, error):
            self.error = error

        def write(self, data):
            if self.error and data:
                raise OSError(self.error, os.strerror(self.error))
            return super().write(data)


def test_a_console_without_vt_support_gets_its_colours_by_calls(monkeypatch):
    """The two modules that stand in here are Rich's own way of making those calls."""
    drawn, console = [], Stream(1, terminal=True)
    fakes = {
        "rich._win32_console": {"LegacyWindowsTerm": lambda file: None},
        "rich._windows_renderer": {"legacy_windows_render": lambda parts, _: drawn.extend(parts)},
    }
    for name, members in fakes.items():
        monkeypatch.setitem(sys.modules, name, types.SimpleNamespace(**members))
    monkeypatch.setattr(rich.console, "WINDOWS", True)
    monkeypatch.setattr(rich.console, "detect_legacy_windows", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr(sys, "stdout", console)
    output.emit(Text("FAIL", "red"), None)
    assert console.buffer.getvalue() == b""
    assert (drawn[0].text, drawn[0].style.color.name) == ("FAIL", "red")


def test_a_file_is_laid_out_alike_on_that_console(monkeypatch, tmp_path):
    monkeypatch.setattr(rich.console, "detect_legacy_windows", lambda: True)
    monkeypatch.setenv("LINES", "25")
    line = "x" * 39 + " " + "y" * 40
    output.emit(Text(line), tmp_path / "out.txt")
    assert (tmp_path / "out.txt").read_bytes() == f"{line}\n".encode()


@pytest.mark.parametrize("error", [errno.EINVAL, errno.EPIPE])
@pytest.mark.parametrize(
    ("stream", "arguments", "code"),
    [("stdout", [], 0), ("stdout", ["-f", "json"], 0), ("stderr", ["--as-of", "never"], 2)],
)
def test_a_closed_pipe_does_not_change_the_exit(cli, monkeypatch, error, stream, arguments, code):
    reading, writing = os.pipe()
    os.close(reading)
    with monkeypatch.context() as patch:
        patch.setattr(sys, stream, Stream(writing, error=error))
        assert cli("rules", *arguments).code == code
    os.close(writing)


def test_the_same_error_on_a_file_is_still_reported(monkeypatch, tmp_path):
    with (tmp_path / "out").open("w") as file, pytest.raises(InputError, match="cannot be written"):
        monkeypatch.setattr(sys, "stdout", Stream(file.fileno(), error=errno.EINVAL))
        output.emit("text", None)


def test_rule_files_and_overlays_in_windows_1252(cli, tmp_path):
    old = folder_of(tmp_path / "old", rule(formula="out = 2 * share"))
    new = shutil.copytree(old, tmp_path / "new")
    text = rule(formula="out = share × 2").replace("A rule.", "Twice the unit’s share, in €.")
    (new / "rules.yaml").write_bytes(text.replace("\n", "\r\n").encode("cp1252"))
    assert cli("diff", old, new).code == 0
    run = cli("check-draft", new / "rules.yaml", "--rules", old, "-f", "json")
    codes = {each["code"] for each in run.json["findings"]}
    assert run.code == 0 and {"equivalent", "encoding_assumed"} <= codes


def test_a_rule_file_of_mixed_encodings_is_refused():
    with pytest.raises(RuleError, match=r"A\.yaml, line 2"):
        decoded("A.yaml", "A.yaml", "title: ≤\n".encode() + "summary: €".encode("cp1252"))


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_checkout_on_windows_keeps_its_bytes(tmp_path, monkeypatch):
    for name in ("GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"):
        monkeypatch.delenv(name, raising=False)
    files = {
        "rules/A.yaml": b"a\nb\n",
        "fixtures/lf.csv": b"a\nb\n",
        "fixtures/crlf.csv": b"a\r\nb\r\n",
    }
    shutil.copy(ROOT / ".gitattributes", tmp_path)
    for name, data in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    for arguments in (["init"], ["add", "."], ["checkout-index", "--all", "--prefix=out/"]):
        command = ["git", "-c", "core.autocrlf=true", *arguments]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert {name: (tmp_path / "out" / name).read_bytes() for name in files} == files
