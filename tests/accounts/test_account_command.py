import pytest

from app.accounts.queries import find_account
from app.core.settings import Settings
from planner import InputError
from tests.support.processes import command
from tests.support.team import PASSWORD, sign_in


def test_the_first_account_is_an_admin_and_closes_a_running_server(settings, visitor, db):
    assert visitor().get("/").status_code == 200
    assert "as admin" in command(settings, "account", "add", "lead-1", typed=f"{PASSWORD}\n")
    assert visitor().get("/").status_code == 401
    assert sign_in(visitor(), "lead-1").status_code == 303
    assert find_account(db, "lead-1").password_hash.startswith("$argon2id$v=19$m=65536,t=3")


def test_the_first_account_cannot_be_less(settings):
    with pytest.raises(InputError, match="first account must be an admin"):
        command(settings, "account", "add", "viewer-1", "--role", "viewer", typed=PASSWORD)


def test_accounts_are_added_changed_and_removed(settings, team, visitor):
    command(settings, "account", "add", "planner-2", typed=PASSWORD)
    command(settings, "account", "role", "planner-1", "admin")
    command(settings, "account", "remove", "admin-1")
    command(settings, "account", "password", "viewer-1", typed=" spaces count \r\n")
    listed = command(settings, "account", "list")
    assert listed == "planner-1\tadmin\nplanner-2\tplanner\nviewer-1\tviewer\n"
    assert sign_in(visitor(), "viewer-1", " spaces count ").status_code == 303


def test_a_token_is_all_that_is_printed(settings, team, visitor):
    bearer = {
        "Authorization": f"Bearer {command(settings, 'account', 'token', 'viewer-1').strip()}"
    }
    assert visitor().get("/api/v1/terminals", headers=bearer).status_code == 200


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["remove", "admin-1"], "only admin"),
        (["token", "nobody"], "no account called 'nobody'"),
        (["add", "planner-2"], "No password"),
        (["role", "viewer-1", "chief"], "The roles are"),
    ],
)
def test_a_refusal_says_why(settings, team, arguments, reason):
    with pytest.raises(InputError, match=reason):
        command(settings, "account", *arguments)


def test_in_the_wrong_folder_no_database_is_made(tmp_path):
    with pytest.raises(InputError, match="no database at"):
        command(Settings(data_dir=tmp_path / "typo"), "account", "list")
    assert not (tmp_path / "typo").exists()
