import pytest
from aiosmtpd.smtp import AuthResult
from pydantic import ValidationError

from mail.sending import send_reports
from register.settings import load_settings
from register.settings.email import Email
from runs.stored import find_run
from tests.mail.conftest import EVERYONE

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data is deprecated")


@pytest.fixture(autouse=True)
def run(office):
    return office.publish()


@pytest.fixture
def guarded(start_postbox, certified):
    """A server that wants STARTTLS and a login, with the list of passwords that it was shown."""

    def start(password, name="127.0.0.1"):
        shown = []

        def check(server, session, envelope, mechanism, given):
            shown.append(given.password.decode())
            right = (given.login, shown[-1]) == (b"auditor", password)
            return AuthResult(success=right, handled=False, message=None if right else f"535 Not {shown[-1]}")

        options = {"require_starttls": True, "auth_required": True, "authenticator": check}
        return start_postbox(tls_context=certified(name), **options), shown

    return start


@pytest.mark.parametrize("password", ["walnut-9", "Walnüsse 9"])
def test_starttls_and_a_login_from_the_environment(cli, office, guarded, monkeypatch, password):
    postbox, _ = guarded(password)
    monkeypatch.setenv("ASCERTAIN_SMTP_PASSWORD", password)
    outcome = cli("send", office.settings(postbox.port, ca_file="ca.pem", username="auditor"), "--confirm")
    assert (outcome.code, postbox.recipients, postbox.encrypted) == (0, EVERYONE, [True] * 3)
    stored = b"".join(file.read_bytes() for file in office.folder.rglob("*") if file.is_file())
    assert password not in outcome.out + outcome.err and password.encode() not in stored


def test_a_password_can_be_passed_in(office, guarded):
    postbox, _ = guarded("walnut")
    settings = load_settings(office.settings(postbox.port, ca_file="ca.pem", username="auditor"))
    assert send_reports(settings, find_run(office.folder / "audits"), confirm=True, password="walnut").complete
    assert postbox.recipients == EVERYONE


def test_a_wrong_password_is_neither_retried_nor_repeated(cli, office, guarded, monkeypatch):
    postbox, _ = guarded("walnut")
    monkeypatch.setenv("MAIL_WORD", "hazelnut")
    settings = office.settings(postbox.port, ca_file="ca.pem", username="auditor", password_env="MAIL_WORD")
    outcome = cli("send", settings, "--confirm")
    assert outcome.code == 2 and "did not accept the login" in outcome.err and "again in" not in outcome.err
    assert "hazelnut" not in outcome.out + outcome.err


@pytest.mark.parametrize(
    ("name", "trust"), [("127.0.0.1", {"starttls": True}), ("mail.example.org", {"ca_file": "ca.pem"})]
)
def test_an_unknown_authority_or_another_name_is_shown_no_password(cli, office, guarded, monkeypatch, name, trust):
    postbox, shown = guarded("walnut", name)
    monkeypatch.setenv("ASCERTAIN_SMTP_PASSWORD", "walnut")
    outcome = cli("send", office.settings(postbox.port, username="auditor", **trust), "--confirm")
    assert outcome.code == 2 and "certificate that cannot be trusted" in outcome.err
    assert shown == postbox.asked == []


def test_a_server_without_starttls_gets_nothing_when_it_is_set(cli, office, postbox):
    outcome = cli("send", office.settings(postbox.port, starttls=True), "--confirm")
    assert outcome.code == 2 and "does not offer STARTTLS" in outcome.err and postbox.asked == []


def test_tls_from_the_first_byte(cli, office, start_postbox, certified):
    postbox = start_postbox(implicit_tls=certified())
    assert cli("send", office.settings(postbox.port, implicit_tls=True, ca_file="ca.pem"), "--confirm").code == 0
    assert postbox.encrypted == [True] * 3


@pytest.mark.parametrize(
    ("email", "message"),
    [
        ({"username": "auditor"}, "ASCERTAIN_SMTP_PASSWORD"),
        ({"username": "auditor", "password": "walnut"}, "never stands in the settings"),
        ({"ca_file": "absent.pem"}, "absent.pem cannot be read"),
        ({"implicit_tls": True}, "could not agree on encryption"),
    ],
)
def test_each_mistake_has_its_own_message(cli, office, postbox, email, message):
    outcome = cli("send", office.settings(postbox.port, **email), "--confirm")
    assert outcome.code == 2 and message in outcome.err and "walnut" not in outcome.err and postbox.asked == []


@pytest.mark.parametrize(
    ("email", "encryption"),
    [
        ({}, "none"),
        ({"host": "::1", "username": "auditor"}, "none"),
        ({"host": "mail.example.org"}, "starttls"),
        ({"host": "localhost.example.org"}, "starttls"),
        ({"host": "mail.example.org", "starttls": False}, "none"),
        ({"host": "mail.example.org", "port": 465}, "implicit"),
    ],
)
def test_mail_to_another_machine_is_encrypted_by_default(email, encryption):
    assert Email.model_validate({"from": "r@example.org", **email}).encryption == encryption


def test_settings_cannot_ask_for_a_bare_login_to_another_machine():
    with pytest.raises(ValidationError, match="without encryption"):
        Email.model_validate({"from": "r@example.org", "host": "mail.example.org", "starttls": False, "username": "me"})
