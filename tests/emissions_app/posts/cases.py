"""The three ways in which something is posted: by a page's form, by a page's script, and to the API.

`effect` maps what is read to its value afterwards. What is read is a function of the scene, or a path in it like
"source.units.0.name". `typed`, `button` and `body` may be functions of the scene too.
"""

import json
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from rest_framework.authtoken.models import Token

from tests.emissions_app.posts.browser import Page
from tests.pages import words

ABSENT = "(absent)"


def _made(value, scene):
    return value(scene) if callable(value) else value


def _read(scene, path):
    if callable(path):
        return path(scene)
    value = scene
    for step in path.split("."):
        if value is None or (step.isdecimal() and int(step) >= len(value)):
            return ABSENT
        if step == "count" and isinstance(value, tuple):
            return len(value)
        value = value[int(step)] if step.isdecimal() else getattr(value, step)
        value = value() if callable(value) and not hasattr(value, "all") else value
    return value


@dataclass
class Case:
    route: str
    effect: dict = field(default_factory=dict)
    _: KW_ONLY
    by: str = "editor"
    shows: str = ""  # in the answer, translated if the catalogue has it

    def run(self, scene):
        assert self.effect or self.shows, "The case reads nothing back"
        expected = [_made(value, scene) for value in self.effect.values()]
        assert not self.effect or self._stored(scene) != expected, "The effect is there before anything is sent"
        scene.answer = answer = self.send(scene)
        assert 200 <= answer.status_code < 300, f"{answer.status_code}: {words(answer)[:300]}"
        self.check(scene, answer)
        assert scene.translated(self.shows) in words(answer) or not self.shows, f"“{self.shows}” is not shown"
        assert self._stored(scene) == expected, f"{self._stored(scene)} is stored, not {expected}"

    def _stored(self, scene):
        return [_read(scene, path) for path in self.effect]

    def check(self, scene, answer):
        assert answer["Content-Language"] == scene.language


@dataclass(kw_only=True)
class Form(Case):
    """`on` is the route of the page that has the form, or a function that reaches that page."""

    on: str | Callable = ""
    query: str = ""
    button: str | Callable = ""
    adds_row: str = ""
    typed: dict | Callable = field(default_factory=dict)
    lands: str = ""

    def __str__(self):
        return f"{self.route} [{self.button}]"

    def send(self, scene):
        page = self.on(scene) if callable(self.on) else scene.open(self.by, self.on or self.route, self.query)
        if self.adds_row:
            page.add_row(self.adds_row)
        return page.press(self.route, _made(self.button, scene), _made(self.typed, scene))

    def check(self, scene, answer):
        assert answer.status_code == 200, "The form was held back"
        errors = Page(answer.client, answer).tree.xpath("//main//*[contains(@class, 'alert-danger')][not(@hidden)]")
        assert not errors, errors[0].text_content()
        assert self.lands in ("", answer.resolver_match.url_name), f"It leads to {answer.resolver_match.url_name}"
        super().check(scene, answer)


@dataclass(kw_only=True)
class Script(Case):
    """It sends the form whose id is `form`, or else a `body` that it makes from the page."""

    on: str | Callable
    query: str = ""
    form: str = ""
    typed: dict = field(default_factory=dict)
    body: Callable | None = None

    def __str__(self):
        return f"{self.route} (script)"

    def send(self, scene):
        page = self.on(scene) if callable(self.on) else scene.open(self.by, self.on, self.query)
        address = scene.address(self.route) + self.query
        if self.form:
            (form,) = page.tree.xpath(f"//form[@id='{self.form}' or .//*[@id='{self.form}']]")
            return page.browser.fetch(address, page.fields(form, self.typed))
        body = self.body(page)
        return page.browser.fetch(address, body, **({"content_type": "text/plain"} if isinstance(body, str) else {}))


@dataclass(kw_only=True)
class Api(Case):
    method: str = "post"
    body: dict | Callable = field(default_factory=dict)
    file: tuple[str, bytes] | None = None

    def __str__(self):
        return f"{self.route} {self.method.upper()}"

    def send(self, scene):
        headers = {"Accept-Language": scene.language}
        if user := scene.user(self.by):
            headers["Authorization"] = f"Token {Token.objects.get(user=user).key}"
        send = getattr(Client(enforce_csrf_checks=True, headers=headers), self.method)
        address, body = scene.address(self.route), _made(self.body, scene)
        if self.file:
            return send(address, body | {"file": SimpleUploadedFile(*self.file)})
        return send(address, json.dumps(body), "application/json")
