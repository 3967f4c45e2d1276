"""The checks that every request must pass, and the way in which one is refused."""

import secrets
from dataclasses import dataclass, field
from typing import Any

from tornado.web import HTTPError, RequestHandler

from hfmodels.display import html_page
from hfmodels.planning.report.html import tag

ADDRESS = "127.0.0.1"
_HEADERS = {
    # The book's theme has scripts in its pages, and Bokeh compiles some. Nothing may go outside.
    "Content-Security-Policy": "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'; "
    "form-action 'self'; base-uri 'none'; object-src 'none'; frame-ancestors 'self'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "private, no-cache",
}
_STYLE = (
    ":root { color-scheme: light dark } "
    "body { font: 1.1rem/1.5 system-ui, sans-serif; max-width: 38rem; margin: 3rem auto; "
    "padding: 0 1rem }"
)


@dataclass(frozen=True)
class Key:
    """The port that the server listens on, and the token that lets a browser in."""

    port: int
    token: str = field(default_factory=lambda: secrets.token_urlsafe(24))

    @property
    def address(self) -> str:
        """The address to open first."""
        return f"http://{ADDRESS}:{self.port}/?token={self.token}"

    @property
    def hosts(self) -> set[str]:
        """What a request may call the server. A browser leaves out the port if it is 80."""
        ports = [f":{self.port}", *([""] if self.port == 80 else [])]
        return {name + port for name in (ADDRESS, "localhost") for port in ports}

    @property
    def cookie(self) -> str:
        """The cookie's name. A browser shares cookies among ports, so each has its own."""
        return f"hfmodels-{self.port}"

    def fits(self, given: bytes) -> bool:
        """Say whether this is the token, in a time that does not show how near it came."""
        return secrets.compare_digest(given, self.token.encode())


class RefusalError(HTTPError):
    """A request is not served, for a reason that its user should read."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(status)
        self.explanation = message


class Guarded(RequestHandler):
    """The base of every handler. It serves only the browser that has opened the server's address.

    Host is checked since another site can make its own name lead to this computer, and Origin
    since a page on another port of this computer would be sent the cookie.
    """

    def set_default_headers(self) -> None:
        """Keep other sites from embedding what is served, and pages from calling on them."""
        self.clear_header("Server")
        for name, value in _HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        """Refuse the request, unless it passes every check."""
        key: Key = self.settings["key"]
        host, origin = self.request.headers.get("Host"), self.request.headers.get("Origin")
        if host not in key.hosts:
            raise RefusalError(403, f"This server answers only as {ADDRESS}:{key.port}.")
        if origin not in (None, f"http://{host}"):
            raise RefusalError(403, "This server answers only its own pages, and no other site.")
        if any(map(key.fits, self.request.query_arguments.get("token", ()))):
            self.set_cookie(key.cookie, key.token, httponly=True, samesite="Strict")
        elif not key.fits((self.get_cookie(key.cookie) or "").encode(errors="replace")):
            raise RefusalError(
                403,
                "The server does not know this browser yet. Open the whole address that hfmodels "
                "serve printed in the terminal, which is new at each start. Then come back here, "
                "and try again.",
            )

    def write_error(self, status_code: int, **details: Any) -> None:
        """Say why a request is not served: to the page's script, or else on a page."""
        error = details.get("exc_info", (None, None))[1]
        if isinstance(error, RefusalError):
            message = error.explanation
        elif status_code in (403, 404):
            message = "There is no such page in the book."
        else:
            message = f"The server could not answer this request: {self._reason}."
        if self.request.method == "POST":
            self.finish({"error": message})
            return
        way_back = tag("p", tag("a", "Go to the first page", href="/"))
        body = tag("h1", "hfmodels") + tag("p", message) + way_back * (status_code == 404)
        self.finish(html_page("hfmodels", style=_STYLE, body=body))
