"""Settings for sending each unit its report."""

import re
from dataclasses import dataclass
from ipaddress import ip_address
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from register.settings.section import Section

PASSWORD_ENV = "ASCERTAIN_SMTP_PASSWORD"

# The dot-atom of RFC 5322. Quoted and non-ASCII mailboxes need extensions that few hospital servers have.
_ATOM = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
_ADDRESS = re.compile(rf"({_ATOM}(?:\.{_ATOM})*)@([\w-]+(?:\.[\w-]+)*)")
_NAMED = re.compile(r"([^<>\r\n]*)<([^<>]*)>")


@dataclass(frozen=True)
class Mailbox:
    name: str
    address: str
    """In ASCII, as a mail server takes it."""


def mailbox(text: str) -> Mailbox:
    """Read `audit@example.org` or `Audit Office <audit@example.org>`."""
    named = _NAMED.fullmatch(text.strip())
    name, address = (named[1].strip(), named[2]) if named else ("", text)
    parts = _ADDRESS.fullmatch(address.strip())
    # An address outside the brackets would pass for a name and get nothing, and `=?` starts a header's encoded word.
    if not parts or ("@" in name and name.strip('"') != parts[0]) or "=?" in parts[1]:
        raise ValueError(
            f"{text!r} is not one e-mail address. Write it as audit@example.org or Audit Office <audit@example.org>, "
            "and give several recipients as a list in square brackets"
        )
    return Mailbox(name.strip('"'), f"{parts[1]}@{parts[2].encode('idna').decode()}")


def _checked_address(text: str) -> str:
    mailbox(text)
    return text


def _listed(value: Any) -> Any:
    return [] if value is None else value if isinstance(value, list | tuple) else [value]


Address = Annotated[str, AfterValidator(_checked_address)]


def on_this_machine(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class OAuth(Section):
    """Login by OAuth 2 client credentials. The client secret is kept where a password would be."""

    client_id: str = Field(min_length=1)
    tenant: str | None = Field(None, pattern=r"^[A-Za-z0-9][A-Za-z0-9.-]*$")
    """The directory (tenant) ID or domain in Microsoft 365."""
    token_url: str | None = None
    """The address that gives tokens, in place of `tenant`."""
    scope: str = "https://outlook.office365.com/.default"

    @property
    def url(self) -> str:
        return self.token_url or f"https://login.microsoftonline.com/{self.tenant}/oauth2/v2.0/token"

    @model_validator(mode="before")
    @classmethod
    def _no_secret(cls, given: Any) -> Any:
        return _without_secret(given, "client_secret")

    @model_validator(mode="after")
    def _one_safe_address(self) -> Self:
        if (self.tenant is None) == (self.token_url is None):
            raise ValueError("give either `tenant`, for Microsoft 365, or `token_url`")
        parts = urlsplit(self.url)
        if not parts.hostname or parts.scheme not in ("https", "http" if on_this_machine(parts.hostname) else "https"):
            raise ValueError("`token_url` must start with https://, or the network would see the client secret")
        return self


def _without_secret(given: Any, key: str) -> Any:
    if isinstance(given, dict) and key in given:
        raise ValueError(
            f"a {key.replace('_', ' ')} never stands in the settings. Remove `{key}`, and put it in the environment "
            f"variable {PASSWORD_ENV} or in a Prefect Secret named by `password_block`"
        )
    return given


class Email(Section):
    """The mail server, and who gets each unit's report."""

    host: str = Field("localhost", pattern=r"^\S+$")
    port: int = Field(25, ge=1, le=65535)
    sender: Address = Field(alias="from")
    reply_to: Address | None = None
    recipients: dict[str, Annotated[tuple[Address, ...], BeforeValidator(_listed)]] = {}
    """The addresses of each unit."""
    automatic: bool = False
    """Whether the scheduled flow sends without anyone's confirmation."""
    starttls: bool | None = None
    """Whether to insist on STARTTLS. By default yes, except for a server on this machine with no `ca_file`."""
    implicit_tls: bool | None = None
    """Whether the connection is encrypted from its first byte. By default only on port 465."""
    ca_file: str | None = None
    """The certificate authority to trust in place of the system's, as a PEM file."""
    username: str | None = None
    """The name to log in with. With `oauth` it is the mailbox, by default that of `from`."""
    oauth: OAuth | None = None
    password_env: str = Field(PASSWORD_ENV, pattern=r"^[A-Za-z_][A-Za-z0-9_]*$")
    """The environment variable that holds the password, or with `oauth` the client secret."""
    password_block: str | None = None
    """The name of a Prefect Secret block that holds the password, in place of the environment."""
    timeout_seconds: float = Field(30, gt=0, le=600)
    """How long to wait for each answer of the server."""
    retries: int = Field(3, ge=0, le=8)
    """How often to try again after a temporary failure."""
    retry_seconds: float = Field(1, ge=0, le=300)
    """The wait before the first retry. It doubles each time."""
    messages_per_minute: float | None = Field(None, ge=1)
    """Send no faster than this. By default as fast as the server will take them."""

    @property
    def login_name(self) -> str | None:
        return self.username or (mailbox(self.sender).address if self.oauth else None)

    @property
    def encryption(self) -> Literal["implicit", "starttls", "none"]:
        if self.implicit_tls or (self.implicit_tls is None and self.port == 465):
            return "implicit"
        by_default = self.ca_file is not None or not on_this_machine(self.host)
        return "starttls" if self.starttls or (self.starttls is None and by_default) else "none"

    @model_validator(mode="before")
    @classmethod
    def _no_password(cls, given: Any) -> Any:
        return _without_secret(given, "password")

    @model_validator(mode="after")
    def _safe_login(self) -> Self:
        if self.login_name and self.encryption == "none" and not on_this_machine(self.host):
            raise ValueError(
                f"logging in to {self.host} without encryption would show the password to the network. "
                f"Remove `starttls: false`, or remove `{'oauth' if self.oauth else 'username'}`"
            )
        if not self.login_name and (self.password_block or self.password_env != PASSWORD_ENV):
            raise ValueError("a password is named but no `username`. Add the name to log in with")
        return self
