"""An access token for the mail server, by OAuth 2's client credentials (RFC 6749, section 4.4)."""

import json
import re
import ssl
import time
from dataclasses import dataclass, field
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPRedirectHandler, HTTPSHandler, ProxyHandler, build_opener

from mail.replies import ServerProblem, quoted
from register.settings.email import OAuth, on_this_machine

_MARGIN_SECONDS = 300
_MOST_BYTES = 1_000_000


class _NoRedirect(HTTPRedirectHandler):
    """Only the server that the settings name is called."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


@dataclass(repr=False)
class Tokens:
    """Keeps a token in memory until it is about to expire."""

    oauth: OAuth
    secret: str
    trust: ssl.SSLContext
    timeout: float
    _token: str = field(default="", init=False)
    _good_until: float = field(default=0, init=False)

    @classmethod
    def of(cls, oauth: OAuth, secret: str, ca_file: Path | None, timeout: float) -> "Tokens":
        # The token server is mostly a public one, so the mail server's authority is trusted beside the system's.
        trust = ssl.create_default_context()
        if ca_file:
            trust.load_verify_locations(ca_file)
        return cls(oauth, secret, trust, timeout)

    def current(self) -> str:
        if not self._token or time.monotonic() >= self._good_until:
            status, answer = self._ask()
            token, lifetime = answer.get("access_token"), str(answer.get("expires_in"))
            if status != 200 or not isinstance(token, str) or not re.fullmatch(r"[!-~]+", token):
                raise self._refusal(status, answer)
            self._token = token
            self._good_until = time.monotonic() + (int(lifetime) if lifetime.isdecimal() else 0) - _MARGIN_SECONDS
        return self._token

    def _ask(self) -> tuple[int, dict[str, Any]]:
        form = {
            "grant_type": "client_credentials",
            "client_id": self.oauth.client_id,
            "client_secret": self.secret,
            "scope": self.oauth.scope,
        }
        proxies = ProxyHandler({} if on_this_machine(self._host) else None)
        opener = build_opener(proxies, HTTPSHandler(context=self.trust), _NoRedirect)
        try:
            try:
                response = opener.open(self.oauth.url, urlencode(form, errors="replace").encode(), self.timeout)
            except HTTPError as refusal:
                response = refusal
            with response:
                return response.status, _as_object(response.read(_MOST_BYTES))
        except (OSError, HTTPException, ValueError) as error:
            cause = getattr(error, "reason", error)
            untrusted = isinstance(cause, ssl.SSLCertVerificationError)
            remedy = "Name its authority in `email.ca_file`." if untrusted else "Check `email.oauth` and HTTPS_PROXY."
            raise ServerProblem(
                f"The token server {self._host} cannot be reached ({quoted(str(cause), self.secret)}). {remedy}",
                temporary=not untrusted,
            ) from None

    def _refusal(self, status: int, answer: dict[str, Any]) -> ServerProblem:
        words = " ".join(str(part) for part in (status, answer.get("error"), answer.get("error_description")) if part)
        temporary = status == 429 or status >= 500
        remedy = "Send again later." if temporary else "Check `email.oauth`, and the client secret, which expires."
        return ServerProblem(
            f'The token server {self._host} gave no token: "{quoted(words, self.secret)}". {remedy}', temporary
        )

    @property
    def _host(self) -> str:
        return urlsplit(self.oauth.url).hostname or ""


def _as_object(content: bytes) -> dict[str, Any]:
    try:
        answer = json.loads(content)
    except ValueError:
        return {}
    return answer if isinstance(answer, dict) else {}
