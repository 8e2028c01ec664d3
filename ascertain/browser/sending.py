"""The pages of `send`: who would be sent what, their addresses, and sending after a confirmation."""

import hashlib
import re
from collections.abc import Callable
from typing import Any, cast

from starlette.responses import Response

from ascertain.browser.jobs import Job
from ascertain.browser.past_runs import report_address
from ascertain.browser.visits import Page, Visit
from estimation.errors import InputError
from mail.delivery import IfUnknown
from mail.dispatch import Dispatch
from mail.sending import email_settings, send_reports
from mail.summary import shortfalls, status_text, tally_text
from register.settings import Settings
from register.settings.editing import edit_settings
from register.settings.section import as_list
from register.text import spelling_key
from runs.stored import Run, find_run, list_runs, newest_by_period

_FLAGS = {"leave": (), "resend": ("--resend-unknown",), "assume_sent": ("--assume-sent",)}
# A comma or semicolon parts two addresses only once an address has ended: "Smith, J <j@example.org>" is one.
_ONE_ADDRESS = re.compile(r"[^@]*@[^,;]*|[^@]+")


def _chosen(visit: Visit) -> tuple[Settings, Run, IfUnknown]:
    if_unknown = visit.given.get("unknown", "")
    run = find_run(visit.register.output(), visit.given.get("run") or None)
    return visit.register.settings(), run, cast(IfUnknown, if_unknown if if_unknown in _FLAGS else "leave")


def plan(visit: Visit) -> Response:
    register = visit.register
    if not (register.exists and list_runs(register.output())):
        return visit.go_to("/runs")
    visit.await_news()
    settings, run, _ = _chosen(visit)
    job = visit.site.jobs.last("send", register.file)
    if job and job.running:
        return visit.page("sending.html", settings=settings, steps=list(job.steps))
    last = job if job and job.subject == run.name else None
    dispatch = send_reports(settings, run, confirm=False) if settings.email else None
    told = [*(shortfalls(last.result) if last and last.result else []), *(shortfalls(dispatch) if dispatch else [])]
    return visit.page(
        "send.html",
        settings=settings,
        run=run,
        standing=list(newest_by_period(list_runs(register.output())).values()),
        dispatch=dispatch,
        rows=_rows(visit, run, dispatch) if dispatch else [],
        tally=tally_text(dispatch) if dispatch else "",
        outcome=tally_text(last.result) if last and last.result else "",
        failure=visit.told(last.error) if last and last.error else [],
        warnings=list(dict.fromkeys(told)),
        addresses=_addresses(visit, run),
    )


def _rows(visit: Visit, run: Run, dispatch: Dispatch) -> list[tuple[Any, str, str]]:
    return [(one, report_address(visit, run, one.report), status_text(one)) for one in dispatch.messages]


def _listed(visit: Visit) -> dict[str, Any]:
    return dict((visit.register.values().get("email") or {}).get("recipients") or {})


def _keys(visit: Visit, run: Run) -> dict[str, str]:
    """For each unit, the name under which its addresses stand in the settings, or would."""
    listed = {spelling_key(name): name for name in _listed(visit)}
    return {
        unit.unit: next(
            (listed[key] for key in map(spelling_key, (unit.unit, *unit.aliases)) if key in listed), unit.unit
        )
        for unit in run.results().units
    }


def _addresses(visit: Visit, run: Run) -> dict[str, str]:
    listed = _listed(visit)
    return {unit: "; ".join(as_list(listed.get(key) or [])) for unit, key in _keys(visit, run).items()}


def save_addresses(visit: Visit) -> Response:
    with visit.site.jobs.changing_settings():
        settings, run, _ = _chosen(visit)
        recipients, before = _listed(visit), _addresses(visit, run)
        for unit, key in _keys(visit, run).items():
            if (typed := visit.given.get(f"to:{unit}", before[unit]).strip()) != before[unit]:
                recipients[key] = [text for part in _ONE_ADDRESS.findall(typed) if (text := part.strip(" ,;"))]
        changes: dict[str, object] = {"email.from": visit.given.get("from", "").strip()}
        # A typed host must never be one to which a stored password goes.
        if not (settings.email and settings.email.login_name):
            port = visit.given.get("port", "").strip()
            changes["email.host"] = visit.given.get("host", "").strip() or None
            changes["email.port"] = int(port) if re.fullmatch(r"[0-9]{1,9}", port) else port or None
        edit_settings(visit.register.file, changes | ({"email.recipients": recipients} if recipients else {}))
    return visit.go_to("/send", run=run.name)


def _seal(dispatch: Dispatch, settings: Settings) -> str:
    """The same as long as the same messages would go the same way."""
    due = [(message.message_id, message.recipient, message.status) for message in dispatch.messages]
    return hashlib.sha256(ascii((due, settings.email)).encode()).hexdigest()


def confirmation(visit: Visit) -> Response:
    settings, run, if_unknown = _chosen(visit)
    dispatch = send_reports(settings, run, confirm=False, if_unknown=if_unknown)
    return visit.page(
        "confirm.html",
        settings=settings,
        run=run,
        rows=[row for row in _rows(visit, run, dispatch) if row[0].status == "would_send"],
        warnings=[warning.message for warning in dispatch.warnings],
        if_unknown=if_unknown,
        seal=_seal(dispatch, settings),
        command=visit.command("send", "--run", run.name, "--confirm", *_FLAGS[if_unknown]),
    )


def send(visit: Visit) -> Response:
    site, (settings, run, if_unknown) = visit.site, _chosen(visit)
    email, running = email_settings(settings), site.jobs.running
    if running and running.kind == "send":
        return visit.go_to("/send", run=run.name)
    if email.ca_file and not visit.register.folder.holds(settings.path(email.ca_file)):
        raise visit.register.folder.outside(f"{settings.file.name}: `email.ca_file`")
    if visit.given.get("seal") != _seal(send_reports(settings, run, confirm=False, if_unknown=if_unknown), settings):
        raise InputError("The messages are no longer those that were confirmed, so nothing more was sent. Look again.")

    def work(told: Callable[[str], None]) -> Dispatch:
        password = site.warm.secret_password(settings) if email.password_block else None
        return send_reports(settings, run, confirm=True, password=password, if_unknown=if_unknown, progress=told)

    site.jobs.start(Job("send", visit.register.file, run.name), work)
    return visit.go_to("/send", run=run.name)


PAGES = (
    Page("GET", "/send", plan),
    Page("POST", "/addresses", save_addresses, plan),
    Page("GET", "/confirm", confirmation, plan),
    Page("POST", "/send", send, plan),
)
