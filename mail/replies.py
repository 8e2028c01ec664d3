"""What a server answered, and how to repeat it without repeating a secret."""

import re
from base64 import b64encode
from dataclasses import dataclass
from urllib.parse import quote_plus

CLOSING = 421

_LONGEST = 300
_TOO_FAST = re.compile(r"\brate\b|throttl|too (many|fast|quickly)", re.IGNORECASE)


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

    @property
    def too_fast(self) -> bool:
        """No code of SMTP means this, so it is told by the words."""
        return 400 <= self.code < 500 and bool(_TOO_FAST.search(str(self)))

    def without(self, *secrets: str) -> str:
        words = self.words.decode(errors="replace") if isinstance(self.words, bytes) else self.words
        return quoted(f"{self.code} {words}", *secrets)

    def __str__(self) -> str:
        return self.without()


class ServerProblem(Exception):
    """The server takes no message at all for now. `temporary` says whether another try might go better."""

    def __init__(self, text: str, temporary: bool = False, reply: Reply | None = None) -> None:
        super().__init__(text)
        self.temporary = temporary
        self.reply = reply


def in_base64(text: str) -> str:
    return b64encode(text.encode(errors="surrogateescape")).decode()


def quoted(words: str, *secrets: str) -> str:
    """A server's words on one line. They may repeat a secret that it was given, as it is or as it travelled."""
    forms = {form for secret in secrets for form in (secret, in_base64(secret), quote_plus(secret, errors="replace"))}
    for form in sorted(forms, key=len, reverse=True):
        words = words.replace(form, "[secret]")
    return " ".join(words.split())[:_LONGEST]
