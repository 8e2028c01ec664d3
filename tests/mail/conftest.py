import asyncio
import socket
import ssl
import threading
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from email import message_from_bytes, policy
from functools import partial
from pathlib import Path

import pytest
import trustme
import yaml
from aiosmtpd.smtp import SMTP

from estimation.result import Estimate
from register.period import Period
from register.quality import QualityResult
from results.result import Results
from results.units.result import UnitResult
from runs.manifest import Inputs
from runs.publishing import manifest_of, write_run
from runs.stored import run_name

UNITS = ("North", "South", "St Mary's")
RECIPIENTS = {"North": ["north@example.org"], "South": ["south@example.org"], "St Mary's": ["mary@example.org"]}
EVERYONE = ["north@example.org", "south@example.org", "mary@example.org"]


@dataclass
class Postbox:
    """A real SMTP server's handler. A script gives an address's next replies; a function there is run for its reply."""

    port: int = 0
    at_mail: list = field(default_factory=list)
    at_rcpt: dict = field(default_factory=dict)
    at_data: dict = field(default_factory=dict)
    asked: list = field(default_factory=list)
    received: list = field(default_factory=list)
    encrypted: list = field(default_factory=list)

    @property
    def recipients(self):
        return [address for envelope in self.received for address in envelope.rcpt_tos]

    @property
    def letters(self):
        return [message_from_bytes(envelope.content, policy=policy.default) for envelope in self.received]

    async def handle_MAIL(self, server, session, envelope, address, options):
        reply = _next(self.at_mail, server)
        envelope.mail_from = address if reply.startswith("250") else None
        return reply

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.asked.append(address)
        reply = _next(self.at_rcpt.get(address), server)
        envelope.rcpt_tos += [address] if reply.startswith("250") else []
        return reply

    async def handle_DATA(self, server, session, envelope):
        reply = _next(self.at_data.get(envelope.rcpt_tos[0]), server)
        if reply.startswith("250"):
            self.received.append(envelope)
            self.encrypted.append(server.transport.get_extra_info("ssl_object") is not None)
        return reply


def _next(script, server):
    step = script.pop(0) if script else None
    return (step(server) if callable(step) else step) or "250 OK"


def hang_up(server):
    server.transport.abort()


@pytest.fixture
def start_postbox():
    loop, servers = asyncio.new_event_loop(), []
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()

    def start(implicit_tls=None, **options):
        box = Postbox()
        protocol = partial(SMTP, box, hostname="postbox", loop=loop, **options)
        starting = loop.create_server(protocol, "127.0.0.1", 0, ssl=implicit_tls)
        servers.append(asyncio.run_coroutine_threadsafe(starting, loop).result())
        box.port = servers[-1].sockets[0].getsockname()[1]
        return box

    async def stop():
        for server in servers:
            server.close()
        sessions = asyncio.all_tasks() - {asyncio.current_task()}
        for session in sessions:
            session.cancel()
        await asyncio.gather(*sessions, return_exceptions=True)

    yield start
    asyncio.run_coroutine_threadsafe(stop(), loop).result()
    loop.call_soon_threadsafe(loop.stop)
    thread.join()
    loop.close()


@pytest.fixture
def postbox(start_postbox):
    return start_postbox()


@pytest.fixture
def closed_port():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


@pytest.fixture
def certified(tmp_path):
    """A server's TLS context for a name, from the authority in ca.pem."""
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")

    def context_for(name="127.0.0.1"):
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert(name).configure_cert(context)
        return context

    return context_for


@dataclass
class Office:
    """A register's folder, with runs whose pages say only whose they are."""

    folder: Path

    def publish(self, units=UNITS, pdf=False, year=2025, **results):
        now = datetime.now(UTC)
        given = {"register": "Test Register", "run": run_name(now), "created": now.isoformat()} | results
        reports = {unit: f"units/unit-{number}.html" for number, unit in enumerate(units)}
        stored = Results(
            method="average",
            level=0.95,
            version="0.1.0",
            period=Period(f"{year}Q4", date(year, 1, 1), date(year, 12, 31)),
            quality=QualityResult(True, ()),
            estimates=(Estimate({}, "not_estimable", "Too few.", 3, 3),),
            units=tuple(UnitResult(unit, report, "not_estimable", "Too few.", 3) for unit, report in reports.items()),
            **given,
        )
        pages = {report: page_of(unit) for unit, report in reports.items()}
        pages |= {report.replace(".html", ".pdf"): b"%PDF" + page for report, page in pages.items() if pdf}
        return write_run(self.folder / "audits", stored, manifest_of(stored, Inputs("0.1.0", (), {}), 0, ""), pages)

    def settings(self, port, report=None, **email):
        email = {"from": "register@example.org", "recipients": RECIPIENTS, "retry_seconds": 0} | email
        settings = {
            "name": "Test Register",
            "extract": "extract.csv",
            "columns": {"case": "id", "source": "source"},
            "sources": ["a", "b"],
            "report": report or {},
            "email": {"host": "127.0.0.1", "port": port, **email},
        }
        file = self.folder / "register.yaml"
        file.write_text(yaml.safe_dump(settings))
        return file


def page_of(unit):
    return f"<p>Für {unit}</p>\n.\n".encode()


@pytest.fixture
def office(tmp_path, monkeypatch):
    monkeypatch.delenv("ASCERTAIN_SMTP_PASSWORD", raising=False)
    return Office(tmp_path)
