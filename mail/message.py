"""The message that carries a unit's report."""

import hashlib
from datetime import UTC, datetime
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime
from pathlib import Path

from estimation.errors import InputError
from mail.dispatch import Message
from register.settings.email import Email, Mailbox, mailbox
from reports.house_style import HouseStyle
from reports.language import own_words, speaking
from reports.rendering import render
from results.result import Results

# Seven-bit text passes through every server, whatever it says of itself.
_POLICY = SMTP.clone(cte_type="7bit")


class ReportMissing(InputError):
    """Its text names the file, and so the unit."""


def message_id(results: Results, unit: str, recipient: Mailbox, email: Email) -> str:
    """The same each time, so that a mail server's log shows a message's fate and a mailbox can drop a second copy."""
    digest = hashlib.sha256(ascii((results.run, unit, recipient.address.lower())).encode()).hexdigest()
    return f"<{digest[:24]}@{mailbox(email.sender).address.rpartition('@')[2]}>"


def attachments(folder: Path, report: str) -> dict[str, bytes]:
    """The unit's page, and its PDF if the run has one, by file name."""
    page = folder / report
    if page.resolve().parent != (folder / "units").resolve():
        raise ReportMissing(f"{folder}: the run names {report!r} as a unit's report, which it cannot be. Audit again.")
    files = [page, *(pdf for pdf in [page.with_suffix(".pdf")] if pdf.exists())]
    try:
        return {file.name: file.read_bytes() for file in files}
    except OSError as error:
        raise ReportMissing(
            f"{error.filename} cannot be read ({error.strerror}). Restore it, or make a new run with `audit --force`."
        ) from None


def compose(
    message: Message,
    recipient: Mailbox,
    results: Results,
    folder: Path,
    email: Email,
    house_style: HouseStyle,
    revised: bool,
) -> bytes:
    """The text gives no figure: those stay in the report, where small counts are hidden."""
    files = attachments(folder, message.report)
    with speaking(house_style.language_of(message.unit)):
        data = {
            "register": _one_line(own_words(results.register)),
            "unit": _one_line(message.unit),
            "period": results.period,
            "simulated": results.simulated,
            "revised": revised,
            "pdf": len(files) > 1,
            "contact": house_style.contact and own_words(house_style.contact),
        }
        subject, text = (render(name, house_style.templates, **data) for name in ("mail_subject.txt", "mail.txt"))
    letter = EmailMessage(_POLICY)
    letter["From"] = _address(mailbox(email.sender))
    letter["To"] = _address(recipient)
    if email.reply_to:
        letter["Reply-To"] = _address(mailbox(email.reply_to))
    letter["Subject"] = _header_text(subject)
    letter["Date"] = format_datetime(datetime.now(UTC))
    letter["Message-ID"] = message.message_id
    # RFC 3834: spares the register a reply from everyone who is out of the office.
    letter["Auto-Submitted"] = "auto-generated"
    letter.set_content(text)
    for name, content in files.items():
        if name.endswith(".pdf"):
            letter.add_attachment(content, "application", "pdf", filename=name)
        else:
            letter.add_attachment(content, "text", "html", filename=name, params={"charset": "utf-8"})
    # Folded, a subject gains a leading space in some readers. Only encoded words have to be kept short.
    return letter.as_bytes(policy=_POLICY.clone(max_line_length=998) if letter["Subject"].isascii() else _POLICY)


def _address(box: Mailbox) -> Address:
    return Address(_header_text(box.name), *box.address.split("@"))


def _one_line(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def _header_text(text: str) -> str:
    # Python decodes an encoded word (=?utf-8?q?=0A?=) in a header's value, and would write out the line break in it.
    return _one_line(text).replace("=?", "= ?")
