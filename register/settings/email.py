"""Settings for sending each unit its report."""

import re
from dataclasses import dataclass
from ipaddress import ip_address
from typing import Annotated, Any, Literal, Self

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
    password_env: str = Field(PASSWORD_ENV, pattern=r"^[A-Za-z_][A-Za-z0-9_]*$")
    """The environment variable that holds the password."""
    password_block: str | None = None
    """The name of a Prefect Secret block that holds the password, in place of the environment."""
    timeout_seconds: float = Field(30, gt=0, le=600)
    """How long to wait for each answer of the server."""
    retries: int = Field(3, ge=0, le=8)
    """How often to try again after a temporary failure."""
    retry_seconds: float = Field(1, ge=0, le=300)
    """The wait before the first retry. It doubles each time."""

    @property
    def encryption(self) -> Literal["implicit", "starttls", "none"]:
        if self.implicit_tls or (self.implicit_tls is None and self.port == 465):
            return "implicit"
        by_default = self.ca_file is not None or not self._on_this_machine
        return "starttls" if self.starttls or (self.starttls is None and by_default) else "none"

    @property
    def _on_this_machine(self) -> bool:
        try:
            return ip_address(self.host).is_loopback
        except ValueError:
            return self.host.lower() == "localhost"

    @model_validator(mode="before")
    @classmethod
    def _no_password(cls, given: Any) -> Any:
        if isinstance(given, dict) and "password" in given:
            raise ValueError(
                f"a password never stands in the settings. Remove `password`, and put it in the environment variable "
                f"{PASSWORD_ENV} or in a Prefect Secret named by `password_block`"
            )
        return given

    @model_validator(mode="after")
    def _safe_login(self) -> Self:
        if self.username and self.encryption == "none" and not self._on_this_machine:
            raise ValueError(
                f"logging in to {self.host} without encryption would show the password to the network. "
                "Remove `starttls: false`, or remove `username`"
            )
        if not self.username and (self.password_block or self.password_env != PASSWORD_ENV):
            raise ValueError("a password is named but no `username`. Add the name to log in with")
        return self
