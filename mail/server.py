"""Talking to the mail server: the connection, its encryption and the login, and each failure in plain words."""

import smtplib
import ssl
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

from estimation.errors import InputError
from register.settings import Settings
from register.settings.email import Email


class ServerProblem(Exception):
    """The server takes no message at all for now. `temporary` says whether another try might go better."""

    def __init__(self, text: str, temporary: bool = False) -> None:
        super().__init__(text)
        self.temporary = temporary


@dataclass(frozen=True)
class Reply:
    code: int
    words: bytes | str

    @property
    def accepted(self) -> bool:
        return 200 <= self.code < 300

    @property
    def permanent(self) -> bool:
        return self.code >= 500

    def __str__(self) -> str:
        words = self.words.decode(errors="replace") if isinstance(self.words, bytes) else self.words
        return " ".join(f"{self.code} {words}".split())[:300]


@dataclass(frozen=True)
class MailServer:
    email: Email
    trust: ssl.SSLContext | None
    password: str | None = field(repr=False)

    @classmethod
    def of(cls, email: Email, settings: Settings, password: str | None) -> "MailServer":
        if email.username and not password:
            raise InputError(
                f"{settings.file.name}: `email.username` is set, but there is no password. Put it in the environment "
                f"variable {email.password_env}, or in a Prefect Secret named by `email.password_block`."
            )
        ca_file = settings.path(email.ca_file) if email.ca_file else None
        try:
            trust = None if email.encryption == "none" else ssl.create_default_context(cafile=ca_file)
        except OSError:
            raise InputError(
                f"{settings.file.name}: `email.ca_file`: {ca_file} cannot be read as a PEM file of certificates. "
                "Give its path from the settings file."
            ) from None
        return cls(email, trust, password)

    def problem(self, what: str, temporary: bool = False) -> ServerProblem:
        return ServerProblem(f"The mail server {self.email.host}:{self.email.port} {what}", temporary)

    @contextmanager
    def session(self) -> Iterator[smtplib.SMTP]:
        """A connection that is ready for messages. Every failure of it, then or later, is a ServerProblem."""
        smtp = None
        try:
            smtp = self._connect()
            self._secure(smtp)
            self._log_in(smtp)
            yield smtp
            with suppress(OSError):
                smtp.quit()
        except (OSError, UnicodeError) as error:
            raise self._explained(error, connected=smtp is not None) from None
        finally:
            if smtp is not None:
                smtp.close()

    def _connect(self) -> smtplib.SMTP:
        host, port, timeout = self.email.host, self.email.port, self.email.timeout_seconds
        # Left without a name for this machine, smtplib asks the DNS for one, and waits as long as that takes.
        if self.email.encryption == "implicit":
            smtp: smtplib.SMTP = smtplib.SMTP_SSL(host, port, "localhost", timeout=timeout, context=self.trust)
        else:
            smtp = smtplib.SMTP(host, port, "localhost", timeout=timeout)
        if smtp.sock is not None:
            own = smtp.sock.getsockname()[0]
            smtp.local_hostname = f"[IPv6:{own}]" if ":" in own else f"[{own}]"
        return smtp

    def _secure(self, smtp: smtplib.SMTP) -> None:
        smtp.ehlo_or_helo_if_needed()
        if self.email.encryption != "starttls":
            return
        if not smtp.has_extn("starttls"):
            raise self.problem(
                "does not offer STARTTLS, so reports would cross the network unencrypted. Use a port that offers it "
                "(often 587), or accept that with `starttls: false` under `email`."
            )
        smtp.starttls(context=self.trust)
        smtp.ehlo_or_helo_if_needed()

    def _log_in(self, smtp: smtplib.SMTP) -> None:
        if not (self.email.username and self.password):
            return
        if not smtp.has_extn("auth"):
            raise self.problem("offers no login here. Set `starttls: true` under `email`, or remove `username`.")
        credentials = f"\0{self.email.username}\0{self.password}"
        try:
            if credentials.isascii():
                smtp.login(self.email.username, self.password)
                return
            # smtplib can only log in with ASCII, though RFC 4616 allows UTF-8.
            code, _ = smtp.docmd("AUTH", "PLAIN " + b64encode(credentials.encode(errors="surrogateescape")).decode())
        except smtplib.SMTPAuthenticationError as error:
            code = error.smtp_code
        if code != 235:
            # The server's words are left out, since they may repeat what it was given.
            raise self.problem(
                f"did not accept the login of {self.email.username!r} (code {code}). Check the name and the password.",
                temporary=code < 500,
            )

    def _explained(self, error: Exception, connected: bool) -> ServerProblem:
        check = "Check `host` and `port` under `email`, and that the server is running."
        # smtplib reports a silence or a broken TLS record as a closed connection.
        cause = (error.__context__ or error) if isinstance(error, smtplib.SMTPServerDisconnected) else error
        if isinstance(cause, TimeoutError):
            # A server that was never heard from has had its time; trying again would only multiply the wait.
            return self.problem(f"did not answer within {self.email.timeout_seconds:g} seconds. {check}", connected)
        if isinstance(cause, ssl.SSLCertVerificationError):
            return self.problem(
                f"has a certificate that cannot be trusted ({cause.verify_message}). Use the host name that is on the "
                "certificate, and if your organisation signs its own, name its authority in `email.ca_file`."
            )
        if isinstance(cause, ssl.SSLError) and not isinstance(cause, ssl.SSLEOFError):
            return self.problem(
                f"could not agree on encryption ({cause.reason}). Check `port`, `starttls` and `implicit_tls`."
            )
        if isinstance(error, smtplib.SMTPResponseException):
            reply = Reply(error.smtp_code, error.smtp_error)
            return self.problem(f'turned the connection down: "{reply}". {check}', 400 <= reply.code < 500)
        if isinstance(error, smtplib.SMTPServerDisconnected):
            return self.problem("closed the connection. Send again later.", temporary=True)
        if isinstance(error, smtplib.SMTPException):
            return self.problem(f"cannot be used: {error} Ask its keeper for a port that takes a password.")
        reason = getattr(error, "strerror", None) or "not a valid host name"
        return self.problem(f"cannot be reached ({reason}). {check}", temporary=isinstance(error, OSError))
