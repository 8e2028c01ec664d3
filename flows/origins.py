"""Keeping other sites' pages away from a server on loopback. Plain ASGI, so it can stand before any application.

A browser lets any page send requests to 127.0.0.1, but says in `Origin` whose page it is. A site that points its own
name at 127.0.0.1 (DNS rebinding) needs no `Origin`, but has that name in `Host`.
"""

import re
from collections.abc import Awaitable, Callable, Iterable, MutableMapping
from typing import Any

Event = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Event]]
Send = Callable[[Event], Awaitable[None]]
Application = Callable[[Event, Receive, Send], Awaitable[None]]

_LOOPBACK = ("127.0.0.1", "localhost", "[::1]")
_REFUSAL = b"Refused: this request names another site in its Host or Origin header.\n"


class OwnOriginOnly:
    """Answers 403 to a request or WebSocket with a foreign `Host` or `Origin`. Scripts send no `Origin`, and pass.

    `port` is the server's own. `names` are those of a proxy in front of it, each `host` for any port or `host:port`.
    """

    def __init__(self, application: Application, port: int, names: Iterable[str] = ()) -> None:
        self._application = application
        self._own = {f"{name}:{port}" for name in _LOOPBACK}
        self._names = {name.lower() for name in names}

    async def __call__(self, scope: Event, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or self._allows(_header(scope, b"host"), _header(scope, b"origin")):
            await self._application(scope, receive, send)
        elif scope["type"] == "websocket":
            # Before the handshake is accepted, this is a 403 too.
            await send({"type": "websocket.close", "code": 1008})
        else:
            await send({"type": "http.response.start", "status": 403, "headers": [(b"content-type", b"text/plain")]})
            await send({"type": "http.response.body", "body": _REFUSAL})

    def _allows(self, hosts: list[str], origins: list[str]) -> bool:
        # The port of `Host` is free, since a tunnel may bring the server to another.
        if len(hosts) != 1 or not (_without_port(hosts[0]) in _LOOPBACK or self._listed(hosts[0])):
            return False
        # That of `Origin` is not: a page on another port of this machine is another program's.
        sites = [origin.partition("://")[2] for origin in origins]
        return all(site == hosts[0] or site in self._own or self._listed(site) for site in sites)

    def _listed(self, site: str) -> bool:
        return site in self._names or _without_port(site) in self._names


def _header(scope: Event, name: bytes) -> list[str]:
    return [value.decode("latin-1").lower() for key, value in scope["headers"] if key == name]


def _without_port(site: str) -> str:
    return re.sub(r":[0-9]+\Z", "", site)
