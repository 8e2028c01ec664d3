import asyncio
import subprocess
import sys

import pytest

from flows.origins import OwnOriginOnly

OWN = "127.0.0.1:4200"


def answer(host, origin=None, kind="http"):
    """The first event sent back by a guarded server on port 4200."""
    sent = []

    async def application(scope, receive, send):
        await send({"type": "reached"})

    async def send(event):
        sent.append(event)

    headers = [(name, value.encode()) for name, value in ((b"host", host), (b"origin", origin)) if value is not None]
    guard = OwnOriginOnly(application, 4200, ["Audit.example.org", "proxy.example.org:8443"])
    asyncio.run(guard({"type": kind, "headers": headers}, None, send))
    return sent[0]


@pytest.mark.parametrize(
    ("host", "origin"),
    [
        (OWN, None),
        (OWN, f"http://{OWN}"),
        (OWN, "http://localhost:4200"),
        ("[::1]:4200", None),
        ("LOCALHOST:9000", "http://localhost:9000"),
        ("audit.example.org", "https://audit.example.org"),
        (OWN, "https://audit.example.org:444"),
        ("proxy.example.org:8443", "https://proxy.example.org:8443"),
    ],
)
def test_scripts_own_pages_tunnels_and_listed_proxies_pass(host, origin):
    assert answer(host, origin) == answer(host, origin, "websocket") == {"type": "reached"}


@pytest.mark.parametrize(
    ("host", "origin"),
    [
        (OWN, "https://other.example"),
        (OWN, "null"),
        (OWN, ""),
        (OWN, "http://127.0.0.1:8888"),
        (OWN, "http://localhost"),
        (OWN, "https://audit.example.org.other.example"),
        (OWN, "https://proxy.example.org"),
        ("other.example:4200", None),
        ("other.example:4200", "http://other.example:4200"),
        ("localhost.other.example", None),
        ("localhost:4200@other.example", None),
        (None, None),
    ],
)
def test_a_foreign_host_or_origin_is_refused(host, origin):
    assert answer(host, origin)["status"] == 403
    assert answer(host, origin, "websocket")["type"] == "websocket.close"


def test_the_guard_needs_no_prefect():
    subprocess.run([sys.executable, "-c", "import sys, flows.origins; sys.exit('prefect' in sys.modules)"], check=True)
