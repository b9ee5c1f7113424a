"""The checks of the manual can fail. Each test spoils one thing, in a page or in the product."""

from typing import Annotated

import pytest
from pydantic import Field
from typer.main import get_command

from app.cli.main import cli
from planner import Terminal
from tests.docs import gaps, product
from tests.docs.manual import Page, page


def changed(path, old, new):
    assert old in page(path).markdown
    return Page(page(path).markdown.replace(old, new))


def test_a_new_key_needs_a_description_a_default_and_a_range():
    class WithReefers(Terminal):
        plugs: Annotated[int, Field(ge=0, le=5000)] | None = 40

    fields, reference = product.model_fields(WithReefers), page("programmer/terminal-file.md")

    assert gaps.unnamed(dict(fields), reference.whole) == ["plugs is not in the manual"]
    assert gaps.of_defaults(fields, reference) == ["the default of plugs is 40"]
    assert "plugs: 0 to 5000 is not in the manual" in gaps.of_ranges(
        fields, page("server/limits.md")
    )


def test_a_wrong_default():
    reference = changed("server/settings.md", "| `8000` |", "| `80000` |")

    assert gaps.of_defaults(product.setting_fields(), reference) == [
        "the default of QUAYGATE_PORT is 8000"
    ]


def test_a_wrong_range(app):
    reference = changed("server/limits.md", "| 0 to 500 |", "| 0 to 50 |")

    assert gaps.of_ranges(product.input_fields(app.openapi()), reference) == [
        "lanes: 0 to 50 is not in the code",
        "lanes: 0 to 500 is not in the manual",
    ]


@pytest.mark.parametrize(
    ("old", "new", "gap"),
    [
        ("`--seed N` | 0 | The seed of the random", "| | The", "quaygate simulate: --seed"),
        ("`--label TEXT`", "A label", "quaygate account token: --label"),
        ("`quaygate compile`", "`quaygate build`", "quaygate compile: the command"),
    ],
)
def test_a_missing_flag_or_command(old, new, gap):
    reference = changed("programmer/cli.md", old, new)

    assert gaps.of_commands(product.commands(get_command(cli)), reference) == [
        f"{gap} is not in the manual"
    ]


def test_a_flag_that_does_not_exist():
    reference = changed("programmer/cli.md", "`--help`", "`--quiet`")

    assert gaps.of_commands(product.commands(get_command(cli)), reference) == [
        "--quiet is not in the code"
    ]


def test_a_missing_route_or_format(app):
    reference = changed("programmer/api.md", "results.{json,csv}", "results.{json}")

    assert gaps.of_routes(product.routes(app.openapi()), reference) == [
        "GET /api/v1/studies/{id}/results.{json,csv} is not in the manual",
        "GET /api/v1/studies/{id}/results.{json} is not in the code",
    ]


def test_a_limit_that_is_missing_or_wrong():
    assert {"MAX_CALLS", "MAX_PASSWORD"} <= set(product.limit_names())
    assert gaps.of_constants(["MAX_CALLS"], "11 KB<!-- MAX_ROWS -->") == [
        "MAX_CALLS = 2000 is not in the manual",
        "MAX_ROWS = 11264 is not in the code",
        "MAX_ROWS = 20000 is not in the manual",
    ]


def test_a_broken_link_anchor_or_picture(tmp_path):
    (tmp_path / "other.md").write_text("# The ship's `eta`\n## Twice\n## Twice\n")
    (path := tmp_path / "page.md").write_text(
        "[good](other.md#the-ships-eta), [good](other.md#twice-1), `[code](none.md)`\n\n"
        '[a](gone.md) [b](other.md#gone) [c](#gone) ![d](gone.png) <img src="gone.svg">\n'
    )

    assert gaps.of_links(path) == [
        "gone.md: there is no such file",
        "other.md#gone: there is no such heading",
        "#gone: there is no such heading",
        "gone.png: there is no such file",
        "gone.svg: there is no such file",
    ]
