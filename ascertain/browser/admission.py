"""Who is let in, and what a browser may do with the answers. Plain ASGI, so that nothing can be routed round it."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse, Response

from flows.origins import Application, Event, Receive, Send

_REFUSAL = "Open the whole address that `ascertain open` printed, with its token. It is new at each start.\n"
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    # With `no-referrer`, a browser would call the origin of our own forms `null`.
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class TokenOnly:
    """Turns the token in the address into a cookie, and answers 403 to a request that has neither."""

    def __init__(self, application: Application, token: str, port: int) -> None:
        self._application, self._token = application, token
        # A browser keeps one set of cookies for all ports, and two folders may be open at once.
        self._cookie = f"ascertain-{port}"

    async def __call__(self, scope: Event, receive: Receive, send: Send) -> None:
        async def with_headers(event: Event) -> None:
            if event["type"] == "http.response.start":
                headers = MutableHeaders(scope=event)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(event)

        await (self._instead(HTTPConnection(scope)) or self._application)(scope, receive, with_headers)

    def _instead(self, request: HTTPConnection) -> Response | None:
        if self._is_ours(request.query_params.get("token")):
            # The token leaves the address bar, so that it is not copied along with an address.
            response = RedirectResponse("/", 303)
            response.set_cookie(self._cookie, self._token, httponly=True, samesite="strict")
            return response
        return None if self._is_ours(request.cookies.get(self._cookie)) else PlainTextResponse(_REFUSAL, 403)

    def _is_ours(self, given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(errors="replace"), self._token.encode())
