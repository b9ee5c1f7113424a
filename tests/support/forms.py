"""Reading a page's forms as a browser would, for tests that need no browser."""

import html
import re
from html.parser import HTMLParser


class _FormReader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms = []
        self._select = None

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name, value = attributes.get("name"), attributes.get("value", "on")
        unticked = attributes.get("type") in ("checkbox", "radio") and "checked" not in attributes
        if tag == "form":
            self.forms.append({})
        elif tag == "select":
            self._select = self.forms[-1][name] = []
        elif tag == "option" and self._select is not None:
            if not self._select or "selected" in attributes:
                self._select[:] = [value]
        elif tag == "input" and name and not unticked:
            self.forms[-1].setdefault(name, []).append(value)

    def handle_endtag(self, tag):
        if tag == "select":
            self._select = None


def form_values(response):
    """What the page's first form would send. A name with several values has a list."""
    reader = _FormReader()
    reader.feed(response.text)
    return {name: one[0] if len(one) == 1 else one for name, one in reader.forms[0].items()}


def submit(client, response, changes=None):
    """Send the first form of `response` back to its own address, with `changes` typed in."""
    return client.post(response.url, data=form_values(response) | (changes or {}))


def field_errors(response):
    """The message beside each field that has one."""
    found = re.findall(r'<p class="error" id="([^"]+)-error">(.*?)</p>', response.text)
    return {name: html.unescape(message) for name, message in found}


def page_text(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())
