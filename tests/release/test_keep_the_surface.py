"""Commands, settings, routes, forms and the library may grow. What was released stays."""

import copy
import json
import subprocess
import sys
from types import SimpleNamespace

import pytest
import typer
from fastapi import FastAPI
from pydantic import create_model

from tests.release import surface
from tests.release.surface import broken_promises
from tests.support.furnished import PINS, put_stored_database, sign_in_as_admin, this_release


@pytest.fixture
def settings(tmp_path):
    return put_stored_database(tmp_path / "data")


def test_every_release_is_still_served(app, client):
    present = surface.whole_surface(app, sign_in_as_admin(client))
    releases = sorted(PINS.glob("*/surface.json"))

    assert {"0.1.0", this_release()} <= {file.parent.name for file in releases}
    for file in releases:
        assert list(broken_promises(json.loads(file.read_text()), present)) == [], file


def test_the_command_still_runs_as_a_module():
    command = [sys.executable, "-m", "app.cli", "worker", "--help"]

    assert "--data-dir" in subprocess.check_output(command, text=True)


def as_a_command(function):
    program = typer.Typer(add_completion=False)
    program.command()(function)
    return surface.commands(typer.main.get_command(program), "plan")


def as_a_function(function):
    return surface.library(SimpleNamespace(__all__=["plan"], plan=function))


def as_a_route(function):
    app = FastAPI()
    app.get("/plan", name="plan")(function)
    return surface.api(app.openapi())


def as_a_page(function):
    app = FastAPI()
    app.get("/plan", include_in_schema=False)(function)
    app.post("/api")(lambda count: count)
    return surface.pages(app)


def released(seed: int = 0):
    return seed


def with_another_option(seed: int = 0, days: int = 7):
    return seed + days


def renamed(start: int = 0):
    return start


def no_longer_optional(seed: int):
    return seed


def with_another_need(days: int, seed: int = 0):
    return seed + days


@pytest.mark.parametrize("describe", [as_a_command, as_a_function, as_a_route, as_a_page])
@pytest.mark.parametrize(
    ("later", "breaks"),
    [
        (with_another_option, False),
        (renamed, True),
        (no_longer_optional, True),
        (with_another_need, True),
    ],
)
def test_only_an_optional_parameter_may_be_added(describe, later, breaks):
    assert any(broken_promises(describe(released), describe(later))) == breaks


@pytest.mark.parametrize(
    ("sent", "answered", "faults"),
    [
        ({"a": int, "b": (int, 0)}, {"x": int, "y": int}, []),
        ({"a": int | str}, {"x": int}, []),
        ({"a": int, "b": int}, {"x": int}, ["schema Sent now needs b"]),
        ({"a": str}, {"x": int}, ["schema Sent lost a: integer"]),
        ({"a": int}, {"y": int}, ["schema Answer lost x: integer"]),
    ],
)
def test_an_answer_may_gain_any_field_and_a_request_an_optional_one(sent, answered, faults):
    def described(sent, answered):
        app, model = FastAPI(), create_model("Sent", **sent)

        @app.post("/plan", response_model=create_model("Answer", **answered))
        def plan(body: model):
            return body

        return surface.api(app.openapi())

    before = described({"a": int}, {"x": int})

    assert list(broken_promises(before, described(sent, answered))) == faults


def test_a_route_that_goes_away_is_named(app):
    later = copy.deepcopy(app.openapi())
    del later["paths"]["/healthz"]

    faults = broken_promises(surface.api(app.openapi()), surface.api(later))

    assert list(faults) == ["api GET /healthz is gone"]
