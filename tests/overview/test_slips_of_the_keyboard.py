"""Whatever is typed in a field, it is accepted, or refused where the planner can see why."""

import re

import pytest
from starlette.datastructures import FormData

from app.core.web.forms import FormError
from app.terminals.pages.questions import Questions
from app.terminals.pages.typed_terminal import TypedTerminal
from app.terminals.pages.validation import to_terminal
from app.weeks.pages.call_form import TypedCall
from tests.support.forms import form_values, submit
from tests.support.samples import golden_calls, golden_terminal

SLIPS = [
    "",
    "x",
    "-1",
    "0",
    "1e999",
    "1,5",
    "9" * 300,
    "\0",
    "9999-12-31T23:59-12:00",
    "2027-02-30",
]
TERMINAL = golden_terminal("weekday-gate")


@pytest.fixture
def week(make_week):
    return make_week(TERMINAL, golden_calls("weekday-gate"))


def fields_blamed(values, read):
    """Every field that is given an error, over each slip in each field."""
    pairs = [(name, one) for name, all_ in values.items() for one in _listed(all_)]
    blamed = set()
    for name in values.keys() - {"version", "berth"}:
        for slip in SLIPS:
            try:
                read(FormData([*(pair for pair in pairs if pair[0] != name), (name, slip)]))
            except FormError as error:
                blamed |= error.errors.keys()
    return blamed


def _listed(value):
    return value if isinstance(value, list) else [value]


def read_terminal_form(form):
    draft, questions = TypedTerminal.typed(form), Questions.typed(form)
    questions.write_into(draft)
    try:
        to_terminal(draft)
    except FormError as error:
        raise FormError(error.errors | questions.errors) from None
    raise FormError(questions.errors)


def test_in_a_terminal(client, week):
    form = submit(client, client.get(f"/terminals/{week.terminal_id}"), {"change": "add holidays"})
    values = form_values(form)
    values |= {"holidays.0.from": "2027-04-01T00:00", "holidays.0.to": "2027-04-02T00:00"}
    # Nobody types into a hidden field, a choice, or the metres that only a quay uses.
    not_typed = re.compile(r"version|shown\..*|.*\.(was|kind|metres)|rush|arrivals")
    typed = {name for name in values if not not_typed.fullmatch(name)}
    assert fields_blamed(values, read_terminal_form) == typed


def test_in_a_call(client, week):
    values = form_values(client.get(f"/schedules/{week.id}/calls/0"))
    blamed = fields_blamed(values, lambda form: TypedCall.typed(form).to_call(TERMINAL))
    assert blamed == values.keys() - {"version", "berth"}
