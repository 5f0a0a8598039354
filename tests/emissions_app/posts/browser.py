"""What a browser sends, without a browser: a page's own fields, the CSRF token, and what `sending.js` adds."""

from uuid import uuid4

from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import resolve
from django.utils.http import urlencode
from lxml import html


def _sent_by(control):
    if control.tag == "textarea":
        return [(control.text or "").removeprefix("\n")]
    if control.tag == "select":
        chosen = control.xpath(".//option[@selected]")
        shown = chosen if chosen or control.multiple else control.xpath(".//option")[:1]
        return [option.get("value", option.text) for option in shown]
    if control.type in ("checkbox", "radio"):
        return [control.get("value", "on")] if control.checked else []
    return [] if control.type == "file" else [control.get("value", "")]


def _as_values(control, typed):
    """True ticks a box, and False clears it. A pair of a name and bytes is a file."""
    if isinstance(typed, bool):
        return [control.get("value", "on")] if typed else []
    return [SimpleUploadedFile(*typed) if isinstance(typed, tuple) else str(typed)]


def _label(button):
    name, value = button.get("name", ""), button.get("value")
    return f"{name}={value}" if value else name


class Page:
    def __init__(self, browser, response):
        self.browser, self.response = browser, response
        self.address = response.wsgi_request.get_full_path()
        self.tree = html.document_fromstring(response.text)

    def _usable(self, tags):
        hidden = "ancestor::template or ancestor-or-self::*[@disabled]"
        return self.tree.xpath(f"//*[{' or '.join(f'self::{tag}' for tag in tags)}][not({hidden})]")

    def _form_of(self, control):
        if control.get("form"):
            return self.tree.get_element_by_id(control.get("form"))
        return next(control.iterancestors("form"), None)

    def _controls(self, form):
        controls = self._usable(["input", "select", "textarea"])
        return [control for control in controls if control.get("name") and self._form_of(control) is form]

    def fields(self, form, typed):
        values, first = {}, {}
        for control in self._controls(form):
            values.setdefault(control.name, []).extend(_sent_by(control))
            first.setdefault(control.name, control)
        assert not typed.keys() - first.keys(), f"The form has no {typed.keys() - first.keys()}, only {list(first)}"
        return values | {name: _as_values(first[name], value) for name, value in typed.items()}

    def add_row(self, prefix):
        """As the button “Add a row” does."""
        (total,) = self.tree.xpath(f"//input[@name='{prefix}-TOTAL_FORMS']")
        (template,) = self.tree.xpath(f"//*[@data-rows='{prefix}']/template")
        row = "".join(html.tostring(part, encoding="unicode") for part in template)
        template.addprevious(html.fragment_fromstring(row.replace("__prefix__", total.value), create_parent=True))
        total.value = str(int(total.value) + 1)

    def fill(self, element_id, response):
        """As a script puts the server's answer into the page."""
        assert response.status_code == 200
        element = self.tree.get_element_by_id(element_id)
        element[:] = [html.fragment_fromstring(response.text, create_parent=True)]

    def _buttons(self, route, label):
        for button in self._usable(["button"]):
            form = self._form_of(button)
            if form is None or form.method != "POST" or button.get("type") == "button":
                continue
            address = button.get("formaction") or form.get("action") or self.address
            if _label(button) == label and resolve(address.partition("?")[0]).url_name == route:
                yield button, form, address

    def press(self, route, label="", typed=None):
        """The first such button whose form has the typed fields. Its label is its name, or "name=value"."""
        typed, found = typed or {}, list(self._buttons(route, label))
        assert found, f"{self.address} has no button “{label}” that posts to {route}"
        fitting = (one for one in found if typed.keys() <= {control.name for control in self._controls(one[1])})
        button, form, address = next(fitting, found[0])
        values = self.fields(form, typed)
        assert "csrfmiddlewaretoken" in values, "The form has no CSRF token"
        if button.get("name"):
            values[button.get("name")] = [button.get("value", "")]
        if self.tree.xpath("//script[contains(@src, 'sending.js')]") and "data-unsigned" not in form.attrib:
            values |= {"form_token": uuid4().hex, "page_user": self.browser.user.pk}
        if form.get("enctype") == "multipart/form-data":
            return self.browser.post(address, values, follow=True)
        body = urlencode(values, doseq=True)
        # With `follow`, the test client would repeat this content type in its GET, as no browser does.
        response = self.browser.post(address, body, "application/x-www-form-urlencoded")
        return self.browser.get(response.url, follow=True) if response.status_code == 302 else response


class Browser(Client):
    def __init__(self, user, language):
        super().__init__(enforce_csrf_checks=True, headers={"Origin": "http://testserver"})
        self.user, self.cookies[settings.LANGUAGE_COOKIE_NAME] = user, language
        if user:
            self.force_login(user)

    def open(self, address):
        response = self.get(address, follow=True)
        assert response.status_code == 200, f"{address} gives {response.status_code}"
        return Page(self, response)

    def fetch(self, address, body, **options):
        """As `signedFetch` and htmx send."""
        signature = {"X-CSRFToken": self.cookies[settings.CSRF_COOKIE_NAME].value, "X-Page-User": str(self.user.pk)}
        return self.post(address, body, headers=signature, follow=True, **options)
