"""Whatever a user can set, call or run into is in the manual."""

import inspect

import pytest
from typer.main import get_command

import planner
from app.cli.main import cli
from tests.docs import gaps, product
from tests.docs.manual import PAGES, page


@pytest.fixture
def openapi(app):
    return app.openapi()


def names(fields):
    return {name for name, _ in fields}


def test_every_setting_has_a_row_with_its_default():
    settings, reference = product.setting_fields(), page("server/settings.md")

    assert gaps.differences(names(settings), [row[0].text for row in reference.rows()]) == []
    assert gaps.of_defaults(settings, reference) == []


def test_every_key_of_a_terminal_is_described_with_its_default():
    keys, reference = product.model_fields(planner.Terminal), page("programmer/terminal-file.md")

    assert gaps.unnamed(names(keys), reference.whole) == []
    assert gaps.of_defaults(keys, reference) == []


def test_every_column_of_a_schedule_is_described():
    columns = page("programmer/schedule-file.md").sections["the-plain-form"]

    assert gaps.unnamed(planner.Call.model_fields, columns.whole) == []


def test_every_key_of_a_plan_is_described():
    in_model = page("programmer/model.md").sections["the-objective"].whole
    only_in_library = names(product.model_fields(planner.Plan.model_fields["profile"].annotation))
    keys = names(product.model_fields(planner.Plan)) - {"profile", *only_in_library}

    assert gaps.unnamed(keys, page("programmer/plan-file.md").whole + in_model) == []


def test_every_name_argument_and_search_option_of_the_library_is_described():
    functions = filter(inspect.isfunction, (getattr(planner, name) for name in planner.__all__))
    arguments = [name for one in functions for name in inspect.signature(one).parameters]
    offered = {*planner.__all__, *arguments, *planner.Search.model_fields}

    assert gaps.unnamed(offered, page("programmer/library.md").whole) == []


def test_every_command_is_described_with_its_flags():
    assert gaps.of_commands(product.commands(get_command(cli)), page("programmer/cli.md")) == []


def test_every_route_has_a_row(openapi):
    assert gaps.of_routes(product.routes(openapi), page("programmer/api.md")) == []


def test_every_option_of_a_request_is_described(openapi):
    a_terminal = names(product.model_fields(planner.Terminal))
    options = names(product.request_fields(openapi)) - a_terminal

    assert gaps.unnamed(options, page("programmer/api.md").whole) == []


def test_every_range_is_stated_as_it_is_checked(openapi):
    assert gaps.of_ranges(product.input_fields(openapi), page("server/limits.md")) == []


def test_every_limit_is_stated_with_its_value():
    manual = "".join(page(path).markdown for path in PAGES)

    assert gaps.of_constants(product.limit_names(), manual) == []
