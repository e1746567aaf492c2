import json

import pytest
from django.core.management import call_command

from tests.catalog.checker.texts import GREEK, SYNTAX_ERROR, WRONG_ENTRY, YANG
from tests.site import Site


@pytest.fixture
def verify(atlas, tmp_path, capsys):
    def run(*texts, flags=()):
        paths = [tmp_path / f"{k}.txt" for k in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8")
        try:
            call_command("verify", *paths, *flags)
        except SystemExit as stop:
            return stop.code, capsys.readouterr().out
        return 0, capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("texts", "code"),
    [([YANG, GREEK], 0), ([WRONG_ENTRY, YANG], 1), ([SYNTAX_ERROR, WRONG_ENTRY], 2), ([""], 2)],
    ids=["solutions", "failure", "syntax", "empty"],
)
def test_the_exit_code_is_that_of_the_worst_input(verify, texts, code):
    assert verify(*texts)[0] == code


def test_the_report_names_the_class_and_the_guesses(verify):
    _, output = verify(GREEK)
    assert "Equivalent to yang" in output
    assert "(spectral=x)" in output
    assert verify(GREEK, flags=["--option", "spectral=none"])[0] == 1


@pytest.mark.slow
def test_first_use_prints_one_object_a_line_and_nothing_else(tmp_path):
    (tmp_path / "wide.txt").write_text(GREEK, encoding="utf-16")
    names = ["wide.txt", "missing.txt", "-", "."]
    done = Site(tmp_path).run("verify", *names, "--json", input=WRONG_ENTRY)
    replies = [json.loads(line) for line in done.stdout.splitlines()]
    assert [reply["file"] for reply in replies] == names
    assert [reply["verdict"] for reply in replies] == ["solution", "error", "not_solution", "error"]
    assert replies[0]["matches"][0]["label"] == "yang"
    assert (done.returncode, done.stderr) == (2, "")
