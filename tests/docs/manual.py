"""The manual's pages, as a reader meets them: sections, tables, code and links."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from tests.support.samples import ROOT

DOCS = ROOT / "docs"
PAGES = (ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.rglob("*.md")))

_MARKDOWN = MarkdownIt("commonmark").enable("table")
_ADDRESS_IN_HTML = re.compile(r'\b(?:src|href)="([^"]*)"')


@dataclass
class Passage:
    """A heading, a paragraph or a table's cell, or several of them as one."""

    text: str = ""
    code: list[str] = field(default_factory=list)
    links: list[str] = field(default_factory=list)

    def __add__(self, other):
        text = f"{self.text} {other.text}".strip()
        return Passage(text, self.code + other.code, self.links + other.links)


@dataclass
class Section:
    title: str
    prose: Passage = field(default_factory=Passage)
    tables: list[list[list[Passage]]] = field(default_factory=list)

    @property
    def whole(self):
        return sum((cell for table in self.tables for row in table for cell in row), self.prose)


class Page:
    def __init__(self, markdown):
        self.markdown = markdown
        self.sections = {"": (section := Section(""))}
        seen = Counter()
        for block in SyntaxTreeNode(_MARKDOWN.parse(markdown)).children:
            if block.type == "heading":
                section = Section(_passage(block).text)
                # As GitHub names an anchor. It numbers those that repeat.
                anchor = re.sub(r"[^\w\- ]", "", section.title.lower()).replace(" ", "-")
                self.sections[f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor] = section
                seen[anchor] += 1
            elif block.type == "table":
                rows = [node for node in block.walk() if node.type == "tr"]
                section.tables.append([list(map(_passage, row.children)) for row in rows])
            else:
                section.prose += _passage(block)

    @property
    def whole(self):
        return sum((section.whole for section in self.sections.values()), Passage())

    def rows(self, column=None):
        """The rows of every table, or of those whose second column has this heading."""
        return [
            row
            for section in self.sections.values()
            for headings, *rows in section.tables
            if column in (None, *(heading.text for heading in headings[1:2]))
            for row in rows
        ]


@cache
def page(path):
    """`path` is absolute, or lies under docs/."""
    return Page((DOCS / path).read_text("utf-8"))


def _passage(block):
    nodes = list(block.walk())
    links = [node.attrs["href"] for node in nodes if node.type == "link"]
    links += [node.attrs["src"] for node in nodes if node.type == "image"]
    html = "".join(node.content for node in nodes if node.type.startswith("html"))
    return Passage(
        "".join(node.content for node in nodes if node.type in ("text", "code_inline")),
        [node.content for node in nodes if node.type == "code_inline"],
        links + _ADDRESS_IN_HTML.findall(html),
    )
