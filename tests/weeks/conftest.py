import pytest

from app.terminals.queries import create_terminal
from tests.intake.files import berlin


@pytest.fixture
def terminal_id(services):
    with services.database.session() as db:
        return create_terminal(db, berlin()).id
