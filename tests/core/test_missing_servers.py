import pytest

from tests.support.backends import own_postgres_database, own_redis_queue


@pytest.mark.parametrize(("ci", "outcome"), [("", "Skipped"), ("true", "Failed")])
@pytest.mark.parametrize(
    ("use", "scheme"), [(own_postgres_database, "postgresql"), (own_redis_queue, "redis")]
)
def test_a_missing_server_skips_but_fails_ci(monkeypatch, dead_port, use, scheme, ci, outcome):
    monkeypatch.setenv("CI", ci)
    outcomes = (pytest.skip.Exception, pytest.fail.Exception)
    with (
        pytest.raises(outcomes, match=r"no \w+ server") as end,
        use(f"{scheme}://127.0.0.1:{dead_port}"),
    ):
        pass
    assert end.typename == outcome
