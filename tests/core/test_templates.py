"""Templates only show what they are given, and follow the application's folders."""

import re
import tomllib
from functools import cache

from app.core.paths import STATIC, TEMPLATES
from app.core.web.templating import environment, static
from app.weeks.queries import get_schedule
from tests.support.samples import ROOT


@cache
def folders_in_order():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
    (ours,) = (one for one in contracts["contracts"] if one.get("containers") == ["app"])
    return ours["layers"]


def rank(name):
    """What lies at the top is core's."""
    return folders_in_order().index(name.partition("/")[0] if "/" in name else "core")


def test_a_query_from_a_template_is_caught(db, week, template_queries):
    schedule, page = get_schedule(db, week.id), environment.from_string("{{ row.calls | length }}")

    assert page.render(row=schedule) == "2"

    assert "SELECT schedules.calls" in template_queries.pop()


def test_a_template_uses_only_files_of_its_own_folder_or_a_later_one():
    for name in environment.list_templates():
        text = (TEMPLATES / name).read_text("utf-8")
        for used in re.findall(r"""["']([\w/]+\.(?:html|css|js|svg))["']""", text):
            assert (TEMPLATES / used).is_file() or (STATIC / used).is_file(), (name, used)
            assert rank(used) >= rank(name), (name, used)


def test_a_script_imports_only_from_its_own_folder_or_a_later_one():
    imports = [
        (script, (script.parent / name).resolve())
        for script in STATIC.rglob("*.js")
        for name in re.findall(r'^import .* from "(.*)";', script.read_text("utf-8"), re.MULTILINE)
    ]
    assert imports
    for script, used in imports:
        assert used.is_file(), (script, used)
        ours, theirs = (rank(one.relative_to(STATIC).as_posix()) for one in (script, used))
        assert theirs >= ours, (script, used)


def test_a_browser_keeps_a_static_file_only_under_an_address_that_changes_with_it(client):
    assert "immutable" in client.get(static("find.js")).headers["cache-control"]
    assert client.get("/static/find.js").headers["cache-control"] == "no-cache"
