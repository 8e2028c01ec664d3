"""From an extract to its reports: the pages of `init`, `check` and `audit`."""

import shlex
from datetime import date
from pathlib import Path

from starlette.responses import RedirectResponse, Response

from ascertain.browser.asking import Asking, Topic
from ascertain.browser.jobs import Job
from ascertain.browser.open_register import Reading
from ascertain.browser.past_runs import report_address
from ascertain.browser.questions import DATE_ORDERS, FILE_OPTIONS, topics_of
from ascertain.browser.visits import DEMO, Page, Visit
from ascertain.demo_registers import write_demo_registers
from ascertain.progress import STEPS_OF_AN_AUDIT
from estimation.errors import InputError
from flows.launch import Request
from register.file_options import FileOptions
from register.period import ALL, Period, quarter_name, resolve_period
from register.quality import QualityError
from register.settings import Settings
from register.settings.editing import edit_settings
from reports.quality_page import quality_page
from reports.register_report.answer import headline
from reports.terminal.quality import quality_verdict
from reports.wording import long_date, period_dates
from runs.stored import Run

DEMO_SETTINGS = Path("demo-reports", "simulated", "register.yaml")
_MOST_PERIODS = 80


def start(visit: Visit) -> Response:
    register, settings = visit.register, None
    if visit.site.base == DEMO:
        return RedirectResponse("/", 303)
    if register.exists:
        try:
            settings = register.settings(despite_mistakes=True)
        except InputError as error:
            visit.problems += [line for line in visit.told(error) if line not in visit.problems]
    extracts = register.folder.extracts()
    tried = visit.given.get("extract") if visit.problems and visit.given.get("extract") in extracts else None
    in_use = settings.extract[-1] if settings and settings.extract and isinstance(settings.extract, tuple) else None
    return visit.page(
        "start.html",
        settings=settings,
        extracts=extracts,
        tried=tried,
        in_use=in_use,
        # The files of a pattern or of a growing list must all have the same columns.
        replaceable=settings and in_use in extracts and settings.extract_mode != "incremental",
        options=FILE_OPTIONS,
        orders=DATE_ORDERS,
    )


def drop(visit: Visit) -> Response:
    assert visit.dropped
    register = visit.register
    with visit.site.jobs.changing_settings():
        found_by_name = register.finds_extracts_itself
        extract, new = register.folder.keep(visit.dropped, register.place_for_extracts())
        visit.given = {"extract": register.folder.name_of(extract)}
        try:
            return _use(visit, extract)
        except InputError:
            # Our copy would otherwise be what the next audit reads.
            if new and found_by_name:
                extract.unlink()
            raise


def pick(visit: Visit) -> Response:
    folder = visit.register.folder
    if visit.given.get("extract") not in folder.extracts():
        raise InputError("That file is not in the folder. Choose one from the list, or drop it on the page.")
    with visit.site.jobs.changing_settings():
        return _use(visit, folder.root / visit.given["extract"])


def _use(visit: Visit, extract: Path) -> Response:
    visit.site.warm.await_checks()
    register, typed = visit.register, {key: visit.given.get(key, "").strip() or None for key in FILE_OPTIONS}
    if register.exists and "afresh" not in visit.given:
        register.take(extract, anyway="anyway" in visit.given)
        return visit.go_to("/questions")
    line = typed["header_line"]
    if line and not (line.isascii() and line.isdecimal() and len(line) < 10 and int(line)):
        raise InputError("The line of the headings must be a whole number. Lines count from 1 at the top of the file.")
    options = FileOptions(typed["sheet"], typed["encoding"], typed["delimiter"], int(line) if line else None)
    (register.start_afresh if register.exists else register.start)(extract, options, visit.given.get("dates") or None)
    return visit.go_to("/questions")


def try_demo(visit: Visit) -> Response:
    folder = visit.register.folder
    file = folder.root / DEMO_SETTINGS
    # Once it is there it keeps the answers that were tried on it.
    if not file.exists():
        if not all(map(folder.holds, [file, *file.parents[1].rglob("*")])):
            raise folder.outside(str(DEMO_SETTINGS.parents[1]))
        with visit.site.jobs.changing_settings():
            write_demo_registers(file.parents[1])
    return RedirectResponse(f"{DEMO}/questions", 303)


def questions(visit: Visit) -> Response:
    if not visit.register.exists:
        return visit.go_to("/")
    settings, reading, topics = _asked(visit)
    checked, extract = reading.checked, settings.extract
    read = checked.read if checked else None
    made_from = extract[-1] if extract and isinstance(extract, tuple) else None
    first = [shlex.join(["ascertain", "init", made_from])] if made_from and not visit.site.base else []
    return visit.page(
        "questions.html",
        settings=settings,
        topics=topics,
        reading=reading,
        read=read,
        dates=f"{long_date(read.start)} to {long_date(read.end)}" if read and read.start and read.end else "",
        verdict=quality_verdict(checked.quality) if checked else "",
        refused=visit.given.get("question") if visit.problems else None,
        extract=made_from,
        commands=[*first, visit.command("check")],
    )


