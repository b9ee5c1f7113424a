"""The command line, run in this process."""

import sys

import pytest

from app.cli.main import main


@pytest.fixture
def quaygate(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["quaygate", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return (ended.value.code, *capsys.readouterr())

    return run
