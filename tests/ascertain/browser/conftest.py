"""The pages in this process. The audit is the flow without Prefect's engine; test_command.py has the real one."""

import re
import socket
import threading
from html import unescape

import httpx
import pytest

from ascertain.browser.folder import Folder
from ascertain.browser.jobs import Jobs
from ascertain.browser.serving import server_of
from tests.audits import published
from tests.registers import random_rows, write_register

TOKEN = "the-token"


class WithoutPrefect:
    def __init__(self):
        self.requests, self.may_end = [], threading.Event()
        self.may_end.set()

    def await_checks(self):
        pass

    def audit(self, request, listener):
        self.requests.append(request)
        listener("Counting cases")
        self.may_end.wait(60)
        return published(request.settings_file, request.period).folder


class Tab(httpx.Client):
    def __init__(self, folder, port):
        self.folder, self.warm, self.jobs = folder, WithoutPrefect(), Jobs()
        super().__init__(base_url=f"http://127.0.0.1:{port}", follow_redirects=True, timeout=240, trust_env=False)

    def drop(self, name, content, to="/drop", **query):
        return self.post(to, params={"name": name, **query}, content=content)

    def answer(self, question, answer, base=""):
        """Both by their words on the page."""
        forms = re.findall(r"<form.*?</form>", self.get(f"{base}/questions").text, re.DOTALL)
        [form] = [form for form in forms if question in unescape(form)]
        options = re.findall(r'<(?:option|input type="radio")[^>]* value="(\w+)"[^>]*>([^<]*)', form)
        key = {unescape(text).strip(): key for key, text in options}[answer] if options else answer
        return self.post(f"{base}/questions", data={"question": field(form, "question"), "answer": key})

    def after_the_job(self, path):
        if job := self.jobs.running:
            assert job.ended.wait(240)
        return self.get(path)


def field(html, name):
    return re.search(rf'name="{name}" value="([^"]*)"', html)[1]


def words(response):
    """What a person reads on the page."""
    main = response.text.partition("<main")[2].partition(">")[2]
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", re.sub(r"</?code>", "`", main))).split())


@pytest.fixture
def stranger(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as listening:
        port = listening.getsockname()[1]
        with Tab(tmp_path / "register", port) as tab:
            server = server_of(Folder.at(tab.folder), tab.warm, tab.jobs, TOKEN, port)
            thread = threading.Thread(target=server.run, args=([listening],), daemon=True)
            thread.start()
            yield tab
        server.should_exit = True
        thread.join()


@pytest.fixture
def tab(stranger):
    assert stranger.get("/", params={"token": TOKEN}).status_code == 200
    return stranger


@pytest.fixture
def register(tab):
    return write_register(tab.folder, random_rows())
