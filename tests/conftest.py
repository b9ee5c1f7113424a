"""Fixtures for every test. Each is described where it is defined, in tests/support."""

pytest_plugins = [
    "tests.support.backends",
    "tests.support.application",
    "tests.support.browser",
    "tests.support.commands",
    "tests.support.pace",
    "tests.support.searches",
    "tests.support.stored_runs",
    "tests.support.team",
    "tests.support.templates",
]
