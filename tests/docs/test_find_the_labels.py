"""In the planner's pages, bold text is a label that the reader looks for on the screen."""

import re

from tests.docs.manual import DOCS
from tests.support.samples import ROOT

# A template puts these together from parts.
JOINED = {"Default discharge", "Default load", "Show ETAs"}


def test_every_bold_label_is_on_a_page():
    sources = [*ROOT.glob("templates/**/*.html"), *ROOT.glob("app/**/*.py")]
    shown = "".join(source.read_text("utf-8") for source in sources)
    labels = {
        (path.name, " ".join(label.split()).rstrip(" 0123456789"))
        for path in DOCS.glob("planner/*.md")
        for label in re.findall(r"\*\*([^*]+)\*\*", path.read_text("utf-8"))
    }

    assert ("guide.md", "Publish revision") in labels
    missing = {(name, text) for name, text in labels if text not in shown and text not in JOINED}
    assert not missing
