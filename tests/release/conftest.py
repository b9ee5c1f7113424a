import pytest

from tests.support.furnished import RELEASES, STORED, put_stored_database


@pytest.fixture(params=RELEASES)
def release(request):
    return request.param


@pytest.fixture
def settings(release, tmp_path):
    return put_stored_database(tmp_path / "data", STORED / f"{release}.db")
