import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tests.processes import Shell
from tests.registers import random_rows, write_register

MAKE_BLOCK = """
import sys
from prefect.blocks.notifications import CustomWebhookNotificationBlock
CustomWebhookNotificationBlock(name="alarm", url=sys.argv[1], json_data={"text": "{{subject}} {{body}}"}).save("alarm")
"""


@pytest.fixture
def shell(tmp_path):
    """No server is configured, and Prefect has never run."""
    return Shell.at(tmp_path / "prefect")


@pytest.fixture
def register(tmp_path):
    return write_register(tmp_path / "register", random_rows(), schedule={"settle_seconds": 1})


@pytest.fixture
def webhook():
    posts = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            posts.append(json.loads(self.rfile.read(int(self.headers["Content-Length"])))["text"])
            self.send_response(200)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as listening:
        threading.Thread(target=listening.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{listening.server_port}/", posts
        listening.shutdown()
