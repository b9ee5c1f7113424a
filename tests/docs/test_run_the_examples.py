import re

import planner
from tests.docs.manual import page
from tests.support.samples import ROOT


def example(path, language):
    return re.search(rf"```{language}\n(.*?)```", page(f"programmer/{path}").markdown, re.DOTALL)[1]


def test_the_librarys_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)

    exec(example("library.md", "python"), {})

    assert re.fullmatch(
        r"\{'integrated': .*'sequential': .*'fixed': .*\}\n", capsys.readouterr().out
    )


def test_the_examples_of_the_three_files_fit_together():
    terminal = planner.read_terminal(example("terminal-file.md", "toml").encode(), "terminal.toml")
    week = planner.read_schedule(example("schedule-file.md", "csv").encode(), "week.csv", terminal)
    decisions = planner.Decisions.model_validate_json(example("plan-file.md", "json"))

    plan = planner.check(terminal, week.calls, decisions)

    assert (week.warnings, plan.problems) == ((), ())
    assert [call.planned_berthing for call in plan.calls] == [
        call.planned_berthing for call in decisions.calls
    ]
