import pytest

from tests.docs import gaps
from tests.docs.manual import DOCS, PAGES, page
from tests.support.samples import ROOT


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_every_link_and_picture_leads_somewhere(path):
    assert gaps.of_links(path) == []


def test_the_index_lists_every_page():
    listed = {DOCS / link for link in page("README.md").whole.links}

    assert set(DOCS.rglob("*.md")) - listed == {DOCS / "README.md"}
