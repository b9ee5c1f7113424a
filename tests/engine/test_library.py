import re
from pathlib import Path

import planner

ROOT = Path(__file__).parents[2]


def test_the_manuals_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    example = re.search(
        r"```python\n(.*?)```", (ROOT / "docs/programmer/cli.md").read_text(), re.DOTALL
    )[1]

    exec(example, {})

    assert re.fullmatch(
        r"\{'integrated': .*'sequential': .*'fixed': .*\}\n", capsys.readouterr().out
    )


def test_no_released_name_goes_away():
    released = (
        "Call InputError Plan Search Terminal check make_problem read_schedule read_terminal solve"
    )

    assert all(callable(getattr(planner, name)) for name in released.split())
    assert set(planner.__all__) >= set(released.split())
