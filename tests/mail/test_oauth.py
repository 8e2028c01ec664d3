"""Login by XOAUTH2, against mocks of the token server and the mail server."""

import json
import threading
from base64 import b64decode
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl

import pytest
from aiosmtpd.smtp import SMTP, AuthResult
from pydantic import ValidationError

from register.settings.email import Email
from tests.mail.conftest import EVERYONE, Postbox

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data is deprecated")

SECRET = "wal~nut +9"


@dataclass
class Directory:
    """A token server. It gives the answers of `script` first."""

    url: str = ""
    token: str = "short-token"
    lifetime: int = 3599
    script: list = field(default_factory=list)
    forms: list = field(default_factory=list)

    def answer(self, form):
        self.forms.append(form)
        if self.script:
            return self.script.pop(0)
        if form["client_secret"] != SECRET:
            return 401, {"error": "invalid_client", "error_description": f"Invalid secret {form['client_secret']}."}
        return 200, {"token_type": "Bearer", "expires_in": self.lifetime, "access_token": self.token}


@pytest.fixture
def directory(certified):
    directory = Directory()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            form = self.rfile.read(int(self.headers["Content-Length"])).decode()
            status, answer = directory.answer(dict(parse_qsl(form)))
            self.send_response(status)
            self.send_header("Location", directory.url)
            self.end_headers()
            self.wfile.write(json.dumps(answer).encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as listening:
        listening.socket = certified().wrap_socket(listening.socket, server_side=True)
        directory.url = f"https://127.0.0.1:{listening.server_port}/token"
        threading.Thread(target=listening.serve_forever, args=[0.01], daemon=True).start()
        yield directory
        listening.shutdown()


@pytest.fixture
def exchange(start_postbox, certified, directory, monkeypatch):
    """A mail server that takes the directory's token for one mailbox, and no password."""

    async def xoauth2(self, server, arguments):
        given = b64decode(arguments[1]) if arguments[1:] else await server.challenge_auth("")
        if given.decode() == f"user=register@example.org\1auth=Bearer {directory.token}\1\1":
            return AuthResult(success=True)
        await server.challenge_auth('{"status": "401"}')
        return AuthResult(success=False, handled=False, message=f"535 5.7.3 Unsuccessful with {directory.token}")

    def no_password(*_):
        return AuthResult(success=False, handled=False, message="550 5.7.30 Basic authentication is not supported")

    # RFC 4954 allows this much in answer to a challenge.
    monkeypatch.setattr(SMTP, "line_length_limit", 12288)
    monkeypatch.setattr(Postbox, "auth_XOAUTH2", xoauth2, raising=False)
    return start_postbox(tls_context=certified(), require_starttls=True, auth_required=True, authenticator=no_password)


@pytest.fixture
def send(cli, office, exchange, directory, monkeypatch):
    office.publish()

    def run(secret=SECRET, **email):
        monkeypatch.setenv("ASCERTAIN_SMTP_PASSWORD", secret)
        usual = {"ca_file": "ca.pem", "oauth": {"client_id": "app", "token_url": directory.url}}
        outcome = cli("send", office.settings(exchange.port, **usual | email), "--confirm", "--json")
        written = "".join(file.read_text() for file in office.folder.rglob("*.jsonl")) + outcome.out + outcome.err
        assert directory.token not in written and (not secret or secret not in written)
        return outcome

    return run


@pytest.mark.parametrize("token", ["short-token", "long" * 400], ids=["short", "too long for the command's line"])
def test_client_credentials_give_a_token_that_logs_in(send, exchange, directory, token):
    directory.token = token
    assert (send().code, exchange.recipients, exchange.encrypted) == (0, EVERYONE, [True] * 3)
    scope = "https://outlook.office365.com/.default"
    assert directory.forms == [
        {"grant_type": "client_credentials", "client_id": "app", "client_secret": SECRET, "scope": scope}
    ]


@pytest.mark.parametrize(("lifetime", "tokens"), [(3599, 1), (1, 2)])
def test_a_second_connection_asks_for_a_token_only_if_the_first_is_expiring(
    send, exchange, directory, lifetime, tokens
):
    directory.lifetime, exchange.at_mail = lifetime, ["421 Closing"]
    assert (send().code, len(directory.forms)) == (0, tokens)


def test_a_busy_token_server_is_asked_again(send, directory):
    directory.script = [(503, "Busy")]
    assert (send().code, len(directory.forms)) == (0, 2)


def test_a_wrong_secret_is_told_in_the_token_servers_words_and_not_retried(send, exchange, directory):
    outcome = send("hazelnut")
    assert outcome.code == 2 and '"401 invalid_client Invalid secret [secret]."' in outcome.err
    assert len(directory.forms) == 1 and exchange.asked == []


@pytest.mark.parametrize("answer", [(302, {}), (200, ["no token"]), (200, {"access_token": "two\r\nlines"})])
def test_a_redirection_or_an_answer_without_a_token_is_a_plain_problem(send, directory, answer):
    directory.script = [answer]
    outcome = send()
    assert outcome.code == 2 and f'gave no token: "{answer[0]}"' in outcome.err


def test_a_token_server_under_another_name_is_shown_no_secret(send, directory):
    outcome = send(oauth={"client_id": "app", "token_url": directory.url.replace("127.0.0.1", "localhost")})
    assert outcome.code == 2 and "certificate" in outcome.err and directory.forms == []


def test_a_refused_token_is_told_in_the_mail_servers_words(send):
    outcome = send(username="other@example.org")
    assert outcome.code == 2 and '"535 5.7.3 Unsuccessful with [secret]"' in outcome.err


def test_a_server_that_takes_no_passwords_is_quoted_and_the_password_not_blamed(send):
    outcome = send(oauth=None, username="auditor")
    assert "Basic authentication is not supported" in json.loads(outcome.out)["problem"]
    assert "`email.oauth`" in outcome.err and "Check the name and the password" not in outcome.err


def test_a_missing_secret_is_named(send):
    assert "there is no client secret" in send("").err


def email_with(oauth, **more):
    return Email.model_validate({"from": "r@example.org", "oauth": {"client_id": "app", **oauth}, **more})


def test_a_tenant_stands_for_microsofts_token_server():
    address = email_with({"tenant": "example.org"}).oauth.url
    assert address == "https://login.microsoftonline.com/example.org/oauth2/v2.0/token"


@pytest.mark.parametrize(
    ("oauth", "more", "message"),
    [
        ({}, {}, "either `tenant`"),
        ({"token_url": "http://login.example.org/token"}, {}, "must start with https"),
        ({"tenant": "t", "client_secret": "walnut"}, {}, "never stands in the settings"),
        ({"tenant": "t"}, {"host": "mail.example.org", "starttls": False}, "without encryption"),
    ],
)
def test_unsafe_settings_are_refused(oauth, more, message):
    with pytest.raises(ValidationError, match=message):
        email_with(oauth, **more)