def _asked(visit: Visit) -> tuple[Settings, Reading, list[Topic]]:
    visit.site.warm.await_checks()
    register = visit.register
    settings, reading = register.settings(despite_mistakes=True), register.reading()
    return settings, reading, topics_of(Asking(settings, register.values(), register.survey(), reading))


def answer(visit: Visit) -> Response:
    with visit.site.jobs.changing_settings():
        asked = {question.key: question for topic in _asked(visit)[2] for question in topic.questions}
        question = asked.get(visit.given.pop("question", ""))
        if question is None:
            raise InputError("That is no longer a question, as the settings have changed. Nothing was written.")
        visit.given["question"] = question.key
        edit_settings(visit.register.file, question.changes(visit.given.get("answer", "")))
    return visit.go_to("/questions")


def checks(visit: Visit) -> Response:
    if not visit.register.exists:
        return visit.go_to("/")
    visit.site.warm.await_checks()
    settings, reading = visit.register.settings(), visit.register.reading()
    if reading.checked is None:
        raise InputError(*reading.problems)
    quality = reading.checked.quality
    return visit.page("checks.html", settings=settings, page=quality_page(quality), verdict=quality_verdict(quality))


def audit(visit: Visit) -> Response:
    register = visit.register
    if not register.exists:
        return visit.go_to("/")
    visit.await_news()
    settings, job = register.settings(), visit.site.jobs.last("audit", register.file)
    # Asked once, since the job may end while the page is made.
    running = job is not None and job.running
    outcome = _outcome(visit, job) if job and not running else {}
    periods: dict[str, str] = {}
    chosen = job.subject if job else ""
    if not running:
        visit.site.warm.await_checks()
        periods, usual = _periods(settings, register.reading())
        chosen = chosen if chosen in periods else usual
    return visit.page(
        "audit.html",
        settings=settings,
        running=running,
        steps=[register.folder.without_root(step) for step in job.steps] if job else [],
        most_steps=STEPS_OF_AN_AUDIT,
        periods=periods,
        chosen=chosen,
        outcome=outcome,
    )


def _outcome(visit: Visit, job: Job) -> dict[str, object]:
    if job.error:
        blocked = isinstance(job.error, QualityError)
        return {"blocked": blocked, "problems": [] if blocked else visit.told(job.error)}
    run = Run(job.result)
    results = run.results()
    warnings = [warning.message for warning in (*results.warnings, *results.estimates[0].warnings)]
    return {
        "answer": headline(results.estimates[0], results.level),
        "period": _period_name(results.period),
        "warnings": warnings,
        "report": report_address(visit, run),
        "units": len(results.units),
    }


def _periods(settings: Settings, reading: Reading) -> tuple[dict[str, str], str]:
    """The periods that have cases, and the one to offer: the command's own, unless the cases end before it does."""
    today, quarters = date.today(), sorted(reading.quarters)
    default = resolve_period(None, settings, today)
    named = [resolve_period(quarter_name(q), settings, today) for q in quarters if 4000 <= q < 12000][-_MOST_PERIODS:]
    periods = {period.name: _period_name(period) for period in (*reversed(named), ALL)}
    # A few mistyped years must not decide where the extract ends.
    few = 0.01 * sum(reading.quarters.values()) / max(len(quarters), 1)
    ended = [q for q in quarters if default.quarters and q <= default.quarters[-1] and reading.quarters[q] > 10 * few]
    usual = quarter_name(ended[-1]) if ended else ALL.name
    return periods, usual if usual in periods else ALL.name


def _period_name(period: Period) -> str:
    return f"{period.name}: {period_dates(period)}" if period.quarters else "All cases in the extract"


def start_audit(visit: Visit) -> Response:
    site, settings = visit.site, visit.register.settings()
    period = resolve_period(visit.given.get("period") or None, settings, date.today())
    request = Request(visit.register.file, period.name)
    site.jobs.start(Job("audit", request.settings_file, period.name), lambda told: site.warm.audit(request, told))
    return visit.go_to("/audit")


PAGES = (
    Page("GET", "/", start),
    Page("POST", "/drop", drop, start, takes_file=True),
    Page("POST", "/pick", pick, start),
    Page("POST", "/try", try_demo, start),
    Page("GET", "/questions", questions),
    Page("POST", "/questions", answer, questions),
    Page("GET", "/checks", checks),
    Page("GET", "/audit", audit),
    Page("POST", "/audit", start_audit, audit),
)
