"""No template queries the database. Every test that renders a page holds this."""

import sys
import traceback

import pytest
from sqlalchemy import Engine, event


@pytest.fixture(autouse=True)
def template_queries():
    """Each query that a template has made, such as by reading a relationship not yet loaded."""
    found = []

    def note(_connection, _cursor, statement, *_):
        for frame, line in traceback.walk_stack(sys._getframe()):
            if template := frame.f_globals.get("__jinja_template__"):
                place = f"{template.name}:{template.get_corresponding_lineno(line)}"
                found.append(f"{place}: {' '.join(statement.split()):.70}")
                return

    event.listen(Engine, "before_cursor_execute", note)
    yield found
    event.remove(Engine, "before_cursor_execute", note)
    assert not found, "Load these in the route, with `preload`:\n" + "\n".join(found)
