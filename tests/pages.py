"""Pages as a browser without scripts would use them."""

from html import unescape
from html.parser import HTMLParser

from django.utils.html import strip_tags


def words(response):
    return " ".join(unescape(strip_tags(response.text)).split())


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self._open, self._in_template = {}, None, False

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self._in_template |= tag == "template"
        if self._in_template:
            return
        if tag == "input" and "name" in given:
            if given.get("type") == "checkbox" and "checked" in given and "value" in given:
                self.values.setdefault(given["name"], []).append(given["value"])
            elif given.get("type") not in ("checkbox", "radio", "file") or "checked" in given:
                self.values[given["name"]] = given.get("value", "on" if "checked" in given else "")
        elif tag in ("select", "textarea"):
            self._open = (tag, given.get("name"))
        elif tag == "option" and self._open and ("selected" in given or self._open[1] not in self.values):
            self.values[self._open[1]] = given["value"]

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self.values[self._open[1]] = data.removeprefix("\n")

    def handle_endtag(self, tag):
        self._in_template &= tag != "template"
        if tag in ("select", "textarea"):
            self._open = None


def fields(response):
    parser = _Fields()
    parser.feed(response.text)
    return parser.values


def submit(client, address, **changes):
    """Open the page, change some fields and save it."""
    return client.post(address, fields(client.get(address)) | changes)
