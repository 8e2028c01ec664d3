"""From a request to the plain function that answers it, and from that function's data to a page."""

import shlex
import sys
from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

from jinja2 import ChoiceLoader, Environment, PackageLoader, PrefixLoader
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.routing import Route

from ascertain.browser.folder import safe_name
from ascertain.browser.jobs import Jobs
from ascertain.browser.open_register import OpenRegister
from estimation.errors import InputError
from flows.warm import Warm
from intake.sheets import limits
from register.faults import as_fault
from reports.rendering import built_in_environment
from reports.wording import counted, number

DEMO = "/demo"
"""Where the same pages show the simulated register, which leaves the folder's own settings alone."""
MAX_FORM_BYTES = 20 * 10**6


@dataclass(frozen=True)
class Site:
    base: str
    register: OpenRegister
    warm: Warm
    jobs: Jobs


@dataclass
class Visit:
    """`given` has the fields of the address and of a form. A `dropped` file is gone when the visit ends."""

    site: Site
    given: dict[str, str]
    path: str
    dropped: Path | None = None
    problems: list[str] = field(default_factory=list)

    @property
    def register(self) -> OpenRegister:
        return self.site.register

    def address(self, path: str, **query: str) -> str:
        return self.site.base + path + (f"?{urlencode(query)}" if query else "")

    def go_to(self, path: str, **query: str) -> Response:
        return RedirectResponse(self.address(path, **query), 303)

    def command(self, name: str, *arguments: str) -> str:
        """What does the same in a terminal, in the folder."""
        return shlex.join(["ascertain", name, self.register.folder.name_of(self.register.file), *arguments])

    def await_news(self) -> None:
        """A page that shows a job's progress asks for itself again, and says how many steps it has `seen`."""
        if "seen" in self.given and (job := self.site.jobs.running):
            job.await_news(_whole(self.given, "seen"))

    def told(self, error: Exception) -> list[str]:
        lines = error.problems if isinstance(error, InputError) else [str(error)]
        return list(map(self.register.folder.without_root, lines))

    def page(self, name: str, status: int = 200, /, **data: object) -> Response:
        template = _environment().get_template(f"browser/{name}")
        text = template.render(data, visit=self, demo=self.site.base == DEMO, most_bytes=limits.MAX_FILE_BYTES)
        return HTMLResponse(text.encode(errors="replace"), 400 if self.problems and status == 200 else status)


@dataclass(frozen=True)
class Page:
    """If it raises InputError, `fallback` shows the message: the page that the visitor came from."""

    method: str
    path: str
    answer: Callable[[Visit], Response]
    fallback: Callable[[Visit], Response] | None = None
    takes_file: bool = False


@cache
def _environment() -> Environment:
    """A register's own templates play no part here, and these are not among those that they can replace."""
    reports = built_in_environment()
    own = PrefixLoader({"browser": PackageLoader("ascertain.browser")})
    environment = reports.overlay(loader=ChoiceLoader([own, *filter(None, [reports.loader])]))
    environment.filters = {**reports.filters, "number": number, "counted": counted}
    return environment


def routes(sites: Sequence[Site], pages: Sequence[Page]) -> list[Route]:
    script = (files("ascertain.browser") / "templates" / "page.js").read_bytes()
    found = [_route(site, page) for site in sites for page in pages]
    return [Route("/page.js", lambda request: Response(script, media_type="text/javascript")), *found]


def _route(site: Site, page: Page) -> Route:
    async def endpoint(request: Request) -> Response:
        visit = Visit(site, {**request.query_params, **request.path_params}, page.path)
        try:
            with ExitStack() as stack:
                if page.takes_file:
                    visit.dropped = await _received(request, visit, stack)
                elif page.method == "POST":
                    visit.given |= await _form(request)
                return await run_in_threadpool(page.answer, visit)
        except ClientDisconnect:
            return Response(status_code=400)
        except Exception as error:
            return await run_in_threadpool(_failed, visit, error, page.fallback)

    return Route(site.base + page.path, endpoint, methods=[page.method])


def _failed(visit: Visit, error: Exception, fallback: Callable[[Visit], Response] | None) -> Response:
    if isinstance(error, OSError) and error.strerror:
        error = InputError(
            f"A file in {visit.register.folder.root} cannot be read or written ({error.strerror}). "
            "Check the folder's permissions and free space."
        )
    if not isinstance(error, InputError):
        print(fault := as_fault(error), file=sys.stderr)
        visit.problems = [str(fault)]
        return visit.page("problem.html", 500)
    visit.problems += [line for line in visit.told(error) if line not in visit.problems]
    try:
        return fallback(visit) if fallback else visit.page("problem.html")
    except Exception as another:
        return _failed(visit, another, None)


async def _received(request: Request, visit: Visit, stack: ExitStack) -> Path:
    """The body is the file. Its size is judged before any of it is read, and again as it comes."""
    folder, name = visit.register.folder, safe_name(visit.given.get("name", ""))
    size = max(_whole(request.headers, "content-length"), _whole(visit.given, "size"))
    folder.check_room(name, size)
    file = stack.enter_context(folder.scratch()) / name
    file.touch(0o600)
    with file.open("wb") as stream:
        async for chunk in _chunks(request, lambda so_far: limits.check_bytes(name, so_far)):
            await run_in_threadpool(stream.write, chunk)
    if file.stat().st_size < size:
        raise InputError(f"{name}: only a part of it arrived. Drop it again.")
    return file


async def _form(request: Request) -> dict[str, str]:
    def check(size: int) -> None:
        if size > MAX_FORM_BYTES:
            raise InputError(f"The text is over {MAX_FORM_BYTES / 1e6:g} MB. Save it as a file, and drop that.")

    check(_whole(request.headers, "content-length"))
    body = b"".join([chunk async for chunk in _chunks(request, check)])
    return dict(parse_qsl(body.decode(errors="replace"), keep_blank_values=True))


async def _chunks(request: Request, check: Callable[[int], None]) -> AsyncIterator[bytes]:
    size = 0
    async for chunk in request.stream():
        size += len(chunk)
        check(size)
        yield chunk


def _whole(fields: Mapping[str, str], name: str) -> int:
    text = fields.get(name, "")[:30]
    return int(text) if text.isdecimal() else 0
