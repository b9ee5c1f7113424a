"""Schemathesis, from the API's own description. QUAYGATE_TEST_EXAMPLES=300 makes it thorough."""

import os

import hypothesis
import pytest
import schemathesis
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error

from app.accounts.credentials import create_token
from app.accounts.queries import find_account
from app.ships.queries import enter_ships
from planner.intake import Ship
from tests.support.furnished import put_stored_database

EXAMPLES = int(os.environ.get("QUAYGATE_TEST_EXAMPLES", "5"))


@pytest.fixture
def settings(tmp_path):
    return put_stored_database(tmp_path / "stored")


def test_no_request_causes_a_server_error(app, db):
    bearer = {"Authorization": f"Bearer {create_token(db, find_account(db, 'planner-1'), 'fuzz')}"}
    enter_ships(db, 1, [Ship(name="Alder Bay", loa_m=300)])
    db.commit()
    schema = schemathesis.openapi.from_dict(app.openapi())
    schema.app = app
    operations = [found.ok() for found in schema.get_all_operations()]
    reached = set()

    def fuzz(operation):
        cases = [
            operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode
        ]

        @hypothesis.settings(
            max_examples=EXAMPLES,
            derandomize=True,
            deadline=None,
            database=None,
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(st.one_of(cases), st.integers(0, 4))
        def send(case, luck):
            # Most requests are for rows that exist, or they would all end at a 404.
            for name in case.path_parameters or {}:
                if luck < 4 and name.endswith(("_id", "number")):
                    case.path_parameters[name] = 1
            answer = case.call(base_url="http://127.0.0.1", headers=bearer)
            case.validate_response(answer, checks=[not_a_server_error])
            if answer.status_code not in (400, 401, 403, 404):
                reached.add(operation.label)

        send()

    for operation in sorted(operations, key=lambda operation: operation.method == "delete"):
        fuzz(operation)
    assert reached == {operation.label for operation in operations}
