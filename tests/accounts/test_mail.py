"""Mail through a real SMTP server on loopback, with STARTTLS and a password, as the docs set it up."""

import ssl
import subprocess
from contextlib import contextmanager
from datetime import timedelta
from email import message_from_bytes, policy

import environ
import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from django.utils.translation import gettext as _

from accounts import mail
from accounts.models import Letter
from tests.processes import free_port

# Longer than the 998 bytes that a line of mail may have, and with a line that would end the message.
TEXT = "შპს „წისქვილი“ " * 40 + "\n.\nბოლო"


class Mailbox(list):
    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        if address.startswith("gone"):
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):
        self.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        return "250 OK"


@pytest.fixture
def mail_server(settings, tmp_path, monkeypatch):
    port, certificate, key = free_port(), tmp_path / "certificate.pem", tmp_path / "key.pem"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    made = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", certificate, "-keyout", key]
    subprocess.run([*request.split(), *made], check=True, capture_output=True)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    for name, value in environ.Env.email_url_config(f"smtp+tls://zdg:p%40ss@127.0.0.1:{port}").items():
        setattr(settings, name, value)

    @contextmanager
    def running(password=b"p@ss"):
        def check(_server, _session, _envelope, _mechanism, given):
            return AuthResult(success=tuple(given) == (b"zdg", password), handled=False)

        guards = {"tls_context": context, "require_starttls": True, "auth_required": True, "authenticator": check}
        server = Controller(mailbox := Mailbox(), "127.0.0.1", port, server_hostname="localhost", **guards)
        server.start()
        try:
            yield mailbox
        finally:
            server.stop()

    return running


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Session.login_data")
def test_a_letter_waits_for_the_server_and_arrives_whole_and_once(db, queue, mail_server, monkeypatch, settings):
    monkeypatch.setattr(mail, "RETRY_AFTER", timedelta(0))
    mail.post(["gone@example.org", "nino@example.org"], lambda: (_("Register"), TEXT), "/register/")
    with mail_server(password=b"another") as mailbox:
        mail.send_waiting()
    assert (mailbox, Letter.objects.count()) == ([], 2)

    with mail_server() as mailbox:
        mail.send_waiting()
        mail.send_waiting()
    ((recipients, message),) = mailbox
    assert (recipients, message["Subject"]) == (["nino@example.org"], "რეესტრი / Register")
    assert message.get_content().splitlines() == f"{TEXT}\n\n{TEXT}\n\n{settings.ZDG_ADDRESS}/register/".splitlines()
    assert [letter.recipient for letter in Letter.objects.all()] == ["gone@example.org"]
