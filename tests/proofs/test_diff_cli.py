"""Revisions and formats."""

import json
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from tests.proofs.books import edit, folder_of, rule


@pytest.fixture
def repository(tmp_path, monkeypatch):
    """A committed rule folder, whose working copy has since changed."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    monkeypatch.chdir(tmp_path)
    for name in ("GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"):
        monkeypatch.delenv(name, raising=False)
    folder_of(tmp_path / "rules", rule(check="x > 1"))
    settings = [
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.com",
        "-c",
        "commit.gpgsign=0",
    ]
    for arguments in (["init"], ["add", "rules"], [*settings, "commit", "-m", "Add a rule"]):
        subprocess.run(["git", *arguments], check=True, capture_output=True)
    edit(tmp_path / "rules/rules.yaml", "x > 1", "x ≥ 1")
    return tmp_path


def test_either_side_may_be_a_revision(cli, repository, monkeypatch):
    example = cli("diff", "HEAD", "rules", "-f", "json").json["changes"][0]["counterexample"]
    assert (example["inputs"], example["old"], example["new"]) == ({"x": "1"}, "fail", "pass")
    assert cli("diff", "rules", "HEAD:rules/").code == 1
    monkeypatch.chdir(repository / "rules")
    assert cli("diff", "HEAD", "HEAD:./").code == 0


@pytest.mark.parametrize(
    "side", ["nope", "HEAD:absent", "HEAD:rules/rules.yaml", "--output=x", "", ":rules", "a\0b"]
)
def test_a_side_that_is_neither_folder_nor_revision(cli, repository, side):
    run = cli("diff", "--", side, "rules")
    assert (run.code, run.out) == (2, "") and "Remedy" in run.err
    assert not (repository / "x").exists()


def test_a_faulty_side_or_an_unknown_reading_is_unusable(cli, repository):
    assert cli("diff", "HEAD", "rules", "--reading", "A.1=other").code == 2
    edit(repository / "rules/rules.yaml", "x ≥ 1", "x ≥ 1]")
    run = cli("diff", "HEAD", "rules")
    assert run.code == 2 and "unbalanced_bracket" in run.err


def test_every_format_shows_the_counterexample_and_fails(cli, repository):
    formats = ("text", "json", "markdown", "github", "sarif", "junit")
    runs = {name: cli("diff", "HEAD", "rules", "-f", name) for name in formats}
    assert all(run.code == 1 and "With x = 1" in run.out for run in runs.values())
    assert runs["json"].json["schema_version"] == "1"
    assert json.loads(runs["sarif"].out)["runs"][0]["results"][0]["level"] == "error"
    assert ElementTree.fromstring(runs["junit"].out).find(".//failure") is not None


def test_a_title_stays_text(cli, repository):
    edit(repository / "rules/rules.yaml", "title: A rule", 'title: "[/bold] <script> \\e[31m"')
    assert "[/bold] <script> \\x1b[31m" in cli("diff", "HEAD", "rules").out
    assert "<script>" not in cli("diff", "HEAD", "rules", "-f", "markdown").out


def test_annotations_name_the_path_and_not_the_revision(cli, repository, monkeypatch):
    def places(*sides):
        (run,) = json.loads(cli("diff", *sides, "-f", "sarif").out)["runs"]
        found = [each["locations"][0]["physicalLocation"] for each in run["results"]]
        assert not any("HEAD" in each["location"]["uri"] for each in run["artifacts"])
        return [(x["artifactLocation"]["uri"], x["region"]["startLine"]) for x in found]

    assert places("rules", "HEAD") == [("rules/rules.yaml", 5)]
    edit(repository / "rules/rules.yaml", "A.1", "A.2")
    assert places("HEAD", "rules") == [("rules/rules.yaml", 1), ("rules/rules.yaml", 5)]
    text = cli("diff", "HEAD:rules", "rules", "-f", "github").out
    assert "file=HEAD" not in text and "See HEAD:rules/rules.yaml, line 5." in text
    monkeypatch.chdir(repository / "rules")
    assert ("rules/rules.yaml", 5) in places(".", "HEAD:./")


def test_an_overlay_is_laid_on_a_revision(cli, repository):
    (repository / "draft.yaml").write_text(rule(check="1 < x"))
    assert cli("diff", "HEAD", "draft.yaml").code == 0
    assert cli("diff", "rules", "draft.yaml").code == 1
    assert "no such file" in cli("diff", "HEAD", "absent.yaml").err
    assert cli("diff", "HEAD", "draft.yaml", "-f", "json", "-o", "draft.yaml").code == 2
