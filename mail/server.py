"""Talking to the mail server: the connection, its encryption and the login, and each failure in plain words."""

import re
import smtplib
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

from estimation.errors import InputError
from mail.oauth import Tokens
from mail.replies import Reply, ServerProblem, in_base64
from register.settings import Settings
from register.settings.email import Email

# RFC 4954: a longer first response may not stand on the line of the command.
_LONGEST_COMMAND = 510
_NO_PASSWORDS = re.compile(r"basic auth|authentication mechanism|authentication type", re.IGNORECASE)
_USE_OAUTH = "If it takes no passwords, log in with `email.oauth`."


@dataclass(frozen=True)
class MailServer:
    email: Email
    trust: ssl.SSLContext | None
    password: str | None = field(repr=False)
    tokens: Tokens | None = None

    @classmethod
    def of(cls, email: Email, settings: Settings, password: str | None) -> "MailServer":
        """With `email.oauth`, the `password` is the client secret."""
        if email.login_name and not password:
            key, secret = ("oauth", "client secret") if email.oauth else ("username", "password")
            raise InputError(
                f"{settings.file.name}: `email.{key}` is set, but there is no {secret}. Put it in the environment "
                f"variable {email.password_env}, or in a Prefect Secret named by `email.password_block`."
            )
        ca_file = settings.path(email.ca_file) if email.ca_file else None
        try:
            trust = None if email.encryption == "none" else ssl.create_default_context(cafile=ca_file)
            tokens = Tokens.of(email.oauth, password or "", ca_file, email.timeout_seconds) if email.oauth else None
        except OSError:
            raise InputError(
                f"{settings.file.name}: `email.ca_file`: {ca_file} cannot be read as a PEM file of certificates. "
                "Give its path from the settings file."
            ) from None
        return cls(email, trust, password, tokens)

    def problem(self, what: str, temporary: bool = False, reply: Reply | None = None) -> ServerProblem:
        return ServerProblem(f"The mail server {self.email.host}:{self.email.port} {what}", temporary, reply)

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
        name = self.email.login_name
        if not (name and self.password):
            return
        if not smtp.has_extn("auth"):
            raise self.problem("offers no login here. Set `starttls: true` under `email`, or remove the login.")
        if self.tokens:
            if "XOAUTH2" not in smtp.esmtp_features["auth"].upper().split():
                raise self.problem("offers no login by OAuth. Check `host` and `port`, or remove `email.oauth`.")
            secret = self.tokens.current()
            credentials = f"user={name}\1auth=Bearer {secret}\1\1"
            reply = _authenticate(smtp, "XOAUTH2", credentials)
            remedy = "Ask its keeper whether the application may send from that mailbox."
        else:
            secret, credentials = self.password, f"\0{name}\0{self.password}"
            # smtplib can only log in with ASCII, though RFC 4616 allows UTF-8.
            reply = _login(smtp, name, secret) if credentials.isascii() else _authenticate(smtp, "PLAIN", credentials)
            remedy = _USE_OAUTH if _NO_PASSWORDS.search(str(reply)) else "Check the name and the password."
        if reply.code != 235:
            raise self.problem(
                f'did not accept the login of {name!r}: "{reply.without(secret, credentials)}". '
                + (remedy if reply.permanent else "Send again later."),
                not reply.permanent,
                reply,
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
            return self.problem(f'turned the connection down: "{reply}". {check}', 400 <= reply.code < 500, reply)
        if isinstance(error, smtplib.SMTPServerDisconnected):
            return self.problem("closed the connection. Send again later.", temporary=True)
        if isinstance(error, smtplib.SMTPException):
            return self.problem(f"cannot be used: {error} {_USE_OAUTH}")
        reason = getattr(error, "strerror", None) or "not a valid host name"
        return self.problem(f"cannot be reached ({reason}). {check}", temporary=isinstance(error, OSError))


def _login(smtp: smtplib.SMTP, name: str, password: str) -> Reply:
    try:
        return Reply(*smtp.login(name, password))
    except smtplib.SMTPAuthenticationError as error:
        return Reply(error.smtp_code, error.smtp_error)


def _authenticate(smtp: smtplib.SMTP, mechanism: str, credentials: str) -> Reply:
    command, response = f"AUTH {mechanism}", in_base64(credentials)
    if len(f"{command} {response}") <= _LONGEST_COMMAND:
        reply = Reply(*smtp.docmd(command, response))
    elif (reply := Reply(*smtp.docmd(command))).code == 334:
        reply = Reply(*smtp.docmd(response))
    # XOAUTH2 refuses with a further challenge, and gives its final word after an empty answer.
    return Reply(*smtp.docmd("")) if reply.code == 334 else reply
